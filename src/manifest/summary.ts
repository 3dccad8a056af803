import { posix } from 'node:path'
import { DAY_MS } from '../common/mjd.js'
import { shorten } from '../common/text.js'
import { headerOf } from '../fits/hdu.js'
import { spellInstrument, spellMission } from '../fits/instruments.js'
import { isBackground, kindOf } from '../fits/kind.js'
import type { PRODUCT_KEYS, Values } from './keys.js'
import type { Scope } from './references.js'

type ProductValues = Values<typeof PRODUCT_KEYS>

/** The summary's wording for each kind of FITS data, and for each suffix of a product type. */
const KINDS = new Map<string | undefined, string>(
  Object.entries({
    image: 'image',
    lc: 'light curve',
    lightcurve: 'light curve',
    spectrum: 'spectrum',
    events: 'event list',
    pixels: 'pixel file',
    catalogue: 'catalogue',
    response: 'response'
  })
)
/** Each unit is a thousand times the previous unit. */
const ENERGY_UNITS = ['eV', 'keV', 'MeV', 'GeV', 'TeV', 'PeV', 'EeV']
const MAX_SOURCES = 3
/** Lower than the limit for a title, to leave room for the user's own words around the summary. */
const MAX_CHARACTERS = 180

/** What `${summary}` stands for, as in "Crab, ISGRI light curve, 28–50 keV, 2021-02-01". */
export function summarize(values: ProductValues, { fits, notebook }: Scope): string {
  const file = typeof fits === 'object' ? fits.file : typeof notebook === 'object' ? notebook : undefined
  const fallback = values.name ?? values.product_id ?? (file ? posix.basename(file.label) : 'Data product')
  const description = describe(values, fits)
  const ownName = typeof fits === 'object' ? posix.basename(fits.file.label) : fallback
  return shorten(isBare(description) ? `${ownName}, ${description}` : description || fallback, MAX_CHARACTERS)
}

/** The sources, the instrument and kind of data, the energy band and the dates, as far as they are known. */
export function describe(values: ProductValues, fits: Scope['fits']): string {
  return [sourcesOf(values), subjectOf(values, fits), bandOf(values), periodOf(values)].filter(Boolean).join(', ')
}

/** Whether a description gives nothing but the kind of data. A bare "image" would not tell one product from another. */
export function isBare(description: string): boolean {
  return [...KINDS.values()].includes(description.replace('background ', ''))
}

function sourcesOf({ src_name: names = [] }: ProductValues): string {
  if (names.length <= MAX_SOURCES) return names.join(', ')
  return `${names.slice(0, MAX_SOURCES - 1).join(', ')} and ${names.length - MAX_SOURCES + 1} more`
}

/**
 * The instrument and the kind of data. For a mission that the gallery does not know, they come from the FITS header.
 */
function subjectOf({ instrument, product_type: type = '' }: ProductValues, fits: Scope['fits']): string {
  const header = typeof fits === 'object' ? headerOf(fits.hdu, fits.hdus) : undefined
  const [, typeInstrument, ending] = /^(?:(.+)_)?(image|lc|lightcurve|spectrum)$/.exec(type.toLowerCase()) ?? []
  const term = instrument ?? typeInstrument
  const spelled = term ? spellInstrument(term) : header && spellMission(header)
  const ownWords = type.toLowerCase().replace(`${term?.toLowerCase()}_`, '').replaceAll('_', ' ')
  const kind = type
    ? (KINDS.get(ending) ?? ownWords)
    : typeof fits === 'object' && KINDS.get(kindOf(headerOf(fits.hdu)))
  return [spelled, header && isBackground(header) && 'background', kind].filter(Boolean).join(' ')
}

function bandOf({ e1_kev, e2_kev }: ProductValues): string | undefined {
  if (e1_kev === undefined || e2_kev === undefined) return undefined
  const [low, high] = [Number(e1_kev), Number(e2_kev)]
  const [lowPower, highPower] = [powerOf(low), powerOf(high)]
  if (low === high) return withUnit(high, highPower)
  // Both ends of the band share one unit if both numbers stay readable, as in 0.1–100 TeV.
  const suitsBoth = (power: number): boolean => (low === 0 || inUnit(low, power) >= 0.1) && inUnit(high, power) < 10_000
  const shared = [highPower, lowPower].find(suitsBoth)
  if (shared === undefined) return `${withUnit(low, lowPower)}–${withUnit(high, highPower)}`
  return `${inUnit(low, shared)}–${withUnit(high, shared)}`
}

/** The index in `ENERGY_UNITS` of the best unit for an energy. X-ray energies, from 0.01 to 1000 keV, stay in keV. */
function powerOf(kev: number): number {
  if (kev < 0.01) return 0
  return Math.max(
    1,
    ENERGY_UNITS.findLastIndex((_, power) => inUnit(kev, power) > 1)
  )
}

function inUnit(kev: number, power: number): number {
  return Number((kev / 1000 ** (power - 1)).toPrecision(4))
}

function withUnit(kev: number, power: number): string {
  return `${inUnit(kev, power)} ${ENERGY_UNITS[power]}`
}

function periodOf({ T1, T2, observation_id }: ProductValues): string | undefined {
  if (!T1 || !T2) return observation_id
  const [first, last] = [T1.utc.slice(0, 10), T2.utc.slice(0, 10)]
  const isWithinADay = Date.parse(`${T2.utc}Z`) - Date.parse(`${T1.utc}Z`) <= DAY_MS
  return isWithinADay ? first : `${first} to ${last}`
}
