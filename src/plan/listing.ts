import { nodeLink } from '../gallery/node.js'
import type { Recorded } from '../receipt/receipt.js'
import type { Listing } from './lookups.js'
import type { PlannedStatus } from './step.js'

export function predictStatus(
  listing: Listing | undefined,
  ifFound: PlannedStatus,
  ifNotFound: PlannedStatus
): PlannedStatus {
  if (!listing) return 'unchecked'
  return listing.rows.length > 0 ? ifFound : ifNotFound
}

/** A product that only the token can see is private, and a pull request's readers should not learn its title. */
export function isPrivate(listing: Listing | undefined): boolean {
  return listing !== undefined && listing.withToken && listing.rows.length > 0
}

/**
 * Whether the product's row shows no observation. A product keeps its link to a deleted observation, even in a reply,
 * so this is the only sign of the deletion.
 */
export function lacksObservation(listing: Listing | undefined): boolean {
  return listing?.rows[0]?.rev1 === ''
}

export function pageUrlOf(nid?: string, baseline?: Recorded, galleryUrl?: string): string | undefined {
  if (!nid) return undefined
  if (nid === baseline?.nid && baseline.url) return baseline.url
  return galleryUrl && nodeLink(galleryUrl, nid)
}
