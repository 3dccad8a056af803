import { request } from 'undici'
import { asObject, asText, isObject, type JsonObject, parseJson } from '../common/json.js'
import { messageOf } from '../common/problems.js'
import { CI_RETRIES, isTemporaryStatus, withRetries } from '../common/retry.js'
import { shorten } from '../common/text.js'
import { connectionError, readRetryAfter, type Reply } from '../gallery/errors.js'
import { makeAgent } from '../gallery/transport.js'

const TIMEOUT_MS = 60_000
const PAGE_SIZE = 100

type Headers = Record<string, string>

interface Call {
  method?: 'GET' | 'POST' | 'PUT'
  headers?: Headers
  body?: string
}

class GitLabError extends Error {
  /** The HTTP status of GitLab's reply. Undefined if there was no reply, or it did not come from GitLab. */
  readonly status?: number
  readonly transient?: boolean
  readonly retryAfterMs?: number

  constructor(message: string, traits: Pick<GitLabError, 'status' | 'transient' | 'retryAfterMs'> = {}) {
    super(message)
    Object.assign(this, traits)
  }
}

/**
 * Reads or writes one item, such as a note. A proxy may reply 200 instead of GitLab, so a reply without an id is
 * rejected.
 */
export async function callGitLab(url: string, call: Call): Promise<JsonObject> {
  const { text } = requireSuccess(await send(url, call), url)
  const json = parseJson(text)
  if (!isObject(json) || !('id' in json)) throw notFromGitLab(text)
  return json
}

/** The items of a list, fetched page by page. */
export async function* listFromGitLab(url: string, headers: Headers, query: Headers = {}): AsyncGenerator<JsonObject> {
  let page = 1
  while (page) {
    const search = new URLSearchParams({ ...query, per_page: String(PAGE_SIZE), page: String(page) })
    const reply = requireSuccess(await send(`${url}?${search.toString()}`, { headers }), url)
    const items = parseJson(reply.text)
    if (!Array.isArray(items)) throw notFromGitLab(reply.text)
    yield* items.map(asObject)
    // GitLab removes the items that the user may not see after paginating, so a short page is not always the last.
    const next = Number(reply.headers['x-next-page'] ?? (items.length === PAGE_SIZE ? page + 1 : 0))
    page = next > page ? next : 0
  }
}

/** The text of a stored file. GitLab may redirect the download to object storage, which must not get the token. */
export async function downloadFromGitLab(url: string, headers: Headers): Promise<string> {
  let reply = await send(url, { headers })
  const target = redirectTarget(reply, url)
  if (target && !target.pathname.endsWith(apiPath(url))) {
    reply = await send(target.href, {})
    const { status } = reply
    if (status !== 200) {
      throw new GitLabError(`GitLab's storage at ${target.host} answered ${status}.`, {
        transient: isTemporaryStatus(status)
      })
    }
  }
  const { text } = requireSuccess(reply, url)
  if (isHtml(text)) throw notFromGitLab(text)
  return text
}

export async function uploadToGitLab(url: string, headers: Headers, body: string): Promise<void> {
  const { status, text } = requireSuccess(await send(url, { method: 'PUT', headers, body }), url)
  if (status !== 201 || isHtml(text)) throw notFromGitLab(text)
}

export function retrying<T>(work: () => Promise<T>): Promise<T> {
  return withRetries(work, { ...CI_RETRIES, judge: traitsOf })
}

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return statuses.includes(traitsOf(error).status ?? 0)
}

/** Whether the call was refused because of the token or the project's settings. */
export function isRefusal(error: unknown): boolean {
  return hasStatus(error, 401, 403, 404)
}

/** Returns a handler for `catch` that rethrows the error, with advice on what to do. */
export function withAdvice(ifRefused = ''): (error: unknown) => never {
  return error => {
    if (isRefusal(error)) throw new Error(`${messageOf(error)} ${ifRefused}`, { cause: error })
    if (traitsOf(error).transient) throw new Error(`${messageOf(error)} Run the job again later.`, { cause: error })
    throw error
  }
}

function traitsOf(error: unknown): Partial<GitLabError> {
  return error instanceof GitLabError ? error : {}
}

async function send(url: string, call: Call): Promise<Reply> {
  if (!URL.canParse(url)) throw new GitLabError('CI_API_V4_URL is not an address.')
  const dispatcher = makeAgent(url)
  try {
    const response = await request(url, { ...call, dispatcher, signal: AbortSignal.timeout(TIMEOUT_MS) })
    return { status: response.statusCode, headers: response.headers, text: await response.body.text() }
  } catch (error) {
    const { message, traits } = connectionError(error, new URL(url).host, false)
    // An untrusted certificate is the only connection error that is not temporary. Its message names
    // NODE_EXTRA_CA_CERTS, which is the variable that this advice refers to.
    const advice = traits.transient ? '' : " Export it in the job's script, with the value of CI_SERVER_TLS_CA_FILE."
    throw new GitLabError(`${message}${advice}`, { transient: traits.transient })
  } finally {
    await dispatcher.destroy()
  }
}

function requireSuccess(reply: Reply, url: string): Reply {
  const { status, headers, text } = reply
  if (status < 300) return reply
  const target = redirectTarget(reply, url)
  if (target) throw redirectError(new URL(url), target)
  const { message, error } = asObject(parseJson(text))
  const reason = shorten(asText(message ?? error) ?? '', 200)
  throw new GitLabError(`GitLab answered ${status}${reason && `, "${reason}"`}.`, {
    status,
    transient: isTemporaryStatus(status),
    retryAfterMs: readRetryAfter(String(headers['retry-after'] ?? ''))
  })
}

function redirectTarget({ status, headers: { location } }: Reply, url: string): URL | undefined {
  const isRedirect = status >= 300 && status < 400 && typeof location === 'string' && URL.canParse(location, url)
  return isRedirect ? new URL(location, url) : undefined
}

function redirectError(from: URL, to: URL): GitLabError {
  const path = apiPath(from.href)
  if (!to.pathname.endsWith(path)) {
    return new GitLabError(
      `GitLab's API redirects to ${to.origin}${to.pathname}, perhaps to sign in. Ask its administrator to let jobs through.`
    )
  }
  const move = from.protocol === 'http:' && to.protocol === 'https:' ? 'from http to https' : `to ${to.origin}`
  const api = `${to.origin}${to.pathname.slice(0, -path.length)}/api/v4`
  return new GitLabError(
    `GitLab redirects ${move}, and tokens are not sent along redirects. Ask its administrator to correct ` +
      `external_url, or export CI_API_V4_URL=${api} in the job's script.`
  )
}

/** The path from /api/v4/ onwards, which stays the same when the server moves. */
function apiPath(url: string): string {
  return new URL(url).pathname.replace(/^.*?(?=\/api\/v4\/)/, '')
}

function notFromGitLab(text: string): GitLabError {
  const what = isHtml(text) ? 'An HTML page' : 'An unexpected reply'
  return new GitLabError(`${what} came instead of GitLab's answer. A proxy or a sign-in page may be in the way.`)
}

function isHtml(text: string): boolean {
  return /^\s*</.test(text)
}
