import { existsIn, checkedOutCommit, holdsIn } from '../ci/checkout.js'
import { asObject, asText } from '../json.js'
import { Problems } from '../problems.js'
import type { Origin, Revision } from '../product/permalink.js'
import { filesOf, parentsOf, remoteOf } from '../workspace/git.js'
import type { RunEvent } from './event.js'

/** The commit whose run made the artifacts, when that is another run. */
export interface Maker {
  commit: string
  /** Its paths, or else why GitHub did not list them. */
  files: Set<string> | string
}

/** Links this repository's files to the commit that made the products. */
export class RunnerOrigin implements Origin {
  readonly defaultNamespace: string | undefined
  readonly problems = new Problems()

  constructor(
    private readonly event: RunEvent,
    private readonly workspace: string,
    private readonly dryRun: boolean,
    private readonly maker?: Maker
  ) {
    this.defaultNamespace = event.repository.toLowerCase() || undefined
  }

  revisionOf(checkout: string | undefined): Revision | undefined {
    const { event, maker } = this
    const checkedOut = checkout && checkedOutCommit(checkout, eventCommit(event), this.problems)
    const top = checkout ?? this.workspace
    const remote = checkedOut ? remoteOf(top) : undefined
    if (checkedOut && remote && remote.name.toLowerCase() !== event.repository.toLowerCase()) {
      const commit = withoutTestMerge(event, top, checkedOut)
      const repository = commit === event.pullRequest?.head?.commit ? repositoryOf(event, commit) : remote
      return { commit, repository, top, holds: holdsIn(top, [commit, checkedOut], this.problems) }
    }

    const own = checkedOut ? this.fromGit(top, checkedOut) : this.fromEvent(top)
    return own && maker && maker.commit !== own.commit ? this.fromMaker(maker, own) : own
  }

  private fromGit(top: string, checkedOut: string): Revision {
    const commit = withoutTestMerge(this.event, top, checkedOut)
    const holds = holdsIn(top, [commit, checkedOut], this.problems)
    return { commit, repository: repositoryOf(this.event, commit), top, holds }
  }

  /** Without git, actions/checkout unpacks an archive of the event's commit. */
  private fromEvent(top: string): Revision | undefined {
    const { event } = this
    const commit = (isMergeRef(event) && event.pullRequest?.head?.commit) || eventCommit(event)
    if (!commit || !event.repository) return undefined
    return { commit, repository: repositoryOf(event, commit), top, holds: existsIn(top) }
  }

  /** Under workflow_run, what is checked out is the default branch's tip, which did not make the files. */
  private fromMaker({ commit, files: listed }: Maker, own: Revision): Revision {
    const files = typeof listed === 'string' ? filesOf(own.top, commit) : listed
    if (!files && !this.dryRun) {
      this.problems.error(
        `The artifacts were made at commit ${commit}, but ${own.commit.slice(0, 7)} is checked out, and GitHub did not ` +
          `list the files of the first (${listed as string}). Give actions/checkout "ref: ${commit}", which under ` +
          'workflow_run is "ref: ${{ github.event.workflow_run.head_sha }}".'
      )
    }
    const holds: Revision['holds'] = files ? path => files.has(path) : own.holds
    return { commit, repository: repositoryOf(this.event, commit), top: own.top, holds }
  }
}

/** For an annotated tag, only head_commit is sure to be the commit and not the tag object. */
export function eventCommit({ payload, sha }: RunEvent): string {
  return asText(asObject(payload.head_commit).id) ?? sha
}

/** GitHub's test merge of a pull request belongs to no branch and is thrown away, so the head stands in for it. */
function withoutTestMerge(event: RunEvent, top: string, checkedOut: string): string {
  const head = event.pullRequest?.head?.commit
  if (!head || head === checkedOut || asObject(event.payload.pull_request).merged === true) return checkedOut
  const isTestMerge = (isMergeRef(event) && checkedOut === event.sha) || parentsOf(top, checkedOut)[1] === head
  return isTestMerge ? head : checkedOut
}

/** A pull request's head may be in a fork. */
function repositoryOf({ server, repository, pullRequest }: RunEvent, commit: string): Revision['repository'] {
  const head = pullRequest?.head
  return { server, name: (head?.commit === commit && head.repository) || repository }
}

function isMergeRef({ ref }: RunEvent): boolean {
  return /^refs\/pull\/\d+\/merge$/.test(ref)
}
