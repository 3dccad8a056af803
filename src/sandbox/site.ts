/**
 * How the gallery behind a sandbox is set up, and what state it is in. Production's configuration is not public, so
 * tests change these to make sure that the client is right either way.
 */
export class Site {
  /** Whether a look-up also matches the names or ids that merely contain the one asked for. */
  sourceFilter: 'exact' | 'contains' = 'contains'
  productFilter: 'exact' | 'contains' = 'exact'
  /** How many hours the gallery's time zone is ahead of the time zone of the dispatcher's host. */
  zoneHours = 0
  /** Whether the look-up of attachments returns a row for an observation that has no attachments. */
  listsBareObservations = true
  /** Whether a listing has the columns rev1 and rev2. */
  listsRevolutions = true
  /** Whether a listing that is asked for with a token has the products that a curator has hidden. */
  listsHidden = true
  /** Whether a listing has a row for each of a product's sources. */
  listsEachSource = false
  /**
   * Whether an upload fails after it has overwritten a file with the same name. With a real Drupal, either can happen.
   */
  noticesOverwrite = false
  /** The maximum length of each text field, in characters, keyed by the field's lower-case name. */
  maxLengths: Record<string, number> = {}
  /** The extensions that a data file may have. Undefined allows any extension. */
  dataEndings?: string[]
  /** Whether Drupal says only "unexpected error", without the cause. */
  hidesErrors = false
  /** The e-mail addresses that may not post. */
  barredUsers: string[] = []
  /** A query that matches more products than this fails, as broad queries do in production. */
  mostRows = 100_000
  /** The maximum number of seconds that one refresh adds to a token. */
  longestRefreshS = 604_800
  outage?: 'maintenance' | 'database'
  /**
   * Simulates Drupal's connection breaking after it has stored the next new node. The dispatcher then posts the node
   * again, which creates a duplicate.
   */
  doublesNextNode = false
}
