import { retrying } from './errors.js'
import type { GitHub } from './github.js'
import type { Inputs } from './inputs.js'
import { keyInRun, keyOf, steadyKeyOf } from './invocation.js'

/** GitHub's limit is in characters, so counting bytes is on the safe side. */
export const COMMENT_BYTES = 65_000

const MARKER_START = '<!-- mmoda-gallery-action '

/** Creates the pull request comment for this invocation of the action, or updates the comment if it exists. */
export async function upsertComment(
  github: GitHub,
  { invocation, artifactsRunId }: Inputs,
  markdown: string,
  mustStay: (text: string) => boolean
): Promise<boolean> {
  const { event, repo } = github
  const number = event.pullRequest?.number
  if (!number) throw new Error('no open pull request has this commit as its head')
  const api = await github.api()
  const marker = (key: string): string => `${MARKER_START}${key} -->\n`
  const steadyMarker = `<!-- steady ${steadyKeyOf(invocation, event, artifactsRunId)} -->\n`
  const body = marker(keyOf(invocation)) + steadyMarker + markdown

  const hasKey = (text: string): boolean => text.startsWith(marker(keyOf(invocation)).trimEnd())
  // Comments from earlier releases have no steady key. They do link to their run, and the key that they were given can
  // be computed from that run's id.
  const hasKeyOfLinkedRun = (text: string): boolean => {
    const linkedRun = /\/actions\/runs\/(\d+)/.exec(text)?.[1] ?? ''
    return text.startsWith(marker(keyInRun(invocation, event, linkedRun)))
  }
  const hasSteadyKey = (text: string): boolean => text.startsWith(steadyMarker, marker(keyOf(invocation)).length)
  // The most reliable test comes first.
  const matches = [hasKey, hasKeyOfLinkedRun, hasSteadyKey]
  // Each retry lists the comments again, because GitHub may have created the comment even though its reply was lost.
  return retrying(async () => {
    const own = await ownComments(github, number)
    const found = matches.map(match => own.findLast(({ body = '' }) => match(body))).find(Boolean)
    if (found && mustStay(found.body ?? '')) return false
    if (found) await api.rest.issues.updateComment({ ...repo, body, comment_id: found.id })
    else await api.rest.issues.createComment({ ...repo, body, issue_number: number })
    return true
  })
}

/** The comments that this action wrote. Anyone can paste a marker into a comment, so the author is checked too. */
async function ownComments(github: GitHub, issue_number: number): Promise<{ id: number; body?: string }[]> {
  const api = await github.api()
  const comments = await api.paginate(api.rest.issues.listComments, { ...github.repo, issue_number, per_page: 100 })
  const marked = comments.filter(({ body }) => body?.startsWith(MARKER_START))
  if (marked.length === 0) return []
  // A personal token belongs to a user. A workflow's or an app's token has no user, and writes as a bot.
  const self = await github.call(rest => rest.users.getAuthenticated()).catch(() => undefined)
  return marked.filter(({ user }) => (self?.login ? user?.login === self.login : user?.type === 'Bot'))
}
