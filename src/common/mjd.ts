import { InputError } from './problems.js'

export const DAY_MS = 86_400_000
const UNIX_EPOCH_MJD = 40_587
const MJD_RANGE = { from: 41_317, to: 88_069 } // 1972 to 2100
const TT_MINUS_UTC_IN_1972_MS = 42_184

/** The months that began just after a leap second. Add to it when IERS Bulletin C announces one. */
const LEAP_SECONDS = `1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07 1983-07
  1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01`
  .split(/\s+/)
  .map(month => Date.parse(`${month}-01T00:00:00Z`))

/**
 * Reads the MJD as Terrestrial Time, as oda_api does. The two must agree, because the gallery matches observations on
 * exact times.
 */
export function mjdToUtc(mjd: number): string {
  if (mjd < MJD_RANGE.from || mjd >= MJD_RANGE.to) {
    throw new InputError(
      `${mjd} is not an MJD from 1972 to 2099 (${MJD_RANGE.from} to ${MJD_RANGE.to - 1}). ` +
        'Write a date like 2021-02-01T00:00:00, or convert it: MJD is JD - 2400000.5, or IJD + 51544.'
    )
  }
  return formatTime(ttToUtc(Math.round(mjdToTime(mjd))))
}

/**
 * Converts an MJD to milliseconds since 1970, without changing its time system. The functions below take times in these
 * milliseconds.
 */
export function mjdToTime(mjd: number): number {
  return (mjd - UNIX_EPOCH_MJD) * DAY_MS
}

/** Whether a time is within the years that can be converted to UTC (1972 to 2099). */
export function canConvertToUtc(time: number): boolean {
  return time >= mjdToTime(MJD_RANGE.from) && time < mjdToTime(MJD_RANGE.to)
}

export function ttToUtc(tt: number): number {
  let utc = tt - TT_MINUS_UTC_IN_1972_MS
  for (const leap of LEAP_SECONDS) if (utc >= leap) utc -= 1000
  return utc
}

export function utcToTt(utc: number): number {
  return utc + TT_MINUS_UTC_IN_1972_MS + 1000 * LEAP_SECONDS.filter(leap => utc >= leap).length
}

/** Formats a time to the second, as in 2021-01-28T03:44:43. */
export function formatTime(time: number): string {
  return new Date(time).toISOString().slice(0, 19)
}
