// What the times of an HDU mean. A product's period and the axis of its picture both come from here.

import { canConvertToUtc, mjdToTime, ttToUtc, utcToTt } from '../common/mjd.js'
import type { Header } from './header.js'
import { columnNames, isXronos } from './kind.js'
import { DAY_SECONDS, secondsIn } from './units.js'

const JD_OF_MJD_ZERO = 2_400_000.5
/** The MJD at which each count of days starts. */
const DAY_COUNTS: Record<string, number> = {
  MJD: 0,
  TJD: 40_000,
  JD: -JD_OF_MJD_ZERO,
  BJD: -JD_OF_MJD_ZERO,
  HJD: -JD_OF_MJD_ZERO
}
/** A column's unit that names a count of days, as TESS's "BJD - 2457000, days" does. */
const DAY_COUNT_UNIT = /^([MTBH]?JD)(?: *- *(\d+\.?\d*))?(?:, *DAYS?)?$/
/** How many milliseconds each time system is behind TT. TDB never differs from it by more than two. */
const BEHIND_TT: Record<string, number> = { TT: 0, TDT: 0, ET: 0, TDB: 0, TAI: 32_184, IAT: 32_184, GPS: 51_184 }
/** The cards whose names suggest that they shift the times, and those among them that are read here. */
const SHIFT_CARD = /^([MBHT]?JD[-_]?(REF|OFF|ZER)|TIME?[-_]?(OFF|ZER)|T_?OFFSET)/
const KNOWN_SHIFT_CARD = /^([MB]?JDREF[IFR]?|TIMEZER[OIF]|TIMEOFFS)$/

/** How times are counted. What the header leaves unclear is undefined. */
export interface Clock {
  /** The seconds in one unit. */
  unit?: number
  /** Such as TT or UTC. */
  system: string
  /** The MJD that times count from. */
  reference?: number
  /** What is to be added to a table's times, in seconds. It is NaN if the header leaves that unclear. */
  zero: number
}

/** The clock of the header's own cards, such as TSTART and TIMEDEL. `firstTime` is that of the TIME column. */
export function headerClock(header: Header, firstTime?: number): Clock {
  const unit = statedUnit(header) ?? (impliesSeconds(header, firstTime) ? 1 : undefined)
  return { unit, system: systemOf(header), reference: referenceOf(header), zero: offsetOf(header, unit) }
}

/** The seconds to add to every time. OGIP calls this card TIMEZERO, and the FITS standard calls it TIMEOFFS. */
function offsetOf(header: Header, unit: number | undefined): number {
  if (hasUnknownShift(header)) return NaN
  const offsets = ['TIMEZERO', 'TIMEOFFS'].flatMap(key => {
    const offset = splitNumber(header, key)
    return offset ? offset * (cardUnit(header, key, unit) ?? NaN) : []
  })
  return new Set(offsets).size > 1 ? NaN : (offsets[0] ?? 0)
}

/** Whether a card seems to shift the times in a way that is not read here. Any date would then be a guess. */
function hasUnknownShift(header: Header): boolean {
  const shifts = [...header.keys().filter(key => SHIFT_CARD.test(key)), timeCard(header, 'TCRVL')]
  // Text is never understood, even in a known card.
  return shifts.some(key => header.text(key) !== undefined || (header.number(key) && !KNOWN_SHIFT_CARD.test(key)))
}

/** The seconds in the unit of a card such as TSTART, unless its comment and TIMEUNIT contradict each other. */
export function cardUnit(header: Header, key: string, otherwise: number | undefined): number | undefined {
  const units = cardUnits(header, key, otherwise)
  return units.length === 1 ? units[0] : undefined
}

/** The seconds in each unit that a card's comment and TIMEUNIT give it. `otherwise` counts if the comment has none. */
export function cardUnits(header: Header, key: string, otherwise: number | undefined): number[] {
  const own = commentUnit(header, key)
  const units = own ? [own, secondsIn(header.text('TIMEUNIT') ?? '')] : [otherwise]
  return [...new Set(units)].filter(unit => unit !== undefined)
}

