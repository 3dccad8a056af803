// Works out the unit, time system and reference date of an HDU's times. Both a product's period and the time axis of
// its picture are based on this module.

import { canConvertToUtc, mjdToTime, ttToUtc, utcToTt } from '../common/mjd.js'
import type { Header } from './header.js'
import { missionOf } from './instruments.js'
import { columnNames, isXronos } from './kind.js'
import { DAY_SECONDS, secondsIn } from './units.js'

const JD_OF_MJD_ZERO = 2_400_000.5
/** The day counts (Julian date and its variants), each with the MJD of its day zero. */
const DAY_COUNTS: Record<string, number> = {
  MJD: 0,
  TJD: 40_000,
  JD: -JD_OF_MJD_ZERO,
  BJD: -JD_OF_MJD_ZERO,
  HJD: -JD_OF_MJD_ZERO
}
/** Matches a unit that names a day count, such as TESS's "BJD - 2457000, days". */
const DAY_COUNT_UNIT = /^([MTBH]?JD)(?: *- *(\d+\.?\d*))?(?:, *DAYS?)?$/
/** How many milliseconds each time system is behind TT. TDB is treated as TT, since they differ by 2 ms at most. */
const BEHIND_TT: Record<string, number> = { TT: 0, TDT: 0, ET: 0, TDB: 0, TAI: 32_184, IAT: 32_184, GPS: 51_184 }
/** SHIFT_CARD matches card names that suggest a time offset. KNOWN_SHIFT_CARD matches those that are supported. */
const SHIFT_CARD = /^([MBHT]?JD[-_]?(REF|OFF|ZER)|TIME?[-_]?(OFF|ZER)|T_?OFFSET)/
const KNOWN_SHIFT_CARD = /^([MB]?JDREF[IFR]?|TIMEZER[OIF]|TIMEOFFS)$/

/** How times are counted. `unit` and `reference` are undefined if the header leaves them unclear. */
export interface Clock {
  /** The length of the time unit, in seconds. */
  unit?: number
  /** Such as TT or UTC. */
  system: string
  /** The MJD that times count from. */
  reference?: number
  /** The offset to add to a table's times, in seconds. It is NaN if the header leaves the offset unclear. */
  zero: number
}

/** The clock for header cards such as TSTART and TIMEDEL. `firstTime` is the first value of the TIME column. */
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

/** Whether a card seems to shift the times in an unsupported way. Any date would then be a guess. */
function hasUnknownShift(header: Header): boolean {
  const shifts = [...header.keys().filter(key => SHIFT_CARD.test(key)), timeCard(header, 'TCRVL')]
  // A string value is unsupported even in a known card.
  return shifts.some(key => header.text(key) !== undefined || (header.number(key) && !KNOWN_SHIFT_CARD.test(key)))
}

/**
 * The unit of a card such as TSTART, in seconds. It is undefined if the unit is unknown, or if the card's comment and
 * TIMEUNIT contradict each other.
 */
export function cardUnit(header: Header, key: string, fallback: number | undefined): number | undefined {
  const units = cardUnits(header, key, fallback)
  return units.length === 1 ? units[0] : undefined
}

/**
 * The possible units of a card, in seconds: the unit in its comment, and TIMEUNIT if that differs. If the comment names
 * no unit, `fallback` is used.
 */
export function cardUnits(header: Header, key: string, fallback: number | undefined): number[] {
  const own = commentUnit(header, key)
  const units = own ? [own, secondsIn(header.text('TIMEUNIT') ?? '')] : [fallback]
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
  if (written) return withInferredReference({ ...clock, system, unit: secondsIn(written) }, firstTime)
  // Times without a unit are in days if TIMESYS names a day count, and the first time is a plausible date in that
  // count.
  const start = DAY_COUNTS[header.word('TIMESYS')] ?? NaN
  const isInDays =
    !header.text('TIMEUNIT') && clock.reference === start && canConvertToUtc(mjdToTime(start + firstTime))
  return withInferredReference({ ...clock, system, unit: isInDays ? DAY_SECONDS : clock.unit }, firstTime)
}

/** The unit of the TIME column, as it is written. */
export function timeColumnUnit(header: Header): string | undefined {
  return header.text(timeCard(header, 'TUNIT')) ?? header.text(timeCard(header, 'TCUNI'))
}

/** Infers the reference date of a clock that counts days but states none, if `time` looks like an MJD or a JD. */
function withInferredReference(clock: Clock, time: number): Clock {
  if (clock.reference !== undefined || clock.unit !== DAY_SECONDS) return clock
  return { ...clock, reference: inferReference(time + clock.zero / DAY_SECONDS) }
}

/** The reference date to use if `days` is a plausible MJD or JD, and undefined if it is neither. */
function inferReference(days = NaN): number | undefined {
  return [0, -JD_OF_MJD_ZERO].find(reference => canConvertToUtc(mjdToTime(reference + days)))
}

