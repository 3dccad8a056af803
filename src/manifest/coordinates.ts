import { InputError } from '../common/problems.js'
import { quote } from '../common/text.js'
import { asciiMinus, assertFinite, isDecimal, readDecimal } from './numbers.js'

const PART = String.raw`(\d{1,3}(?:\.\d+)?)`
const SEXAGESIMAL = new RegExp(
  String.raw`^([+-]?) ?${PART} ?([hd°º: ]) ?(?:${PART}(?: ?[m'′’: ] ?(?:${PART} ?(?:[s"″”]|'')?)?)?)?$`,
  'i'
)

/**
 * Reads decimal degrees or a sexagesimal angle, and returns decimal degrees. A sexagesimal angle is in hours, unless it
 * is marked as degrees.
 */
export function readRightAscension(written: string): string {
  const degrees = readAngle(written, 'hours', '83.633 or 05h34m31.9s')
  if (Number(degrees) >= 0 && Number(degrees) <= 360) return degrees
  throw new InputError(
    `${quote(written)} is out of range. Write 0 to 360 degrees, or 00:00:00 to 24:00:00 in hours; ` +
      'sexagesimal degrees look like 83d37m58s.'
  )
}

/** Reads decimal or sexagesimal degrees, and returns decimal degrees. */
export function readDeclination(written: string): string {
  if (/h/i.test(written)) throw new InputError(`${quote(written)} is in hours. Write degrees; are RA and DEC swapped?`)
  const degrees = readAngle(written, 'degrees', '22.017 or +22:01:02')
  if (Math.abs(Number(degrees)) <= 90) return degrees
  throw new InputError(`${quote(written)} is out of range. Write -90 to 90 degrees; are RA and DEC swapped?`)
}

function readAngle(written: string, defaultUnit: 'hours' | 'degrees', examples: string): string {
  const text = asciiMinus(written).replace(/\s+/g, ' ')
  assertFinite(text)
  const decimal = text.replace(/ ?(°|deg|degrees)$/i, '')
  if (isDecimal(decimal)) return readDecimal(decimal)

  const [, sign, whole, mark = '', minutes, seconds] = SEXAGESIMAL.exec(text) ?? []
  const parts = [whole, minutes, seconds].filter(part => part !== undefined)
  if (parts.length === 0 || parts.slice(0, -1).some(part => part.includes('.'))) {
    throw new InputError(`${quote(written)} is not an angle. Write it like ${examples}.`)
  }
  if (parts.slice(1).some(part => Number(part) >= 60)) {
    throw new InputError(`${quote(written)} is out of range: minutes and seconds must be below 60.`)
  }
  const inHours = /h/i.test(mark) || (defaultUnit === 'hours' && /[: ]/.test(mark))
  // The sign is applied to the sum rather than to the first part, because -00:30:00 would otherwise become positive.
  const size = parts.reduce((sum, part, index) => sum + Number(part) / 60 ** index, 0) * (inHours ? 15 : 1)
  return `${sign === '-' && size > 0 ? '-' : ''}${size.toFixed(8).replace(/\.?0+$/, '')}`
}
