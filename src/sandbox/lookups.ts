import { findInSky, INSTRUMENTS, PRODUCT_TYPES } from './catalogue.js'
import { type Route, signIn } from './context.js'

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

export const getSource: Route = async ({ params, store, base, call }) => {
  const source = await call(() => store.findSource(params.get('src_name') ?? ''))
  if (!source) return {}
  const url = `${base}/node/${source.nid}`
  return {
    nid: String(source.nid),
    title: source.title,
    url,
    source_ra: String(source.ra ?? ''),
    source_dec: String(source.dec ?? ''),
    alternative_names_long_str: source.aliases.join(','),
    url_preview: `${url}/preview`
  }
}

export const getProducts: Route = async context => {
  const { params, store, call } = context
  if (params.has('token')) await signIn(context, false)
  const products = await call(() => store.findProducts(params.get('product_id_value') ?? 'all'))
  const rows = products
    .filter(({ isPrivate }) => !isPrivate || params.has('token'))
    .map(({ nid, title, fields }) => ({
      nid: String(nid),
      title,
      ra: String(fields.ra ?? ''),
      dec: String(fields.dec ?? '')
    }))
  return JSON.stringify(rows)
}

export function portalLink(name: string): string {
  return `https://portal.example/?Name=${encodeURIComponent(name)}`
}
