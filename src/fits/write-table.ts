import { InputError } from '../common/problems.js'
import { formatBytes, quote } from '../common/text.js'
import { MOST_COLUMNS } from './kind.js'
import { inWholeBlocks } from './scanner.js'
import { cardsFor, headerBytes, isFitsText } from './write-header.js'

/** Null is a masked value. */
export type TableValue = bigint | number | boolean | string | [real: number, imaginary: number] | null

export interface TableColumn {
  name: string
  unit?: string
  /** As numpy names it: int16, uint64, float32, complex128, bool or string. */
  type: string
  /** The shape of each cell, as numpy gives it. It is empty for a single value. */
  shape: number[]
  /** For cells that differ in length, the length of each. */
  lengths?: number[]
  /** The values of all cells, one after another. */
  values: TableValue[]
}

/** How a column's values are stored. */
interface Encoding {
  /** The letter of TFORM. */
  letter: string
  bytes: number
  write: (buffer: Buffer, offset: number, value: TableValue) => void
  TZERO?: bigint
  TNULL?: bigint
}

/** Texts are padded to the longest, so a table can grow far beyond the notebook that holds it. */
const MOST_BYTES = 1024 ** 3
const DESCRIPTOR_BYTES = 8

/** FITS has these integers. It stores other unsigned ones as signed, with an offset in TZERO. */
const INTEGERS = [
  { letter: 'B', bytes: 1, least: 0n },
  { letter: 'I', bytes: 2, least: -(2n ** 15n) },
  { letter: 'J', bytes: 4, least: -(2n ** 31n) },
  { letter: 'K', bytes: 8, least: -(2n ** 63n) }
]

/**
 * A FITS file of one binary table. It holds no date, so the same table gives the same bytes.
 * Its errors lack a subject, because the caller puts the table's name before them.
 */
export function writeTable(columns: TableColumn[], rows: number, furtherCards: string[]): Buffer {
  if (columns.length > MOST_COLUMNS) {
    throw new InputError(
      `has ${columns.length} columns, and FITS holds ${MOST_COLUMNS}. Join some into vector columns.`
    )
  }
  const fields = columns.map(column => {
    const encoding = encodingOf(column)
    const width = column.lengths ? DESCRIPTOR_BYTES : valuesPerCell(column) * encoding.bytes
    return { column, encoding, width, heapBytes: column.lengths ? column.values.length * encoding.bytes : 0 }
  })
  const rowBytes = fields.reduce((sum, { width }) => sum + width, 0)
  const heapBytes = fields.reduce((sum, field) => sum + field.heapBytes, 0)
  const heapStart = rows * rowBytes
  if (heapStart + heapBytes > MOST_BYTES) {
    throw new InputError(`would be over ${formatBytes(MOST_BYTES)} as FITS. Write it to a file, and publish that.`)
  }

  const data = Buffer.alloc(inWholeBlocks(heapStart + heapBytes))
  let [fieldStart, heapUsed] = [0, 0]
  for (const { column, encoding, width } of fields) {
    let next = 0
    for (let row = 0; row < rows; row++) {
      const length = column.lengths?.[row] ?? valuesPerCell(column)
      let offset = row * rowBytes + fieldStart
      if (column.lengths) {
        // The row holds only the cell's length and its place in the heap, which follows the rows.
        data.writeInt32BE(length, offset)
        data.writeInt32BE(heapUsed, offset + 4)
        offset = heapStart + heapUsed
        heapUsed += length * encoding.bytes
      }
      for (let index = 0; index < length; index++) {
        encoding.write(data, offset + index * encoding.bytes, column.values[next++] ?? null)
      }
    }
    fieldStart += width
  }

  const sizes = { BITPIX: 8, NAXIS: 2, NAXIS1: rowBytes, NAXIS2: rows, PCOUNT: heapBytes, GCOUNT: 1 }
  return Buffer.concat([
    headerBytes(toCards({ SIMPLE: true, BITPIX: 8, NAXIS: 0, EXTEND: true })),
    headerBytes([
      ...toCards({ XTENSION: 'BINTABLE', ...sizes, TFIELDS: columns.length }),
      ...fields.flatMap(({ column, encoding }, index) => columnCards(column, encoding, index + 1)),
      ...furtherCards
    ]),
    data
  ])
}

/** The error for what FITS cannot hold. */
export function columnError(name: string, cause: string, fix: string): InputError {
  return new InputError(`cannot be written as FITS: its column ${quote(name)} ${cause}. ${fix}`)
}

function toCards(values: Record<string, string | boolean | number | bigint | undefined>, suffix = ''): string[] {
  return Object.entries(values).flatMap(([key, value]) =>
    value === undefined ? [] : (cardsFor(key + suffix, value) ?? [])
  )
}

function valuesPerCell({ shape }: TableColumn): number {
  return shape.reduce((product, length) => product * length, 1)
}

