import { definedOnly, type Form } from './form.js'

/** The production gallery fails to list many more revolutions than this in one request. */
const REVOLUTIONS_AT_ONCE = 250

/** A product is listed if its band and its period lie wholly within these. */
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
    /** Takes only the products within one revolution, or only the others. */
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
 * Filters that together list the same, and are each narrow enough. Most products lie within one revolution, and are
 * asked for in stretches. The others could cross from one stretch into the next, so they are asked for all at once.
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
