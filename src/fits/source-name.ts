import type { Header } from './header.js'
import { isXronos, kindOf } from './kind.js'

/**
 * Generic words that formats and pipelines write in place of a source's name. CSC marks every file of the Chandra
 * Source Catalog, and TOO a target of opportunity.
 */
const GENERIC_WORDS = new Set(
  `SPECTRUM LIGHTCURVE LC RATE COUNTS IMAGE MOSAIC SKYMAP EVENTS PRIMARY PARTIAL FULLSKY DATA OBJECT SOURCE TARGET
  BACKGROUND DEFAULT DUMMY POINT GRB CSC BIAS DARK FLAT MERGED TOO`.split(/\s+/)
)
/**
 * Matches values that are not source names: a bare number, a key or path, a position, a survey, or the number that
 * INTEGRAL's software gives an unknown source.
 */
const NOT_A_NAME = /^[^a-z]*$|:|\.fits?\b|^ra[ =]*\d|\.\d{5}|\bsurvey$|^new_?\d+$/i
/** The coordinates in a name such as 4U 1700-37 or IGR J17091-3624, and a final letter such as the A of a pair. */
const COORDINATES = /(\d{4}[\d.]*)([+-]\d[\d.]*)([A-Z]$|)/
const CATALOGUE_SPELLINGS: Record<string, string> = { MKN: 'MRK', MARKARIAN: 'MRK', MESSIER: 'M', ABELL: 'A' }
/** XRONOS keeps only this many characters of a source's name. */
const XRONOS_NAME_LENGTH = 16

/** The source's name in a header, and the card that holds it. An HDU's own cards are preferred to inherited cards. */
export function sourceIn(header: Header): { name: string; card: string } | undefined {
  // NAME is a source's name only in the data of a single source. Elsewhere it names the table or the map.
  const isSingleSource = header.has('RA_OBJ') || ['lightcurve', 'spectrum'].includes(kindOf(header) ?? '')
  const cards = isSingleSource ? ['OBJECT', 'NAME'] : ['OBJECT']
  for (const card of [...cards.filter(key => header.owns(key)), ...cards]) {
    const name = header.text(card)
    if (name && !GENERIC_WORDS.has(normalise(name)) && !NOT_A_NAME.test(name)) return { name, card }
  }
  return undefined
}

/** Whether the program that wrote the header may have cut off the end of the source's name. */
export function mayBeCutOff(name: string, header: Header): boolean {
  return name.length === XRONOS_NAME_LENGTH && isXronos(header)
}

/** Whether an HDU's own cards name a different source than the primary header does. */
export function isOfOtherSource(own: Header, primary: Header): boolean {
  const [name, primaryName] = [sourceIn(own)?.name, sourceIn(primary)?.name]
  return name !== undefined && primaryName !== undefined && !mayBeSameSource(name, primaryName)
}

/** Whether two names differ only in case, spaces and punctuation. */
export function isSameSpelling(one: string, other: string): boolean {
  return normalise(one) === normalise(other)
}

/** Whether one name may be a shorter way to write the other, as Cyg X-1 is for Cygnus X-1, or Crab for Crab Nebula. */
export function mayBeSameSource(one: string, other: string): boolean {
  if (isSameSpelling(one, other)) return true
  const [coordinates, otherCoordinates] = [one, other].map(name => COORDINATES.exec(name.replaceAll(' ', '')))
  if (coordinates && otherCoordinates) {
    return [1, 2, 3].every(part => eitherIsPrefix(coordinates[part] as string, otherCoordinates[part] as string))
  }
  const [words, otherWords] = [wordsOf(one), wordsOf(other)]
  const common = Math.min(words.length, otherWords.length)
  // An extra number means another source, as in Crab 2. An extra word only describes the same one, as in Crab Nebula.
  const hasExtraNumber = [...words.slice(common), ...otherWords.slice(common)].some(word => /\d/.test(word))
  const isAlike = (word: string, index: number): boolean => isSameWord(word, otherWords[index] as string)
  return common > 0 && !hasExtraNumber && words.slice(0, common).every(isAlike)
}

function normalise(name: string): string {
  return name.toUpperCase().replace(/[^\p{L}\d+]/gu, '')
}

function wordsOf(name: string): string[] {
  const words = name.toUpperCase().match(/\p{L}+|\d+|\+/gu) ?? []
  return words.map(word => CATALOGUE_SPELLINGS[word] ?? word)
}

function isSameWord(one: string, other: string): boolean {
  const isNumber = /\d/.test(one)
  // A word may abbreviate another if it has at least three letters, as a constellation's abbreviation does. One or two
  // letters name a separate catalogue: M 42 is not Mrk 42. A number needs at least six digits, because the six-digit
  // date in a burst's name may be followed by the fraction of the day.
  const mayBeAbbreviated = Math.min(one.length, other.length) >= (isNumber ? 6 : 3)
  return (
    one === other || (isNumber && Number(one) === Number(other)) || (mayBeAbbreviated && eitherIsPrefix(one, other))
  )
}

function eitherIsPrefix(one: string, other: string): boolean {
  return one.startsWith(other) || other.startsWith(one)
}
