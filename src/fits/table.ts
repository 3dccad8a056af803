import { InputError } from '../common/problems.js'
import { count, formatBytes, formatNumber, quote } from '../common/text.js'
import { type FitsSource, readRecords } from './data.js'
import { headerOf } from './hdu.js'
import type { Header } from './header.js'
import { columnNames } from './kind.js'
import { FITS_LIMITS } from './limits.js'
import { decode, type Encoding, NUMBER_TYPES } from './numbers.js'

/** The sizes of the types that are not plain numbers: bits, text, complex numbers and arrays on the heap. */
const OTHER_BYTES: Record<string, number> = { X: 1 / 8, A: 1, C: 8, M: 16, P: 8, Q: 16 }
/** Text values are used only as labels, so longer values are truncated. */
const MAX_TEXT_LENGTH = 64

export interface Column {
  /** In upper case. */
  name: string
  unit?: string
  /** How many values each row has. */
  repeat: number
  /** The column's offset within a row, in bytes. */
  offset: number
  /** Set only for a column of plain numbers. */
  encoding?: Encoding
  isText: boolean
}

/** A binary table. */
export class Table {
  readonly rows: number
  readonly columns: Column[]
  private readonly rowBytes: number

  constructor(private readonly source: FitsSource) {
    const header = headerOf(source.hdu)
    const type = header.word('XTENSION')
    if (type !== 'BINTABLE' && type !== 'A3DTABLE') {
      throw new InputError(
        `has ${type === 'TABLE' ? 'an ASCII' : 'no binary'} table in HDU ${source.hdu.index}, and only binary tables are read.`
      )
    }
    this.rows = header.number('NAXIS2') ?? 0
    this.rowBytes = header.number('NAXIS1') ?? 0
    this.columns = this.layOut(header)
  }

  /** The first of these columns that the table has. */
  find(...names: string[]): Column | undefined {
    return names.flatMap(name => this.columns.find(column => column.name === name) ?? [])[0]
  }

  /**
   * Reads columns in one pass. For a vector column, only the first element of each row is read. A column that is
   * undefined is also undefined in the result.
   */
  async read<Columns extends Record<string, Column | undefined>>(columns: Columns): Promise<Values<Columns>> {
    this.assertReadable()
    const wanted = Object.entries(columns).flatMap(([key, column]) => {
      if (!column) return []
      if (column.encoding && column.repeat > 0) {
        return { key, offset: column.offset, encoding: column.encoding, values: new Float64Array(this.rows) }
      }
      throw new InputError(`has no plain numbers in the column ${column.name} of HDU ${this.source.hdu.index}.`)
    })
    let row = 0
    for await (const view of readRecords(this.source, this.rowBytes, this.rows)) {
      const end = row + view.byteLength / this.rowBytes
      for (const { offset, encoding, values } of wanted) {
        decode(encoding, view, offset, this.rowBytes, values.subarray(row, end))
      }
      row = end
    }
    return Object.fromEntries(wanted.map(({ key, values }) => [key, values])) as Values<Columns>
  }

  /** Reads a column of text, without the blanks that pad it. */
  async readText({ offset, repeat }: Column): Promise<string[]> {
    this.assertReadable()
    const length = Math.min(repeat, MAX_TEXT_LENGTH)
    const texts: string[] = []
    for await (const view of readRecords(this.source, this.rowBytes, this.rows)) {
      const bytes = Buffer.from(view.buffer, view.byteOffset, view.byteLength)
      for (let start = offset; start < bytes.length; start += this.rowBytes) {
        const text = bytes.toString('latin1', start, start + length)
        texts.push(text.replace(/\0.*/s, '').trim())
      }
    }
    return texts
  }

  private assertReadable(): void {
    const place = `in HDU ${this.source.hdu.index}`
    if (this.rows < 1) throw new InputError(`has no rows ${place}.`)
    if (this.rows > FITS_LIMITS.rows) {
      throw new InputError(
        `has ${count(this.rows, 'row')} ${place}, and at most ${formatNumber(FITS_LIMITS.rows)} are drawn.`
      )
    }
    if (this.rowBytes > FITS_LIMITS.rowBytes) {
      throw new InputError(`has rows of more than ${formatBytes(FITS_LIMITS.rowBytes)} ${place}, too long to draw.`)
    }
  }

  private layOut(header: Header): Column[] {
    const damaged = (cause: string): InputError => new InputError(`is damaged: HDU ${this.source.hdu.index} ${cause}.`)
    let end = 0
    const columns = columnNames(header).map((name, index): Column => {
      const number = index + 1
      const form = header.word(`TFORM${number}`)
      const [, digits, letter = ''] = /^(\d*)([A-Z])/.exec(form) ?? []
      const type = NUMBER_TYPES[letter]
      const bytes = type?.bytes ?? OTHER_BYTES[letter]
      if (!bytes) throw damaged(`has an unknown TFORM${number}, ${quote(form)}`)
      const [repeat, offset] = [digits ? Number(digits) : 1, end]
      end += Math.ceil(repeat * bytes)
      const encoding = type && {
        type,
        scale: header.number(`TSCAL${number}`) ?? 1,
        zero: header.number(`TZERO${number}`) ?? 0,
        blank: header.number(`TNULL${number}`)
      }
      return { name, unit: header.text(`TUNIT${number}`), repeat, offset, encoding, isText: letter === 'A' }
    })
    if (end > this.rowBytes) throw damaged('has columns that are wider than its rows')
    return columns
  }
}

export type Values<Columns> = {
  [Key in keyof Columns]: Columns[Key] extends Column ? Float64Array : Float64Array | undefined
}
