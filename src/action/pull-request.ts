import { retrying } from './errors.js'
import { isFromFork, type PullRequest, type RunEvent, toPullRequest } from './event.js'
import type { GitHub } from './github.js'

/**
 * Adds what the event leaves out of its pull request: a comment's event lacks the head, and a fork's workflow_run lacks
 * the number. If GitHub cannot be asked, an unknown head counts as a fork's, and without a number there is no comment.
 */
export async function withPullRequest(github: GitHub): Promise<RunEvent> {
  const { event } = github
  const { number, head } = event.pullRequest ?? {}
  if (number && !head) {
    const pullRequest = await getPullRequest(github, number).catch(() => event.pullRequest)
    return { ...event, pullRequest }
  }
  if (head?.repository && (!number || (event.name === 'workflow_run' && isFromFork(event)))) {
    return { ...event, pullRequest: { head, number: await findNumber(github, head).catch(() => undefined) } }
  }
  return event
}

async function getPullRequest(github: GitHub, number: number): Promise<PullRequest> {
  const api = await github.api()
  const { data } = await retrying(() => api.rest.pulls.get({ ...github.repo, pull_number: number }))
  return toPullRequest(data)
}

async function findNumber(github: GitHub, head: NonNullable<PullRequest['head']>): Promise<number | undefined> {
  const branch = `${head.repository?.split('/')[0]}:${head.branch}`
  const api = await github.api()
  const { data } = await retrying(() => api.rest.pulls.list({ ...github.repo, head: branch }))
  return data.find(pull => pull.head.sha === head.commit)?.number
}
