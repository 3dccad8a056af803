import { findInSky, INSTRUMENTS, PRODUCT_TYPES } from './catalogue.js'
import { type Route, signIn } from './context.js'

// Lists are returned as strings, because the dispatcher sends them with the content type text/html.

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

export function portalLink(name: string): string {
  return `https://portal.example/?Name=${encodeURIComponent(name)}`
}
