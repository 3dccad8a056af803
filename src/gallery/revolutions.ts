// The gallery files products by the revolutions of INTEGRAL, and its listing shows no other time.

import { DAY_MS, toSeconds } from '../common/mjd.js'

/** The dispatcher knows no revolution before this. */
export const LAUNCH = '2002-10-17T04:41:00'

/** The orbit until January 2015, and the shorter one since: each by the start of one revolution, and its length. */
const ORBITS = [
  { revolution: 51, start: Date.UTC(2003, 2, 14, 14), length: 2.9918 * DAY_MS },
  { revolution: 2028, start: Date.UTC(2018, 10, 29, 2), length: 2.6591 * DAY_MS }
]

/**
 * The revolution at a time, good to about a day. The later orbit is shorter, so the higher count is always the right
 * one.
 */
export function estimateRevolution(time: number): number {
  return Math.floor(Math.max(...ORBITS.map(({ revolution, start, length }) => revolution + (time - start) / length)))
}

function estimateStart(wanted: number): number {
  return Math.min(...ORBITS.map(({ revolution, start, length }) => start + (wanted - revolution) * length))
}

/** The days that the revolutions cover, as in "~2003-03-14 to ~2003-03-17". Undefined if they are no revolutions. */
export function describeRevolutions(first: number, last: number): string | undefined {
  const [start, end] = [estimateStart(first), estimateStart(last + 1)]
  if (!(start <= end && end < Date.UTC(2100, 0))) return undefined
  const day = (time: number): string => toSeconds(time).slice(0, 10)
  // A count from before the first revolution says only that the time was earlier.
  if (last < 1) return 'before 2002-10-17'
  return first < 1 ? `before 2002-10-17 to ~${day(end)}` : `~${day(start)} to ~${day(end)}`
}
