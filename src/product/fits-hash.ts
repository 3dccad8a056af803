import { createHash } from 'node:crypto'
import { FitsScanner } from '../fits/scanner.js'

/** FITS writers set these anew each time, even for the same data. */
const VOLATILE_CARD = /^(DATE|CHECKSUM|DATASUM) *=/

/** Hashes a FITS file so that writing the same data again gives the same hash. */
export class FitsHash {
  private readonly hash = createHash('sha256')
  private readonly scanner = new FitsScanner({
    card: text => VOLATILE_CARD.test(text) || this.hash.update(text, 'latin1'),
    data: bytes => this.hash.update(bytes)
  })

  update(chunk: Buffer): void {
    this.scanner.push(chunk)
  }

  digest(): string {
    this.scanner.end()
    return this.hash.digest('hex')
  }
}
