import { CARD_BYTES } from './header.js'
import { inWholeBlocks } from './scanner.js'

/**
 * A number is passed as a string of digits, because it may have more digits than a double holds. Null leaves the card
 * without a value.
 */
export type WrittenValue = string | boolean | { digits: string } | null

const COMMENT_WIDTH = CARD_BYTES - 'COMMENT '.length
const CONTINUE = 'CONTINUE  '

/** FITS allows only printable ASCII characters, in headers and in tables. */
export function isFitsText(text: string): boolean {
  return /^[ -~]*$/.test(text)
}

/** The cards that give a key its value, or undefined if FITS cannot hold them. */
export function cardsFor(key: string, value: WrittenValue | number | bigint): string[] | undefined {
  if (!isFitsText(key) || key.includes('=') || key.trim() === '') return undefined
  if (typeof value === 'string' && !isFitsText(value)) return undefined
  if (/^(COMMENT|HISTORY)$/i.test(key)) return typeof value === 'string' ? commentary(key, value) : undefined

  const isShort = /^[\w-]{1,8}$/.test(key)
  const start = isShort ? `${key.toUpperCase().padEnd(8)}= ` : `HIERARCH ${key.replace(/^HIERARCH /i, '')} = `
  if (typeof value === 'string') return stringCards(start, value)
  const card = start + fieldOf(value).padStart(isShort ? 20 : 0)
  return card.length <= CARD_BYTES ? [card] : undefined
}

export function headerBytes(cards: string[]): Buffer {
  const text = [...cards, 'END'].map(card => card.padEnd(CARD_BYTES)).join('')
  return Buffer.from(text.padEnd(inWholeBlocks(text.length)), 'latin1')
}

function fieldOf(value: Exclude<WrittenValue, string> | number | bigint): string {
  if (typeof value === 'boolean') return value ? 'T' : 'F'
  return typeof value === 'object' ? (value?.digits.toUpperCase() ?? '') : String(value)
}

function commentary(key: string, text: string): string[] {
  const lines = text.match(new RegExp(`.{1,${COMMENT_WIDTH}}`, 'g')) ?? ['']
  return lines.map(line => `${key.toUpperCase()} ${line}`)
}

/** A string that is too long for its card ends in &, and continues in CONTINUE cards. */
function stringCards(start: string, text: string): string[] | undefined {
  const characters = [...text].map(character => (character === "'" ? "''" : character))
  const whole = `${start}'${characters.join('').padEnd(text ? 8 : 0)}'`
  if (whole.length <= CARD_BYTES) return [whole]
  if (start.length + "'''&'".length > CARD_BYTES) return undefined
  const cards: string[] = []
  let card = `${start}'`
  for (const character of characters) {
    if (card.length + character.length + "&'".length > CARD_BYTES) {
      cards.push(`${card}&'`)
      card = `${CONTINUE}'`
    }
    card += character
  }
  // Readers also drop an & at the end of the last part. To keep a final & of the text, an empty part is added.
  return text.endsWith('&') ? [...cards, `${card}&'`, `${CONTINUE}''`] : [...cards, `${card}'`]
}
