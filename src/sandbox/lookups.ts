import { findInSky, INSTRUMENTS, PRODUCT_TYPES } from './catalogue.js'
import { type Route, signIn } from './context.js'
import { inListing } from './drupal.js'

// Lists are given as text, because the dispatcher sends them with the type text/html.

export const getParentsTerm: Route = async context => {
  await signIn(context)
  return context.call(() => JSON.stringify(PRODUCT_TYPES.get(context.params.get('term') ?? '') ?? []))
}

export const getListTerms: Route = async context => {
  await signIn(context)
  const parent = context.params.get('parent')
  const types = [...PRODUCT_TYPES].filter(([, parents]) => !parent || parents.includes(parent)).map(([type]) => type)
  const group = context.params.get('group')
  return context.call(() => JSON.stringify(group === 'instruments' ? INSTRUMENTS : group === 'products' ? types : []))
}

export const resolveName: Route = async ({ params, call }) => {
  const name = params.get('name') ?? ''
  const found = await call(() => findInSky(name))
  if (!found) return { name, message: `${name} could not be resolved: Nothing found` }
  return {
    name,
    RA: found.ra,
    DEC: found.dec,
    object_ids: found.ids,
    object_type: found.type,
    have_coordinates: found.ra !== undefined,
    entity_portal_link: portalLink(name),
    message: `${name} successfully resolved`
  }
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
  const rows = products
    .filter(({ isPrivate }) => !isPrivate || params.has('token'))
    .map(({ nid, title, fields }) => ({
      nid: String(nid),
      title: inListing(title),
      ra: String(fields.ra ?? ''),
      dec: String(fields.dec ?? '')
    }))
  return JSON.stringify(rows)
}

export function portalLink(name: string): string {
  return `https://portal.example/?Name=${encodeURIComponent(name)}`
}