function columnCards(column: TableColumn, { letter, bytes, TZERO, TNULL }: Encoding, number: number): string[] {
  const { name, unit, shape, lengths } = column
  for (const [what, text] of Object.entries({ name, unit })) {
    // Many readers do not follow these cards into a CONTINUE card.
    if (text === undefined || cardsFor('TTYPE', text)?.length === 1) continue
    throw columnError(name, `has a ${what} that is not plain ASCII of at most 68 characters`, 'Give it another.')
  }
  const axes = [...(letter === 'A' ? [bytes] : []), ...shape.toReversed()]
  const repeat = axes.reduce((product, length) => product * length, 1)
  const longest = lengths?.reduce((most, length) => Math.max(most, length), 0)
  const TFORM = lengths ? `P${letter}(${longest})` : `${axes.length > 0 ? repeat : ''}${letter}`
  const TDIM = shape.length > 0 ? `(${axes.join(',')})` : undefined
  return toCards({ TTYPE: name, TFORM, TUNIT: unit, TNULL, TZERO, TDIM }, String(number))
}

function encodingOf(column: TableColumn): Encoding {
  switch (column.type) {
    case 'string':
      return textEncoding(column)
    case 'bool':
      // The standard leaves a zero byte for "neither".
      return { letter: 'L', bytes: 1, write: (to, at, value) => to.write(value === null ? '' : value ? 'T' : 'F', at) }
    case 'float16':
    case 'float32':
      return floatEncoding('E', 4, 1)
    case 'float64':
      return floatEncoding('D', 8, 1)
    case 'complex64':
      return floatEncoding('C', 4, 2)
    case 'complex128':
      return floatEncoding('M', 8, 2)
    default:
      return integerEncoding(column)
  }
}

/** NaN stands for a masked value. Its bytes are written out, since processors differ in the NaN that they make. */
function floatEncoding(letter: string, size: 4 | 8, parts: 1 | 2): Encoding {
  const write: Encoding['write'] = (buffer, offset, value) => {
    for (let part = 0; part < parts; part++) {
      const number = ((Array.isArray(value) ? value[part] : value) ?? NaN) as number
      const at = offset + part * size
      if (Number.isNaN(number)) buffer.writeUInt16BE(size === 4 ? 0x7fc0 : 0x7ff8, at)
      else if (size === 4) buffer.writeFloatBE(number, at)
      else buffer.writeDoubleBE(number, at)
    }
  }
  return { letter, bytes: size * parts, write }
}

/** An empty text stands for a masked one. */
function textEncoding({ name, values, lengths }: TableColumn): Encoding {
  if (lengths) throw columnError(name, 'holds lists of texts that differ in length', 'Join each into one text.')
  const texts = values as (string | null)[]
  const foreign = texts.find(text => text !== null && !isFitsText(text))
  if (foreign) {
    throw columnError(
      name,
      `holds ${quote(JSON.stringify(foreign).slice(1, -1))}`,
      'Keep its texts to plain ASCII on one line.'
    )
  }
  const bytes = texts.reduce((most, text) => Math.max(most, text?.length ?? 0), 1)
  return { letter: 'A', bytes, write: (to, at, value) => to.write((value ?? '') as string, at, 'latin1') }
}

function integerEncoding({ name, type, values, lengths }: TableColumn): Encoding {
  const [, unsigned, bits] = /^(u?)int(8|16|32|64)$/.exec(type) ?? []
  if (!bits) throw columnError(name, `is of type ${type}`, 'Convert it to float64, to integers or to text.')
  const wideEnough = INTEGERS.filter(({ bytes }) => bytes * 8 >= Number(bits))
  const [own] = wideEnough
  const isMasked = values.includes(null)
  if (own && unsigned && !isMasked && !lengths) return storedAs(own, { TZERO: -own.least || undefined })

  // Readers disagree on how TZERO applies to TNULL and to the heap, so here the type is widened instead.
  const taken = new Set(values)
  for (const integer of wideEnough.filter(({ least }) => unsigned || least < 0n)) {
    const most = integer.least + 2n ** BigInt(integer.bytes * 8) - 1n
    if (values.some(value => value !== null && (value as bigint) > most)) continue
    let free = integer.least
    while (isMasked && taken.has(free)) free++
    if (free <= most) return storedAs(integer, { TNULL: isMasked ? free : undefined })
  }
  throw columnError(name, 'has masked values or lists, together with integers of 2^63 or more', 'Make it text.')
}

function storedAs({ letter, bytes }: (typeof INTEGERS)[number], cards: Pick<Encoding, 'TZERO' | 'TNULL'>): Encoding {
  const write: Encoding['write'] = (buffer, offset, value) => {
    const stored = ((value ?? cards.TNULL) as bigint) - (cards.TZERO ?? 0n)
    if (bytes === 8) buffer.writeBigInt64BE(stored, offset)
    else buffer.writeUIntBE(Number(BigInt.asUintN(bytes * 8, stored)), offset, bytes)
  }
  return { letter, bytes, write, ...cards }
}
