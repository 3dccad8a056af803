import { readFileSync } from 'node:fs'
import { count, formatBytes } from '../common/text.js'
import { escapeHtml, htmlLink } from '../report/escape.js'
import { definitions, page, sandboxedFrame } from '../report/page.js'
import type { NodeBase, ObservationNode, ProductNode, SourceNode, Store, StoredFile } from './store.js'

/** How the pages link to each other. The links differ between pages that are served and pages saved to a folder. */
export interface Addresses {
  home: string
  node: (node: NodeBase) => string
  file: (file: StoredFile) => string
}

export function homePage({ products, sources, observations, files }: Store, to: Addresses): string {
  const tiles = products.map(
    product => `<div class="card"><b>${nodeLinks([product], to)}</b><br>
<small>${escapeHtml([product.type, ...(product.sources ?? []).map(({ title }) => title)].filter(Boolean).join(' · '))}</small>
<div><a href="${escapeHtml(to.node(product))}">${picture(product, to)}</a></div></div>`
  )
  const counts = [count(products.length, 'product'), count(files.length, 'stored file')].join(', ')
  return page(
    'Sandbox gallery',
    `<p class="dim">A local stand-in for the MMODA product gallery: ${counts}.</p>
<div class="tiles">${tiles.join('\n')}</div>
<h2>Sources</h2><p>${nodeLinks(sources, to)}</p>
<h2>Observations</h2><p>${nodeLinks(observations, to)}</p>`
  )
}

export function nodePage(store: Store, nid: number, to: Addresses): string | undefined {
  const isWanted = (node: NodeBase): boolean => node.nid === nid
  const show = (node: NodeBase, body: string): string =>
    page(node.title, `<p><a href="${to.home}">Sandbox gallery</a></p>\n${body}`)
  const product = store.products.find(isWanted)
  if (product) return show(product, productBody(product, to))
  const source = store.sources.find(isWanted)
  if (source) return show(source, sourceBody(source, store, to))
  const observation = store.observations.find(isWanted)
  return observation && show(observation, observationBody(observation, store, to))
}

function productBody(product: ProductNode, to: Addresses): string {
  const { observation, html = [], renderedHtml } = product
  const facts = definitions([
    ['instrument', escapeHtml(product.instrument ?? '')],
    ['product type', escapeHtml(product.type ?? '')],
    ['sources', nodeLinks(product.sources ?? [], to)],
    ['observation', observation && nodeLinks([observation], to)],
    ...Object.entries(product.fields).map(([name, value]): [string, string] => [
      name,
      htmlLink(String(value), String(value))
    ]),
    ['files', fileLinks([...(product.image ?? []), ...(product.fits ?? []), ...html], to)]
  ])
  const frame = renderedHtml ? `<h2>HTML image</h2>${sandboxedFrame(readFileSync(renderedHtml.path, 'utf8'))}` : ''
  return `<div class="columns">${facts}<div>${picture(product, to)}</div></div>${frame}`
}

function sourceBody(source: SourceNode, store: Store, to: Addresses): string {
  const products = store.products.filter(({ sources }) => sources?.includes(source))
  return definitions([
    ['position', escapeHtml([source.ra, source.dec].filter(angle => angle !== undefined).join(', '))],
    ['type', escapeHtml(source.objectType ?? '')],
    ['other names', escapeHtml(source.aliases.join(', '))],
    ['products', nodeLinks(products, to)]
  ])
}

function observationBody(observation: ObservationNode, store: Store, to: Addresses): string {
  const products = store.products.filter(product => product.observation === observation)
  const { start, end, obsids = [], attachments = [] } = observation
  return definitions([
    ['period', start && escapeHtml(`${start} to ${end}`)],
    ['obsids', escapeHtml(obsids.join(', '))],
    ['attachments', fileLinks(attachments, to)],
    ['products', nodeLinks(products, to)]
  ])
}

function picture({ image = [] }: ProductNode, to: Addresses): string {
  return image
    .map(file => `<img alt="${escapeHtml(file.name)}" loading="lazy" src="${escapeHtml(to.file(file))}">`)
    .join('')
}

function nodeLinks(nodes: NodeBase[], to: Addresses): string {
  return nodes.map(node => `<a href="${escapeHtml(to.node(node))}">${escapeHtml(node.title)}</a>`).join(' · ')
}

function fileLinks(files: StoredFile[], to: Addresses): string {
  const link = (file: StoredFile): string =>
    `<a download="${escapeHtml(file.name)}" href="${escapeHtml(to.file(file))}">${escapeHtml(file.name)}</a> ` +
    `<small title="SHA-256 ${file.sha256}">${formatBytes(file.size)}</small>`
  return files.map(link).join('\n')
}
