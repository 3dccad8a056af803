import { request } from 'undici'
import { isPassingStatus, withRetries } from '../ci/retry.js'
import { makeAgent } from '../gallery/transport.js'
import { asObject, asText, parseJson } from '../json.js'
import { messageOf } from '../problems.js'
import { shorten } from '../text.js'

const TIMEOUT_MS = 60_000

/** `status` is undefined if no answer came. */
export class GitLabError extends Error {
  constructor(
    message: string,
    readonly status?: number
  ) {
    super(message)
  }
}

export interface Call {
  method?: 'GET' | 'POST' | 'PUT'
  headers: Record<string, string>
  body?: string | Buffer
}

/** One request to GitLab's API. Gives the text of a good reply, and throws a GitLabError for any other. */
export async function callGitLab(url: string, { method = 'GET', headers, body }: Call): Promise<string> {
  if (!URL.canParse(url)) throw new Error('CI_API_V4_URL is not an address')
  const dispatcher = makeAgent(url)
  try {
    const options = { dispatcher, signal: AbortSignal.timeout(TIMEOUT_MS) }
    let response = await request(url, { ...options, method, headers, body })
    const { location } = response.headers
    // A download may be handed over to object storage, which must not get the token.
    if (method === 'GET' && response.statusCode >= 300 && response.statusCode < 400 && typeof location === 'string') {
      await response.body.dump()
      response = await request(new URL(location, url), options)
    }
    const [status, text] = [response.statusCode, await response.body.text()]
    if (status < 300) return text
    const { message, error } = asObject(parseJson(text))
    const reason = shorten(asText(message ?? error) ?? '', 200)
    throw new GitLabError(`GitLab answered ${status}${reason && `, "${reason}"`}`, status)
  } catch (error) {
    throw error instanceof GitLabError ? error : new GitLabError(`GitLab gave no answer (${messageOf(error)})`)
  } finally {
    await dispatcher.destroy()
  }
}

export function retrying<T>(work: () => Promise<T>): Promise<T> {
  return withRetries(work, isPassing)
}

/** Whether the token, or the project's settings, do not allow the call. */
export function isRefusal(error: unknown): boolean {
  return error instanceof GitLabError && [401, 403, 404].includes(error.status ?? 0)
}

/** For `catch`: throws again, with what to do. */
export function withAdvice(ifRefused: string): (error: unknown) => never {
  return error => {
    const advice = isRefusal(error) ? ` ${ifRefused}` : isPassing(error) ? ' Run the job again later.' : ''
    throw new Error(`${messageOf(error)}.${advice}`, { cause: error })
  }
}

function isPassing(error: unknown): boolean {
  return error instanceof GitLabError && (error.status === undefined || isPassingStatus(error.status))
}
