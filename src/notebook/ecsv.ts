import { parseJson } from '../common/json.js'
import { quote } from '../common/text.js'
import { columnError, type TableColumn, type TableValue, writeTable } from '../fits/write-table.js'
import { type ColumnDeclaration, damagedTableError, readEcsvHeader } from './ecsv-header.js'

const FLOAT = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|nan|inf(?:inity)?`
const REAL = new RegExp(`^[+-]?(?:${FLOAT})$`, 'i')
const COMPLEX = new RegExp(String.raw`^\(?(?:([+-]?(?:${FLOAT}))(?=[+-]))?([+-]?(?:${FLOAT}))j\)?$`, 'i')
/** Matches one string or other value in a JSON list. JSON.parse would round 64-bit integers, and reject NaN. */
const JSON_VALUE = /"[^"\\]*(?:\\.[^"\\]*)*"|[^\s,[\]]+/g
/** The units that FITS spells differently from astropy. */
const FITS_UNITS = new Map(Object.entries({ ct: 'count', micron: 'um', deg_C: 'Celsius', '%': '10**-2' }))
/** The units of the FITS standard: first those that take a prefix, and then those that do not. */
const STANDARD_UNIT = new RegExp(
  '^((da|[yzafpnumcdhkMGTPEZY])?([mgsKAJWVNCSFTHaRG]|rad|sr|mol|cd|Hz|Pa|Ohm|Wb|lm|lx|yr|eV|pc|Jy|mag|bit|byte|barn)|' +
    '[hduD]|deg|arcmin|arcsec|mas|min|Ry|solMass|solLum|solRad|AU|lyr|ct|photon|ph|pixel|pix|Sun|chan|bin|voxel|adu|' +
    'beam|erg|Angstrom)$'
)

/**
 * Converts ECSV, the text form of an astropy table, to a FITS file. Error messages have no subject: the caller puts the
 * table's name before them.
 */
export function ecsvToFits(text: string): Buffer {
  if (!text.startsWith('# %ECSV ')) throw damagedTableError('it is not ECSV')
  // A row may start with # too, but the line of column names never does.
  const end = text.search(/\n(?!#)/) + 1 || text.length
  const { columns, delimiter, cards } = readEcsvHeader(text.slice(0, end).replace(/^.*\n/, '').replace(/^# ?/gm, ''))
  if (delimiter !== ' ' && delimiter !== ',') throw damagedTableError(`it has the delimiter ${quote(delimiter)}`)

  const rows = readRows(text.slice(end), delimiter).slice(1)
  const uneven = rows.findIndex(row => row.length !== columns.length)
  if (uneven >= 0) throw damagedTableError(`row ${uneven + 1} does not have ${columns.length} values`)
  const cellsOf = (index: number): string[] => rows.map(row => row[index] ?? '')
  return writeTable(
    columns.map((declaration, index) => readColumn(declaration, cellsOf(index))),
    rows.length,
    cards
  )
}

function readRows(text: string, delimiter: string): string[][] {
  const field = new RegExp(`(?:"([^"]*(?:""[^"]*)*)"|([^"\\r\\n${delimiter}]*))(${delimiter}|\\r?\\n|$)`, 'y')
  const rows: string[][] = []
  let row: string[] = []
  while (field.lastIndex < text.length) {
    const [, quoted, bare = '', after] = field.exec(text) ?? []
    if (after === undefined) throw damagedTableError(`row ${rows.length} has a stray quote`)
    const isBlankLine = row.length === 0 && quoted === undefined && bare === '' && after !== delimiter
    if (isBlankLine) continue
    row.push(quoted?.replaceAll('""', '"') ?? bare)
    if (after === delimiter) continue
    rows.push(row)
    row = []
  }
  return row.length > 0 ? [...rows, row] : rows
}

/** An empty cell is masked. A subtype such as float64[2,3] means that each cell is a JSON list. */
function readColumn(declaration: ColumnDeclaration, cells: string[]): TableColumn {
  const { name, datatype, subtype } = declaration
  const common = { name, unit: unitCardOf(declaration) }
  if (subtype === 'json') {
    return { ...common, type: 'string', shape: [], values: cells.map(cell => readObject(name, cell)) }
  }
  const [, type = subtype ?? datatype, axes] = /^(\w+)\[([\w, ]+)\]$/.exec(subtype ?? '') ?? []
  const read = (text: string): TableValue => {
    const value = readValue(type, text)
    if (value === undefined) {
      throw damagedTableError(`its column ${quote(name)} holds ${quote(text)}, which is not a valid ${type}`)
    }
    return value
  }
  if (axes === undefined) {
    return { ...common, type, shape: [], values: cells.map(cell => (cell === '' ? null : read(cell))) }
  }

  const lists = cells.map(cell =>
    (cell.match(JSON_VALUE) ?? []).map(text => {
      if (text === 'null') return null
      const unquoted = text.startsWith('"') ? parseJson(text) : undefined
      return read(typeof unquoted === 'string' ? unquoted : text)
    })
  )
  const values = lists.flat(1)
  if (axes === 'null') return { ...common, type, shape: [], lengths: lists.map(({ length }) => length), values }
  const shape = axes.split(',').map(Number)
  const size = shape.reduce((product, length) => product * length)
  if (Number.isNaN(size)) {
    throw columnError(name, 'holds arrays that have several axes and differ in size', 'Pad them to the same size.')
  }
  if (lists.some(({ length }) => length !== size)) {
    throw damagedTableError(`its column ${quote(name)} has a cell of the wrong size`)
  }
  return { ...common, type, shape, values }
}

/**
 * The TUNIT of a column. When astropy restores a Quantity, TUNIT overrides the unit in the COMMENT cards. So a Quantity
 * gets no TUNIT if FITS cannot express its unit, or if it is logarithmic: a Magnitude rejects even the plain unit mag.
 */
function unitCardOf({ unit, quantityClass }: ColumnDeclaration): string | undefined {
  if (!unit || quantityClass?.startsWith('astropy.units.function.')) return undefined
  return toFitsUnit(unit) ?? (quantityClass ? undefined : unit)
}

/** A column of Python objects is usually a column of strings from pandas. */
function readObject(name: string, cell: string): string | null {
  const value = cell === '' ? null : parseJson(cell)
  if (typeof value === 'string' || value === null) return value
  throw columnError(name, `holds Python objects, such as ${quote(cell)}`, 'Convert it to numbers or to text.')
}

/**
 * Undefined if the text is not a valid value of the type. A value of a type that FITS lacks is returned as text, and
 * the FITS writer then rejects the column.
 */
function readValue(type: string, text: string): TableValue | undefined {
  const [, unsigned, bits] = /^(u?)int(\d\d?)$/.exec(type) ?? []
  if (bits) {
    const value = /^[+-]?\d+$/.test(text) ? BigInt(text) : undefined
    const fits =
      value !== undefined && (unsigned ? BigInt.asUintN(+bits, value) : BigInt.asIntN(+bits, value)) === value
    return fits ? value : undefined
  }
  if (type === 'bool') return /^(true|false)$/i.test(text) ? /^t/i.test(text) : undefined
  if (type.startsWith('complex')) {
    const [, real = '0', imaginary] = COMPLEX.exec(text) ?? []
    return imaginary === undefined ? undefined : [toNumber(real), toNumber(imaginary)]
  }
  if (!type.startsWith('float')) return text
  if (!REAL.test(text)) return undefined
  return type === 'float16' ? toHalfPrecision(toNumber(text)) : toNumber(text)
}

function toNumber(text: string): number {
  return Number(text.replace(/inf(inity)?/i, 'Infinity'))
}

/** numpy prints the fewest digits that identify a float16, so "0.1" stands for 0.0999755859375. */
function toHalfPrecision(value: number): number {
  if (!Number.isFinite(value) || value === 0) return value
  const step = 2 ** (Math.max(Math.floor(Math.log2(Math.abs(value))), -14) - 10)
  const steps = Math.abs(value) / step
  // Ties are rounded to even.
  const rounded = steps % 1 === 0.5 ? 2 * Math.round(steps / 2) : Math.round(steps)
  return Math.sign(value) * rounded * step
}

/** `1e-12 erg / (s cm2)` is `10**-12 erg s-1 cm-2` in FITS. Undefined for a unit that FITS lacks, such as mag(AB). */
function toFitsUnit(unit: string): string | undefined {
  const [above = '', below = ''] = unit.split(' / ')
  const factors = [
    ...above.split(' ').map(text => toFitsFactor(text, '')),
    ...(below ? below.replace(/^\((.*)\)$/, '$1').split(' ') : []).map(text => toFitsFactor(text, '-'))
  ]
  return factors.includes(undefined) ? undefined : factors.filter(Boolean).join(' ')
}

/**
 * Converts one factor of a unit, such as cm2. `sign` is '-' for a factor of the denominator. Undefined if FITS cannot
 * express the factor.
 */
function toFitsFactor(text: string, sign: '' | '-'): string | undefined {
  if (/^[\d.]+(e[+-]?\d+)?$/.test(text)) {
    const [digits, power] = Number(text).toExponential().split('e').map(Number)
    if (digits !== 1 || sign) return undefined
    return power === 0 ? '' : `10**${power}`
  }
  const [, name, power = '', fraction] = /^([a-z_]+|%$)(?:(\d+)|\(([\d/.]+)\))?$/i.exec(text) ?? []
  if (name === undefined) return undefined
  const unit = FITS_UNITS.get(name) ?? STANDARD_UNIT.exec(name)?.[0]
  if (unit === undefined) return undefined
  if (fraction) return `${unit}(${sign}${fraction})`
  return sign ? `${unit}-${power || 1}` : unit + power
}
