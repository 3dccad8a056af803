import type { Header } from './header.js'

interface Instrument {
  /** The name for display. */
  spelling: string
  /**
   * A pattern for TELESCOP/INSTRUME/DETNAM, with the punctuation removed from each value. An instrument without a
   * pattern is never detected from a header.
   */
  cards?: RegExp
}

/** The keys are the gallery's names for the instruments. The first entry that matches a header is used. */
const INSTRUMENTS = new Map<string, Instrument>([
  ['isgri', { spelling: 'ISGRI', cards: /^(INTEGRAL)?\/(IBIS\/ISGRI$|(IBIS)?ISGRI\/)/ }],
  ['jemx1', { spelling: 'JEM-X 1', cards: /^(INTEGRAL)?\/(JE?MX\/)?JE?MX1(\/|$)/ }],
  ['jemx2', { spelling: 'JEM-X 2', cards: /^(INTEGRAL)?\/(JE?MX\/)?JE?MX2(\/|$)/ }],
  ['jemx', { spelling: 'JEM-X', cards: /^(INTEGRAL)?\/JE?MX\// }],
  ['spi_acs', { spelling: 'SPI-ACS', cards: /^(INTEGRAL)?\/(SPIACS\/|SPI\/(SPI)?ACS$)/ }],
  ['polar', { spelling: 'POLAR', cards: /^(POLAR|TG2|TIANGONG2)?\/POLAR\// }],
  ['picsit', { spelling: 'PICsIT' }],
  ['hess', { spelling: 'H.E.S.S.' }],
  ['icecube', { spelling: 'IceCube' }],
  ['fermi_lat', { spelling: 'Fermi-LAT' }],
  ['gaia', { spelling: 'Gaia' }],
  ['euclid', { spelling: 'Euclid' }],
  ['legacysurvey', { spelling: 'Legacy Survey' }]
])

/** The display names of missions with several instruments, by their TELESCOP card. */
const MISSIONS: Record<string, string> = {
  CHANDRA: 'Chandra',
  FERMI: 'Fermi',
  GLAST: 'Fermi',
  SUZAKU: 'Suzaku',
  SWIFT: 'Swift',
  XMM: 'XMM-Newton',
  XTE: 'RXTE'
}

export const INSTRUMENT_CARDS = ['TELESCOP', 'INSTRUME', 'DETNAM']

/** The gallery's term for the instrument that a header names. */
export function instrumentIn(header: Header): string | undefined {
  const names = INSTRUMENT_CARDS.map(card => header.word(card).replace(/[^A-Z\d]/g, '')).join('/')
  return [...INSTRUMENTS].find(([, { cards }]) => cards?.test(names))?.[0]
}

/**
 * The display name for one of the gallery's instrument terms. An unknown term is treated as an acronym, unless it
 * already contains capitals.
 */
export function spellInstrument(term: string): string {
  const known = INSTRUMENTS.get(term.toLowerCase())
  if (known) return known.spelling
  return /[A-Z]/.test(term) ? term : term.toUpperCase().replaceAll('_', ' ')
}

/** Names the mission and instrument of a header for which the gallery has no term, as in Swift/BAT. */
export function spellMission(header: Header): string | undefined {
  const [telescope, instrument] = [header.text('TELESCOP'), header.text('INSTRUME')]
  // On the gallery, INTEGRAL's instruments go by their own names.
  if (header.word('TELESCOP') === 'INTEGRAL') return instrument ?? telescope
  const mission = MISSIONS[header.word('TELESCOP')]
  return mission ? [mission, instrument].filter(Boolean).join('/') : telescope
}
