import { setMaxListeners } from 'node:events'
import pLimit from 'p-limit'
import { toSeconds } from '../mjd.js'
import { messageOf } from '../problems.js'
import { Secret } from '../secret.js'
import type { Settings } from '../settings.js'
import { count } from '../text.js'
import { Gallery } from './client.js'
import { GalleryError, traitsOf } from './errors.js'
import { type ListingFilter, splitFilter } from './listing-filter.js'
import type { FullRow } from './replies.js'
import { retry } from './retry.js'

/** INTEGRAL's launch. The dispatcher knows no revolution before it. */
const LAUNCH = '2002-10-17T04:41:00'

export interface Search extends Omit<ListingFilter, 'revolutions'> {
  /** Times in UTC. */
  from?: string
  to?: string
}

/** Gives each matching product once. If any part of the search fails, all of it does. */
export async function searchGallery(
  { from, to, ...filter }: Search,
  { settings, token = '', log }: { settings: Settings; token?: string; log: (line: string) => void }
): Promise<FullRow[]> {
  const stopping = new AbortController()
  const stop = stopping.signal
  // Every request in flight listens to it.
  setMaxListeners(0, stop)
  const gallery = new Gallery(settings, token, new Secret(token), { stop, abandon: stop })
  const ask = <T>(subject: string, request: () => Promise<T>): Promise<T> =>
    retry(`Looking up ${subject}`, { ...settings, stop, log }, request).catch((error: unknown) => {
      const narrower = from || to ? 'shorten the period or add a filter' : 'add --from and --to'
      const advice = traitsOf(error).unauthorized ? '' : ` If the search is broad, ${narrower}.`
      throw new GalleryError(`The search failed at ${subject}, so nothing is listed. ${messageOf(error)}${advice}`)
    })
  const revolutionAt = async (time: string): Promise<number> =>
    time <= LAUNCH ? 0 : ask(`the revolution of ${time}`, () => gallery.revolutionAt(time))

  try {
    const ends = from || to ? [from ?? LAUNCH, to ?? toSeconds(Date.now())] : []
    const [first, last] = await Promise.all(ends.map(revolutionAt))
    const parts = splitFilter(
      first === undefined || last === undefined ? filter : { ...filter, revolutions: { first, last } }
    )
    let done = 0
    const listings = await pLimit(settings.concurrency).map(parts, async part => {
      const rows = await ask(describe(part), () => gallery.listProducts(part))
      log(`[${++done}/${parts.length}] ${describe(part)}: ${count(rows.length, 'row')}`)
      return rows
    })
    // A listing has a row for each source of a product.
    return [...new Map(listings.flat().map(row => [row.nid, row])).values()]
  } finally {
    stopping.abort()
    await gallery.close()
  }
}

function describe({ revolutions }: ListingFilter): string {
  if (!revolutions) return 'the products'
  const { first, last, span } = revolutions
  return `${span === 'several' ? 'the longer products of ' : ''}revolutions ${first} to ${last}`
}
