// Under workflow_run, actions/checkout checks out the tip of the default branch. The run that made the artifacts may
// have used a different commit, and the permalinks must point to the commit that it used.

import { asObject, asText } from '../common/json.js'
import { Problems } from '../common/problems.js'
import type { Origin, Revision } from '../product/permalink.js'
import { filesOf } from '../workspace/git.js'
import { causeOf } from './errors.js'
import type { RunEvent } from './event.js'
import type { GitHub } from './github.js'
import { isOwnRepository, repositoryOf } from './origin.js'

const HOW_TO_CHECK_OUT = 'under workflow_run, that is "ref: ${{ github.event.workflow_run.head_sha }}"'

/**
 * Links this repository's files to `commit`, the commit of the run that made the artifacts. Links into checkouts of
 * other repositories do not change.
 */
export async function originOfArtifacts(
  github: GitHub,
  commit: string,
  checkedOut: Origin,
  dryRun: boolean
): Promise<Origin> {
  const problems = new Problems()
  const listed = await listFiles(github, commit)
  const revisionOf = (checkout: string | undefined): Revision | undefined => {
    const own = checkedOut.revisionOf(checkout)
    if (!own || own.commit === commit || !isOwnRepository(github.event, own.repository)) return own
    const files = listed.files ?? filesOf(own.top, commit)
    if (!files && !dryRun) {
      problems.error(
        `The artifacts were made at commit ${commit}, but ${own.commit.slice(0, 7)} is checked out, and GitHub ` +
          `did not list the files of the artifacts' commit (${listed.failure}). ` +
          `Give actions/checkout "ref: ${commit}"; ${HOW_TO_CHECK_OUT}.`
      )
    }
    const isCommitted: Revision['isCommitted'] = files ? path => files.has(path) : own.isCommitted
    return { commit, repository: repositoryOf(github.event, commit), top: own.top, isCommitted }
  }
  return { problems, revisionOf }
}

/**
 * Warns if the run that triggered this one used a different commit from the one checked out. This is not an error,
 * because this job may have made the files itself.
 */
export function checkTriggeringCommit(
  { payload }: RunEvent,
  checkedOut: Revision | undefined,
  problems: Problems
): void {
  const commit = asText(asObject(payload.workflow_run).head_sha)
  if (!commit || !checkedOut || checkedOut.commit === commit) return
  problems.warning(
    `Products link commit ${checkedOut.commit.slice(0, 7)}, but the run that started this one used commit ` +
      `${commit.slice(0, 7)}. If that run made the files, give actions/checkout "ref: ${commit}"; ${HOW_TO_CHECK_OUT}.`
  )
}

/** Queries GitHub for the commit's files, because a shallow checkout does not have the commit. */
async function listFiles(github: GitHub, commit: string): Promise<{ files?: Set<string>; failure?: string }> {
  try {
    const data = await github.call(rest => rest.git.getTree({ ...github.repo, tree_sha: commit, recursive: 'true' }))
    return data.truncated ? { failure: 'there are too many' } : { files: new Set(data.tree.map(({ path }) => path)) }
  } catch (error) {
    return { failure: causeOf(error) }
  }
}
