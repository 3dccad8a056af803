/**
 * How the gallery behind a sandbox is set up, and what state it is in. Production's configuration is not public, so
 * tests change these to make sure that the client is right either way.
 */
export interface Site {
  /** Whether a look-up also matches the names or ids that merely contain the one asked for. */
  sourceFilter: 'exact' | 'contains'
  productFilter: 'exact' | 'contains'
  /** How far the gallery's time zone is ahead of that of the dispatcher's host. */
  zoneHours: number
  /** Whether the look-up of attachments has a row for an observation without any. */
  listsBareObservations: boolean
  /** Whether a listing has a row for each of a product's sources. */
  listsEachSource: boolean
  /** Whether an upload fails once it has written over another of the same name. Drupal does either, by chance. */
  noticesOverwrite: boolean
  /** The most characters that a text field holds, by its lower-case name. */
  maxLengths: Record<string, number>
  /** The endings that a data file may have. Undefined allows all. */
  dataEndings?: string[]
  /** Whether Drupal says only "unexpected error", without the cause. */
  hidesErrors: boolean
  /** The e-mail addresses that may not post. */
  barredUsers: string[]
  /** A listing of more products fails, as broad ones do in production. */
  mostRows: number
  /** The most seconds that one refresh adds to a token. */
  longestRefreshS: number
  outage?: 'maintenance' | 'database'
  /** Drupal's connection breaks after it has stored the next new node, so the dispatcher posts that again. */
  doublesNextNode: boolean
}

export function defaultSite(): Site {
  return {
    sourceFilter: 'contains',
    productFilter: 'exact',
    zoneHours: 0,
    listsBareObservations: true,
    listsEachSource: false,
    noticesOverwrite: false,
    maxLengths: {},
    hidesErrors: false,
    barredUsers: [],
    mostRows: 100_000,
    longestRefreshS: 604_800,
    doublesNextNode: false
  }
}
