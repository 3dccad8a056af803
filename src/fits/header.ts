export const CARD_BYTES = 80

const STRING = /^ *'((?:[^']|'')*)'/
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ED][+-]?\d+)?$/i
/** Placeholder values that pipelines leave in cards that they never filled in. */
const PLACEHOLDER = /^(string|real|integer|utc_format|none|null|unknown|undefined|n\/a|-*)$/i

export interface CardValue {
  text: string
  isString: boolean
}

/** Whether a card holds a value or continues one. A comment does neither. */
export function holdsValue(card: string): boolean {
  return keyOf(card) !== undefined || card.startsWith('CONTINUE')
}

/** The values of a header, each parsed when it is asked for. Keys are in upper case. */
export class Header {
  private readonly offsets = new Map<string, number>()

  /** A card that `cards` lacks is looked up in `parent`. If a key occurs twice, the first card is used. */
  constructor(
    private readonly cards: string,
    private readonly parent?: Header
  ) {
    for (let offset = 0; offset < cards.length; offset += CARD_BYTES) {
      const key = keyOf(this.cardAt(offset))
      if (key && !this.offsets.has(key)) this.offsets.set(key, offset)
    }
  }

  keys(): string[] {
    return [...new Set([...this.offsets.keys(), ...(this.parent?.keys() ?? [])])]
  }

  has(key: string): boolean {
    return this.offsets.has(key) || (this.parent?.has(key) ?? false)
  }

  /** Whether a card is the header's own, and not taken from its parent. */
  owns(key: string): boolean {
    return this.offsets.has(key)
  }

  /** The value as it is written, or undefined if the card is missing or empty. */
  value(key: string): CardValue | undefined {
    const offset = this.offsets.get(key)
    if (offset === undefined) return this.parent?.value(key)
    const card = this.cardAt(offset)
    const field = card.slice(card.indexOf('=') + 1)
    const string = stringIn(field)
    if (string !== undefined) return { text: this.continued(string, offset), isString: true }
    const text = field.replace(/\/.*/s, '').trim()
    if (text === 'T' || text === 'F') return { text: String(text === 'T'), isString: false }
    if (NUMBER.test(text)) return { text: text.replace(/d/i, 'E'), isString: false }
    return text ? { text, isString: true } : undefined
  }

  number(key: string): number | undefined {
    const value = this.value(key)
    const number = value && !value.isString ? Number(value.text) : NaN
    return Number.isFinite(number) ? number : undefined
  }

  /** A card's string value, or undefined if it is not a string, is blank or is a placeholder. */
  text(key: string): string | undefined {
    const value = this.value(key)
    const text = value?.isString ? value.text.trim() : ''
    return PLACEHOLDER.test(text) ? undefined : text
  }

  /** Like `text`, but in upper case, for comparing with standard values. It is empty where `text` is undefined. */
  word(key: string): string {
    return this.text(key)?.toUpperCase() ?? ''
  }

  /** The part of a card after the equals sign, with any string value removed. A value of another type is kept. */
  comment(key: string): string {
    const offset = this.offsets.get(key)
    if (offset === undefined) return this.parent?.comment(key) ?? ''
    return this.cardAt(offset)
      .replace(/^[^=]*=/, '')
      .replace(STRING, '')
  }

  /** The unit in square brackets that starts a card's comment, as in `TIMEDEL = 30 / [s] bin width`. */
  unit(key: string): string | undefined {
    return /^[^/]*\/ *\[([^\]]*)\]/.exec(this.comment(key))?.[1]?.trim() || undefined
  }

  isTrue(key: string): boolean {
    return this.value(key)?.text === 'true'
  }

  private cardAt(offset: number): string {
    return this.cards.slice(offset, offset + CARD_BYTES)
  }

  /** A string that ends in & continues in the CONTINUE card after it. */
  private continued(start: string, offset: number): string {
    const parts = [start]
    for (let last = start; last.endsWith('&');) {
      offset += CARD_BYTES
      const card = this.cardAt(offset)
      const next = card.startsWith('CONTINUE') ? stringIn(card.slice(8)) : undefined
      if (next === undefined) break
      parts.splice(-1, 1, last.slice(0, -1), next)
      last = next
    }
    return parts.join('').trimEnd()
  }
}

function keyOf(card: string): string | undefined {
  if (card[8] === '=') {
    const key = card.slice(0, 8).trim().toUpperCase()
    return key === '' || key === 'COMMENT' || key === 'HISTORY' ? undefined : key
  }
  const equals = card.startsWith('HIERARCH ') ? card.indexOf('=') : -1
  return equals < 0 ? undefined : card.slice(9, equals).trim().replace(/ +/g, ' ').toUpperCase()
}

function stringIn(field: string): string | undefined {
  return STRING.exec(field)?.[1]?.replaceAll("''", "'").trimEnd()
}
