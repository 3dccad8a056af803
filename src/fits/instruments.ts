import type { Header } from './header.js'

interface Instrument {
  /** As people write it. */
  spelling: string
  /** It matches TELESCOP/INSTRUME/DETNAM, each without its punctuation. Without it, no header gives this instrument. */
  cards?: RegExp
}

/** The keys are the gallery's names for the instruments. The first whose cards match a header counts. */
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

/** Missions with several instruments, by their TELESCOP card, and how people write them. */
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

/** A term of the gallery as people write it. An unknown one is taken for an acronym, unless it has capitals of its own. */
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
