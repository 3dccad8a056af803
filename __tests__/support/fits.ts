// A small FITS writer. An HDU is { cards, data }, and fitsFile() makes a file of some. A card set to undefined is left out.
import { gunzipSync } from 'node:zlib'
import { chooseHdu } from '../../src/fits/choose.js'
import { FitsHashes } from '../../src/fits/hashes.js'
import { FitsScanner } from '../../src/fits/scanner.js'
import { inMemory } from '../../src/workspace/content.js'

const TYPES = {
  L: { bitpix: 8, write: 'writeUInt8' },
  B: { bitpix: 8, write: 'writeUInt8' },
  I: { bitpix: 16, write: 'writeInt16BE' },
  J: { bitpix: 32, write: 'writeInt32BE' },
  K: { bitpix: 64, write: 'writeBigInt64BE' },
  E: { bitpix: -32, write: 'writeFloatBE' },
  D: { bitpix: -64, write: 'writeDoubleBE' }
}

const TEXT_BYTES = 20

const times = (length, make) => Array.from({ length }, (_, index) => make(index))
const pad = (bytes, fill) => Buffer.concat([bytes, Buffer.alloc((2880 - (bytes.length % 2880)) % 2880, fill)])

/** A card that is written just as given, such as raw('GAIN    = 1.5D3'). Several lines make several cards. */
export const raw = (...lines) => ({ lines })

function card([key, value]) {
  if (value === undefined) return ''
  if (value.lines) return value.lines.map(line => line.padEnd(80)).join('')
  const plain = typeof value === 'boolean' ? (value ? 'T' : 'F') : String(value).toUpperCase()
  const text = typeof value === 'string' ? `'${value.replaceAll("'", "''").padEnd(8)}'` : plain.padStart(20)
  return `${key.padEnd(8)}= ${text}`.padEnd(80)
}

function pack(type, values) {
  if (type === 'A') return Buffer.from((values[0] || '').padEnd(TEXT_BYTES), 'latin1')
  if (type === 'L') values = values.map(value => (value ? 'T' : 'F').charCodeAt(0))
  const { bitpix, write } = TYPES[type]
  const size = Math.abs(bitpix) / 8
  const bytes = Buffer.alloc(values.length * size)
  values.forEach((value, index) => bytes[write](type === 'K' ? BigInt(value) : value, index * size))
  return bytes
}

/** An HDU of cards alone. */
export const empty = (cards = {}) => ({ cards: { BITPIX: 8, NAXIS: 0, ...cards }, data: Buffer.alloc(0) })

/** A file of these HDUs. If the first is a table, an empty primary HDU is put before it. */
export function fitsFile(...hdus) {
  const all = hdus[0].cards.XTENSION ? [empty(), ...hdus] : hdus
  return Buffer.concat(
    all.flatMap(({ cards, data }, index) => {
      const sizes = Object.fromEntries(Object.entries(cards).filter(([key]) => /^(BITPIX|NAXIS\d*)$/.test(key)))
      const start = index ? { XTENSION: 'IMAGE', ...sizes, PCOUNT: 0, GCOUNT: 1 } : { SIMPLE: true, ...sizes }
      const header = Object.entries({ ...start, ...cards }).map(card)
      return [pad(Buffer.from(header.join('') + 'END'.padEnd(80), 'latin1'), ' '), pad(data, 0)]
    })
  )
}

/** `pixel` takes x and y from 0, and `type` is a letter of TFORM. */
export function image(cards = {}, { width = 40, height = 30, type = 'E', pixel = (x, y) => x + y } = {}) {
  const values = times(width * height, index => pixel(index % width, Math.floor(index / width)))
  const sizes = { BITPIX: TYPES[type].bitpix, NAXIS: 2, NAXIS1: width, NAXIS2: height }
  return { cards: { ...sizes, ...cards }, data: pack(type, values) }
}

/** Each column is an array of doubles, or { values, type, unit }. Values that are arrays make a vector column. */
export function table(columns, cards = {}) {
  const list = Object.entries(columns)
    .filter(([, column]) => column)
    .map(([name, column]) => ({ name, type: 'D', ...(Array.isArray(column) ? { values: column } : column) }))
  const cells = row => list.map(({ type, values }) => pack(type, [values[row] ?? 0].flat()))
  const rows = times(list[0].values.length, row => Buffer.concat(cells(row)))
  const sizes = { BITPIX: 8, NAXIS: 2, NAXIS1: Buffer.concat(cells(0)).length, NAXIS2: rows.length }
  const fields = list.flatMap(({ name, type, unit, values }, index) => [
    [`TTYPE${index + 1}`, name],
    [`TFORM${index + 1}`, `${type === 'A' ? TEXT_BYTES : (values[0]?.length ?? 1)}${type}`],
    [`TUNIT${index + 1}`, unit]
  ])
  return {
    cards: { XTENSION: 'BINTABLE', ...sizes, TFIELDS: list.length, ...Object.fromEntries(fields), ...cards },
    data: Buffer.concat(rows)
  }
}

