import { Agent, type Dispatcher, EnvHttpProxyAgent } from 'undici'
import { LIMITS } from '../common/limits.js'
import { InputError } from '../common/problems.js'
import type { Secret } from '../common/secret.js'
import { formatBytes } from '../common/text.js'
import { VERSION } from '../common/version.js'
import { connectionError, GalleryError, replyError } from './errors.js'
import type { Body } from './multipart.js'

export const USER_AGENT = `mmoda-gallery-action/${VERSION}`

/** A reply contains the HTML image twice, and JSON escaping may take six bytes for each character. */
const MAX_REPLY_BYTES = 13 * LIMITS.htmlBytes

interface Request {
  route: string
  query?: Record<string, string>
  body?: Body
  /** The reply is expected to be a token, so it must not be masked as tokens in other replies are. */
  returnsToken?: boolean
  timeoutMs: number
  abort: AbortSignal
}

/** Sends HTTP requests to the dispatcher. It never follows a redirect, which would send the token to another URL. */
export class Transport {
  bytesSent = 0
  /** Created on first use, so that an offline run does not depend on the proxy settings. */
  private agent?: Dispatcher

  constructor(
    private readonly baseUrl: string,
    private readonly secret: Secret
  ) {}

  /**
   * Returns the text of a reply with status 200. Otherwise throws a GalleryError, or an InputError if there is a
   * problem with a file that is being sent.
   */
  async send({ route, query, body, returnsToken, timeoutMs, abort }: Request): Promise<string> {
    if (abort.aborted) throw new GalleryError('The run was stopped.')
    this.agent ??= makeAgent(this.baseUrl)
    const url = new URL(`${this.baseUrl}/${route}?${new URLSearchParams(query).toString()}`)
    const cancel = new AbortController()
    const onAbort = (): void => cancel.abort()
    const timer = setTimeout(onAbort, timeoutMs)
    abort.addEventListener('abort', onAbort)

    const upload = { bytesLeft: Number(body?.headers['content-length'] ?? Infinity) }
    try {
      const response = await this.agent.request({
        origin: url.origin,
        path: url.pathname + url.search,
        method: body ? 'POST' : 'GET',
        headers: { 'user-agent': USER_AGENT, ...body?.headers },
        // undici streams any async iterable, though its types say otherwise.
        body: body && (this.counted(body, upload) as never),
        signal: cancel.signal,
        headersTimeout: 0,
        bodyTimeout: 0
      })
      const { statusCode: status, headers } = response
      const text = await readText(response.body)
      if (status !== 200) throw replyError({ status, headers, text: this.secret.hide(text) })
      return returnsToken ? text : this.secret.hide(text)
    } catch (error) {
      if (error instanceof InputError || error instanceof GalleryError) throw error
      const delivered = upload.bytesLeft === 0
      if (abort.aborted) {
        throw new GalleryError('The run was stopped before the answer came.', { maybeStored: delivered })
      }
      if (!cancel.signal.aborted) throw connectionError(error, url.host, delivered)
      const message = `The request to ${url.host} timed out after ${timeoutMs / 1000} s.`
      throw new GalleryError(message, { transient: true, maybeStored: delivered })
    } finally {
      clearTimeout(timer)
      abort.removeEventListener('abort', onAbort)
    }
  }

  async close(): Promise<void> {
    await this.agent?.destroy()
  }

  private async *counted({ chunks }: Body, upload: { bytesLeft: number }): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      upload.bytesLeft -= chunk.length
      this.bytesSent += chunk.length
      yield chunk
    }
  }
}

export function makeAgent(baseUrl: string): Dispatcher {
  // Plain http is only for loopback, and bypasses the proxy: otherwise the token would leave the machine unencrypted.
  if (baseUrl.startsWith('http:')) return new Agent()
  try {
    return new EnvHttpProxyAgent({ httpProxy: proxyIn('http_proxy'), httpsProxy: proxyIn('https_proxy') })
  } catch {
    throw new InputError('HTTPS_PROXY or HTTP_PROXY is not an address. Write it like http://proxy.example:3128.')
  }
}

/** The proxy in an environment variable, in lower or upper case. As in curl, a proxy without a scheme means http. */
function proxyIn(variable: string): string | undefined {
  const proxy = process.env[variable] ?? process.env[variable.toUpperCase()]
  return proxy && !proxy.includes('://') ? `http://${proxy}` : proxy
}

async function readText(body: AsyncIterable<Buffer>): Promise<string> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of body) {
    size += chunk.length
    if (size > MAX_REPLY_BYTES) {
      throw new GalleryError(`The dispatcher's reply is over ${formatBytes(MAX_REPLY_BYTES)}. Check dispatcher-url.`)
    }
    chunks.push(chunk)
  }
  return Buffer.concat(chunks).toString()
}
