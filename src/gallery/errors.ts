import { asObject, asText, parseJson } from '../common/json.js'
import { messageOf } from '../common/problems.js'
import { shorten } from '../common/text.js'
import { fromDrupalName } from './form.js'
import { HOW_TO_REPLACE } from './token.js'

interface Traits {
  /** Trying again may work. */
  transient?: boolean
  /** The server may have done the work, or may still be doing it. */
  maybeStored?: boolean
  /** The token or its user was refused, so other requests will fail too. */
  unauthorized?: boolean
  retryAfterMs?: number
  /** The form field (in lower case) or the file group that Drupal rejected. */
  field?: string
  /** Drupal took one of the files for a script. Its error does not say which file. */
  refusedScript?: boolean
  /** Updating a source failed because the gallery has no source with that title, or more than one. */
  noSingleSource?: boolean
  /** Set when a token refresh asked for too long an interval: the maximum that the server allows, in seconds. */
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
const REFUSED = /InvalidArgumentException|validation failed|Unprocessable/i
const UNEXPECTED = /unexpected error\. Please try again later/i
const SERVICE_UNAVAILABLE = new RegExp(
  [
    'Connection ?(Pool|Error|aborted|reset|broken|refused)|RemoteDisconnected|Max retries exceeded|unreachable|timed out',
    'Bad Gateway|Gateway Time-?out|Service (Temporarily )?Unavailable|Too Many Requests',
    'under maintenance|timesystem service|Deadlock found'
  ].join('|'),
  'i'
)

/** The error for a reply whose status is not 200. */
export function replyError({ status, headers, text }: Reply): GalleryError {
  const json = asObject(parseJson(text))
  const stated = [json.error_message, json.drupal_helper_error_message].flatMap(part => asText(part) ?? []).join(': ')
  const reason = excerpt(stated || text)
  const message = `The dispatcher answered ${status}${reason ? `: ${reason.replace(/\.$/, '')}` : ''}.`
  const retryAfterMs = readRetryAfter(String(headers['retry-after'] ?? ''))

  if (status >= 300 && status < 400) {
    const target = shorten(String(headers.location ?? 'another address').split('?')[0] ?? '', 200)
    return new GalleryError(
      `The dispatcher redirects (${status}) to ${target}. Redirects are not followed, to protect the token. ` +
        'Correct dispatcher-url.'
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
  // A 500 that is not JSON comes from an exception in the dispatcher itself, which a retry would only repeat.
  if (status !== 500 || stated === '') return new GalleryError(message)
  return drupalError(asText(json.drupal_helper_error_message) ?? '', stated, message, retryAfterMs)
}

/**
 * The dispatcher replies with status 500 for every problem with Drupal, so only the wording identifies the cause.
 * @param reason the error text from Drupal, or from another service behind the dispatcher
 * @param stated the reply's full error text, including the dispatcher's own message
 * @param quoted the reply, worded as a sentence for the user
 */
function drupalError(reason: string, stated: string, quoted: string, retryAfterMs?: number): GalleryError {
  if (stated.includes('RequestNotAuthorized()')) {
    const message =
      "The token's e-mail address has no account on the gallery, or that account has no permission to post. " +
      'Ask the MMODA team for one.'
    return new GalleryError(message, { unauthorized: true })
  }
  const unknownField = /Field field_(\w+) is unknown/.exec(reason)?.[1]
  if (unknownField) {
    const message = `${quoted} Correct or remove that name under fields in the manifest.`
    return new GalleryError(message, { field: unknownField })
  }
  // Two posts stored a file with the same name at the same time. A retry is safe because the contents were identical:
  // posts with different contents under one name are sent one at a time.
  if (/uri: The file .* already exists/.test(reason)) return new GalleryError(quoted, { transient: true, retryAfterMs })
  if (reason.includes('For security reasons')) {
    return new GalleryError('The gallery refused a file for security reasons.', { refusedScript: true })
  }
  if (REFUSED.test(reason)) return validationError(reason) ?? new GalleryError(quoted)

  // In the remaining cases, Drupal may have stored the node before the error occurred.
  const traits = { transient: true, maybeStored: true, retryAfterMs }
  if (UNEXPECTED.test(reason)) {
    const causes =
      "The gallery's database may be down, full or locked. " +
      'Some galleries also give this error for an unknown name under fields in the manifest.'
    return new GalleryError(`${quoted} ${causes}`, traits)
  }
  return new GalleryError(quoted, reason.trim() === '' || SERVICE_UNAVAILABLE.test(stated) ? traits : {})
}

/** Drupal reports each rejected value on a line like `field_ra.0.value: This value should be …`. */
function validationError(reason: string): GalleryError | undefined {
  const text = asText(asObject(parseJson(reason)).message) ?? reason
  const refusals = [...text.matchAll(/^(?:field_(\w+)|(title))[\w.]*: (?:\w+: )?(.+)$/gm)].map(
    ([, name, title, why = '']) => ({ field: fromDrupalName(name ?? title ?? ''), why })
  )
  const sentences = refusals.map(({ field, why }) => {
    const subject = ['image', 'fits', 'html', 'yaml'].includes(field) ? `one of the ${field} files` : field
    const words = /primitive type/.test(why) ? 'the field holds another type of value, such as a whole number.' : why
    return `The gallery refused ${subject}: ${shorten(words, 300)}`
  })
  return refusals[0] && new GalleryError(sentences.join(' '), { field: refusals[0].field })
}

/**
 * The error for a request that got no complete reply. `delivered` says whether the server may have received the whole
 * request.
 */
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

/**
 * The error for a reply with status 200 but unexpected content. A proxy may have sent the reply while the dispatcher is
 * still working on the post.
 */
export function unexpectedReply(text: string, expected: string): GalleryError {
  const message = `The dispatcher sent ${describeReply(text)} instead of ${expected}. Check dispatcher-url.`
  return new GalleryError(message, { maybeStored: true })
}

function describeReply(text: string): string {
  if (text.trim() === '') return 'an empty reply'
  if (/^\s*</.test(text)) return `an HTML page (${excerpt(text)})`
  const what = parseJson(text) === undefined ? 'that is cut short or not JSON' : 'with an unexpected structure'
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
