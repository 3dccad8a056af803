import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { asObject, asText } from '../json.js'
import type { Origin, Revision } from '../product/permalink.js'
import { filesOf, headCommit, parentsOf, remoteOf } from '../workspace/git.js'
import type { RunEvent } from './event.js'

export function runnerOrigin(event: RunEvent, workspace: string): Origin {
  return {
    defaultNamespace: event.repository.toLowerCase() || undefined,
    revisionOf: checkout => (checkout && fromGit(event, checkout)) || fromEvent(event, checkout ?? workspace)
  }
}

function fromGit(event: RunEvent, top: string): Revision | undefined {
  const checkedOut = headCommit(top)
  if (!checkedOut) return undefined
  const remote = remoteOf(top)
  const isThisRepository = !remote || remote.name.toLowerCase() === event.repository.toLowerCase()
  const own = {
    commit: checkedOut,
    repository: isThisRepository ? { server: event.server, name: event.repository } : remote
  }

  // GitHub's test merge of a pull request belongs to no branch, and is thrown away.
  const head = event.pullRequest?.head?.commit
  const isMerge = (): boolean =>
    (isMergeRef(event) && checkedOut === event.sha) || parentsOf(top, checkedOut)[1] === head
  const isMerged = asObject(event.payload.pull_request).merged === true
  const linked = head && (checkedOut === head || (!isMerged && isMerge())) ? headOf(event, head) : own
  // A shallow merge checkout lacks the head commit, and then the merge's own files are the best evidence.
  const files = filesOf(top, linked.commit) ?? filesOf(top, checkedOut)
  return { ...linked, top, holds: path => files?.has(path) ?? false }
}

/** Without git, actions/checkout unpacks an archive of the event's commit. */
function fromEvent(event: RunEvent, top: string): Revision | undefined {
  const head = event.pullRequest?.head?.commit
  // For an annotated tag, only head_commit is sure to be the commit and not the tag object.
  const commit = asText(asObject(event.payload.head_commit).id) ?? event.sha
  if (!commit || !event.repository) return undefined
  const linked =
    head && isMergeRef(event)
      ? headOf(event, head)
      : { commit, repository: { server: event.server, name: event.repository } }
  return { ...linked, top, holds: path => existsSync(join(top, path)) }
}

function headOf(
  { server, repository, pullRequest }: RunEvent,
  commit: string
): Pick<Revision, 'commit' | 'repository'> {
  return { commit, repository: { server, name: pullRequest?.head?.repository ?? repository } }
}

function isMergeRef({ ref }: RunEvent): boolean {
  return /^refs\/pull\/\d+\/merge$/.test(ref)
}
