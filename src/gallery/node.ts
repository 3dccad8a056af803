// Parses the reply to a post, which is the Drupal node in HAL JSON.

import { asList, asObject, asText, type JsonObject, parseJson } from '../common/json.js'
import { unexpectedReply } from './errors.js'
import { drupalNameOf, type FileGroup, type Reference, REFERENCE_NAMES } from './form.js'
import type { Resolution } from './replies.js'

const NOUNS = { data_product: 'the product', observation: 'the observation', astro_entity: 'the source' }
const HTML_COPY = 'field_rendered_html_file'
/** A product's references, and an observation's attachments. */
const ALL_REFERENCES = [...REFERENCE_NAMES, 'yaml'] as const

/** A product, an observation or a source, as the gallery holds it after a post. */
export interface StoredNode {
  nid: string
  uuid?: string
  title: string
  url: string
  /** A curator has unpublished the node. A post does not make it visible again. */
  isHidden: boolean
  /** The ids of the files, terms and nodes that this node refers to. `period` holds the observation's node id. */
  references: Record<Reference | FileGroup, string[]>
  /** The values of the node's plain fields, keyed by form field name in lower case. */
  values: Partial<Record<string, unknown[]>>
  /** Whether the product's page shows a rendered copy of an HTML image. */
  hasHtmlCopy: boolean
  /** An observation's times, as the gallery shows them. */
  times?: { start?: string; end?: string }
}

export function readNode(text: string, type: keyof typeof NOUNS, galleryUrl?: string): StoredNode {
  const node = asObject(parseJson(text))
  const links = asObject(node._links)
  const first = (field: string): JsonObject => asObject(asList(node[field])[0])
  const nid = asText(first('nid').value)
  const self = asText(asObject(links.self).href)
  if (!nid || !self || !/^https?:\/\//.test(self) || (first('type').target_id ?? type) !== type) {
    throw unexpectedReply(text, NOUNS[type])
  }
  const [start, end] = [first('field_timerange').value, first('field_timerange').end_value].map(wallClock)
  const references = ALL_REFERENCES.map(reference => [reference, referencedIds(node, reference)])
  return {
    nid,
    uuid: asText(first('uuid').value),
    title: asText(first('title').value) ?? '',
    url: publicLink(self, asText(asObject(links.type).href), nid, galleryUrl),
    isHidden: first('status').value === false,
    references: Object.fromEntries(references) as StoredNode['references'],
    values: plainValues(node),
    hasHtmlCopy: Boolean(first(HTML_COPY).value),
    times: start ? { start, end } : undefined
  }
}

/** Whether a node has a value in a field. `name` is Drupal's name for the field. */
export function hasValue({ references, values, times }: StoredNode, name: string): boolean {
  if (name === 'title' || (name === drupalNameOf('period') && times)) return true
  const reference = ALL_REFERENCES.find(each => drupalNameOf(each) === name)
  if (reference) return references[reference].length > 0
  return values[name]?.some(value => value !== undefined && value !== '' && value !== false) ?? false
}

/**
 * Whether a source has the values that the name resolver returned. Positions are compared with a tolerance, because
 * resolvers differ slightly from each other.
 */
export function matchesResolution({ values }: StoredNode, { ra, dec, aliases }: Resolution): boolean {
  const isNear = (held: unknown[] | undefined, degrees: number | undefined): boolean =>
    degrees === undefined || Math.abs(Number(held?.[0]) - degrees) < 0.1
  const hasAliases = aliases.length === 0 || Boolean(values.alternative_names_long_str?.[0])
  return isNear(values.source_ra, ra) && isNear(values.source_dec, dec) && (ra !== undefined || hasAliases)
}

export function nodeLink(galleryUrl: string, nid: string): string {
  return `${galleryUrl}/node/${encodeURIComponent(nid)}`
}

function referencedIds(node: JsonObject, reference: Reference | FileGroup): string[] {
  const field = `field_${drupalNameOf(reference)}`
  const linked = Object.entries(asObject(node._links)).find(([relation]) => relation.endsWith(`/${field}`))
  if (!linked) return asList(node[field]).flatMap(item => asText(asObject(item).target_id) ?? [])
  return asList(linked[1]).map(link => asText(asObject(link).href)?.split('?')[0]?.split('/').at(-1) ?? '')
}

/**
 * Leaves out the copy of the HTML image, which may be megabytes long, because nodes stay in memory until the run ends.
 */
function plainValues(node: JsonObject): StoredNode['values'] {
  const fields = Object.entries(node).filter(([name]) => name.startsWith('field_') && name !== HTML_COPY)
  const valueOf = (item: unknown): unknown => asObject(item).value ?? asObject(item).uri
  return Object.fromEntries(fields.map(([name, items]) => [name.slice('field_'.length), asList(items).map(valueOf)]))
}

/** Drops the time zone: the gallery shows times without a zone, and the dispatcher also matches them without it. */
function wallClock(time: unknown): string | undefined {
  return asText(time)?.slice(0, 19)
}

/**
 * In production, the links in a reply point to an internal host, so their base is replaced with the gallery's public
 * URL. The link to the node's type shows where that base ends.
 */
function publicLink(self: string, typeLink: string | undefined, nid: string, galleryUrl?: string): string {
  const page = self.split('?')[0] as string
  if (!galleryUrl) return page
  const base = typeLink?.split('/rest/type/')[0]
  return base && page.startsWith(`${base}/`) ? galleryUrl + page.slice(base.length) : nodeLink(galleryUrl, nid)
}
