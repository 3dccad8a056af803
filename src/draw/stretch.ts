import { range } from 'd3-array'
import { InputError } from '../problems.js'
import { exponentOf, formatValue, HUGE, linearTicks, type Tick, TINY } from './ticks.js'

/** The least distance between two ticks, as a share of the bar. */
const TICK_SPACING = 0.075

/** Between an image's values and their share of the colour bar, from 0 to 1. */
export interface Stretch {
  shareOf: (value: number) => number
  ticks: Tick[]
}

/**
 * An asinh scale, which is linear within the noise and logarithmic above it, so that faint and bright sources both show.
 * Its ends come from percentiles, so that a few wild pixels cannot wash out the rest.
 */
export function stretchFor(values: Float64Array): Stretch {
  // A typed array sorts NaN last.
  const sorted = values.toSorted()
  const first = sorted.findIndex(value => value > -HUGE)
  const last = sorted.findLastIndex(value => value < HUGE)
  if (first < 0 || last < first) throw new InputError('has an image with only blank pixels.')
  const percentile = (percent: number): number => sorted[first + Math.round(((last - first) * percent) / 100)] as number

  const [low, median, bright] = [percentile(0.5), percentile(50), percentile(99)]
  const isAbove = (value: number): boolean => value - low > Math.max(TINY, Math.abs(low) * 1e-12)
  const ceiling = bright > median ? median + 100 * (bright - median) : Infinity
  const high = [Math.min(percentile(99.99), ceiling), percentile(100)].find(isAbove) ?? low + Math.max(1, Math.abs(low))
  // A map that is mostly zeros has no noise to measure.
  const softness = median > low ? Math.max(median - low, (high - low) / 1000) : (high - low) / 10

  const bend = (value: number): number => Math.asinh((value - median) / softness)
  const [bottom, span] = [bend(low), bend(high) - bend(low)]
  const shareOf = (value: number): number => (bend(value) - bottom) / span
  // Evenly spaced values suit a bar that is nearly linear, or that has too few powers of ten on it.
  const powers = spaced(powerTicks(low, high, softness), shareOf)
  return { shareOf, ticks: span > 4 && powers.length >= 5 ? powers : spaced(linearTicks(low, high), shareOf) }
}

/** Zero, and 1, 5 and 2 times the powers of ten from about `smallest` up, the roundest first. */
function powerTicks(low: number, high: number, smallest: number): Tick[] {
  const powers = range(exponentOf(smallest / 2), exponentOf(Math.max(-low, high)) + 1).reverse()
  const sizes = [1, 5, 2].flatMap(digit => powers.map(power => Number(`${digit}e${power}`)))
  return [0, ...sizes.flatMap(size => [size, -size])]
    .filter(value => value >= low && value <= high)
    .map(value => ({ value, label: formatValue(value, Math.abs(value) || 1) }))
}

/** Drops each tick that would crowd an earlier one. */
function spaced(ticks: Tick[], shareOf: Stretch['shareOf']): Tick[] {
  const kept: Tick[] = []
  for (const tick of ticks) {
    if (kept.every(({ value }) => Math.abs(shareOf(value) - shareOf(tick.value)) >= TICK_SPACING)) kept.push(tick)
  }
  return kept
}
