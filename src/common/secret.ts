const ANY_JWT = /eyJ[\w-]{8,300}\.eyJ[\w-]{8,}\.[\w-]{16,}/
// Also matches a token that was truncated in a message.
const JWT_OR_ITS_START = /eyJ[\w-]{8,300}\.eyJ[\w-]*(\.[\w-]*)?/g

/** How many bytes are searched on each side of the boundary between two chunks. No token is this long. */
const OVERLAP_BYTES = 4096

/** Detects the token in text that is about to be published, and masks it in text that is about to be shown. */
export class Secret {
  /** The part of the token to search for. Anyone who has a JWT's signature can rebuild the rest of the token. */
  private readonly signature: string | undefined

  constructor(private readonly token = '') {
    const lastPart = token.split('.')[2] ?? ''
    // A very short value cannot be a real token, and searching for it would match ordinary words.
    this.signature = lastPart.length >= 20 ? lastPart : token.length >= 8 ? token : undefined
  }

  /**
   * Whether the text contains this token or any other JWT. A preview may have no token to compare with, and an older
   * token may still be valid.
   */
  isIn(text: string): boolean {
    return (this.signature !== undefined && text.includes(this.signature)) || ANY_JWT.test(text)
  }

  /**
   * Returns a function that takes a file's chunks in order, and returns true when it finds a token. Every file is
   * searched for this run's token. Only text files are also searched for other JWTs, because that search is slow.
   */
  searchStream(isText: boolean): (chunk: Buffer) => boolean {
    // A FITS header may split the signature across two cards, so its start and its end are searched for separately.
    const whole = this.signature ?? ''
    const halves = whole.length >= 40 && whole !== this.token ? [whole.slice(0, 20), whole.slice(-20)] : [whole]
    const containsToken = (bytes: Buffer): boolean =>
      halves.some(half => half && bytes.includes(half)) || (isText && ANY_JWT.test(bytes.toString('latin1')))
    let tail = Buffer.alloc(0)
    return chunk => {
      const overlap = Buffer.concat([tail, chunk.subarray(0, OVERLAP_BYTES)])
      tail = Buffer.concat([tail, chunk.subarray(-OVERLAP_BYTES)]).subarray(-OVERLAP_BYTES)
      return containsToken(overlap) || (chunk.length > OVERLAP_BYTES && containsToken(chunk))
    }
  }

  hide(text: string): string {
    const hidden = this.signature ? text.replaceAll(this.token, '***').replaceAll(this.signature, '***') : text
    return hidden.replace(JWT_OR_ITS_START, '***')
  }

  /** Returns a deep copy of plain data, with tokens masked in every string. */
  hideDeep<T>(value: T): T {
    if (typeof value === 'string') return this.hide(value) as T
    if (Array.isArray(value)) return value.map((item: unknown) => this.hideDeep(item)) as T
    if (typeof value !== 'object' || value === null || Buffer.isBuffer(value)) return value
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [this.hide(key), this.hideDeep(item)])) as T
  }
}

export const HOLDS_A_TOKEN = 'holds an access token, which the gallery would show to everyone. Take the token out.'
