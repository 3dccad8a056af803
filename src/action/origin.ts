import { checkedOutCommit, existsIn, isCommittedIn } from '../ci/checkout.js'
import { asObject, asText } from '../common/json.js'
import { getOrCreate } from '../common/maps.js'
import { Problems } from '../common/problems.js'
import type { Origin, Revision } from '../product/permalink.js'
import { parentsOf, remoteOf, type Repository } from '../workspace/git.js'
import type { RunEvent } from './event.js'

/** Links this repository's files to the commit that is checked out. */
export function runnerOrigin(event: RunEvent, workspace: string): Origin {
  const problems = new Problems()

  /** Without git, actions/checkout unpacks an archive of the event's commit. */
  const fromEvent = (top: string): Revision | undefined => {
    const commit = (isMergeRef(event) && event.pullRequest?.head?.commit) || eventCommit(event)
    if (!commit || !event.repository) return undefined
    return { commit, repository: repositoryOf(event, commit), top, isCommitted: existsIn(top) }
  }

  const read = (checkout: string | undefined): Revision | undefined => {
    const checkedOut = checkout && checkedOutCommit(checkout, eventCommit(event), problems)
    if (!checkedOut) return fromEvent(checkout ?? workspace)
    const commit = withoutTestMerge(event, checkout, checkedOut)
    const remote = remoteOf(checkout)
    const isOther = remote && !isOwnRepository(event, remote) && commit !== event.pullRequest?.head?.commit
    const isCommitted = isCommittedIn(checkout, [commit, checkedOut], problems)
    return { commit, repository: isOther ? remote : repositoryOf(event, commit), top: checkout, isCommitted }
  }

  // A cache, because several stages ask about the same checkout, and reading a checkout runs git.
  const revisions = new Map<string | undefined, Revision | undefined>()
  const revisionOf: Origin['revisionOf'] = checkout => getOrCreate(revisions, checkout, () => read(checkout))
  return { defaultNamespace: event.repository.toLowerCase() || undefined, problems, revisionOf }
}

export function isOwnRepository(event: RunEvent, { name }: Repository): boolean {
  return name.toLowerCase() === event.repository.toLowerCase()
}

/** For an annotated tag, GITHUB_SHA may be the tag object. Only head_commit is certain to be the commit. */
function eventCommit({ payload, sha }: RunEvent): string {
  return asText(asObject(payload.head_commit).id) ?? sha
}

/**
 * GitHub's test merge of a pull request belongs to no branch and is later discarded, so links point to the head of the
 * pull request instead.
 */
function withoutTestMerge(event: RunEvent, top: string, checkedOut: string): string {
  const head = event.pullRequest?.head?.commit
  if (!head || head === checkedOut || asObject(event.payload.pull_request).merged === true) return checkedOut
  const isTestMerge = (isMergeRef(event) && checkedOut === event.sha) || parentsOf(top, checkedOut)[1] === head
  return isTestMerge ? head : checkedOut
}

/** The repository to link for `commit`. For the head of a pull request, this may be a fork. */
export function repositoryOf({ server, repository, pullRequest }: RunEvent, commit: string): Repository {
  const head = pullRequest?.head
  return { server, name: (head?.commit === commit && head.repository) || repository }
}

function isMergeRef({ ref }: RunEvent): boolean {
  return /^refs\/pull\/\d+\/merge$/.test(ref)
}
