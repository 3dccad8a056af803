import { retrying } from './errors.js'
import { isFromFork, type PullRequest, type RunEvent, toPullRequest } from './event.js'
import type { GitHub } from './github.js'

/**
 * Fills in the details of the pull request that the event leaves out: a comment event lacks the head, and a fork's
 * workflow_run event lacks the number. If the query fails, a pull request with an unknown head is treated as a fork's,
 * and a pull request with an unknown number gets no comment.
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
