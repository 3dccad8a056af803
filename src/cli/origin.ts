import { join } from 'node:path'
import { getOrCreate } from '../common/maps.js'
import { type ProblemList, Problems } from '../common/problems.js'
import { listSome } from '../common/text.js'
import type { Origin, Revision } from '../product/permalink.js'
import { filesOf, git, readHead, remoteOf, type Repository } from '../workspace/git.js'

/** Links files to the commit of a local clone. Its work tree may hold changes that the links do not show. */
export class LocalOrigin implements Origin {
  readonly defaultNamespace: string | undefined
  readonly problems = new Problems()
  /** For each checkout, the paths for which a permalink was requested. */
  private readonly linked = new Map<string, Set<string>>()
  private readonly remotes = new Map<string, Repository | undefined>()

  constructor(checkout: string | undefined) {
    this.defaultNamespace = checkout && this.remoteOf(checkout)?.name.toLowerCase()
  }

  revisionOf(top: string | undefined): Revision | undefined {
    if (!top) return undefined
    const { commit, failure } = readHead(top)
    if (failure) this.problems.warning(`${join(top, '.git')} cannot be read, so nothing in it is linked: ${failure}.`)
    const repository = commit && this.remoteOf(top)
    if (!commit || !repository) return undefined
    const files = filesOf(top, commit)
    const linked = new Set<string>()
    this.linked.set(top, linked)
    const isCommitted = (path: string): boolean => {
      linked.add(path)
      return files?.has(path) ?? false
    }
    return { repository, commit, top, isCommitted }
  }

  /** Warns about anything that makes the permalinks created so far misleading or dead. */
  checkLinks(): ProblemList {
    const problems = new Problems()
    for (const [top, linked] of this.linked) {
      const changed = (git(top, 'diff', '--name-only', '-z', 'HEAD') ?? '').split('\0').filter(path => linked.has(path))
      const server = this.remoteOf(top)?.server ?? ''
      if (changed.length > 0) {
        problems.warning(
          `Permalinks show the last commit, without your changes to ${listSome(changed, 5)}. Commit them.`
        )
      }
      if (git(top, 'branch', '--remotes') && !git(top, 'branch', '--remotes', '--contains', 'HEAD')) {
        problems.warning('This commit is on no remote branch, so its permalinks are dead until you push it.')
      }
      if (!server.includes('.')) {
        problems.warning(
          `Permalinks start with ${server}, which looks like an alias. ` +
            'Set the real address with "git remote set-url origin URL".'
        )
      }
    }
    return problems
  }

  private remoteOf(top: string): Repository | undefined {
    return getOrCreate(this.remotes, top, () => remoteOf(top))
  }
}
