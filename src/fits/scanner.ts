import { InputError } from '../common/problems.js'
import { count, formatNumber } from '../common/text.js'
import { dataBytesOf, type Hdu } from './hdu.js'
import { CARD_BYTES, Header, holdsValue } from './header.js'
import { FITS_LIMITS } from './limits.js'

export const BLOCK_BYTES = 2880
/** The first bytes of every FITS file. */
export const FITS_START = 'SIMPLE  ='
/**
 * Some IDL programs write text after END. Like astropy, this accepts such text unless it makes END part of a longer
 * key.
 */
const END_CARD = /^END(?![\w-])/
export const NOT_FITS = 'is not FITS: it does not start with the SIMPLE card. Check the step that wrote it.'

/** Receives every byte of the file from the scanner, in order. */
export interface FitsVisitor {
  /** Each card of each header, up to and including END. */
  card: (text: string) => void
  /** The end of each header, with the number of blanks that fill its last block. */
  padding: (blanks: number) => void
  /** All other bytes. They are valid only during the call. */
  data: (bytes: Buffer) => void
}

/** What a scan found. The messages lack a subject, because the caller puts the file's name before them. */
export interface FitsScan {
  hdus: Hdu[]
  error?: string
  warning?: string
}

/** Reads a FITS file in chunks of any size, separates its headers from its data, and checks its sizes. */
export class FitsScanner {
  private readonly block = Buffer.allocUnsafe(BLOCK_BYTES)
  private filled = 0
  private position = 0
  /** The cards so far, while a header is being read. */
  private cards?: string[]
  /** The last HDU whose header is complete, even if a limit prevents it from being kept in `hdus`. */
  private last?: Hdu
  /**
   * The offset at which the next header should start. It is Infinity once the rest of the file cannot be read as HDUs.
   */
  private nextHeader = 0
  private keptBytes = 0
  private readonly hdus: Hdu[] = []
  private error?: string
  private limitWarning?: string

  constructor(private readonly visitor?: FitsVisitor) {}

  push(chunk: Buffer): void {
    for (let offset = 0; offset < chunk.length;) {
      const isData = this.position < this.nextHeader
      const wanted = isData ? this.nextHeader - this.position : BLOCK_BYTES - this.filled
      const bytes = chunk.subarray(offset, Math.min(chunk.length, offset + wanted))
      offset += bytes.length
      this.position += bytes.length
      if (isData) this.visitor?.data(bytes)
      else this.filled += bytes.copy(this.block, this.filled)
      if (this.filled === BLOCK_BYTES) this.readBlock()
    }
  }

  end(): FitsScan {
    if (this.filled > 0) this.readBlock()
    const error = this.error ?? this.findTruncation()
    if (error) return { hdus: this.hdus, error }
    const warning = [this.findIrregularEnd(), this.limitWarning].filter(Boolean).join(' It also ')
    return warning ? { hdus: this.hdus, warning } : { hdus: this.hdus }
  }

  /** The minimum size of the file, according to the headers read so far. */
  get announcedBytes(): number {
    return this.last ? this.last.dataStart + this.last.dataBytes : 0
  }

  private get index(): number {
    return this.last ? this.last.index + 1 : 0
  }

  /** Reads a block where a header is expected. The last block of a file may be short. */
  private readBlock(): void {
    const text = this.block.toString('latin1', 0, this.filled)
    this.filled = 0
    const start = this.last ? 'XTENSION' : FITS_START
    if (!this.cards && !start.startsWith(text.slice(0, start.length))) {
      this.nextHeader = Infinity
      this.visitor?.data(this.block.subarray(0, text.length))
      return
    }
    const cards = (this.cards ??= [])
    for (let offset = 0; offset < text.length; offset += CARD_BYTES) {
      const card = text.slice(offset, offset + CARD_BYTES)
      this.visitor?.card(card)
      if (END_CARD.test(card)) {
        const rest = offset + CARD_BYTES
        const isBlank = text.slice(rest).replaceAll(' ', '') === ''
        this.visitor?.padding(isBlank ? text.slice(rest).length : 0)
        if (!isBlank) this.visitor?.data(this.block.subarray(rest, text.length))
        return this.finishHeader(cards.join(''))
      }
      if (!holdsValue(card)) continue
      if (cards.length < FITS_LIMITS.headerCards) cards.push(card)
      else this.warnOfLimit(`has more than ${count(cards.length, 'card')} in HDU ${this.index}`)
    }
  }

  private finishHeader(cards: string): void {
    this.cards = undefined
    try {
      const dataBytes = dataBytesOf(new Header(cards), this.index)
      this.last = { index: this.index, cards, dataStart: inWholeBlocks(this.position), dataBytes }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      this.error = error.message
      this.nextHeader = Infinity
      return
    }
    this.nextHeader = endOf(this.last)
    this.keptBytes += cards.length
    if (this.hdus.length < FITS_LIMITS.hdus && this.keptBytes <= FITS_LIMITS.headerBytes) this.hdus.push(this.last)
    else this.warnOfLimit(`has too many headers to keep, from HDU ${this.hdus.length} on`)
  }

  private warnOfLimit(cause: string): void {
    this.limitWarning ??= `${cause}. The rest cannot be used for fields or pictures.`
  }

  private findTruncation(): string | undefined {
    if (this.cards) return `is cut short: the header of HDU ${this.index} has no END card. Write it again.`
    if (!this.last) return NOT_FITS
    const { index, dataStart, dataBytes } = this.last
    const present = Math.max(0, this.position - dataStart)
    if (present >= dataBytes) return undefined
    return `is cut short: HDU ${index} needs ${count(dataBytes, 'byte')} of data, and has ${formatNumber(present)}. Write it again.`
  }

  private findIrregularEnd(): string | undefined {
    const extra = this.last ? this.position - endOf(this.last) : 0
    if (extra > 0) return `has ${count(extra, 'byte')} after its last HDU. Check that it opens.`
    if (extra < 0) return `lacks the padding that fills its last block of ${BLOCK_BYTES} bytes. Check that it opens.`
    return undefined
  }
}

export function inWholeBlocks(bytes: number): number {
  return Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES
}

function endOf({ dataStart, dataBytes }: Hdu): number {
  return dataStart + inWholeBlocks(dataBytes)
}
