import { type Pair, separation } from '../fits/sphere.js'
import { nodeLink } from '../gallery/node.js'
import type { FullRow } from '../gallery/replies.js'
import { searchGallery } from '../gallery/search.js'
import { hasExpired, readClaims } from '../gallery/token.js'
import { count } from '../text.js'
import { findToken } from './find-token.js'
import { CONNECTION_OPTIONS, FLAG, TEXT } from './options.js'
import { type Cone, FILTER_OPTIONS, KINDS, readFilters } from './search-filters.js'
import { renderTable } from '../report/table.js'
import { printErr, printJson, printOut } from './terminal.js'
import { parseOptions, settingsOf } from './usage.js'

const OPTIONS = { ...CONNECTION_OPTIONS, ...FILTER_OPTIONS, 'gallery-url': TEXT, concurrency: TEXT, json: FLAG }

/** A product as --json prints it, beside any further columns of its row. */
interface Found {
  nid: string
  title: string
  url: string | null
  ra: number | null
  dec: number | null
  rev1: number | null
  rev2: number | null
  /** With --near, in degrees. */
  distance?: number
}

export async function search(args: string[]): Promise<number> {
  const { values } = parseOptions(args, OPTIONS)
  const settings = settingsOf(values)
  const { near, ...filters } = readFilters(values)
  const rows = await searchGallery(filters, { settings, token: usableToken(values.token), log: printErr })

  // Only loopback uses http, and the sandbox there is its own gallery.
  const { dispatcherUrl, galleryUrl = dispatcherUrl.startsWith('http:') ? dispatcherUrl : undefined } = settings
  const all = rows.map(row => toFound(row, galleryUrl))
  all.sort((a, b) => (a.rev1 ?? 0) - (b.rev1 ?? 0) || Number(a.nid) - Number(b.nid))
  const found = near ? within(near, all) : all

  if (values.json) printJson(found)
  else if (found.length > 0) printOut(renderTable(found.map(toCells)))
  printErr(found.length > 0 ? `Found ${count(found.length, 'product')}.` : 'No product matches.')
  if (rows.length === 0 && (filters.source ?? filters.instrument)) {
    printErr('Names must be spelled as on the gallery, spaces included, such as "OAO 1657-415" and isgri.')
  }
  if (rows.length === 0 && filters.kind && !KINDS.includes(filters.kind)) {
    printErr(`The usual kinds are ${KINDS.join(', ')}.`)
  }
  return 0
}

/** Any role will do for a search, and so will no token at all. */
function usableToken(given: string | undefined): string | undefined {
  const found = findToken(given)
  if (!found?.token) return undefined
  const claims = readClaims(found.token)
  if (claims && !hasExpired(claims)) return found.token
  printErr(`The token in ${found.place} ${claims ? 'has expired' : 'is malformed'}, so private products are left out.`)
  return undefined
}

function toFound(row: FullRow, galleryUrl: string | undefined): Found {
  const number = (text = ''): number | null => (text.trim() && Number.isFinite(Number(text)) ? Number(text) : null)
  const { nid, title, ra, dec, rev1, rev2, ...further } = row
  const url = galleryUrl ? nodeLink(galleryUrl, nid) : null
  return { ...further, nid, title, url, ra: number(ra), dec: number(dec), rev1: number(rev1), rev2: number(rev2) }
}

/** The gallery has no search by position, so its answer is narrowed here. The nearest come first. */
function within({ centre, radius }: Cone, products: Found[]): Found[] {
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

function toCells({ nid, title, url, ra, dec, rev1, rev2, distance }: Found): Record<string, string | undefined> {
  return {
    Title: title,
    RA: ra?.toFixed(4),
    DEC: dec?.toFixed(4),
    'Distance (°)': distance?.toFixed(3),
    Revolutions: [...new Set([rev1, rev2])].filter(revolution => revolution !== null).join('-'),
    Link: url ?? `node ${nid}`
  }
}
