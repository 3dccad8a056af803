import { mjdToTime, formatTime } from '../common/mjd.js'
import { cardUnit, type Clock, headerClock, splitNumber, toUtc, utcAt } from './clock.js'
import type { Header } from './header.js'
import { missionOf } from './instruments.js'
import { DAY_SECONDS } from './units.js'

const DATE_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?Z?$/

/** A time in UTC, in milliseconds since 1970, and the card or column that gave it. */
interface Moment {
  utc: number | undefined
  origin: string
}

export interface Period {
  start: string
  end: string
  origins: { start: string; end: string }
}

/** The period from TSTART and TSTOP, or else from the MJD or DATE cards. A period of zero length is ignored. */
export function periodOf(header: Header): Period | undefined {
  const clock = headerClock(header)
  const elapsed = periodBetween(...elapsedTimes(header, clock))
  // Barycentric times differ by up to eight minutes from times at the telescope, so with BJDREF the MJD and DATE cards
  // are preferred.
  if (elapsed && splitNumber(header, 'BJDREF') === undefined) return elapsed
  const dated = datedPeriod(header, clock.system)
  const seconds = secondsOf(header, clock, 'TSTOP') - secondsOf(header, clock, 'TSTART')
  return dated && !isTooLongFor(dated, seconds) ? dated : elapsed
}

/**
 * Whether a period is more than twice as long as the data, which last `seconds`. Tools that extract part of the data
 * often copy the DATE cards of their input unchanged.
 */
export function isTooLongFor({ start, end }: Pick<Period, 'start' | 'end'>, seconds: number): boolean {
  return seconds > 0 && (Date.parse(`${end}Z`) - Date.parse(`${start}Z`)) / 1000 > 2 * seconds + 1
}

function datedPeriod(header: Header, system: string): Period | undefined {
  // Some missions write their dates in UTC whatever TIMESYS says. A header that astropy made from a WCS no longer names
  // its mission, so its dates cannot be read safely.
  if (system !== 'UTC' && header.has('WCSAXES') && !header.has('TELESCOP')) return undefined
  const isInUtc = missionOf(header).hasDatesInUtc || /\bUTC\b/.test(header.comment('DATE-END'))
  const mjd = (key: string): Moment => ({ utc: toUtc(mjdToTime(header.number(key) ?? NaN), system), origin: key })
  const date = (key: string): Moment => ({ utc: dateIn(header, key, isInUtc ? 'UTC' : system), origin: key })
  const [inMjd, inDates] = [
    periodBetween(mjd('MJD-BEG'), mjd('MJD-END')) ?? periodBetween(mjd('MJD-OBS'), mjd('MJD-END')),
    periodBetween(date('DATE-BEG'), date('DATE-END')) ?? periodBetween(date('DATE-OBS'), date('DATE-END'))
  ]
  // DATE cards in UTC are preferred, because a program may have derived the MJD cards from them in the wrong time
  // system.
  return isInUtc ? (inDates ?? inMjd) : (inMjd ?? inDates)
}

export function periodBetween(first: Moment, last: Moment): Period | undefined {
  if (first.utc === undefined || last.utc === undefined) return undefined
  const [start, end] = [formatTime(first.utc), formatTime(last.utc)]
  return start < end ? { start, end, origins: { start: first.origin, end: last.origin } } : undefined
}

/** The unit of TSTART or TSTOP. If only one of the two cards names a unit in its comment, that unit applies to both. */
function unitOf(header: Header, clock: Clock, key: string): number | undefined {
  return cardUnit(header, key, cardUnit(header, key === 'TSTART' ? 'TSTOP' : 'TSTART', clock.unit))
}

function secondsOf(header: Header, clock: Clock, key: string): number {
  return (splitNumber(header, key) ?? NaN) * (unitOf(header, clock, key) ?? NaN)
}

function elapsedTimes(header: Header, clock: Clock): [Moment, Moment] {
  const seconds = (key: string): number => secondsOf(header, clock, key)
  // If TIMEZERO is a date near TSTART, as in XRONOS and SPI-ACS files, it applies only to the TIME column. TSTART and
  // TSTOP already include it.
  const includesOffset = clock.zero > DAY_SECONDS && Math.abs(seconds('TSTART') - clock.zero) < clock.zero / 2
  const moment = (key: string): Moment => ({
    utc: utcAt({ ...clock, unit: unitOf(header, clock, key) }, seconds(key) + (includesOffset ? 0 : clock.zero)),
    origin: header.has(key) ? key : `${key}I`
  })
  return [moment('TSTART'), moment('TSTOP')]
}

/**
 * Older files keep the time of day in a separate card, such as TIME-OBS. A date without a time is too imprecise to use.
 */
function dateIn(header: Header, key: string, system: string): number | undefined {
  const date = header.text(key) ?? ''
  const text = date.length === 10 ? `${date}T${header.text(key.replace('DATE', 'TIME'))}` : date
  if (!DATE_TIME.test(text)) return undefined
  const time = Date.parse(text.replace(' ', 'T').replace(/Z?$/, 'Z'))
  // Date.parse accepts impossible dates such as 30 February, and rolls them over into the next month.
  if (Number.isNaN(time) || !formatTime(time).startsWith(text.slice(0, 10))) return undefined
  return toUtc(time, text.endsWith('Z') ? 'UTC' : system)
}
