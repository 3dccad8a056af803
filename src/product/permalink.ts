import { dirname } from 'node:path'
import { getOrCreate } from '../common/maps.js'
import { InputError, type Location, type ProblemList } from '../common/problems.js'
import { findCheckout, type Repository } from '../workspace/git.js'
import { isPattern } from '../workspace/pattern.js'
import { relativePosix, type Workspace } from '../workspace/workspace.js'

export interface Revision {
  repository: Repository
  commit: string
  /** What the host puts between the repository and /blob, if anything. */
  pagesPath?: string
  /** The folder that is the top of the repository. */
  top: string
  /** Whether the commit holds a path, given from the top with slashes. */
  holds: (path: string) => boolean
}

/** Where a run's files come from. Each front end knows this in its own way. */
export interface Origin {
  defaultNamespace?: string
  /** What is wrong with the revisions that it has given so far. */
  readonly problems: ProblemList
  /** `checkout` is undefined for files that are in no git checkout. */
  revisionOf: (checkout: string | undefined) => Revision | undefined
}

export interface Origins {
  origin: Origin
  /** The origin of the products that have a file from another run's artifacts. */
  artifactOrigin?: Origin
}

/** Makes the links from products to the commit that made them. */
export class Permalinks {
  /** The link for products that name no notebook. If the manifest is not committed, it leads to the commit's tree. */
  readonly toManifest: string | undefined
  private readonly byFolder = new Map<string, Revision | undefined>()
  private readonly byCheckout = new Map<string | undefined, Revision | undefined>()

  constructor(
    private readonly workspace: Workspace,
    private readonly origin: Origin,
    manifestPath: string
  ) {
    const revision = this.revisionAt(manifestPath)
    this.toManifest =
      revision && (linkToFile(revision, manifestPath) ?? `${linkToRepository(revision)}/tree/${revision.commit}`)
  }

  /** A workspace may hold several checkouts, and a checkout may hold submodules, so the commit depends on the file. */
  revisionAt(path: string): Revision | undefined {
    const folder = path === this.workspace.root ? path : dirname(path)
    return getOrCreate(this.byFolder, folder, () => {
      const checkout = findCheckout(folder, this.workspace.root)
      return getOrCreate(this.byCheckout, checkout, () => this.origin.revisionOf(checkout))
    })
  }

  toNotebook(written: string, at: Location): string {
    const matches = isPattern(written) ? this.workspace.find(written, at) : []
    if (matches.length > 1) throw new InputError(`${written} matches ${matches.length} files. Name one.`)
    const path = matches[0]?.path ?? this.workspace.locate(written, at)
    const revision = this.revisionAt(path)
    if (!revision) {
      throw new InputError(
        `${this.workspace.label(path)} cannot be linked: that takes a git checkout with a commit and a remote named origin. ` +
          'Add the remote with "git remote add origin URL", or write produced_by.'
      )
    }
    const link = linkToFile(revision, path)
    if (link) return link
    this.workspace.find(written, at) // A wrong path is the likelier cause, and this explains it.
    throw new InputError(
      `${this.workspace.label(path)} is not in commit ${revision.commit.slice(0, 7)}, so its link would be dead. ` +
        'Commit it, or name the committed notebook rather than an executed copy.'
    )
  }
}

/** Whether two permalinks name the same file, at whatever commits. */
export function isSameButForCommit(a: string, b: string): boolean {
  const withoutCommit = (link: string): string => link.replace(/(?<=\/(?:blob|tree)\/)[\da-f]{40,64}/, '')
  return withoutCommit(a) === withoutCommit(b)
}

function linkToFile(revision: Revision, path: string): string | undefined {
  const onDisk = relativePosix(revision.top, path)
  // On macOS, git commits a name in another Unicode normal form than the disk may have.
  const inRepository = [onDisk, onDisk.normalize('NFC'), onDisk.normalize('NFD')].find(revision.holds)
  if (inRepository === undefined) return undefined
  return `${linkToRepository(revision)}/blob/${revision.commit}/${inRepository.split('/').map(encodeURIComponent).join('/')}`
}

function linkToRepository({ repository, pagesPath = '' }: Revision): string {
  return `${repository.server}/${repository.name}${pagesPath}`
}
