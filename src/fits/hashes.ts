import { createHash, type Hash } from 'node:crypto'
import { BLOCK_BYTES, type FitsVisitor } from './scanner.js'

/** FITS writers update these cards on every write, even if the data are the same. */
const VOLATILE_CARD = /^(DATE|CHECKSUM|DATASUM) *=/

/**
 * Computes two SHA-256 hashes of a FITS file: one of its exact bytes, and one of the file as it would be without its
 * volatile cards. The two inputs are the same up to the first volatile card, so a file that has none is hashed only
 * once.
 */
export class FitsHashes implements FitsVisitor {
  private readonly exact = createHash('sha256')
  private content?: Hash
  /** The size of the current header so far, without its volatile cards. */
  private headerBytes = 0

  card(text: string): void {
    if (VOLATILE_CARD.test(text)) this.content ??= this.exact.copy()
    else {
      this.content?.update(text, 'latin1')
      this.headerBytes += text.length
    }
    this.exact.update(text, 'latin1')
  }

  padding(blanks: number): void {
    this.exact.update(' '.repeat(blanks))
    this.content?.update(' '.repeat((BLOCK_BYTES - (this.headerBytes % BLOCK_BYTES)) % BLOCK_BYTES))
    this.headerBytes = 0
  }

  data(bytes: Buffer): void {
    this.exact.update(bytes)
    this.content?.update(bytes)
  }

  digest(): { sha256: string; contentSha256: string } {
    const sha256 = this.exact.digest('hex')
    return { sha256, contentSha256: this.content?.digest('hex') ?? sha256 }
  }
}
