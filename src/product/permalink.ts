import { dirname } from 'node:path'
import { getOrCreate } from '../common/maps.js'
import { InputError, type Location, type ProblemList } from '../common/problems.js'
import { findCheckout, type Repository } from '../workspace/git.js'
import { isPattern } from '../workspace/pattern.js'
import { relativePosix, type Workspace } from '../workspace/workspace.js'

export interface Revision {
  repository: Repository
  commit: string
  /** The path segment between the repository and /blob in a URL, if the host has one, such as GitLab's `/-`. */
  pagesPath?: string
  /** The root folder of the repository. */
  top: string
  /** Whether a file exists in the commit. The path is relative to `top`, and uses forward slashes. */
  isCommitted: (path: string) => boolean
}

/** The repository and commit that a run's files come from. The action, GitLab and the command each implement this. */
export interface Origin {
  defaultNamespace?: string
  /** The problems with the revisions that `revisionOf` has returned so far. */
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
        `${this.workspace.label(path)} cannot be linked: ` +
          'a link needs a git checkout with a commit and a remote named origin. ' +
          'Add the remote with "git remote add origin URL", or write produced_by.'
      )
    }
    const link = linkToFile(revision, path)
    if (link) return link
    this.workspace.find(written, at) // Throws a clearer error if the path is wrong, which is the likelier cause.
    throw new InputError(
      `${this.workspace.label(path)} is not in commit ${revision.commit.slice(0, 7)}, so its link would be dead. ` +
        'Commit it, or name the committed notebook rather than an executed copy.'
    )
  }
}

/** Whether two permalinks are equal apart from their commits. */
export function isSameButForCommit(a: string, b: string): boolean {
  const withoutCommit = (link: string): string => link.replace(/(?<=\/(?:blob|tree)\/)[\da-f]{40,64}/, '')
  return withoutCommit(a) === withoutCommit(b)
}

function linkToFile(revision: Revision, path: string): string | undefined {
  const onDisk = relativePosix(revision.top, path)
  // On macOS, the name that git commits may be in a different Unicode normal form from the name on disk.
  const inRepository = [onDisk, onDisk.normalize('NFC'), onDisk.normalize('NFD')].find(revision.isCommitted)
  if (inRepository === undefined) return undefined
  const encoded = inRepository.split('/').map(encodeURIComponent).join('/')
  return `${linkToRepository(revision)}/blob/${revision.commit}/${encoded}`
}

function linkToRepository({ repository, pagesPath = '' }: Revision): string {
  return `${repository.server}/${repository.name}${pagesPath}`
}
