import type { Inspector } from '../product/inspect.js'
import type { Records } from '../receipt/records.js'
import type { Lookups } from './lookups.js'

/** What the planning of every step works with. */
export interface PlanContext {
  lookups: Lookups
  inspector: Inspector
  /** What the last receipt says that the gallery holds. */
  records: Records
  dryRun: boolean
  /** Whether to ask the gallery for each product now. If not, publishing finds out which ones exist. */
  looksUpProducts: boolean
  skipUnchanged: boolean
  /** A page will show the pictures, so even those that the gallery has are drawn. */
  showsPictures: boolean
  galleryUrl?: string
}
