// What is special about a mission or an instrument, as data. Other modules ask `missionOf` instead of testing its name.

import type { Header } from './header.js'
import type { Pair } from './sphere.js'

interface Mission {
  /** Matches TELESCOP/INSTRUME/DETNAM, in upper case and with the punctuation removed from each value. */
  cards?: RegExp
  /** The gallery's term for the instrument. */
  term?: string
  /** How a title spells `term`. */
  spelling?: string
  /** How a title spells the mission, as in Swift/BAT. It also stands for all the names that the mission has had. */
  name?: string
  /** Titles name only the instrument. */
  isKnownByInstrument?: boolean
  /** The name that replaces DETNAM when a spectrum is compared with a response. */
  detector?: string
  /** The DATE cards are in UTC, whatever TIMESYS says. Other missions that use UTC say so in the card's comment. */
  hasDatesInUtc?: boolean
  /** The time system of a file without TIMESYS. */
  timeSystem?: string
  /** Cards such as TSTART are mostly in days, whatever the unit of the TIME column, so no unit may be assumed. */
  mixesTimeUnits?: boolean
  /** The position that the header has until the real one is known. */
  placeholder?: Pair
  /** The data never include the background, although their headers may say TOTAL. */
  isNet?: boolean
  /** The user chooses a spectrum's channels, so a wide one at either end is a measurement and not an overflow. */
  hasChosenChannels?: boolean
}

/** A header gets the facts of every entry that matches it. A later entry overrides an earlier one. */
const MISSIONS: Mission[] = [
  {
    cards: /^INTEGRAL\//,
    isKnownByInstrument: true,
    hasDatesInUtc: true,
    timeSystem: 'TT',
    mixesTimeUnits: true,
    isNet: true,
    hasChosenChannels: true
  },
  { cards: /^(INTEGRAL)?\/(IBIS\/ISGRI$|(IBIS)?ISGRI\/)/, term: 'isgri', spelling: 'ISGRI', hasChosenChannels: true },
  { cards: /^(INTEGRAL)?\/JE?MX\//, term: 'jemx', spelling: 'JEM-X' },
  { cards: /^(INTEGRAL)?\/(JE?MX\/)?JE?MX1(\/|$)/, term: 'jemx1', spelling: 'JEM-X 1' },
  { cards: /^(INTEGRAL)?\/(JE?MX\/)?JE?MX2(\/|$)/, term: 'jemx2', spelling: 'JEM-X 2' },
  // Unlike INTEGRAL's other instruments, SPI-ACS has no coded mask.
  { cards: /^(INTEGRAL)?\/(SPIACS\/|SPI\/(SPI)?ACS$)/, term: 'spi_acs', spelling: 'SPI-ACS', isNet: false },
  { cards: /^(POLAR|TG2|TIANGONG2)?\/POLAR\//, term: 'polar', spelling: 'POLAR' },
  { cards: /^(CHANDRA|AXAF|CXC|CXO)\//, name: 'Chandra' },
  // The DETNAM of ACIS only lists the chips that were on.
  { cards: /\/ACIS/, detector: 'ACIS' },
  { cards: /^(FERMI|GLAST)\//, name: 'Fermi', hasDatesInUtc: true },
  { cards: /\/GBM\//, placeholder: [30, -15] },
  { cards: /^SUZAKU\//, name: 'Suzaku' },
  { cards: /^SWIFT\//, name: 'Swift', hasDatesInUtc: true },
  { cards: /^XMM\//, name: 'XMM-Newton', hasDatesInUtc: true },
  { cards: /^XTE\//, name: 'RXTE' },
  { cards: /^(EROSITA|TESS|KEPLER)\//, hasDatesInUtc: true },
  // These terms are never detected from a header.
  { term: 'picsit', spelling: 'PICsIT' },
  { term: 'hess', spelling: 'H.E.S.S.' },
  { term: 'icecube', spelling: 'IceCube' },
  { term: 'fermi_lat', spelling: 'Fermi-LAT' },
  { term: 'gaia', spelling: 'Gaia' },
  { term: 'euclid', spelling: 'Euclid' },
  { term: 'legacysurvey', spelling: 'Legacy Survey' }
]

export const INSTRUMENT_CARDS = ['TELESCOP', 'INSTRUME', 'DETNAM']

/** What is known of the mission and the instrument that a header names. */
export function missionOf(header: Header): Mission {
  const names = INSTRUMENT_CARDS.map(card => withoutPunctuation(header.word(card))).join('/')
  return Object.assign({}, ...MISSIONS.filter(({ cards }) => cards?.test(names))) as Mission
}

/** Whether a file is from the Chandra Source Catalog, whose sources are not the observation's target. */
export function isFromSourceCatalog(header: Header): boolean {
  return header.word('OBJECT') === 'CSC'
}

/** The value of one of the `INSTRUMENT_CARDS`, in a form that can be compared between files. */
export function comparableCard(header: Header, card: string): string {
  const { name, detector } = missionOf(header)
  const usual = card === 'TELESCOP' ? name : card === 'DETNAM' ? detector : undefined
  return withoutPunctuation(usual?.toUpperCase() ?? header.word(card))
}

/**
 * The display name for one of the gallery's instrument terms. An unknown term is treated as an acronym, unless it
 * already contains capitals.
 */
export function spellInstrument(term: string): string {
  const known = MISSIONS.find(each => each.term === term.toLowerCase())?.spelling
  return known ?? (/[A-Z]/.test(term) ? term : term.toUpperCase().replaceAll('_', ' '))
}

/** Names the mission and instrument of a header for which the gallery has no term, as in Swift/BAT. */
export function spellMission(header: Header): string | undefined {
  const [telescope, instrument] = [header.text('TELESCOP'), header.text('INSTRUME')]
  const { name, isKnownByInstrument } = missionOf(header)
  if (isKnownByInstrument) return instrument ?? telescope
  return name ? [name, instrument].filter(Boolean).join('/') : telescope
}

function withoutPunctuation(word: string): string {
  return word.replace(/[^A-Z\d]/g, '')
}
