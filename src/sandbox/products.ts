// The routes for products. They follow the real dispatcher's order of calls, and keep its flaws on purpose.

import { isUtf8 } from 'node:buffer'
import { randomUUID } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { INSTRUMENTS, PRODUCT_FIELDS, PRODUCT_TYPES } from './catalogue.js'
import { type Route, signIn } from './context.js'
import { asUrlSegment, checkTitle, escapeForListing } from './drupal.js'
import { storeFiles } from './files.js'
import { productHal } from './hal.js'
import { findOrCreateObservation } from './observations.js'
import { drupalError, errorPage, invalid, notFound, UNEXPECTED_ERROR } from './refusal.js'
import type { Site } from './site.js'
import { findOrCreateSources } from './sources.js'
import type { ProductNode, StoredFile } from './store.js'

/** The dispatcher handles these parameters itself. It writes every other one to the Drupal field of the same name. */
const NOT_FIELDS = new Set([
  ...['token', 'content_type', 'product_title', 'instrument', 'product_type', 'src_name', 'insert_new_source'],
  ...['observation_id', 'T1', 'T2', 'obsid'],
  ...['entity_portal_link_list', 'source_coord_list', 'object_ids_list', 'object_type_list']
])

/** Drupal's names for a product's references. Posting an empty value under one of these names removes the reference. */
const REFERENCES = new Map<string, keyof ProductNode>([
  ['image_png', 'image'],
  ['fits_file', 'fits'],
  ['html_file', 'html'],
  ['rendered_html_file', 'renderedHtml'],
  ['describes_astro_entity', 'sources'],
  ['instrumentused', 'instrument'],
  ['data_product_type', 'type'],
  ['derived_from_observation', 'observation']
])

export const postProduct: Route = async context => {
  const { params, store, base, call } = context
  await signIn(context)
  // These names clash with arguments of the dispatcher's own functions.
  if (params.has('sentry_dsn') || params.has('disp_conf')) throw errorPage(500, 'Internal Server Error')
  if (params.has('job_id')) throw notFound('no results folder could be found with the provided job_id')
  const files = await storeFiles(context)
  const id = params.get('product_id')
  const [existing] = id === undefined ? [] : await call(() => store.findProducts(asUrlSegment(id)))
  const observation = await findOrCreateObservation(context, files.yaml)
  const sources = await findOrCreateSources(context)

  const [instrument, type] = [params.get('instrument'), params.get('product_type')]
  if (instrument ?? type) await call(() => undefined)
  const defaultTitle = [params.get('src_name')?.replaceAll(',', '_'), type].filter(Boolean).join('_')
  // The old title is taken from a listing, where it is escaped.
  const oldTitle = existing && escapeForListing(existing.title)
  const title = params.get('product_title') ?? oldTitle ?? (defaultTitle || `data_product_${randomUUID()}`)

  return call(() => {
    const { fields, removed } = applyFields(existing?.fields ?? {}, params, store.site)
    checkTitle(title)
    checkFiles(files.fits, files.html, store.site)
    const content = {
      fields,
      body: '',
      observation,
      sources: sources.length > 0 ? sources : undefined,
      instrument: INSTRUMENTS.find(known => known === instrument),
      type: PRODUCT_TYPES.has(type ?? '') ? type : undefined,
      image: files.image,
      fits: files.fits,
      html: files.html,
      renderedHtml: files.html?.[0]
    }
    const product = existing
      ? store.update(existing, { ...content, title })
      : store.create(store.products, title, content)
    for (const reference of removed) delete product[reference]
    return productHal(product, base)
  })
}

export const deleteProduct: Route = async context => {
  const { params, store, call } = context
  await signIn(context)
  const id = params.get('product_id') ?? ''
  const [product] = await call(() => store.findProducts(asUrlSegment(id)))
  if (!product) {
    return {
      output_message: `no data-product with product_id ${id} has been found, no data-product deletion will take place`
    }
  }
  return call(() => {
    if (!store.products.includes(product)) throw drupalError('Page not found')
    store.products.splice(store.products.indexOf(product), 1)
    return {}
  })
}

/** A product's fields after a post, and the references that the post removes. */
function applyFields(
  before: ProductNode['fields'],
  params: Map<string, string>,
  site: Site
): { fields: ProductNode['fields']; removed: (keyof ProductNode)[] } {
  const fields = { ...before }
  const removed: (keyof ProductNode)[] = []
  for (const [written, text] of params) {
    if (NOT_FIELDS.has(written)) continue
    const name = written.toLowerCase()
    const reference = REFERENCES.get(name)
    if (reference && text === '') removed.push(reference)
    else {
      fields[name] = readValue(name, text, site)
      if (text === '') delete fields[name]
    }
  }
  return { fields, removed }
}

function readValue(name: string, text: string, site: Site): string | number | boolean {
  const type = PRODUCT_FIELDS.get(name)
  if (!type) {
    const cause = `InvalidArgumentException: Field field_${name} is unknown. in getTranslatedField() (line 587 of ContentEntityBase.php)`
    throw drupalError(site.hidesErrors ? UNEXPECTED_ERROR : cause)
  }
  const isOfType = type === 'boolean' ? /^[01]$/.test(text) : type === 'text' || Number.isFinite(Number(text))
  if (!isOfType) throw invalid(`field_${name}.0.value: This value should be of the correct primitive type.`)
  const most = site.maxLengths[name] ?? Infinity
  if (text.length > most) throw invalid(`field_${name}.0.value: ${name}: may not be longer than ${most} characters.`)
  return type === 'number' ? Number(text) : type === 'boolean' ? text === '1' : text
}

function checkFiles(data: StoredFile[] = [], html: StoredFile[] = [], { dataEndings }: Site): void {
  const refused = data.findIndex(({ name }) => dataEndings?.every(ending => !name.endsWith(`.${ending}`)))
  if (refused >= 0) {
    throw invalid(
      `field_fits_file.${refused}: Only files with the following extensions are allowed: ${dataEndings?.join(' ')}.`
    )
  }
  if (html.some(({ path }) => !isUtf8(readFileSync(path)))) throw drupalError(UNEXPECTED_ERROR)
}
