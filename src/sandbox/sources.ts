// The routes for sources. They follow the real dispatcher's order of calls, and keep its flaws on purpose.

import { asList, asObject, asText, parseJson } from '../common/json.js'
import { findInSky } from './catalogue.js'
import { type Context, type Route, signIn } from './context.js'
import { escapeForListing } from './drupal.js'
import { sourceHal } from './hal.js'
import { portalLink } from './lookups.js'
import { drupalError, errorPage, notFound } from './refusal.js'
import type { SourceNode } from './store.js'

const ARC_MINUTE = 1 / 60

/** Returns only the first match. */
export const getSource: Route = async ({ params, store, base, call }) => {
  const [source] = await call(() => store.findSources(params.get('src_name') ?? ''))
  if (!source) return {}
  const url = `${base}/node/${source.nid}`
  return {
    nid: String(source.nid),
    title: escapeForListing(source.title),
    url,
    source_ra: String(source.ra ?? ''),
    source_dec: String(source.dec ?? ''),
    alternative_names_long_str: escapeForListing(source.aliases.join(',')),
    url_preview: `${url}/preview`
  }
}

export const getAllSources: Route = async context => {
  await signIn(context)
  const sources = await context.call(() => context.store.sources)
  return JSON.stringify(
    sources.map(({ title, ra, dec }) => ({
      title: escapeForListing(title),
      ra: String(ra ?? ''),
      dec: String(dec ?? '')
    }))
  )
}

/** Creating takes only the name, and never checks for a duplicate. Updating needs exactly one source of that title. */
export const postSource: Route = async context => {
  const { params, store, base, call } = context
  await signIn(context)
  const title = params.get('src_name')?.trim()
  if (title === undefined) throw errorPage(500, 'Internal Server Error')
  if (params.get('update_astro_entity') !== 'True') {
    return sourceHal(await call(() => store.create(store.sources, title, { aliases: [] })), base)
  }
  const changes = params.get('auto_update') === 'True' ? await call(() => fromResolver(title)) : fromForm(params)
  // The dispatcher puts the title into a URL path, so a title with a slash matches no route.
  if (title.includes('/')) throw drupalError(`No route found for "GET /astro_entities/source/${title}"`)
  const [source, duplicate] = await call(() =>
    store.sources.filter(known => known.title.toLowerCase() === title.toLowerCase())
  )
  if (!source || duplicate) {
    throw notFound(
      'error while updating astrophysical and entity product: no correspondent entity could be found with the provided name'
    )
  }
  return sourceHal(await call(() => store.update(source, { ...changes, title })), base)
}

/** Finds or creates the sources that a posted product is linked to. */
export async function findOrCreateSources({ params, store, call }: Context): Promise<SourceNode[]> {
  const sources: SourceNode[] = []
  for (const [index, name] of (params.get('src_name')?.split(',') ?? []).entries()) {
    const itemOf = (list: string): unknown => asList(parseJson(params.get(list) ?? ''))[index]
    const { source_ra: ra, source_dec: dec } = asObject(itemOf('source_coord_list')) as Partial<Record<string, number>>
    const matches = await call(() => store.findSources(name))
    const found =
      matches.length === 1
        ? matches[0]
        : matches.find(source => escapeForListing(source.title) === name.trim() || isNear(source, ra, dec))
    const create = (): SourceNode =>
      store.create(store.sources, name.trim(), {
        aliases: asList(itemOf('object_ids_list')).map(String),
        ra,
        dec,
        objectType: asText(itemOf('object_type_list')),
        link: params.get('entity_portal_link_list')?.split(',')[index]
      })
    if (found) sources.push(found)
    else if (params.get('insert_new_source') === 'True') sources.push(await call(create))
  }
  return sources
}

function isNear(source: SourceNode, ra = NaN, dec = NaN): boolean {
  const alongRa = (Number(source.ra) - ra) * Math.cos((dec * Math.PI) / 180)
  return Math.hypot(alongRa, Number(source.dec) - dec) <= ARC_MINUTE
}

function fromResolver(name: string): Partial<SourceNode> {
  const found = findInSky(name)
  return found
    ? { aliases: found.ids, ra: found.ra, dec: found.dec, objectType: found.type, link: portalLink(name) }
    : {}
}

function fromForm(params: Map<string, string>): Partial<SourceNode> {
  return {
    ra: params.get('source_ra'),
    dec: params.get('source_dec'),
    objectType: params.get('object_type'),
    link: params.get('src_portal_link'),
    // The dispatcher treats this string as a list, so each character becomes an alias.
    aliases: params.get('object_ids')?.split('')
  }
}
