// Reads the answers to look-ups. Each reader throws a GalleryError for a reply of another shape.

import { asList, asObject, asText, isObject, parseJson } from '../common/json.js'
import { quote } from '../common/text.js'
import { GalleryError, unexpectedReply } from './errors.js'

/** A product in a listing. */
export interface Row {
  nid: string
  title: string
  /** The revolution in which its observation starts. Only a product that is linked to an observation has one. */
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

/** How the resolvers say that they do not know a name, or know no position for it. */
const NAME_UNKNOWN =
  /could not be resolved: [^<]*(Nothing found|No known catalog|not (found|present) in the|from cache)/i

export function readNames(text: string): string[] {
  const json = parseJson(text)
  if (Array.isArray(json) && json.every(name => typeof name === 'string')) return json
  throw unexpectedReply(text, 'a list of names')
}

/** A row with all of its columns. Which ones there are, beside nid and title, is up to the gallery. */
export type FullRow = Row & Partial<Record<string, string>>

export function readListing(text: string): FullRow[] {
  const json = parseJson(text)
  if (!Array.isArray(json) || !json.every(row => asText(asObject(row).nid))) {
    throw unexpectedReply(text, 'a list of products')
  }
  return json.map(asObject).map(row => {
    const columns = Object.entries(row).flatMap(([name, value]) =>
      asText(value) ? [[name, unescaped(value)] as const] : []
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

/** True proves that the observation exists. False may also mean one that has no attachments. */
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
  // The dispatcher also says "could not be resolved" when a resolver fails, with its error page or with nothing more.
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

/** Drupal's listings give their texts as HTML. */
function unescaped(value: unknown): string {
  return (asText(value) ?? '').replace(/&(amp|lt|gt|quot|#039);/g, entity => ENTITIES[entity] as string)
}

function isEmptyObject(text: string): boolean {
  return /^\s*\{\s*\}\s*$/.test(text)
}
