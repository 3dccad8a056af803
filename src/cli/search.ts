import { setMaxListeners } from 'node:events'
import { Secret } from '../common/secret.js'
import { count, listSome, quote } from '../common/text.js'
import { Gallery } from '../gallery/client.js'
import { searchGallery } from '../gallery/search.js'
import { hasExpired, readClaims } from '../gallery/token.js'
import { findSources } from '../plan/find-source.js'
import { Lookups } from '../plan/lookups.js'
import { findToken } from './find-token.js'
import { KINDS, readFilters } from './search-filters.js'
import { printResults, toResults } from './search-results.js'
import { printErr, printJson } from './terminal.js'
import { type ParsedArgs, settingsOf } from './usage.js'

export async function search({ flags }: ParsedArgs): Promise<number> {
  const settings = settingsOf(flags)
  const { source, near, ...filters } = readFilters(flags)
  const token = usableToken(flags.token) ?? ''

  const stopping = new AbortController()
  const stop = stopping.signal
  // Every request in flight listens to this signal, so remove the limit on listeners.
  setMaxListeners(0, stop)
  const gallery = new Gallery(settings, token, new Secret(token), { stop, abandon: stop })
  const options = { ...settings, stop, log: printErr }
  try {
    const lookups = new Lookups(gallery, token !== '', settings.concurrency, options)
    const sources = source ? await titlesOf(source, lookups) : undefined
    const rows = await searchGallery(gallery, { ...filters, sources }, options)
    // The sandbox serves the gallery's pages itself. A real dispatcher, even a local one, serves no pages.
    const maybeSandbox = !settings.galleryUrl && settings.dispatcherUrl.startsWith('http:')
    const isSandbox = maybeSandbox && rows[0] && (await gallery.servesPage(rows[0].nid))
    const found = toResults(rows, isSandbox ? settings.dispatcherUrl : settings.galleryUrl, near)

    if (flags.json) printJson(found)
    else if (found.length > 0) printResults(found)
    printErr(found.length > 0 ? `Found ${count(found.length, 'product')}.` : 'No product matches.')
    if (rows.length === 0) adviseOn(filters)
    return 0
  } finally {
    stopping.abort()
    await gallery.close()
  }
}

/**
 * The titles of the gallery's sources that match a name, found in the same way as in a publish. If there are none, the
 * name itself is returned, because it may be part of a title.
 */
async function titlesOf(name: string, lookups: Lookups): Promise<string[]> {
  const { candidates = [] } = await findSources(name, undefined, lookups)
  const titles = candidates.map(({ title }) => title)
  if (titles.length === 0) {
    const unchecked = lookups.unchecked.length > 0 ? ` Not checked: ${lookups.unchecked.join('; ')}.` : ''
    printErr(
      `No source of the gallery was found for ${quote(name)}, so the name is searched for as written.${unchecked}`
    )
    return [name]
  }
  if (titles.join() !== name) printErr(`The gallery has ${quote(name)} as ${listSome(titles.map(quote))}.`)
  return titles
}

function adviseOn({ instrument, kind }: { instrument?: string; kind?: string }): void {
  if (instrument) printErr('An instrument must be spelled as on the gallery, such as isgri, jemx1 or spi_acs.')
  if (kind && !KINDS.includes(kind)) printErr(`The usual kinds are ${KINDS.join(', ')}.`)
}

/** A search works with a token of any role, and also without a token. */
function usableToken(given: string | undefined): string | undefined {
  const found = findToken(given)
  if (!found?.token) return undefined
  const claims = readClaims(found.token)
  if (claims && !hasExpired(claims)) return found.token
  printErr(`The token in ${found.place} ${claims ? 'has expired' : 'is malformed'}, so private products are left out.`)
  return undefined
}
