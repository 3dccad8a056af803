import pLimit from 'p-limit'
import { formatTime } from '../common/mjd.js'
import { messageOf } from '../common/problems.js'
import { count } from '../common/text.js'
import type { Gallery } from './client.js'
import { GalleryError, traitsOf } from './errors.js'
import { type ListingFilter, splitFilter } from './listing-filter.js'
import type { FullRow } from './replies.js'
import { retry, type RetryOptions } from './retry.js'
import { LAUNCH } from './revolutions.js'

export interface Search extends Omit<ListingFilter, 'source' | 'revolutions'> {
  /** A product matches if it has any one of these sources. */
  sources?: string[]
  /** Times in UTC. */
  from?: string
  to?: string
}

/** Returns each matching product once. If any of the queries fails, the whole search fails. */
export async function searchGallery(
  gallery: Gallery,
  { sources, from, to, ...filter }: Search,
  options: RetryOptions & { concurrency: number }
): Promise<FullRow[]> {
  const ask = <T>(subject: string, request: () => Promise<T>): Promise<T> =>
    retry(`Looking up ${subject}`, options, request).catch((error: unknown) => {
      const narrower = from || to ? 'shorten the period or add a filter' : 'add --from and --to'
      const advice = traitsOf(error).unauthorized ? '' : ` If the search is broad, ${narrower}.`
      throw new GalleryError(
        `The search failed while looking up ${subject}, so no results are shown. ${messageOf(error)}${advice}`
      )
    })
  const revolutionAt = async (time: string): Promise<number> =>
    time <= LAUNCH ? 0 : ask(`the revolution of ${time}`, () => gallery.revolutionAt(time))

  const ends = from || to ? [from ?? LAUNCH, to ?? formatTime(Date.now())] : []
  const [first, last] = await Promise.all(ends.map(revolutionAt))
  const revolutions = first === undefined || last === undefined ? undefined : { first, last }
  const parts = (sources ?? [undefined]).flatMap(source => splitFilter({ ...filter, source, revolutions }))
  let done = 0
  const listings = await pLimit(options.concurrency).map(parts, async part => {
    const rows = await ask(describe(part), () => gallery.listProducts(part))
    if (parts.length > 1) options.log(`[${++done}/${parts.length}] ${describe(part)}: ${count(rows.length, 'row')}`)
    return rows
  })
  // A listing has a row for each source of a product.
  return [...new Map(listings.flat().map(row => [row.nid, row])).values()]
}

function describe({ source, revolutions }: ListingFilter): string {
  if (!revolutions) return source ? `the products of ${source}` : 'the products'
  const { first, last, span } = revolutions
  return `${span === 'several' ? 'the multi-revolution products in ' : ''}revolutions ${first} to ${last}`
}
