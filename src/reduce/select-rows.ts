// Decides which rows of a light curve are drawn.

import { quantile, sum } from 'd3-array'
import { count } from '../common/text.js'
import { notShown } from './series.js'

/**
 * A bin with less than this fraction of the highest exposure holds only noise, which would stretch the axis and flatten
 * the rest of the curve.
 */
const MIN_EXPOSURE_FRACTION = 0.001
/** An error is unusual if it is more than this many times the upper quartile of the errors. */
const UNUSUAL_ERROR = 3
/** Rows that are this many sigma from the median show a real change, however large their errors are. */
const SIGNIFICANT_SIGMA = 3
/** A value this many sigma below zero is no noise, as in an eclipse in a flux whose mean was subtracted. */
const CERTAIN_SIGMA = 10

interface Rows {
  value: Float64Array
  exposure?: Float64Array
  quality?: Float64Array
  errorOf: (row: number) => number
  limitOf: (row: number) => number | undefined
}

/** The rows that are worth drawing, and a note that counts the others. Blank rows are gaps, and are not counted. */
export function selectRows(
  rows: Rows,
  isWanted: (row: number) => boolean = () => true
): { isShown: (row: number) => boolean; notes: string[] } {
  const { value, exposure, quality, limitOf } = rows
  const minExposure = MIN_EXPOSURE_FRACTION * (exposure?.reduce((max, each) => (each > max ? each : max), 0) ?? 0)
  const shown = new Uint8Array(value.length)
  let [flagged, unexposed] = [0, 0]
  for (let row = 0; row < value.length; row++) {
    if (!Number.isFinite(limitOf(row) ?? value[row]) || exposure?.[row] === 0 || !isWanted(row)) continue
    if (quality?.[row]) flagged++
    else if ((exposure?.[row] ?? minExposure) < minExposure) unexposed++
    else shown[row] = 1
  }
  const uncertain = rowsWithHugeErrors(rows, row => shown[row] === 1 && limitOf(row) === undefined)
  for (const row of uncertain) shown[row] = 0
  const notes = notShown(
    [flagged, `${count(flagged, 'bin')} flagged as bad`],
    [unexposed, `${count(unexposed, 'bin')} with almost no exposure`],
    [uncertain.length, `${count(uncertain.length, 'bin')} with a huge error`]
  )
  return { isShown: row => shown[row] === 1, notes }
}

/**
 * The few noisy rows that would set the axis and flatten the curve: those whose error alone is larger than the whole
 * range of the other rows, and those that reach further below zero than the others do above it. Cutting off their bars
 * would not be enough, because their values scatter just as widely.
 */
function rowsWithHugeErrors({ value, errorOf }: Rows, isCandidate: (row: number) => boolean): number[] {
  const candidates = new Uint32Array(value.length).map((_, row) => row).filter(isCandidate)
  const valueOf = (row: number): number => value[row] as number
  // Rows without an error, such as bins with no counts, say nothing about the typical error and are ignored.
  const unusualError = UNUSUAL_ERROR * (quantile(candidates, 0.75, row => errorOf(row) || NaN) ?? 0)
  const unusual = candidates.filter(row => errorOf(row) > unusualError)
  if (unusual.length === 0) return []
  const median = quantile(candidates, 0.5, valueOf) ?? 0
  // Neighbouring rows are judged together, since a flare or an eclipse may be significant although none of its rows is.
  const isSignificant = (run: number[]): boolean => {
    const weight = sum(run, row => 1 / errorOf(row))
    const mean = sum(run, row => valueOf(row) / errorOf(row)) / weight
    // An eclipse ends at zero, so only the drop to zero counts.
    return Math.abs(Math.max(0, mean) - median) * weight >= SIGNIFICANT_SIGMA * Math.sqrt(run.length)
  }
  const sigmaOf = (row: number): number => valueOf(row) / errorOf(row)
  const doubtful = runsOf(unusual).flatMap(run => (isSignificant(run) ? [] : run.filter(row => !isSignificant([row]))))
  const suspects = new Set([...doubtful, ...unusual.filter(row => sigmaOf(row) < -SIGNIFICANT_SIGMA)])
  let [low, high] = [Infinity, -Infinity]
  for (const row of candidates.filter(each => !suspects.has(each))) {
    low = Math.min(low, valueOf(row) - errorOf(row))
    high = Math.max(high, valueOf(row) + errorOf(row))
  }
  const floor = Math.min(0, low)
  const isFarBelowZero = (row: number): boolean =>
    floor - (valueOf(row) - errorOf(row)) > high - floor && sigmaOf(row) > -CERTAIN_SIGMA
  return [...suspects].filter(row => errorOf(row) > high - low || isFarBelowZero(row))
}

/** Splits ascending row numbers into runs of consecutive rows. */
function runsOf(rows: Uint32Array): number[][] {
  const runs: number[][] = []
  for (const row of rows) {
    const last = runs.at(-1)
    if (last?.at(-1) === row - 1) last.push(row)
    else runs.push([row])
  }
  return runs
}
