import type { GitHub, Octokit } from './github.js'

/** GitHub's limit is in characters, so counting bytes is on the safe side. */
export const COMMENT_BYTES = 65_000

/** Writes this use's one comment on the pull request, or updates it in place. */
export async function keepComment(github: GitHub, useKey: string, markdown: string): Promise<void> {
  const number = github.event.pullRequest?.number
  if (!number) throw new Error('no open pull request has this commit as its head')
  const api = await github.api()
  const marker = `<!-- mmoda-gallery-action ${useKey} -->`
  const comment = { ...github.repo, body: `${marker}\n${markdown}` }
  const id = await findOwn(api, { ...github.repo, issue_number: number }, marker)
  if (id) await api.rest.issues.updateComment({ ...comment, comment_id: id })
  else await api.rest.issues.createComment({ ...comment, issue_number: number })
}

/** Anyone can paste the marker, so the author has to be us. */
async function findOwn(
  api: Octokit,
  issue: { owner: string; repo: string; issue_number: number },
  marker: string
): Promise<number | undefined> {
  const comments = await api.paginate(api.rest.issues.listComments, { ...issue, per_page: 100 })
  const marked = comments.filter(({ body }) => body?.startsWith(marker))
  if (marked.length === 0) return undefined
  // A personal token has a user. A workflow's or an app's has none, and writes as a bot.
  const login = await api.rest.users.getAuthenticated().then(
    ({ data }) => data.login,
    () => undefined
  )
  return marked.find(({ user }) => (login ? user?.login === login : user?.type === 'Bot'))?.id
}
