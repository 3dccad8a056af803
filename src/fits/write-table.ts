import { InputError } from '../common/problems.js'
import { formatBytes, quote } from '../common/text.js'
import { MAX_COLUMNS } from './kind.js'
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

/** Strings are padded to the longest in their column, so a table can be far larger as FITS than in its notebook. */
const MAX_BYTES = 1024 ** 3
const DESCRIPTOR_BYTES = 8

/** The integer types of FITS. Other unsigned types are stored as signed, with an offset in TZERO. */
const INTEGERS = [
  { letter: 'B', bytes: 1, min: 0n },
  { letter: 'I', bytes: 2, min: -(2n ** 15n) },
  { letter: 'J', bytes: 4, min: -(2n ** 31n) },
  { letter: 'K', bytes: 8, min: -(2n ** 63n) }
]

/**
 * A FITS file of one binary table. It holds no date, so the same table gives the same bytes.
 * Its errors lack a subject, because the caller puts the table's name before them.
 */
export function writeTable(columns: TableColumn[], rows: number, extraCards: string[]): Buffer {
  if (columns.length > MAX_COLUMNS) {
    throw new InputError(
      `has ${columns.length} columns, but FITS allows at most ${MAX_COLUMNS}. Join some into vector columns.`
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
  if (heapStart + heapBytes > MAX_BYTES) {
    throw new InputError(`would be over ${formatBytes(MAX_BYTES)} as FITS. Write it to a file, and publish that.`)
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
      ...extraCards
    ]),
    data
  ])
}

/** The error for a column that FITS cannot store. */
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
    // Many readers do not support CONTINUE for these cards, so each value must fit in one card.
    if (text === undefined || cardsFor('TTYPE', text)?.length === 1) continue
    throw columnError(name, `has a ${what} that is not plain ASCII of at most 68 characters`, `Change the ${what}.`)
  }
  const axes = [...(letter === 'A' ? [bytes] : []), ...shape.toReversed()]
  const repeat = axes.reduce((product, length) => product * length, 1)
  const longest = lengths?.reduce((max, length) => Math.max(max, length), 0)
  const TFORM = lengths ? `P${letter}(${longest})` : `${axes.length > 0 ? repeat : ''}${letter}`
  const TDIM = shape.length > 0 ? `(${axes.join(',')})` : undefined
  return toCards({ TTYPE: name, TFORM, TUNIT: unit, TNULL, TZERO, TDIM }, String(number))
}

function encodingOf(column: TableColumn): Encoding {
  switch (column.type) {
    case 'string':
      return textEncoding(column)
    case 'bool':
      // The standard uses a zero byte for an undefined value.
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

/**
 * A masked value is written as NaN. The bytes of NaN are written explicitly, because processors differ in the bit
 * pattern that they produce.
 */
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

/** A masked value is written as an empty string. */
function textEncoding({ name, values, lengths }: TableColumn): Encoding {
  if (lengths) {
    throw columnError(name, 'holds lists of strings, and the lists differ in length', 'Join each list into one string.')
  }
  const texts = values as (string | null)[]
  const invalid = texts.find(text => text !== null && !isFitsText(text))
  if (invalid) {
    throw columnError(
      name,
      `holds ${quote(JSON.stringify(invalid).slice(1, -1))}`,
      'Keep its texts to plain ASCII on one line.'
    )
  }
  const bytes = texts.reduce((max, text) => Math.max(max, text?.length ?? 0), 1)
  return { letter: 'A', bytes, write: (to, at, value) => to.write((value ?? '') as string, at, 'latin1') }
}

function integerEncoding({ name, type, values, lengths }: TableColumn): Encoding {
  const [, unsigned, bits] = /^(u?)int(8|16|32|64)$/.exec(type) ?? []
  if (!bits) throw columnError(name, `is of type ${type}`, 'Convert it to float64, to integers or to text.')
  const wideEnough = INTEGERS.filter(({ bytes }) => bytes * 8 >= Number(bits))
  const [own] = wideEnough
  const isMasked = values.includes(null)
  if (own && unsigned && !isMasked && !lengths) return storedAs(own, { TZERO: -own.min || undefined })

  // Readers disagree on how TZERO applies to TNULL and to the heap, so a wider type is used instead of TZERO.
  const taken = new Set(values)
  for (const integer of wideEnough.filter(({ min }) => unsigned || min < 0n)) {
    const max = integer.min + 2n ** BigInt(integer.bytes * 8) - 1n
    if (values.some(value => value !== null && (value as bigint) > max)) continue
    let free = integer.min
    while (isMasked && taken.has(free)) free++
    if (free <= max) return storedAs(integer, { TNULL: isMasked ? free : undefined })
  }
  throw columnError(
    name,
    'has masked values or lists, together with integers of 2^63 or more',
    'Convert the column to text.'
  )
}

function storedAs({ letter, bytes }: (typeof INTEGERS)[number], cards: Pick<Encoding, 'TZERO' | 'TNULL'>): Encoding {
  const write: Encoding['write'] = (buffer, offset, value) => {
    const stored = ((value ?? cards.TNULL) as bigint) - (cards.TZERO ?? 0n)
    if (bytes === 8) buffer.writeBigInt64BE(stored, offset)
    else buffer.writeUIntBE(Number(BigInt.asUintN(bytes * 8, stored)), offset, bytes)
  }
  return { letter, bytes, write, ...cards }
}
