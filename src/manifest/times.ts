import { mjdToUtc, formatTime } from '../common/mjd.js'
import { InputError } from '../common/problems.js'
import { quote } from '../common/text.js'
import { asciiMinus, assertFinite, isDecimal } from './numbers.js'

interface Time {
  /** As in 2021-01-28T03:44:43. Strings in this format sort chronologically. */
  utc: string
  format: 'ISOT' | 'MJD'
}

const ISO_TIME =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:(?:T| +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d*)?)? *(?:Z|UTC?|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?)?$/i

const MONTHS = 'january february march april may june july august september october november december'.split(' ')

const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`
const MONTH = String.raw`(?<month>[a-z]{3,9})\.?`
const YEAR = String.raw`(?<year>\d{4})`
const WITH_MONTH_NAME = [
  [DAY, MONTH, YEAR],
  [MONTH, DAY, YEAR],
  [YEAR, MONTH, DAY]
].map(parts => new RegExp(String.raw`^${parts.join('(?:[-/]|,? +)')}(?:$|,?(?<time>[T ].*))`, 'i'))

/** Reads an ISO time or an MJD as UTC, cutting off fractions of a second. */
export function readTime(written: string): Time {
  const text = asciiMinus(written)
  assertFinite(text)
  const number = text.replace(/^MJD */i, '')
  return isDecimal(number) ? { utc: mjdToUtc(Number(number)), format: 'MJD' } : { utc: isoToUtc(text), format: 'ISOT' }
}

function isoToUtc(text: string): string {
  const match = ISO_TIME.exec(withIsoDate(text))
  if (!match) {
    const cause = /^\d\d?[/.-]\d\d?[/.-]\d{2,4}\b/.test(text)
      ? 'is ambiguous: the day and the month could be either way round'
      : 'is not a time'
    throw new InputError(`${quote(text)} ${cause}. Write year-month-day, like 2021-04-03T12:00:00, or an MJD.`)
  }
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((part = '') => part.padStart(2, '0'))
  // The gallery cannot store a leap second.
  const local = `${year}-${month}-${day}T${hour}:${minute}:${second}`.replace('T23:59:60', 'T23:59:59')
  const time = Date.parse(`${local}Z`)
  if (Number.isNaN(time) || formatTime(time) !== local || !/^[12]/.test(local)) {
    throw new InputError(`${quote(text)} is not a valid date or time. Write year-month-day, like 2021-04-03T12:00:00.`)
  }
  const [sign, offsetHours = 0, offsetMinutes = 0] = match.slice(7)
  return formatTime(time - (sign === '-' ? -1 : 1) * (Number(offsetHours) * 60 + Number(offsetMinutes)) * 60_000)
}

/**
 * Rewrites an unambiguous date as year-month-day, and keeps the time that follows it. Any other text is returned
 * unchanged.
 */
function withIsoDate(text: string): string {
  for (const pattern of WITH_MONTH_NAME) {
    const { year, month: name = '?', day, time = '' } = pattern.exec(text)?.groups ?? {}
    const month = MONTHS.findIndex(each => each.startsWith(name.toLowerCase())) + 1
    if (month > 0) return `${year}-${month}-${day}${time}`
  }
  return text
    .replace(/^(\d{4})\/(\d\d?)\//, '$1-$2-')
    .replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/i, '$1-$2-$3T$4:$5:$6')
    .replace(/^(\d{4})[-:](\d{3})(?:$|[T :](?=\d))/i, (whole, year: string, day: string) => {
      const date = new Date(Date.UTC(Number(year), 0, Number(day))).toISOString()
      // A day number that does not exist in that year is left unchanged, so that the caller rejects it.
      return date.startsWith(year) ? date.slice(0, whole.length > 8 ? 11 : 10) : whole
    })
}
