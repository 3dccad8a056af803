import { asObject, asText, parseJson } from '../json.js'
import { messageOf } from '../problems.js'
import { shorten } from '../text.js'
import { explainDrupalError } from './drupal-errors.js'
import { HOW_TO_REPLACE } from './token.js'

export interface Traits {
  /** Trying again may work. */
  transient?: boolean
  /** The server may have done the work, or may still be doing it. */
  maybeStored?: boolean
  /** The token or its user was refused, so nothing else will work either. */
  unauthorized?: boolean
  retryAfterMs?: number
  /** What Drupal refused: a form field in lower case, or a group of files. */
  field?: string
  /** An update of a source found none of that title, or several. */
  noSingleSource?: boolean
  /** A refresh of the token asked for more seconds than these. */
  longestRefreshS?: number
}

export class GalleryError extends Error {
  constructor(
    message: string,
    readonly traits: Traits = {}
  ) {
    super(message)
  }
}

export function traitsOf(error: unknown): Traits {
  return error instanceof GalleryError ? error.traits : {}
}

export interface Reply {
  status: number
  headers: Record<string, string | string[] | undefined>
  text: string
}

const BAD_CERTIFICATE = /CERT|SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/

/** For any status but 200. */
export function replyError({ status, headers, text }: Reply): GalleryError {
  const json = asObject(parseJson(text))
  const stated = [json.error_message, json.drupal_helper_error_message].flatMap(part => asText(part) ?? []).join(': ')
  const reason = excerpt(stated || text)
  const message = `The dispatcher answered ${status}${reason ? `: ${reason.replace(/\.$/, '')}` : ''}.`
  const retryAfterMs = readRetryAfter(String(headers['retry-after'] ?? ''))

  if (status >= 300 && status < 400) {
    const target = shorten(String(headers.location ?? 'another address').split('?')[0] ?? '', 200)
    return new GalleryError(
      `The dispatcher redirects (${status}) to ${target}, where the token is not sent. Correct dispatcher-url.`
    )
  }
  const longestRefresh = /refresh interval .* (\d+) seconds/.exec(asText(json.debug_message) ?? '')?.[1]
  if (longestRefresh) return new GalleryError(message, { longestRefreshS: Number(longestRefresh) })
  if (status === 401 || status === 403) return new GalleryError(`${message} ${HOW_TO_REPLACE}`, { unauthorized: true })
  if (status === 404) return new GalleryError(`${message} Check dispatcher-url.`)
  if (status === 413) return new GalleryError(`${message} The post is too large for the server: send smaller files.`)
  if ([408, 429, 503].includes(status)) return new GalleryError(message, { transient: true, retryAfterMs })
  if (status === 502 || status === 504) {
    return new GalleryError(message, { transient: true, maybeStored: true, retryAfterMs })
  }
  if (status === 400) return new GalleryError(message, { noSingleSource: /no correspondent entity/.test(stated) })
  // A 500 that is not JSON is an exception in the dispatcher itself, which would only happen again.
  if (status !== 500 || stated === '') return new GalleryError(message)
  const explained = explainDrupalError(asText(json.drupal_helper_error_message) ?? '', stated, message)
  return new GalleryError(explained.message, { ...explained.traits, retryAfterMs })
}

/** For a request that got no whole reply. `delivered` says whether the server may have had all of it. */
export function connectionError(error: unknown, host: string, delivered: boolean): GalleryError {
  const code = asText(asObject(error).code) ?? ''
  const cause = [messageOf(error), messageOf(error).includes(code) ? '' : code].filter(Boolean).join(', ')
  if (BAD_CERTIFICATE.test(code)) {
    return new GalleryError(
      `The certificate of ${host} is not trusted (${cause}). For a private CA, set NODE_EXTRA_CA_CERTS.`
    )
  }
  const what = delivered ? `The connection to ${host} broke before the reply was complete` : `Could not reach ${host}`
  return new GalleryError(`${what} (${cause}).`, { transient: true, maybeStored: delivered })
}

/** For a 200 with the wrong content. A proxy may have sent it, so the dispatcher may still be working on the post. */
export function unexpectedReply(text: string, expected: string): GalleryError {
  const message = `The dispatcher sent ${describeReply(text)} instead of ${expected}. Check dispatcher-url.`
  return new GalleryError(message, { maybeStored: true })
}

function describeReply(text: string): string {
  if (text.trim() === '') return 'an empty reply'
  if (/^\s*</.test(text)) return `an HTML page (${excerpt(text)})`
  const what = parseJson(text) === undefined ? 'that is cut short or not JSON' : 'of another shape'
  return `a reply ${what} (${excerpt(text, 200)})`
}

function excerpt(text: string, most = 600): string {
  const words = text
    .slice(0, 20_000)
    .replace(/<(style|script)\b.*?<\/\1>|<\/?(?:[a-z][a-z\d]*|!doctype)(?:\s[^<>]*)?\/?>/gis, ' ')
  return shorten(words.replace(/\s+/g, ' ').trim(), most)
}

export function readRetryAfter(header: string): number | undefined {
  const milliseconds = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now()
  return milliseconds > 0 ? milliseconds : undefined
}
