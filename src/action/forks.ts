import { isFromFork, toPullRequest } from './event.js'
import { type GitHub, isFromOwnRun } from './github.js'

/** Asks for what the event leaves out: the head of a pull request that was commented on, or the number of a fork's. */
export async function completePullRequest(github: GitHub): Promise<void> {
  const { event, repo } = github
  const { number, head } = event.pullRequest ?? {}
  try {
    if (number && !head) {
      const { data } = await (await github.api()).rest.pulls.get({ ...repo, pull_number: number })
      event.pullRequest = toPullRequest(data)
    } else if (head?.repository && (!number || (event.name === 'workflow_run' && isFromFork(event)))) {
      event.pullRequest = { head }
      const branch = `${head.repository.split('/')[0]}:${head.branch}`
      const { data } = await (await github.api()).rest.pulls.list({ ...repo, head: branch })
      event.pullRequest.number = data.find(pull => pull.head.sha === head.commit)?.number
    }
  } catch {
    // An unknown head counts as a fork's, and a missing number is reported where the comment is written.
  }
}

/** A fork's files must not be published by way of its run's artifacts either. */
export async function isForkRun(github: GitHub, runId: number | undefined): Promise<boolean> {
  if (!runId) return false
  const api = await github.api()
  const { data } = await api.rest.actions.listWorkflowRunArtifacts({ ...github.repo, run_id: runId, per_page: 1 })
  return data.artifacts.some(artifact => artifact.workflow_run && !isFromOwnRun(artifact))
}
