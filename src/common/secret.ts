const ANY_JWT = /eyJ[\w-]{8,300}\.eyJ[\w-]{8,}\.[\w-]{16,}/
// Also matches a token that a message has cut short.
const JWT_OR_ITS_START = /eyJ[\w-]{8,300}\.eyJ[\w-]*(\.[\w-]*)?/g

/** This much is searched on each side of the join between two chunks. It is longer than any token. */
const SEAM_BYTES = 4096

/** Finds the token in text that is about to leave, and hides it in text that is about to be shown. */
export class Secret {
  /** The part to search for. Whoever has a JWT's signature can rebuild the rest. */
  private readonly signature: string | undefined

  constructor(private readonly token = '') {
    const lastPart = token.split('.')[2] ?? ''
    // A very short value is no token, and would match ordinary words.
    this.signature = lastPart.length >= 20 ? lastPart : token.length >= 8 ? token : undefined
  }

  /** Any JWT counts: a preview has no token to compare with, and an older one may still be valid. */
  isIn(text: string): boolean {
    return (this.signature !== undefined && text.includes(this.signature)) || ANY_JWT.test(text)
  }

  /**
   * Gives a function that takes a file's chunks in order, and returns true once it has seen a token.
   * Only text files are searched for other people's tokens too, because that search is slow.
   */
  searchStream(isText: boolean): (chunk: Buffer) => boolean {
    // A FITS header may break the signature over two cards, so its start and its end are each searched for.
    const whole = this.signature ?? ''
    const halves = whole.length >= 40 && whole !== this.token ? [whole.slice(0, 20), whole.slice(-20)] : [whole]
    const holds = (bytes: Buffer): boolean =>
      halves.some(half => half && bytes.includes(half)) || (isText && ANY_JWT.test(bytes.toString('latin1')))
    let tail = Buffer.alloc(0)
    return chunk => {
      const seam = Buffer.concat([tail, chunk.subarray(0, SEAM_BYTES)])
      tail = Buffer.concat([tail, chunk.subarray(-SEAM_BYTES)]).subarray(-SEAM_BYTES)
      return holds(seam) || (chunk.length > SEAM_BYTES && holds(chunk))
    }
  }

  hide(text: string): string {
    const hidden = this.signature ? text.replaceAll(this.token, '***').replaceAll(this.signature, '***') : text
    return hidden.replace(JWT_OR_ITS_START, '***')
  }

  /** A copy of plain data, with tokens hidden in every text. */
  hideDeep<T>(value: T): T {
    if (typeof value === 'string') return this.hide(value) as T
    if (Array.isArray(value)) return value.map((item: unknown) => this.hideDeep(item)) as T
    if (typeof value !== 'object' || value === null || Buffer.isBuffer(value)) return value
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [this.hide(key), this.hideDeep(item)])) as T
  }
}

export const HOLDS_A_TOKEN = 'holds an access token, which the gallery would show to everyone. Take the token out.'
