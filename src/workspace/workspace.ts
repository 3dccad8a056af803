import { existsSync, lstatSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, parse, relative, resolve, sep } from 'node:path'
import { getOrCreate } from '../common/maps.js'
import { InputError, type Location, Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import { type DiskFile, stampOf } from './content.js'
import { ANNEX_ADVICE, assertNothingAt, isInAnnex, namesIn, tryOrUndefined } from './disk.js'
import { expandFolderBraces, isPattern, NameIndex } from './pattern.js'

const CORRECT_THE_CASE =
  'Use the same letter case in the manifest and on the disk. If from_fits has already published a product from this ' +
  'path, rename the file or folder on the disk, because the path determines the product id.'

export function isInside(folder: string, path: string): boolean {
  const relativePath = relative(folder, path)
  return relativePath !== '..' && !relativePath.startsWith(`..${sep}`) && !isAbsolute(relativePath)
}

export function relativePosix(from: string, to: string): string {
  return relative(from, to).split(sep).join('/')
}

/**
 * The only files that a manifest can reach: the files under `root`, with the artifacts' files overlaid on them. Nothing
 * is ever written to the workspace.
 */
export class Workspace {
  /** Warnings about the paths that have been asked for. */
  readonly problems = new Problems()
  private readonly realRoot: string
  private readonly overlayFolders = new Map<string, Set<string>>()
  private readonly listings = new Map<string, NameIndex>()
  private readonly subfolders = new Map<string, string[]>()
  private readonly files = new Map<string, DiskFile | undefined>()

  /**
   * @param base the folder that labels are relative to
   * @param overlay maps the path at which the manifest sees an artifact's file to the path of the downloaded file
   */
  constructor(
    readonly root: string,
    private readonly base = root,
    private readonly overlay: ReadonlyMap<string, string> = new Map()
  ) {
    this.realRoot = realpathSync(root)
    for (const path of overlay.keys()) {
      for (let child = path; child !== root && isInside(root, child); child = dirname(child)) {
        getOrCreate(this.overlayFolders, dirname(child), () => new Set<string>()).add(basename(child))
      }
    }
  }

  /** Returns a workspace with the same files and a new, empty list of problems. */
  copy(): Workspace {
    return new Workspace(this.root, this.base, this.overlay)
  }

  label(path: string): string {
    return relativePosix(this.base, path) || '.'
  }

  /** Whether an artifact holds the file that has this label. */
  isFromArtifact(label: string): boolean {
    return this.overlay.has(resolve(this.base, label))
  }

  /** Resolves a path from a manifest to an absolute path. `from` is where the path is written. */
  locate(path: string, from?: Location): string {
    const located = resolve(this.folderOf(from), path)
    this.confine(this.root, located, quote(path))
    const mayBeInOtherForm = located.normalize('NFD') !== located.normalize('NFC') && !existsSync(located)
    return mayBeInOtherForm ? this.respell(located, (names, name) => names.find(name)) : located
  }

  /** The regular file at an absolute path, if there is one. */
  file(path: string): DiskFile | undefined {
    return getOrCreate(this.files, path, () => {
      const label = this.label(path)
      this.confine(this.root, path, label)
      const realPath = this.overlay.get(path) ?? this.followLinks(path)
      if (realPath === undefined) return undefined
      const stats = statSync(realPath, { bigint: true })
      return stats.isFile() ? { label, size: Number(stats.size), path, realPath, stamp: stampOf(stats) } : undefined
    })
  }

  /**
   * The files that match a path or glob, sorted. If none match, throws an error that shows what the folder contains.
   */
  find(pattern: string, from?: Location): DiskFile[] {
    const files = this.match(pattern, from)
    // Only a disk that ignores letter case, as on macOS and Windows, finds a file under another spelling.
    const [spelling] = files.flatMap(({ path }) => this.inOtherCase(path) ?? [])
    if (spelling) {
      this.problems.warning(
        `${quote(pattern)} is ${spelling} on the disk. The letter case differs, so the path would fail on Linux. ` +
          CORRECT_THE_CASE,
        from
      )
    }
    return files
  }

  private match(pattern: string, from?: Location): DiskFile[] {
    const path = this.locate(pattern, from)
    const exact = this.file(path)
    if (exact) return [exact]
    // The matcher would read {1..12} as the characters 1 and 2.
    if (/\{[^{}]*\w\.\.-?\w[^{}]*\}/.test(pattern)) {
      throw new InputError(`${quote(pattern)} has a range like {1..12}, which is not supported. Use * or a list.`)
    }

    const searches = expandFolderBraces(pattern).map(each => this.splitPattern(each, from))
    const matches = searches.flatMap(({ folder, segments }) => this.expand(folder, segments))
    const files = [...new Set(matches)].sort().flatMap(match => this.file(match) ?? [])
    if (files.length > 0) return files
    throw new InputError(this.explainAbsence(pattern, path, searches[0]?.folder ?? this.root, from))
  }

  /** The folder in which a glob starts, and the parts of the glob below it. */
  private splitPattern(pattern: string, from?: Location): { folder: string; segments: string[] } {
    const path = this.locate(pattern, from)
    // Only the part written in the manifest is a pattern: the names of the folders above it may contain literal
    // brackets.
    let folder = isAbsolute(pattern) ? parse(path).root : this.folderOf(from)
    const segments = relative(folder, path).split(sep)
    while (segments.length > 1 && !isPattern(segments[0] as string)) folder = join(folder, segments.shift() as string)
    return { folder, segments }
  }

  /** The folder that paths written at `from` are relative to: the folder of that manifest file. */
  folderOf(from?: Location): string {
    return from ? dirname(resolve(this.base, from.file)) : this.base
  }

  private expand(folder: string, [segment, ...rest]: string[]): string[] {
    if (segment === undefined) return [folder]
    if (segment === '**') {
      const below = this.foldersIn(folder).flatMap(subfolder => this.expand(subfolder, ['**', ...rest]))
      return [...this.expand(folder, rest.length > 0 ? rest : ['*']), ...below]
    }
    const names = isPattern(segment)
      ? this.list(folder).match(segment)
      : [this.tryToList(folder)?.find(segment) ?? segment]
    return names.flatMap(name => this.expand(join(folder, name), rest))
  }

  private foldersIn(folder: string): string[] {
    return getOrCreate(this.subfolders, folder, () =>
      this.list(folder)
        .match('*')
        .map(name => join(folder, name))
        .filter(path => this.isPlainFolder(path))
    )
  }

  private list(folder: string): NameIndex {
    return getOrCreate(this.listings, folder, () => {
      const realFolder = this.followLinks(folder)
      const onDisk = realFolder ? namesIn(realFolder, this.label(folder)) : []
      return new NameIndex(
        [...new Set([...onDisk, ...(this.overlayFolders.get(folder) ?? [])])].filter(isNotGit).sort()
      )
    })
  }

  /** A path without wildcards can be opened even if its folder cannot be listed, so a failure to list is ignored. */
  private tryToList(folder: string): NameIndex | undefined {
    return tryOrUndefined(() => this.list(folder))
  }

  /** Rebuilds a path, replacing each segment with the spelling that `choose` finds in the segment's parent folder. */
  private respell(path: string, choose: (names: NameIndex, name: string) => string | undefined): string {
    return relative(this.root, path)
      .split(sep)
      .reduce((folder, name) => {
        const names = this.tryToList(folder)
        return join(folder, (names && choose(names, name)) ?? name)
      }, this.root)
  }

  /** The label of a path as the disk spells it, if that differs in letter case. */
  private inOtherCase(path: string): string | undefined {
    const spelt = this.respell(path, (names, name) => names.findInAnyCase(name))
    return spelt.normalize('NFC') === path.normalize('NFC') ? undefined : this.label(spelt)
  }

  private isPlainFolder(path: string): boolean {
    return this.overlayFolders.has(path) || tryOrUndefined(() => lstatSync(path).isDirectory()) === true
  }

  private followLinks(path: string): string | undefined {
    const realPath = tryOrUndefined(() => realpathSync.native(path))
    if (realPath) this.confine(this.realRoot, realPath, `${this.label(path)}, through a link,`)
    else this.assertAbsent(path)
    return realPath
  }

  /**
   * For a path that cannot be resolved: throws if the cause is a broken link or an unreadable folder anywhere along the
   * path.
   */
  private assertAbsent(path: string): void {
    if (path === this.root || this.overlayFolders.has(path)) return
    const parent = tryOrUndefined(() => realpathSync.native(dirname(path)))
    if (!parent) this.assertAbsent(dirname(path))
    // Errors must not reveal anything about files outside the workspace.
    else if (isInside(this.realRoot, parent)) assertNothingAt(path, this.label(path))
  }

  private confine(root: string, path: string, subject: string): void {
    if (!isInside(root, path)) {
      throw new InputError(`${subject} is outside the workspace (${this.root}). Copy the file into the workspace.`)
    }
    if (!relative(root, path).split(sep).every(isNotGit)) {
      const fix = isInAnnex(path) ? ANNEX_ADVICE : 'Name another file.'
      throw new InputError(`${subject} is inside .git, which is never published. ${fix}`)
    }
  }

  private explainAbsence(pattern: string, path: string, folder: string, from?: Location): string {
    if (!isPattern(pattern) && this.isPlainFolder(path)) {
      return `${quote(pattern)} is a folder. Name the files in it, as in ${pattern.replace(/\/$/, '')}/*.fits.`
    }
    const spelling = this.inOtherCase(path)
    if (spelling) {
      return (
        `no file matches ${quote(pattern)}. With different letter case, the path is ${spelling}. ` + CORRECT_THE_CASE
      )
    }
    let nearest = isInside(this.root, folder) ? folder : this.root
    while (nearest !== this.root && !this.isPlainFolder(nearest)) nearest = dirname(nearest)
    const start = this.label(this.folderOf(from))
    const fix = pattern.includes(', ')
      ? 'Write several paths as a list, like [a.fits, b.fits].'
      : `Correct the path${start === '.' ? '' : `, which is relative to ${start}/`}, or make the file first.`
    const names = this.list(nearest).names
    const holds = names.length > 0 ? `holds ${listSome(names, 12)}` : 'is empty'
    return `no file matches ${quote(pattern)}. ${this.label(nearest)}/ ${holds}. ${fix}`
  }
}

function isNotGit(name: string): boolean {
  return name.toLowerCase() !== '.git'
}
