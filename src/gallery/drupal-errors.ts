// The dispatcher answers 500 for every trouble with Drupal. Only the wording tells the kinds apart.

import { asObject, asText, parseJson } from '../json.js'
import { shorten } from '../text.js'
import type { Traits } from './errors.js'
import { fromDrupalName } from './form.js'

const REFUSED = /InvalidArgumentException|validation failed|Unprocessable/i
const UNEXPECTED = /unexpected error\. Please try again later/i
const SERVICE_AWAY = new RegExp(
  [
    'Connection ?(Pool|Error|aborted|reset|broken|refused)|RemoteDisconnected|Max retries exceeded|unreachable|timed out',
    'Bad Gateway|Gateway Time-?out|Service (Temporarily )?Unavailable|Too Many Requests',
    'under maintenance|timesystem service|Deadlock found'
  ].join('|'),
  'i'
)

/**
 * @param reason what Drupal, or another service behind the dispatcher, said
 * @param stated all that the reply says
 * @param quoted the reply as a sentence for the user
 */
export function explainDrupalError(
  reason: string,
  stated: string,
  quoted: string
): { message: string; traits: Traits } {
  if (stated.includes('RequestNotAuthorized()')) {
    const message =
      "The token's e-mail address has no account on the gallery, or that account has no permission to post. " +
      'Ask the MMODA team for one.'
    return { message, traits: { unauthorized: true } }
  }
  const unknownField = /Field field_(\w+) is unknown/.exec(reason)?.[1]
  if (unknownField) return { message: `${quoted} Correct or remove it under fields.`, traits: { field: unknownField } }
  // Two posts have stored one file at once. They had the same bytes, or their names would differ.
  if (/uri: The file .* already exists/.test(reason)) return { message: quoted, traits: { transient: true } }
  if (REFUSED.test(reason)) return explainValidation(reason) ?? { message: quoted, traits: {} }

  // In each of these cases Drupal may have stored the node before the trouble came.
  const traits = { transient: true, maybeStored: true }
  if (UNEXPECTED.test(reason)) {
    const causes =
      'Its database may be down, full or locked. Some galleries also say this of an unknown name under fields.'
    return { message: `${quoted} ${causes}`, traits }
  }
  return { message: quoted, traits: reason.trim() === '' || SERVICE_AWAY.test(stated) ? traits : {} }
}

/** Drupal lists what it refused in lines like `field_ra.0.value: This value should be …`. */
function explainValidation(reason: string): { message: string; traits: Traits } | undefined {
  const text = asText(asObject(parseJson(reason)).message) ?? reason
  const refusals = [...text.matchAll(/^(?:field_(\w+)|(title))[\w.]*: (?:\w+: )?(.+)$/gm)].map(
    ([, name, title, why = '']) => ({ field: fromDrupalName(name ?? title ?? ''), why })
  )
  const sentences = refusals.map(({ field, why }) => {
    const subject = ['image', 'fits', 'html', 'yaml'].includes(field) ? `one of the ${field} files` : field
    const words = /primitive type/.test(why) ? 'the field holds another type of value, such as a whole number.' : why
    return `The gallery refused ${subject}: ${shorten(words, 300)}`
  })
  return refusals[0] && { message: sentences.join(' '), traits: { field: refusals[0].field } }
}
