import { InputError } from '../common/problems.js'
import { quote } from '../common/text.js'
import { Header } from './header.js'

const BITPIX = [8, 16, 32, 64, -32, -64]
const MAX_AXES = 999

/** A header and the location of its data. A run keeps thousands of HDUs in memory, so the header stays unparsed. */
export interface Hdu {
  /** The primary HDU is 0. */
  index: number
  /** The cards that hold values, 80 characters each. */
  cards: string
  /** The offset of the data in the file, after decompression if the file is gzipped. */
  dataStart: number
  /** The size of the data, with the heap and without padding. */
  dataBytes: number
}

/** If the file's `hdus` are given, the header inherits any cards that it lacks from the primary header. */
export function headerOf(hdu: Hdu, hdus: readonly Hdu[] = []): Header {
  const primary = hdu.index > 0 ? hdus[0] : undefined
  return new Header(hdu.cards, primary && new Header(primary.cards))
}

/** The length of each axis, NAXIS1 first. A tile-compressed image has its real lengths under ZNAXIS. */
export function axesOf(header: Header): number[] {
  const key = header.isTrue('ZIMAGE') ? 'ZNAXIS' : 'NAXIS'
  const length = Math.min(header.number(key) ?? 0, MAX_AXES)
  return Array.from({ length }, (_, axis) => header.number(`${key}${axis + 1}`) ?? 0)
}

/** The size of the data that a header declares. Throws if the size cards are missing or invalid. */
export function dataBytesOf(header: Header, index: number): number {
  const impossible = (key: string): InputError => {
    const value = header.value(key)
    const cause = value ? `an impossible ${key}, ${quote(value.text)}` : `no ${key}`
    return new InputError(`is damaged: HDU ${index} has ${cause}. Write it again.`)
  }
  const size = (key: string, max = Number.MAX_SAFE_INTEGER): number => {
    const value = header.number(key) ?? NaN
    if (!Number.isInteger(value) || value < 0 || value > max) throw impossible(key)
    return value
  }
  const bitpix = header.number('BITPIX') ?? 0
  if (!BITPIX.includes(bitpix)) throw impossible('BITPIX')
  const axes = Array.from({ length: size('NAXIS', MAX_AXES) }, (_, axis) => size(`NAXIS${axis + 1}`))
  if (axes.length === 0) return 0

  // Random groups are marked by a first axis of length 0, which does not count towards their size.
  const isGroups = index === 0 && axes[0] === 0 && header.isTrue('GROUPS')
  if (isGroups) axes.shift()
  const values = axes.length === 0 || axes.includes(0) ? 0 : axes.reduce((product, length) => product * length)
  const optionalSize = (key: string, fallback: number): number =>
    (index > 0 || isGroups) && header.has(key) ? size(key) : fallback
  const bytes = (Math.abs(bitpix) / 8) * optionalSize('GCOUNT', 1) * (optionalSize('PCOUNT', 0) + values)
  if (Number.isSafeInteger(bytes)) return bytes
  throw new InputError(`is damaged: HDU ${index} announces more data than a file can hold. Write it again.`)
}
