// The gallery indexes products by INTEGRAL's revolution numbers, which are the only times that its listings show.

import { DAY_MS, formatTime } from '../common/mjd.js'

/** INTEGRAL's launch. The dispatcher has no revolution number for an earlier time. */
export const LAUNCH = '2002-10-17T04:41:00'

/**
 * INTEGRAL's orbit until January 2015, and its shorter orbit since then. Each is defined by the start time of one known
 * revolution, and by the orbital period (`length`).
 */
const ORBITS = [
  { revolution: 51, start: Date.UTC(2003, 2, 14, 14), length: 2.9918 * DAY_MS },
  { revolution: 2028, start: Date.UTC(2018, 10, 29, 2), length: 2.6591 * DAY_MS }
]

/**
 * Estimates the revolution at a given time, to within about a day. The later orbit is shorter, so the higher of the two
 * orbits' estimates is always the one that applies.
 */
export function estimateRevolution(time: number): number {
  return Math.floor(Math.max(...ORBITS.map(({ revolution, start, length }) => revolution + (time - start) / length)))
}

function estimateStart(wanted: number): number {
  return Math.min(...ORBITS.map(({ revolution, start, length }) => start + (wanted - revolution) * length))
}

/**
 * The approximate dates that a range of revolutions covers, as in "~2003-03-14 to ~2003-03-17". Undefined if the
 * numbers are not a plausible range of revolutions.
 */
export function describeRevolutions(first: number, last: number): string | undefined {
  const [start, end] = [estimateStart(first), estimateStart(last + 1)]
  if (!(start <= end && end < Date.UTC(2100, 0))) return undefined
  const day = (time: number): string => formatTime(time).slice(0, 10)
  // A revolution number below 1 shows only that the time was before the first revolution.
  if (last < 1) return 'before 2002-10-17'
  return first < 1 ? `before 2002-10-17 to ~${day(end)}` : `~${day(start)} to ~${day(end)}`
}