/** The clock of the TIME column, which may have a unit and a time system of its own. */
export function columnClock(header: Header, firstTime: number): Clock {
  const clock = headerClock(header, firstTime)
  const ownSystem = header.word(timeCard(header, 'TCTYP')).replace(/\(.*/, '')
  const system = ownSystem && ownSystem !== 'TIME' ? ownSystem : clock.system
  const written = timeColumnUnit(header)
  const [, dayCount, offset = 0] = DAY_COUNT_UNIT.exec(written?.toUpperCase() ?? '') ?? []
  if (dayCount) return { ...clock, system, unit: DAY_SECONDS, reference: (DAY_COUNTS[dayCount] ?? 0) + Number(offset) }
  if (written) return withPlainReference({ ...clock, system, unit: secondsIn(written) }, firstTime)
  // Times without any unit are days if TIMESYS names a count of days, and they are dates in that count.
  const start = DAY_COUNTS[header.word('TIMESYS')] ?? NaN
  const isInDays =
    !header.text('TIMEUNIT') && clock.reference === start && canConvertToUtc(mjdToTime(start + firstTime))
  return withPlainReference({ ...clock, system, unit: isInDays ? DAY_SECONDS : clock.unit }, firstTime)
}

/** The unit of the TIME column, as it is written. */
export function timeColumnUnit(header: Header): string | undefined {
  return header.text(timeCard(header, 'TUNIT')) ?? header.text(timeCard(header, 'TCUNI'))
}

/**
 * If a clock counts days but states no reference date, and `time` is plainly an MJD or a JD, this sets that reference.
 */
function withPlainReference(clock: Clock, time: number): Clock {
  if (clock.reference !== undefined || clock.unit !== DAY_SECONDS) return clock
  return { ...clock, reference: plainReference(time + clock.zero / DAY_SECONDS) }
}

/** The reference that makes a date of a number, if it can be an MJD or a JD. */
function plainReference(days = NaN): number | undefined {
  return [0, -JD_OF_MJD_ZERO].find(reference => canConvertToUtc(mjdToTime(reference + days)))
}

/** The time in UTC, in milliseconds since 1970, that is so many seconds after the clock's reference. */
export function utcAt({ reference, system, unit }: Clock, seconds: number): number | undefined {
  if (reference === undefined) return undefined
  const start = mjdToTime(reference)
  // A clock that counts seconds also counts the leap seconds, which a count of days leaves out.
  const countsLeaps = system === 'UTC' && unit === 1 && canConvertToUtc(start)
  return countsLeaps ? toUtc(utcToTt(start) + seconds * 1000, 'TT') : toUtc(start + seconds * 1000, system)
}

/** Gives nothing for an unknown system, or for a year in which UTC cannot be worked out. */
export function toUtc(time: number, system: string): number | undefined {
  const rounded = Math.round(time)
  const utc = system === 'UTC' ? rounded : ttToUtc(rounded + (BEHIND_TT[system] ?? NaN))
  return canConvertToUtc(utc) ? utc : undefined
}

/** A number that may be split into a whole part and a fraction, as MJDREF is into MJDREFI and MJDREFF. */
export function splitNumber(header: Header, key: string): number | undefined {
  const part = (letter: string): number | undefined => header.number(key.slice(0, 7) + letter)
  // TESS's Quick-Look Pipeline ends the name of the fraction's card in R.
  const [whole, fraction] = [part('I'), part('F') ?? part('R')]
  return whole !== undefined && fraction !== undefined ? whole + fraction : (header.number(key) ?? whole)
}

/** A split card has its comment on the whole part. */
function commentUnit(header: Header, key: string): number | undefined {
  const written = header.unit(`${key.slice(0, 7)}I`) ?? header.unit(key) ?? ''
  return DAY_COUNT_UNIT.test(written.toUpperCase()) ? DAY_SECONDS : secondsIn(written)
}

/** TIMEUNIT, or else seconds if the TIME column is in them. INTEGRAL's cards are mostly days, whatever the column is. */
export function statedUnit(header: Header): number | undefined {
  const stated = header.text('TIMEUNIT')
  if (stated) return secondsIn(stated)
  return !isIntegral(header) && secondsIn(timeColumnUnit(header) ?? '') === 1 ? 1 : undefined
}

/**
 * Without any unit the standard means seconds. But oda_api means days, INTEGRAL mostly does too, and a table that shows
 * no sign of following a convention may mean anything. So may one with a hint of another unit.
 */
function impliesSeconds(header: Header, firstTime: number | undefined): boolean {
  if (header.text('TIMEUNIT') || timeColumnUnit(header) || isIntegral(header)) return false
  const hintsAtOtherUnit =
    header.word('TIMESYS') in DAY_COUNTS ||
    ['TSTART', 'TSTOP', 'TIMEDEL', 'TIMEZERO'].some(key => (commentUnit(header, key) ?? 1) !== 1) ||
    [firstTime, splitNumber(header, 'TSTART'), splitNumber(header, 'TIMEZERO')].some(
      time => plainReference(time) !== undefined
    )
  const isOgip = header.has('HDUCLAS1') || header.word('EXTNAME') === 'RATE'
  // astropy writes a reference of zero where there is none.
  return !hintsAtOtherUnit && Boolean(isOgip || splitNumber(header, 'MJDREF') || splitNumber(header, 'JDREF'))
}

function systemOf(header: Header): string {
  const stated = header.word('TIMESYS').replace(/\(.*/, '')
  if (stated && !(stated in DAY_COUNTS)) return stated
  // Some tools drop TIMESYS, but MJDREF can still show TT. Missions count from a midnight of UTC, which in TT is a
  // whole number of seconds plus 0.184 s after midnight.
  const seconds = ((splitNumber(header, 'MJDREF') ?? 0) % 1) * DAY_SECONDS
  const isMidnightInTt = seconds > 42 && seconds < 80 && Math.abs((seconds % 1) - 0.184) < 0.002
  return isIntegral(header) || isMidnightInTt ? 'TT' : 'UTC'
}

function referenceOf(header: Header): number | undefined {
  // XRONOS converts its times to TJD, even though it may copy the MJDREF of its input.
  if (isXronos(header)) return DAY_COUNTS.TJD
  const mjd = splitNumber(header, 'MJDREF')
  if (mjd !== undefined) return mjd
  const jd = splitNumber(header, 'JDREF') ?? splitNumber(header, 'BJDREF')
  // In OGIP's older files, TIMESYS may name the count of days.
  return jd === undefined ? DAY_COUNTS[header.word('TIMESYS')] : jd - JD_OF_MJD_ZERO
}

/** The key of one of the TIME column's cards. If there is no such column, it is a key that no header has. */
function timeCard(header: Header, name: string): string {
  return `${name}${columnNames(header).indexOf('TIME') + 1}`
}

function isIntegral(header: Header): boolean {
  return header.word('TELESCOP') === 'INTEGRAL'
}
