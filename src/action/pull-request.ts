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
    const request = github.call(rest => rest.pulls.get({ ...github.repo, pull_number: number }))
    return { ...event, pullRequest: await request.then(toPullRequest).catch(() => event.pullRequest) }
  }
  if (head?.repository && (!number || (event.name === 'workflow_run' && isFromFork(event)))) {
    return { ...event, pullRequest: { head, number: await findNumber(github, head).catch(() => undefined) } }
  }
  return event
}

async function findNumber(github: GitHub, head: NonNullable<PullRequest['head']>): Promise<number | undefined> {
  const branch = `${head.repository?.split('/')[0]}:${head.branch}`
  const pulls = await github.call(rest => rest.pulls.list({ ...github.repo, head: branch }))
  return pulls.find(pull => pull.head.sha === head.commit)?.number
}
