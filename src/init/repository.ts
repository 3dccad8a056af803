import { lstatSync, readdirSync, readFileSync, readlinkSync, realpathSync, statSync } from 'node:fs'
import { extname, join } from 'node:path'
import { type Notebook, readNotebook } from '../notebook/notebook.js'
import type { DiskFile } from '../workspace/content.js'
import { isInAnnex, tryOrUndefined } from '../workspace/disk.js'
import { git } from '../workspace/git.js'
import { FOR_TESTS, IN_HIDDEN_FOLDER, TOOL_FILES } from '../workspace/skipped-paths.js'
import { isInside, Workspace } from '../workspace/workspace.js'

/** GitHub evaluates `${{ }}` anywhere in a workflow, even inside quotes, and a control character can end a line. */
export const UNSAFE_IN_WORKFLOW = /\$\{\{|[\p{Cc}\u2028\u2029]/u

/**
 * The folder that `init` works in: a checkout, or a folder inside a checkout. All paths are relative to this folder,
 * with forward slashes.
 */
export class Repository {
  readonly top: string
  readonly workspace: Workspace
  /** The files that may be results, sorted. */
  readonly files: string[]
  /** The user's other files, each with the reason why it is not among `files`. */
  readonly skippedFiles: Map<string, string>
  /** The symbolic links that may point to folders and that a manifest cannot follow, each with the reason. */
  readonly unreachableFolders: Map<string, string>

  constructor(
    readonly checkout: string,
    folder = ''
  ) {
    this.top = join(checkout, folder)
    this.workspace = new Workspace(checkout, this.top)
    const prefix = folder && `${folder}/`
    const list = (...flags: string[]): string[] | undefined =>
      git(checkout, 'ls-files', '-z', '--others', '--exclude-standard', ...flags)
        ?.split('\0')
        .flatMap(path => (path.startsWith(prefix) && !TOOL_FILES.test(path) ? path.slice(prefix.length) : []))
    const listed =
      list('--cached') ??
      readdirSync(this.top, { recursive: true, encoding: 'utf8' })
        .map(path => path.replaceAll('\\', '/'))
        .filter(path => !TOOL_FILES.test(path))
    const ignored = list('--ignored') ?? []
    const statOf = (path: string): ReturnType<typeof statSync> => tryOrUndefined(() => statSync(join(this.top, path)))
    const outsideHiddenFolders = [...listed, ...ignored].filter(path => !IN_HIDDEN_FOLDER.test(path))
    const links = withReasons(outsideHiddenFolders, path => this.whyUnreachable(path))
    const userFiles = [...new Set(listed)].filter(path => !links.has(path) && statOf(path)?.isFile()).sort()
    this.files = userFiles.filter(path => !whySkipped(path))
    this.skippedFiles = new Map([
      ...withReasons(ignored, () => 'ignored by git'),
      ...withReasons(userFiles, whySkipped),
      ...links
    ])
    this.unreachableFolders = new Map([...links].filter(([path]) => statOf(path)?.isDirectory() ?? !extname(path)))
  }

  /** Whether anything exists at this path, even a broken link. */
  has(path: string): boolean {
    return lstatSync(join(this.top, path), { throwIfNoEntry: false }) !== undefined
  }

  ignores(path: string): boolean {
    return git(this.checkout, 'check-ignore', '--quiet', '--', join(this.top, path)) !== undefined
  }

  usesLfs(): boolean {
    return this.files.some(
      path => /(^|\/)\.gitattributes$/.test(path) && /^[^#\n]*\sfilter=lfs\b/m.test(this.read(path))
    )
  }

  read(path: string): string {
    return readFileSync(join(this.top, path), 'utf8')
  }

  readNotebook(path: string): Notebook {
    return readNotebook(this.workspace.find(path)[0] as DiskFile)
  }

  /**
   * The reason why a manifest cannot follow this link, which is printed after the words "Left out as". Undefined for
   * any other path.
   */
  private whyUnreachable(path: string): string | undefined {
    const link = join(this.top, path)
    if (!tryOrUndefined(() => lstatSync(link).isSymbolicLink())) return undefined
    if (isInAnnex(readlinkSync(link))) {
      return 'links of git-annex, which "git annex get" and "git annex unlock" turn into files'
    }
    const target = tryOrUndefined(() => realpathSync(link))
    if (!target) return 'broken links'
    return isInside(realpathSync(this.checkout), target)
      ? undefined
      : 'links that lead out of the repository, where a manifest cannot reach (copy the files in instead)'
  }
}

function whySkipped(path: string): string | undefined {
  if (IN_HIDDEN_FOLDER.test(path)) return 'files in a hidden folder'
  if (FOR_TESTS.test(path)) return 'test files'
  return UNSAFE_IN_WORKFLOW.test(path) ? 'files with ${{ or a control character in their path (rename them)' : undefined
}

/** The paths for which `why` gives a reason, each with that reason. */
function withReasons(paths: string[], why: (path: string) => string | undefined): Map<string, string> {
  const reasons = new Map<string, string>()
  for (const path of paths) {
    const reason = why(path)
    if (reason) reasons.set(path, reason)
  }
  return reasons
}
