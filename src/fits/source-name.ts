import type { Header } from './header.js'
import { isXronos, kindOf } from './kind.js'

/** What formats and pipelines put where a source's name belongs. CSC marks every file of the Chandra Source Catalog. */
const FORMAT_WORDS = new Set(
  `SPECTRUM LIGHTCURVE LC RATE COUNTS IMAGE MOSAIC SKYMAP EVENTS PRIMARY PARTIAL FULLSKY DATA OBJECT SOURCE TARGET
  BACKGROUND DEFAULT DUMMY POINT GRB CSC BIAS DARK FLAT MERGED`.split(/\s+/)
)
/** A bare number, a key or path, a position, a survey, or the number that INTEGRAL's software gives an unknown source. */
const NOT_A_NAME = /^[^a-z]*$|:|\.fits?\b|^ra[ =]*\d|\.\d{5}|\bsurvey$|^new_?\d+$/i
/** The coordinates in a name such as 4U 1700-37 or IGR J17091-3624. */
const COORDINATES = /(\d{4}[\d.]*)([+-]\d[\d.]*)/
const CATALOGUE_SPELLINGS: Record<string, string> = { MKN: 'MRK', MARKARIAN: 'MRK', MESSIER: 'M', ABELL: 'A' }
/** XRONOS keeps only this many characters of a source's name. */
const XRONOS_NAME_LENGTH = 16

/** The source that a header names, and the card that does. An HDU's own cards come before the primary one's. */
export function sourceIn(header: Header): { name: string; card: string } | undefined {
  // NAME means a source only in the data of one source. Elsewhere it names the table or the map.
  const isOfSource = header.has('RA_OBJ') || ['lightcurve', 'spectrum'].includes(kindOf(header) ?? '')
  const cards = isOfSource ? ['OBJECT', 'NAME'] : ['OBJECT']
  for (const card of [...cards.filter(key => header.owns(key)), ...cards]) {
    const name = header.text(card)
    if (name && !FORMAT_WORDS.has(fold(name)) && !NOT_A_NAME.test(name)) return { name, card }
  }
  return undefined
}

/** Whether the program that wrote the header may have cut off the end of the source's name. */
export function mayBeCutOff(name: string, header: Header): boolean {
  return name.length === XRONOS_NAME_LENGTH && isXronos(header)
}

/** Whether an HDU names a source of its own that is not the primary header's. */
export function isOfOtherSource(own: Header, primary: Header): boolean {
  const [name, primaryName] = [sourceIn(own)?.name, sourceIn(primary)?.name]
  return name !== undefined && primaryName !== undefined && !mayBeSameSource(name, primaryName)
}

/** Whether two names differ only in case, spaces and punctuation. */
export function isSameSpelling(one: string, other: string): boolean {
  return fold(one) === fold(other)
}

/** Whether one name may be a shorter way to write the other, as Cyg X-1 is for Cygnus X-1, or Crab for Crab Nebula. */
export function mayBeSameSource(one: string, other: string): boolean {
  if (isSameSpelling(one, other)) return true
  const [place, otherPlace] = [one, other].map(name => COORDINATES.exec(name.replaceAll(' ', '')))
  if (place && otherPlace) return [1, 2].every(part => startsAlike(place[part] as string, otherPlace[part] as string))
  const [words, otherWords] = [wordsOf(one), wordsOf(other)]
  const common = Math.min(words.length, otherWords.length)
  // An extra number means another source, as in Crab 2. An extra word only describes the same one, as in Crab Nebula.
  const hasFurtherNumber = [...words.slice(common), ...otherWords.slice(common)].some(word => /\d/.test(word))
  const isAlike = (word: string, index: number): boolean => isSameWord(word, otherWords[index] as string)
  return common > 0 && !hasFurtherNumber && words.slice(0, common).every(isAlike)
}

function fold(name: string): string {
  return name.toUpperCase().replace(/[^\p{L}\d+]/gu, '')
}

function wordsOf(name: string): string[] {
  const words = name.toUpperCase().match(/\p{L}+|\d+/gu) ?? []
  return words.map(word => CATALOGUE_SPELLINGS[word] ?? word)
}

function isSameWord(one: string, other: string): boolean {
  const isNumber = /\d/.test(one)
  // Constellations are shortened to three letters. One or two letters are a catalogue of their own: M 42 is not Mrk 42.
  // The six digits of the date in a burst's name may be followed by the fraction of the day.
  const mayBeCut = Math.min(one.length, other.length) >= (isNumber ? 6 : 3)
  return one === other || (isNumber && Number(one) === Number(other)) || (mayBeCut && startsAlike(one, other))
}

function startsAlike(one: string, other: string): boolean {
  return one.startsWith(other) || other.startsWith(one)
}
