// The initial data of a sandbox. Its instruments and product types are a sample of those on the production gallery.

import { FIELDS } from '../gallery/fields.js'

export const INSTRUMENTS = ['isgri', 'jemx', 'jemx1', 'jemx2', 'polar', 'spi_acs', 'legacysurvey', 'gw', 'antares']

const KINDS = { image: 'image', spectrum: 'spectrum', lc: 'lightcurve' }

/** Each product type with its parents. */
export const PRODUCT_TYPES = new Map<string, string[]>([
  ...['isgri', 'jemx', 'jemx1', 'jemx2'].flatMap(instrument =>
    Object.entries(KINDS).map(([ending, kind]): [string, string[]] => [`${instrument}_${ending}`, [instrument, kind]])
  ),
  ['spectral_fit', ['isgri']]
])

interface SkyObject {
  ids: string[]
  /** Names that resolve to this object without being among its ids. */
  nicknames?: string[]
  type: string
  ra?: number
  dec?: number
}

/** The names that the sandbox's resolver knows. */
export const SKY: SkyObject[] = [
  { ids: ['M 1', 'NGC 1952', 'Crab'], nicknames: ['Crab Nebula'], type: 'SNR', ra: 83.6324, dec: 22.0174 },
  { ids: ['OAO 1657-415'], type: 'HXB', ra: 255.20369, dec: -41.65596 },
  { ids: ['Orion', 'M 42'], type: 'HII', ra: 83.8201, dec: -5.3876 },
  { ids: ['Mrk 421'], type: 'BLL', ra: 166.11381, dec: 38.20883 },
  { ids: ['GX 1+4'], type: 'LXB', ra: 263.00897, dec: -24.74559 },
  { ids: ['Cyg X-1', 'HD 226868'], type: 'HXB', ra: 299.59032, dec: 35.20161 },
  { ids: ['Vela X-1'], type: 'HXB', ra: 135.52859, dec: -40.55469 },
  { ids: ['Sco X-1'], type: 'LXB', ra: 244.97945, dec: -15.64028 },
  { ids: ['1E 1740.7-2942'], type: 'LXB', ra: 265.97846, dec: -29.74517 },
  { ids: ['GRB221009A'], type: 'gB', ra: 288.2645, dec: 19.7735 },
  { ids: ['GRB161203A'], type: 'gB' },
  { ids: ['Mrk 42'], type: 'Sy1', ra: 178.42404, dec: 46.21175 },
  // SIMBAD pads catalogue numbers with spaces, and the gallery stores them with the padding.
  { ids: ['M  31', 'NGC   224'], nicknames: ['Andromeda'], type: 'AGN', ra: 10.68471, dec: 41.26875 }
]

export const FIRST_SOURCES = ['Crab', 'OAO 1657-415', 'Orion']
export const FIRST_OBSERVATION = { title: 'test observation', start: '2020-01-01T00:00:00', end: '2020-01-02T00:00:00' }

/** The fields of a product. The sandbox rejects any other field, as Drupal would. */
export const PRODUCT_FIELDS = new Map<string, 'number' | 'boolean' | 'text'>([
  ...Object.entries(FIELDS).map(([name, { type }]) => [name.toLowerCase(), type === 'text' ? type : 'number'] as const),
  ['product_id', 'text'],
  ['produced_by', 'text'],
  ['in_evidence', 'boolean']
])

/** Ignores spaces and letter case, as SIMBAD does. */
export function findInSky(name: string): SkyObject | undefined {
  const bare = (text: string): string => text.replaceAll(' ', '').toLowerCase()
  return SKY.find(({ ids, nicknames = [] }) => [...ids, ...nicknames].some(id => bare(id) === bare(name)))
}
