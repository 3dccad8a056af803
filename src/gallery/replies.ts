import { asList, asObject, asText, isObject, type JsonObject, parseJson } from '../json.js'
import { GalleryError, unexpectedReply } from './errors.js'
import type { FileGroup, Resolution } from './form.js'

export interface Row {
  nid: string
  title: string
}

/** A product or an observation, as the gallery holds it after a post. */
export interface StoredNode {
  nid: string
  uuid?: string
  title: string
  url: string
  changedSinceCreation: boolean
  hasInstrument: boolean
  hasType: boolean
  hasPeriod: boolean
  sourceCount: number
  /** The node of the observation that a product is linked to. */
  observation?: string
  fileIds: Record<FileGroup, string[]>
  /** The values that it holds for a form field, if the reply shows that field. */
  valuesOf: (field: string) => unknown[] | undefined
}

export function readNames(text: string): string[] {
  const json = parseJson(text)
  if (Array.isArray(json) && json.every(name => typeof name === 'string')) return json
  throw unexpectedReply(text, 'a list of names')
}

export function readRows(text: string, productId: string): Row[] {
  const json = parseJson(text)
  if (!Array.isArray(json) || !json.every(row => asText(asObject(row).nid))) {
    throw unexpectedReply(text, 'a list of products')
  }
  return json
    .map(asObject)
    .filter(row => (asText(row.product_id) ?? productId).toLowerCase() === productId.toLowerCase())
    .map(row => ({ nid: asText(row.nid) as string, title: asText(row.title) ?? '' }))
}

/** The node of the source, or null if the gallery lacks it. */
export function readSource(text: string): string | null {
  const json = parseJson(text)
  if (isObject(json) && Object.keys(json).length === 0) return null
  return asText(asObject(json).nid) ?? fail(text, 'a source')
}

const RESOLVER_ERROR_PAGE = /<html|<!doctype|Service Unavailable|Bad Gateway|Gateway Time|Internal Server Error/i

/** Null for a name that the resolvers do not know. */
export function readResolution(text: string): Resolution | null {
  const json = parseJson(text)
  if (!isObject(json)) throw unexpectedReply(text, 'a resolved name')
  const message = asText(json.message) ?? ''
  // When the last resolver answers with an error, the dispatcher quotes its page after "could not be resolved".
  if (Object.keys(json).length === 0 || RESOLVER_ERROR_PAGE.test(message)) {
    throw new GalleryError('The name resolvers are down.', { transient: true })
  }
  if (message.includes('could not be resolved')) return null
  if (!message.includes('successfully resolved')) throw unexpectedReply(text, 'a resolved name')
  return {
    ra: typeof json.RA === 'number' ? json.RA : undefined,
    dec: typeof json.DEC === 'number' ? json.DEC : undefined,
    portalLink: asText(json.entity_portal_link),
    objectType: asText(json.object_type),
    aliases: asList(json.object_ids).flatMap(alias => asText(alias) ?? [])
  }
}

/** Whether there was a product to delete. */
export function readDeletion(text: string): boolean {
  const json = parseJson(text)
  if (isObject(json) && Object.keys(json).length === 0) return true
  return typeof asObject(json).output_message === 'string' ? false : fail(text, 'the outcome of the deletion')
}

export function readNode(text: string, type: 'data_product' | 'observation', galleryUrl?: string): StoredNode {
  const node = asObject(parseJson(text))
  const links = asObject(node._links)
  const first = (field: string): JsonObject => asObject(asList(node[field])[0])
  const nid = asText(first('nid').value)
  const self = asText(asObject(links.self).href)
  if (!nid || !self || !/^https?:\/\//.test(self) || (first('type').target_id ?? type) !== type) {
    throw unexpectedReply(text, type === 'observation' ? 'the observation' : 'the product')
  }
  const references = (field: string): string[] => {
    const linked = Object.entries(links).find(([relation]) => relation.endsWith(`/${field}`))
    return linked
      ? asList(linked[1]).map(link => asText(asObject(link).href)?.split('?')[0]?.split('/').at(-1) ?? '')
      : asList(node[field]).flatMap(item => asText(asObject(item).target_id) ?? [])
  }
  return {
    nid,
    uuid: asText(first('uuid').value),
    title: asText(first('title').value) ?? '',
    url: publicLink(self, asText(asObject(links.type).href), nid, galleryUrl),
    changedSinceCreation: first('created').value !== first('changed').value,
    hasInstrument: references('field_instrumentused').length > 0,
    hasType: references('field_data_product_type').length > 0,
    hasPeriod: 'value' in first('field_timerange'),
    sourceCount: references('field_describes_astro_entity').length,
    observation: references('field_derived_from_observation')[0],
    fileIds: {
      image: references('field_image_png'),
      fits: references('field_fits_file'),
      html: references('field_html_file'),
      yaml: references('field_attachments')
    },
    valuesOf: field => {
      const items = node[`field_${field.toLowerCase()}`]
      return Array.isArray(items) ? items.map(item => asObject(item).value ?? asObject(item).uri) : undefined
    }
  }
}

export function nodeLink(galleryUrl: string, nid: string): string {
  return `${galleryUrl}/node/${encodeURIComponent(nid)}`
}

/** In production the reply's links name an internal host. The link to the node's type shows where their base ends. */
function publicLink(self: string, typeLink: string | undefined, nid: string, galleryUrl?: string): string {
  const page = self.split('?')[0] as string
  if (!galleryUrl) return page
  const base = typeLink?.split('/rest/type/')[0]
  return base && page.startsWith(`${base}/`) ? galleryUrl + page.slice(base.length) : nodeLink(galleryUrl, nid)
}

function fail(text: string, expected: string): never {
  throw unexpectedReply(text, expected)
}
