import { readFileSync } from 'node:fs'
import { INSTRUMENTS, PRODUCT_TYPES } from './catalogue.js'
import type { NodeBase, ObservationNode, ProductNode, SourceNode } from './store.js'

const FOLDERS = { data_product: 'data-products', observation: 'observations', astro_entity: 'sources' }

export function productHal(product: ProductNode, base: string): object {
  const { observation, sources, instrument, type } = product
  const nodes = (items: NodeBase[] = []): string[] => items.map(({ nid }) => `node/${nid}`)
  const files = (items: { id: number }[] = []): string[] => items.map(({ id }) => `file/${id}`)
  const references = {
    field_derived_from_observation: nodes(observation && [observation]),
    field_describes_astro_entity: nodes(sources),
    field_instrumentused: instrument ? [`taxonomy/term/${INSTRUMENTS.indexOf(instrument) + 1}`] : [],
    field_data_product_type: type ? [`taxonomy/term/${[...PRODUCT_TYPES.keys()].indexOf(type) + 101}`] : [],
    field_image_png: files(product.image),
    field_fits_file: files(product.fits),
    field_html_file: files(product.html)
  }
  const html = product.renderedHtml && readFileSync(product.renderedHtml.path, 'utf8')
  return {
    ...nodeHal(product, 'data_product', base, references),
    ...fieldsHal(product.fields),
    field_rendered_html_file: html && [{ value: html, format: 'full_html', processed: html }]
  }
}

/** As in +0100. */
export function zoneSuffix(hours: number): string {
  return `${hours < 0 ? '-' : '+'}${String(Math.abs(hours)).padStart(2, '0')}00`
}

export function observationHal(observation: ObservationNode, base: string, zoneHours: number): object {
  const { start, end, obsids, attachments } = observation
  const zone = zoneSuffix(zoneHours)
  return {
    ...nodeHal(observation, 'observation', base),
    field_obsid: obsids?.map(value => ({ value })),
    field_attachments: attachments?.map(({ id }) => ({ target_id: id })),
    field_timerange: start && [{ value: `${start}${zone}`, end_value: `${end}${zone}` }]
  }
}

export function sourceHal(source: SourceNode, base: string): object {
  const fields = {
    source_ra: source.ra,
    source_dec: source.dec,
    alternative_names_long_str: source.aliases.join(','),
    source_name: source.title,
    link: source.link,
    object_type: source.objectType
  }
  return { ...nodeHal(source, 'astro_entity', base), ...fieldsHal(fields) }
}

function nodeHal(
  node: NodeBase,
  type: keyof typeof FOLDERS,
  base: string,
  references: Record<string, string[]> = {}
): object {
  const slug = `${node.title} ${node.nid}`
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-/, '')
  const link = (path: string): object => ({ href: `${base}/${path}?_format=hal_json` })
  const relations = Object.entries(references)
    .filter(([, paths]) => paths.length > 0)
    .map(([field, paths]): [string, object] => [`${base}/rest/relation/node/${type}/${field}`, paths.map(link)])
  const time = (at: number): object[] => [
    { value: `${new Date(at).toISOString().slice(0, 19)}+00:00`, lang: 'en', format: 'Y-m-d\\TH:i:sP' }
  ]
  return {
    _links: {
      self: link(`${FOLDERS[type]}/${slug}`),
      type: { href: `${base}/rest/type/node/${type}` },
      ...Object.fromEntries(relations)
    },
    nid: [{ value: node.nid }],
    uuid: [{ value: node.uuid }],
    type: [{ target_id: type }],
    // Drupal also sends the status when it is true, but the recorded replies that the sandbox is compared with omit it.
    status: node.isUnpublished && [{ value: false, lang: 'en' }],
    title: [{ value: node.title, lang: 'en' }],
    path: [{ alias: null, pid: null, langcode: 'en', lang: 'en' }],
    created: time(node.created),
    changed: time(node.changed)
  }
}

function fieldsHal(fields: object): object {
  const set = Object.entries(fields).filter(([, value]) => value !== undefined && value !== '')
  return Object.fromEntries(set.map(([name, value]: [string, unknown]) => [`field_${name}`, [{ value }]]))
}
