const BLOCK_BYTES = 2880
const CARD_BYTES = 80
const SIZE_CARD = /^(BITPIX|NAXIS\d*|PCOUNT|GCOUNT) *= *([+-]?\d+)/

export interface FitsVisitor {
  /** Each card of each header, up to and with its END. */
  card: (text: string) => void
  /** The bytes between the headers. They are valid only during the call. */
  data: (bytes: Buffer) => void
}

/** Takes a FITS file in chunks of any size, and tells its headers from its data. */
export class FitsScanner {
  private readonly block = Buffer.alloc(BLOCK_BYTES)
  private filled = 0
  private dataLeft = 0
  private sizes = new Map<string, number>()

  constructor(private readonly visitor: FitsVisitor) {}

  push(chunk: Buffer): void {
    for (let offset = 0; offset < chunk.length;) {
      if (this.dataLeft > 0) {
        const bytes = chunk.subarray(offset, Math.min(chunk.length, offset + this.dataLeft))
        this.visitor.data(bytes)
        this.dataLeft -= bytes.length
        offset += bytes.length
      } else {
        const copied = chunk.copy(this.block, this.filled, offset)
        this.filled += copied
        offset += copied
        if (this.filled === BLOCK_BYTES) this.readHeaderBlock()
      }
    }
  }

  /** Bytes after the last whole block count as data. */
  end(): void {
    if (this.filled > 0) this.visitor.data(this.block.subarray(0, this.filled))
  }

  private readHeaderBlock(): void {
    this.filled = 0
    for (let start = 0; start < BLOCK_BYTES; start += CARD_BYTES) {
      const card = this.block.toString('latin1', start, start + CARD_BYTES)
      this.visitor.card(card)
      const [, key, value] = SIZE_CARD.exec(card) ?? []
      if (key) this.sizes.set(key, Number(value))
      if (card.trimEnd() !== 'END') continue
      this.dataLeft = Math.ceil(this.dataBytes() / BLOCK_BYTES) * BLOCK_BYTES
      this.sizes = new Map()
      return
    }
  }

  private dataBytes(): number {
    const size = (key: string, otherwise = 0): number => this.sizes.get(key) ?? otherwise
    const axes = Array.from({ length: Math.min(size('NAXIS'), 999) }, (_, index) => size(`NAXIS${index + 1}`))
    const values = axes.length > 0 ? axes.reduce((product, length) => product * length) : 0
    return (Math.abs(size('BITPIX')) / 8) * size('GCOUNT', 1) * (size('PCOUNT') + values)
  }
}
