import { count } from '../common/text.js'
import { type Pair, separation } from '../fits/sphere.js'
import { nodeLink } from '../gallery/node.js'
import type { FullRow } from '../gallery/replies.js'
import { describeRevolutions } from '../gallery/revolutions.js'
import { alignColumns } from '../report/table.js'
import type { Cone } from './search-filters.js'
import { printErr, printOut } from './terminal.js'

/** A product as --json prints it. Any other columns that the gallery returned are printed too. */
interface SearchResult {
  nid: string
  title: string
  url: string | null
  ra: number | null
  dec: number | null
  rev1: number | null
  rev2: number | null
  /** How far it is from the centre that --near gives, in degrees. */
  distance?: number
}

/** Sorts the products by time or, with `near`, by distance. */
export function toResults(rows: FullRow[], galleryUrl: string | undefined, near: Cone | undefined): SearchResult[] {
  const all = rows.map(row => toResult(row, galleryUrl))
  all.sort((a, b) => (a.rev1 ?? 0) - (b.rev1 ?? 0) || Number(a.nid) - Number(b.nid))
  return near ? within(near, all) : all
}

/** Prints a table. A column that is empty in every row is left out. */
export function printResults(found: SearchResult[]): void {
  const rows = found.map(toCells)
  const heads = Object.keys(rows[0] ?? {}).filter(head => rows.some(row => row[head]))
  printOut(alignColumns([heads, ...rows.map(row => heads.map(head => row[head]))]).join('\n'))
  if (rows.some(({ Period }) => Period?.includes('~'))) {
    printErr("~ marks approximate dates: the gallery lists only INTEGRAL's revolutions, which last about three days.")
  }
  if (found.some(({ url }) => !url)) printErr("For links, give the gallery's address with --gallery-url.")
}

function toResult(row: FullRow, galleryUrl: string | undefined): SearchResult {
  const number = (text = ''): number | null => (text.trim() && Number.isFinite(Number(text)) ? Number(text) : null)
  const { nid, title, ra, dec, rev1, rev2, ...further } = row
  const url = galleryUrl ? nodeLink(galleryUrl, nid) : null
  return { ...further, nid, title, url, ra: number(ra), dec: number(dec), rev1: number(rev1), rev2: number(rev2) }
}

/** The gallery cannot search by position, so its results are filtered here. The nearest come first. */
function within({ centre, radius }: Cone, products: SearchResult[]): SearchResult[] {
  const placed = products.filter(({ ra, dec }) => ra !== null && dec !== null)
  if (placed.length < products.length) {
    printErr(`--near leaves out ${count(products.length - placed.length, 'product')} without a position.`)
  }
  return placed
    .map(product => ({
      ...product,
      distance: Number(separation(centre, [product.ra, product.dec] as Pair).toFixed(8))
    }))
    .filter(({ distance }) => distance <= radius)
    .sort((a, b) => a.distance - b.distance)
}

function toCells({ nid, title, url, ra, dec, rev1, rev2, distance }: SearchResult): Record<string, string | undefined> {
  return {
    Title: title,
    RA: ra?.toFixed(4),
    DEC: dec?.toFixed(4),
    'Distance (°)': distance?.toFixed(3),
    Period: rev1 === null || rev2 === null ? undefined : describeRevolutions(rev1, rev2),
    ...(url ? { Link: url } : { Node: nid })
  }
}