/** Converts seconds after the clock's reference date to UTC, in milliseconds since 1970. */
export function utcAt({ reference, system, unit }: Clock, seconds: number): number | undefined {
  if (reference === undefined) return undefined
  const start = mjdToTime(reference)
  // A clock that counts seconds also counts the leap seconds, which a count of days leaves out.
  const countsLeapSeconds = system === 'UTC' && unit === 1 && canConvertToUtc(start)
  return countsLeapSeconds ? toUtc(utcToTt(start) + seconds * 1000, 'TT') : toUtc(start + seconds * 1000, system)
}

/** Returns undefined for an unknown time system, or for a year that cannot be converted to UTC. */
export function toUtc(time: number, system: string): number | undefined {
  const rounded = Math.round(time)
  const utc = system === 'UTC' ? rounded : ttToUtc(rounded + (BEHIND_TT[system] ?? NaN))
  return canConvertToUtc(utc) ? utc : undefined
}

/** Reads a number that may be split into a whole part and a fraction, as MJDREF is into MJDREFI and MJDREFF. */
export function splitNumber(header: Header, key: string): number | undefined {
  const part = (letter: string): number | undefined => header.number(key.slice(0, 7) + letter)
  // TESS's Quick-Look Pipeline ends the name of the fraction's card in R.
  const [whole, fraction] = [part('I'), part('F') ?? part('R')]
  return whole !== undefined && fraction !== undefined ? whole + fraction : (header.number(key) ?? whole ?? fraction)
}

/** The unit in a card's comment, in seconds. For a split number, the comment is on the card of the whole part. */
function commentUnit(header: Header, key: string): number | undefined {
  const written = header.unit(`${key.slice(0, 7)}I`) ?? header.unit(key) ?? ''
  return DAY_COUNT_UNIT.test(written.toUpperCase()) ? DAY_SECONDS : secondsIn(written)
}

/**
 * The unit that TIMEUNIT states, in seconds. Without TIMEUNIT, the cards are taken to be in seconds if the TIME column
 * is, unless the mission mixes units.
 */
export function statedUnit(header: Header): number | undefined {
  const stated = header.text('TIMEUNIT')
  if (stated) return secondsIn(stated)
  return !missionOf(header).mixesTimeUnits && secondsIn(timeColumnUnit(header) ?? '') === 1 ? 1 : undefined
}

/**
 * Whether times without a stated unit can be taken as seconds, which is the default of the FITS standard. The default
 * is not always safe: oda_api means days, and so do most INTEGRAL files. So it is applied only if the table shows signs
 * of following a convention, and nothing hints at another unit.
 */
function impliesSeconds(header: Header, firstTime: number | undefined): boolean {
  if (header.text('TIMEUNIT') || timeColumnUnit(header) || missionOf(header).mixesTimeUnits) return false
  const hintsAtOtherUnit =
    header.word('TIMESYS') in DAY_COUNTS ||
    ['TSTART', 'TSTOP', 'TIMEDEL', 'TIMEZERO'].some(key => (commentUnit(header, key) ?? 1) !== 1) ||
    [firstTime, splitNumber(header, 'TSTART'), splitNumber(header, 'TIMEZERO')].some(
      time => inferReference(time) !== undefined
    )
  const isOgip = header.has('HDUCLAS1') || header.word('EXTNAME') === 'RATE'
  // astropy writes a reference of zero where there is none.
  return !hintsAtOtherUnit && Boolean(isOgip || splitNumber(header, 'MJDREF') || splitNumber(header, 'JDREF'))
}

function systemOf(header: Header): string {
  const stated = header.word('TIMESYS').replace(/\(.*/, '')
  if (stated && !(stated in DAY_COUNTS)) return stated
  // Some tools drop TIMESYS, but MJDREF can still show that the times are in TT. Missions count from midnight UTC,
  // which in TT is a whole number of seconds plus 0.184 s after midnight.
  const seconds = ((splitNumber(header, 'MJDREF') ?? 0) % 1) * DAY_SECONDS
  const isMidnightInTt = seconds > 42 && seconds < 80 && Math.abs((seconds % 1) - 0.184) < 0.002
  return missionOf(header).timeSystem ?? (isMidnightInTt ? 'TT' : 'UTC')
}

function referenceOf(header: Header): number | undefined {
  // XRONOS converts its times to TJD, even though it may copy the MJDREF of its input.
  if (isXronos(header)) return DAY_COUNTS.TJD
  const mjd = splitNumber(header, 'MJDREF')
  if (mjd !== undefined) return mjd
  const jd = splitNumber(header, 'JDREF') ?? splitNumber(header, 'BJDREF')
  // In OGIP's older files, TIMESYS may name a day count such as MJD.
  return jd === undefined ? DAY_COUNTS[header.word('TIMESYS')] : jd - JD_OF_MJD_ZERO
}

/**
 * The key of one of the TIME column's cards, such as TUNIT1. Without a TIME column the key ends in 0, and so matches no
 * card.
 */
function timeCard(header: Header, name: string): string {
  return `${name}${columnNames(header).indexOf('TIME') + 1}`
}
