import { asObject } from '../common/json.js'
import { messageOf } from '../common/problems.js'
import { CI_RETRIES, isTemporaryStatus, withRetries } from '../common/retry.js'
import { shorten } from '../common/text.js'

const TEMPORARY =
  /Unable to make request|ECONNRESET|ETIMEDOUT|EPIPE|socket hang up|Upload progress stalled|Error from intermediary/

/** The cause of a failed request, without a full stop. */
export function causeOf(error: unknown): string {
  const { status } = asObject(error)
  const message = shorten(messageOf(error).split('\n')[0] ?? '', 300).replace(/\.$/, '')
  return typeof status === 'number' ? `${status}, ${message}` : message
}

/**
 * Octokit reports a broken connection as status 500. Errors from the artifact library have no status, so they are
 * recognised by their message.
 */
function isTemporary(error: unknown): boolean {
  const { status } = asObject(error)
  if (typeof status === 'number') return isTemporaryStatus(status) || /rate limit/i.test(messageOf(error))
  return TEMPORARY.test(messageOf(error))
}

export function retrying<T>(work: () => Promise<T>): Promise<T> {
  return withRetries(work, { ...CI_RETRIES, judge: error => ({ transient: isTemporary(error) }) })
}

/** GitHub answers 403 or 404 when a permission is missing. */
export function isRefusal(error: unknown): boolean {
  const { status } = asObject(error)
  return (status === 403 || status === 404) && !isTemporary(error)
}

/** A message that gives the cause of a failed request and, where it is known, what to do about it. */
export function explain(error: unknown, permissionAdvice: string): string {
  const cause = `${causeOf(error)}.`
  if (isTemporary(error)) return `${cause} GitHub is having trouble: run the job again later.`
  return isRefusal(error) ? `${cause} ${permissionAdvice}` : cause
}
