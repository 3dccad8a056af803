import { definedOnly, type Form } from './form.js'

/** On the production gallery, a query fails if it covers many more revolutions than this. */
const REVOLUTIONS_AT_ONCE = 250

/** A product matches only if its energy band and its period lie wholly within the given ranges. */
export interface ListingFilter {
  source?: string
  instrument?: string
  /** Such as image, spectrum or lightcurve. */
  kind?: string
  e1?: string
  e2?: string
  revolutions?: {
    first: number
    last: number
    /** Selects only the products that lie within one revolution, or only the products that span several. */
    span?: 'one' | 'several'
  }
}

export function listingQuery({ source, instrument, kind, e1, e2, revolutions }: ListingFilter): Form {
  return definedOnly({
    src_name: source,
    instrument_name: instrument,
    product_type: kind,
    e1_kev_value: e1,
    e2_kev_value: e2,
    rev1_value: revolutions?.first.toString(),
    rev2_value: revolutions?.last.toString(),
    max_span_rev_value: revolutions?.span === 'one' ? '0' : undefined,
    min_span_rev_value: revolutions?.span === 'several' ? '1' : undefined
  })
}

/**
 * Splits a filter into narrower filters that together match the same products. Most products lie within one revolution,
 * and are queried in batches of revolutions. A product that spans several revolutions could cross from one batch into
 * the next, so all such products are fetched by one extra query.
 */
export function splitFilter(filter: ListingFilter): ListingFilter[] {
  if (!filter.revolutions) return [filter]
  const { first, last } = filter.revolutions
  if (last - first < REVOLUTIONS_AT_ONCE) return [filter]
  const parts: ListingFilter[] = []
  for (let start = first; start <= last; start += REVOLUTIONS_AT_ONCE) {
    const end = Math.min(start + REVOLUTIONS_AT_ONCE - 1, last)
    parts.push({ ...filter, revolutions: { first: start, last: end, span: 'one' } })
  }
  return [...parts, { ...filter, revolutions: { first, last, span: 'several' } }]
}
