// The routes for products. They follow the real dispatcher's order of calls, and keep its flaws on purpose.

import { randomUUID } from 'node:crypto'
import { INSTRUMENTS, PRODUCT_TYPES } from './catalogue.js'
import { type Route, signIn } from './context.js'
import { asUrlSegment, checkTitle, escapeForListing } from './drupal.js'
import { applyFields, checkFiles } from './fields.js'
import { storeFiles } from './files.js'
import { productHal } from './hal.js'
import { findOrCreateObservation } from './observations.js'
import { drupalError, errorPage, notFound } from './refusal.js'
import { findOrCreateSources } from './sources.js'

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
