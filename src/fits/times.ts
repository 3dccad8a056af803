import { isDatable, mjdToTime, toSeconds, ttToUtc, utcToTt } from '../mjd.js'
import type { Header } from './header.js'
import { DAY_SECONDS, secondsIn } from './units.js'

const JD_OF_MJD_ZERO = 2_400_000.5
/** How many milliseconds each time system is behind TT. TDB never differs from it by more than two. */
const BEHIND_TT: Record<string, number> = { TT: 0, TDT: 0, ET: 0, TDB: 0, TAI: 32_184, IAT: 32_184, GPS: 51_184 }
const DATE_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?Z?$/

/** A time in UTC, in milliseconds since 1970, and the card that gave it. */
interface Moment {
  utc: number | undefined
  card: string
}

export interface Period {
  start: string
  end: string
  origins: { start: string; end: string }
}

/** How the times of an HDU are counted. */
export class Clock {
  /** The seconds in the unit of the header's times, if that is known. */
  readonly unit: number | undefined
  readonly system: string
  /** The MJD that times count from. */
  readonly reference: number | undefined
  /** What is to be added to a table's times, in seconds. */
  readonly zero: number

  constructor(header: Header) {
    // The standard's defaults are seconds and UTC. INTEGRAL always counts in TT, and mostly in days.
    this.unit = secondsIn(header.text('TIMEUNIT') ?? (isIntegral(header) ? '' : 's'))
    this.system = header.word('TIMESYS').replace(/\(.*/, '') || (isIntegral(header) ? 'TT' : 'UTC')
    const jd = splitNumber(header, 'JDREF')
    this.reference = splitNumber(header, 'MJDREF') ?? (jd === undefined ? undefined : jd - JD_OF_MJD_ZERO)
    this.zero = (splitNumber(header, 'TIMEZERO') ?? header.number('TIMEOFFS') ?? 0) * (this.unit ?? 1)
  }

  /** The time in UTC, in milliseconds since 1970, that is so many seconds after the reference. */
  utcAt(seconds: number): number | undefined {
    if (this.reference === undefined) return undefined
    const reference = mjdToTime(this.reference)
    // A clock that counts seconds also counts the leap seconds, which a count of days leaves out.
    const countsLeaps = this.system === 'UTC' && this.unit === 1 && isDatable(reference)
    return countsLeaps
      ? toUtc(utcToTt(reference) + seconds * 1000, 'TT')
      : toUtc(reference + seconds * 1000, this.system)
  }
}

/** The first pair of cards that gives a period of some length. */
export function periodOf(header: Header): Period | undefined {
  const clock = new Clock(header)
  const mjd = (card: string): Moment => ({ utc: toUtc(mjdToTime(header.number(card) ?? NaN), clock.system), card })
  // INTEGRAL writes its dates in UTC, whatever TIMESYS says.
  const date = (card: string): Moment => ({
    utc: toUtc(dateIn(header, card), isIntegral(header) ? 'UTC' : clock.system),
    card
  })
  const pairs: [Moment, Moment][] = [
    elapsedTimes(header, clock),
    [mjd('MJD-BEG'), mjd('MJD-END')],
    [mjd('MJD-OBS'), mjd('MJD-END')],
    [date('DATE-BEG'), date('DATE-END')],
    [date('DATE-OBS'), date('DATE-END')]
  ]
  for (const [first, last] of pairs) {
    if (first.utc === undefined || last.utc === undefined) continue
    const [start, end] = [toSeconds(first.utc), toSeconds(last.utc)]
    if (start < end) return { start, end, origins: { start: first.card, end: last.card } }
  }
  return undefined
}

function elapsedTimes(header: Header, clock: Clock): [Moment, Moment] {
  const seconds = (key: string): number => (splitNumber(header, key) ?? NaN) * (clock.unit ?? NaN)
  // Where TIMEZERO is a date near TSTART, as in XRONOS and SPI-ACS files, it is meant for the TIME column alone.
  const isIncluded = clock.zero > DAY_SECONDS && Math.abs(seconds('TSTART') - clock.zero) < clock.zero / 2
  const moment = (key: string): Moment => ({
    utc: clock.utcAt(seconds(key) + (isIncluded ? 0 : clock.zero)),
    card: header.has(key) ? key : `${key}I`
  })
  return [moment('TSTART'), moment('TSTOP')]
}

/** A number that may be split into a whole part and a fraction, as MJDREF is into MJDREFI and MJDREFF. */
function splitNumber(header: Header, key: string): number | undefined {
  const [whole, fraction] = ['I', 'F'].map(part => header.number(key.slice(0, 7) + part))
  return whole !== undefined && fraction !== undefined ? whole + fraction : (header.number(key) ?? whole)
}

/** Older files keep the time of day in a card of its own, such as TIME-OBS. A day alone is too vague. */
function dateIn(header: Header, key: string): number {
  const date = header.text(key) ?? ''
  const text = date.length === 10 ? `${date}T${header.text(key.replace('DATE', 'TIME'))}` : date
  if (!DATE_TIME.test(text)) return NaN
  const time = Date.parse(text.replace(' ', 'T').replace(/Z?$/, 'Z'))
  // Date.parse takes 30 February for a day in March.
  return !Number.isNaN(time) && toSeconds(time).startsWith(text.slice(0, 10)) ? time : NaN
}

function toUtc(time: number, system: string): number | undefined {
  const rounded = Math.round(time)
  const utc = system === 'UTC' ? rounded : ttToUtc(rounded + (BEHIND_TT[system] ?? NaN))
  return isDatable(utc) ? utc : undefined
}

function isIntegral(header: Header): boolean {
  return header.word('TELESCOP') === 'INTEGRAL'
}
