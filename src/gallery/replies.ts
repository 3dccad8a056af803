// Parses the replies to look-ups. Each function throws a GalleryError if the reply has an unexpected structure.

import { asList, asObject, asText, isObject, parseJson } from '../common/json.js'
import { quote } from '../common/text.js'
import { GalleryError, unexpectedReply } from './errors.js'

/** A product in a listing. */
export interface Row {
  nid: string
  title: string
  /**
   * The revolution in which the product's observation starts. Empty if the product has no observation, or that has no
   * revolution. Undefined if the listing lacks this column.
   */
  rev1?: string
}

export interface GallerySource {
  nid: string
  title: string
  aliases: string[]
}

/** What the name resolvers know of a source. */
export interface Resolution {
  ra?: number
  dec?: number
  aliases: string[]
}

const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&#039;': "'" }

/** Matches the resolvers' messages for an unknown name, or for a name with no known position. */
const NAME_UNKNOWN =
  /could not be resolved: [^<]*(Nothing found|No known catalog|not (found|present) in the|from cache)/i

export function readNames(text: string): string[] {
  const json = parseJson(text)
  if (Array.isArray(json) && json.every(name => typeof name === 'string')) return json
  throw unexpectedReply(text, 'a list of names')
}

/** A row with all of its columns. Apart from nid and title, the columns depend on the gallery's configuration. */
export type FullRow = Row & Partial<Record<string, string>>

export function readListing(text: string): FullRow[] {
  const json = parseJson(text)
  if (!Array.isArray(json) || !json.every(row => asText(asObject(row).nid))) {
    throw unexpectedReply(text, 'a list of products')
  }
  return json.map(asObject).map(row => {
    const columns = Object.entries(row).flatMap(([name, value]) =>
      asText(value) || name === 'rev1' ? [[name, unescaped(value)] as const] : []
    )
    return { ...Object.fromEntries(columns), nid: asText(row.nid) as string, title: unescaped(row.title) }
  })
}

export function readRows(text: string, productId: string): Row[] {
  const rows = readListing(text).filter(row => (row.product_id ?? productId).toLowerCase() === productId.toLowerCase())
  // A listing may have a row for each of a product's sources.
  return [...new Map(rows.map(({ nid, title, rev1 }) => [nid, { nid, title, rev1 }])).values()]
}

export function readRevolution(text: string): number {
  const { revnum } = asObject(parseJson(text))
  if (typeof revnum === 'number' && Number.isInteger(revnum)) return revnum
  throw unexpectedReply(text, 'the number of a revolution')
}

/** Null if the gallery has no source that matches. */
export function readSource(text: string): GallerySource | null {
  if (isEmptyObject(text)) return null
  const json = asObject(parseJson(text))
  const [nid, title] = [asText(json.nid), unescaped(json.title).trim()]
  if (!nid || !title) throw unexpectedReply(text, 'a source')
  const aliases = unescaped(json.alternative_names_long_str).split(',')
  return { nid, title, aliases: aliases.map(alias => alias.trim()).filter(Boolean) }
}

export function readSourceTitles(text: string): string[] {
  const json = parseJson(text)
  if (!Array.isArray(json) || !json.every(isObject)) throw unexpectedReply(text, 'a list of sources')
  return json.map(({ title }) => unescaped(title).trim())
}

/**
 * True proves that the observation exists. False means that it does not exist, or possibly that it has no attachments.
 */
export function readHasObservation(text: string): boolean {
  if (isEmptyObject(text)) return false
  if ('file_path' in asObject(parseJson(text))) return true
  throw unexpectedReply(text, "an observation's attachments")
}

/** Null for a name that the resolvers do not know. */
export function readResolution(text: string): Resolution | null {
  const json = parseJson(text)
  if (!isObject(json)) throw unexpectedReply(text, 'a resolved name')
  const message = asText(json.message) ?? ''
  if (json.name !== undefined && NAME_UNKNOWN.test(message)) return null
  // The dispatcher also says "could not be resolved" when a resolver is down. The message then ends with the resolver's
  // error page, or gives no reason.
  if (isEmptyObject(text) || message.includes('could not be resolved')) {
    throw new GalleryError(`The name resolvers are down${message && ` (${quote(message)})`}.`, { transient: true })
  }
  if (!message.includes('successfully resolved')) throw unexpectedReply(text, 'a resolved name')
  return {
    ra: typeof json.RA === 'number' ? json.RA : undefined,
    dec: typeof json.DEC === 'number' ? json.DEC : undefined,
    aliases: asList(json.object_ids).flatMap(alias => asText(alias) ?? [])
  }
}

/** Whether there was a product to delete. */
export function readDeletion(text: string): boolean {
  if (isEmptyObject(text)) return true
  if (typeof asObject(parseJson(text)).output_message === 'string') return false
  throw unexpectedReply(text, 'the outcome of the deletion')
}

/** The text in Drupal's listings is HTML-escaped. */
function unescaped(value: unknown): string {
  return (asText(value) ?? '').replace(/&(amp|lt|gt|quot|#039);/g, entity => ENTITIES[entity] as string)
}

function isEmptyObject(text: string): boolean {
  return /^\s*\{\s*\}\s*$/.test(text)
}
