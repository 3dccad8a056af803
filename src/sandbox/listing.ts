// The dispatcher's product listing. The filters behave as they do in the dispatcher's own tests.

import { estimateRevolution } from '../gallery/revolutions.js'
import { PRODUCT_TYPES } from './catalogue.js'
import { type Context, type Route, signIn } from './context.js'
import { escapeForListing } from './drupal.js'
import { drupalError, UNEXPECTED_ERROR } from './refusal.js'
import type { ProductNode, Store } from './store.js'

export const getRevolution: Route = async ({ params, call }) => {
  const text = params.get('time_to_convert')
  const revnum = await call(() => estimateRevolution(text ? Date.parse(`${text}Z`) : Date.now()))
  return Number.isNaN(revnum) ? {} : { revnum }
}

export const getProducts: Route = async context => {
  const { params, store, call } = context
  if (params.has('token')) await signIn(context, false)
  const id = params.get('product_id_value') ?? 'all'
  const products = await call(() =>
    store.site.productFilter === 'contains' && id !== 'all'
      ? store.findProducts('all').filter(({ fields }) => String(fields.product_id).includes(id))
      : store.findProducts(id)
  )
  const isShown = ({ isPrivate, isUnpublished }: ProductNode): boolean =>
    params.has('token') ? store.site.listsHidden || !isUnpublished : !(isPrivate || isUnpublished)
  const matching = products.filter(product => isShown(product) && matches(product, context))
  if (matching.length > store.site.mostRows) throw drupalError(UNEXPECTED_ERROR)
  const rowCount = ({ sources = [] }: ProductNode): number => (store.site.listsEachSource && sources.length) || 1
  // Lists are returned as strings, because the dispatcher sends them with the content type text/html.
  return JSON.stringify(matching.flatMap(product => Array<object>(rowCount(product)).fill(toRow(product, store))))
}

/** The revolutions are fields of the observation, so a product loses them when its observation is deleted. */
function revolutionsOf(product: ProductNode, { observations }: Store): number[] {
  const observation = observations.find(each => each === product.observation)
  return [observation?.start, observation?.end].map(time => estimateRevolution(Date.parse(`${time}Z`)))
}

function matches(product: ProductNode, { params, store }: Context): boolean {
  const { fields, sources = [], instrument, type = '' } = product
  const [rev1 = NaN, rev2 = NaN] = revolutionsOf(product, store)
  const filters: Record<string, (value: string) => boolean> = {
    src_name: name => store.findSources(name).some(source => sources.includes(source)),
    instrument_name: name => name.toLowerCase() === instrument,
    product_type: kind => PRODUCT_TYPES.get(type)?.[1] === kind.toLowerCase(),
    e1_kev_value: least => Number(fields.e1_kev) >= Number(least),
    e2_kev_value: most => Number(fields.e2_kev) <= Number(most),
    rev1_value: least => rev1 >= Number(least),
    rev2_value: most => rev2 <= Number(most),
    min_span_rev_value: least => rev2 - rev1 >= Number(least),
    max_span_rev_value: most => rev2 - rev1 <= Number(most)
  }
  return [...params].every(([name, value]) => !Object.hasOwn(filters, name) || filters[name]?.(value))
}

function toRow(product: ProductNode, store: Store): object {
  const { nid, title, fields } = product
  const [rev1, rev2] = revolutionsOf(product, store).map(revolution =>
    Number.isNaN(revolution) ? '' : String(revolution)
  )
  return {
    nid: String(nid),
    title: escapeForListing(title),
    ra: String(fields.ra ?? ''),
    dec: String(fields.dec ?? ''),
    ...(store.site.listsRevolutions && { rev1, rev2 })
  }
}
