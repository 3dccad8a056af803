import { lstatSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { git } from '../workspace/git.js'

const NOT_OURS = /(^|\/)(\.git|\.ipynb_checkpoints|node_modules|site-packages)\//
const HIDDEN = /(^|\/)\.[^/]*\//
const FOR_TESTS = /(^|\/)(tests?|test[-_]?data)\/|(^|\/)test(_[^/]*)?\.ipynb$|_test\.ipynb$/i

/** The folder that `init` works in. All paths are from its top, with slashes. */
export class Repository {
  /** Sorted, and without those that git ignores. */
  readonly files: string[]
  /** The user's other files, each with the reason why it is not among `files`. */
  readonly passedOver: Map<string, string>

  constructor(readonly top: string) {
    const listed =
      git(top, 'ls-files', '-z', '--cached', '--others', '--exclude-standard')?.split('\0') ??
      readdirSync(top, { recursive: true, encoding: 'utf8' }).map(path => path.replaceAll('\\', '/'))
    const isFile = (path: string): boolean => statSync(join(top, path), { throwIfNoEntry: false })?.isFile() === true
    const ours = [...new Set(listed)].filter(path => !NOT_OURS.test(path) && isFile(path)).sort()
    const ignored = git(top, 'ls-files', '-z', '--others', '--ignored', '--exclude-standard')?.split('\0') ?? []
    this.files = ours.filter(path => !HIDDEN.test(path))
    this.passedOver = new Map([
      ...ignored.filter(path => !NOT_OURS.test(path)).map(path => [path, 'ignored by git'] as const),
      ...ours.filter(path => HIDDEN.test(path)).map(path => [path, 'in a hidden folder'] as const)
    ])
  }

  /** Anything of that name counts, even a broken link. */
  has(path: string): boolean {
    return lstatSync(join(this.top, path), { throwIfNoEntry: false }) !== undefined
  }

  usesLfs(): boolean {
    return this.files.some(
      path => /(^|\/)\.gitattributes$/.test(path) && /^[^#\n]*\sfilter=lfs\b/m.test(this.read(path))
    )
  }

  read(path: string): string {
    return readFileSync(join(this.top, path), 'utf8')
  }
}

export function isForTests(path: string): boolean {
  return FOR_TESTS.test(path)
}