export const ISGRI = { TELESCOP: 'INTEGRAL', INSTRUME: 'IBIS', DETNAM: 'ISGRI' }
export const CRAB = { OBJECT: 'Crab', RA_OBJ: 83.633, DEC_OBJ: 22.0145 }
/** From 2021-01-29T23:58:50 to 2021-01-30T05:58:50 in UTC. */
export const PERIOD = { MJDREF: 51544, TIMESYS: 'TT', TIMEUNIT: 'd', TSTART: 7700, TSTOP: 7700.25 }
export const BAND = { E_MIN: 20, E_MAX: 40 }

/** An ISGRI image of 4 by 3 degrees around the Crab. `options` are those of image(). */
export function skyImage(cards = {}, { width = 40, height = 30, ...options } = {}) {
  const wcs = {
    ...{ CTYPE1: 'RA---TAN', CRVAL1: CRAB.RA_OBJ, CRPIX1: (width + 1) / 2, CDELT1: -4 / width },
    ...{ CTYPE2: 'DEC--TAN', CRVAL2: CRAB.DEC_OBJ, CRPIX2: (height + 1) / 2, CDELT2: 4 / width }
  }
  const pixel = (x, y) => 50 * Math.exp(-((x - width / 2) ** 2 + (y - height / 2) ** 2) / 8) + ((x * 7 + y * y) % 5)
  const all = { ...ISGRI, OBJECT: 'Crab', ...PERIOD, ...BAND, BUNIT: 'count/s', ...wcs, ...cards }
  return image(all, { width, height, pixel, ...options })
}

/** An ISGRI light curve of the Crab, in 25 bins of 864 s. */
export function lightCurve(cards = {}, columns = {}) {
  const defaults = {
    TIME: { unit: 'd', values: times(25, bin => 7700.005 + bin / 100) },
    RATE: { unit: 'count/s', type: 'E', values: times(25, bin => 150 + ((bin * 7) % 11)) },
    ERROR: { unit: 'count/s', type: 'E', values: times(25, () => 2) }
  }
  const kind = { EXTNAME: 'RATE', HDUCLAS1: 'LIGHTCURVE', TIMEDEL: 0.01 }
  return table({ ...defaults, ...columns }, { ...kind, ...ISGRI, ...CRAB, ...PERIOD, ...BAND, ...cards })
}

/** An ISGRI spectrum of the Crab, in 16 channels. */
export function spectrum(cards = {}, columns = {}) {
  const defaults = {
    CHANNEL: { type: 'I', values: times(16, row => row + 1) },
    RATE: { unit: 'count/s', values: times(16, row => 64 / (row + 1)) },
    STAT_ERR: { unit: 'count/s', values: times(16, () => 0.5) }
  }
  const kind = { EXTNAME: 'SPECTRUM', HDUCLAS1: 'SPECTRUM', EXPOSURE: 1000 }
  return table({ ...defaults, ...columns }, { ...kind, ...ISGRI, ...CRAB, ...PERIOD, ...cards })
}

/** The energy bounds that suit spectrum(): from 20 keV, 10 keV to a channel. */
export function response(cards = {}, { channels = 16, start = 20, width = 10, unit = 'keV' } = {}) {
  const edges = shift => ({ type: 'E', unit, values: times(channels, row => start + (row + shift) * width) })
  return table(
    { CHANNEL: { type: 'I', values: times(channels, row => row) }, E_MIN: edges(0), E_MAX: edges(1) },
    { EXTNAME: 'EBOUNDS', HDUCLAS1: 'RESPONSE', HDUCLAS2: 'EBOUNDS', ...ISGRI, ...cards }
  )
}

/** A catalogue as MMODA writes it. Each row is a name, RA, Dec and a significance. */
export function catalogue(rows, cards = {}) {
  const column = index => rows.map(row => row[index])
  const columns = {
    src_names: { type: 'A', values: column(0) },
    ra: column(1),
    dec: column(2),
    significance: column(3)
  }
  return table(columns, { FRAME: 'fk5', ...cards })
}

export function scan(bytes, { visitor = undefined, chunkBytes = bytes.length } = {}) {
  const scanner = new FitsScanner(visitor)
  for (let start = 0; start < bytes.length; start += chunkBytes) scanner.push(bytes.subarray(start, start + chunkBytes))
  return scanner.end()
}

export function hashesOf(bytes, chunkBytes = undefined) {
  const visitor = new FitsHashes()
  scan(bytes, { visitor, chunkBytes })
  return visitor.digest()
}

/** A file, plain or gzipped, as draw() and the readers take it. */
export function sourceOf(bytes, { selector = undefined, label = 'test.fits' } = {}) {
  const isGzip = bytes[0] === 0x1f
  const { hdus, error } = scan(isGzip ? gunzipSync(bytes) : bytes)
  if (error) throw new Error(error)
  return { content: inMemory(label, bytes), isGzip, hdus, hdu: chooseHdu(hdus, selector) }
}

/** The science of a file of these HDUs. */
export const source = (...hdus) => sourceOf(fitsFile(...hdus))
