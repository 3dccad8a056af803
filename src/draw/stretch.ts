import { range } from 'd3-array'
import { InputError } from '../common/problems.js'
import type { Pair } from '../fits/sphere.js'
import type { Palette } from './raster.js'
import { exponentOf, formatValue, HUGE, linearTicks, type Tick, TINY } from './ticks.js'

/** The minimum distance between two ticks, as a fraction of the colour bar's length. */
const TICK_SPACING = 0.075
/** The limits, in sigma, for the value at which a significance map's colour bar starts. */
const [MIN_START, MAX_START] = [1, 3]

/** Maps an image's values to their places on the colour bar, from 0 to 1. */
export interface Stretch {
  fractionOf: (value: number) => number
  ticks: Tick[]
  palette: Palette
  /** The values at the ends of the bar. */
  range: Pair
  /** The lowest and the highest value of the image. */
  extent: Pair
}

type Percentile = (percent: number) => number

export function stretchFor(values: Float64Array, isSignificance: boolean): Stretch {
  const percentile = percentilesOf(values)
  const extent: Pair = [percentile(0), percentile(100)]
  // INTEGRAL's mosaics are zero where nothing was observed, which says nothing about the noise.
  const aboveNoise = isSignificance && extent[1] > MIN_START && sigmaStretch(percentilesOf(values.filter(Boolean)))
  return { ...(aboveNoise || asinhStretch(percentile)), extent }
}

function percentilesOf(values: Float64Array): Percentile {
  // A typed array sorts NaN last.
  const sorted = values.toSorted()
  const first = sorted.findIndex(value => value > -HUGE)
  const last = sorted.findLastIndex(value => value < HUGE)
  if (first < 0 || last < first) throw new InputError('has values that are too large to draw.')
  return percent => sorted[first + Math.round(((last - first) * percent) / 100)] as number
}

/**
 * A linear scale that is black up to the noise level. It is clipped well below a bright source, so that a faint source
 * beside it still shows. Returns undefined for a map that would be almost all black.
 */
function sigmaStretch(percentile: Percentile): Omit<Stretch, 'extent'> | undefined {
  // Sources only raise pixel values, so the noise is estimated from the lower half of the values. The noise is often
  // wider than the nominal 1 sigma.
  const noise = 2 * percentile(50) - percentile(16)
  const low = Math.min(MAX_START, Math.max(MIN_START, Math.round(noise)))
  if (percentile(100) < low + 2) return undefined
  const high = Math.max(5 * (low + 1), Math.ceil(percentile(99.5)))
  const fractionOf = (value: number): number => (value - low) / (high - low)
  const ends = [low, high].map(value => ({ value, label: formatValue(value, 1) }))
  return {
    fractionOf,
    ticks: spaced([...ends, ...linearTicks(low, high)], fractionOf),
    palette: 'inferno',
    range: [low, high]
  }
}

/**
 * An asinh scale, which is linear within the noise and logarithmic above it, so that faint and bright sources both
 * show. Its limits come from percentiles, so that a few outliers cannot wash out the rest of the image.
 */
function asinhStretch(percentile: Percentile): Omit<Stretch, 'extent'> {
  const [low, median, bright] = [percentile(0.5), percentile(50), percentile(99)]
  const isAbove = (value: number): boolean => value - low > Math.max(TINY, Math.abs(low) * 1e-12)
  const ceiling = bright > median ? median + 100 * (bright - median) : Infinity
  const [cut, peak] = [Math.min(percentile(99.99), ceiling), percentile(100)]
  // The bar stops below the peak only if that more than halves its range.
  const ends = peak - low > 2 * (cut - low) ? [cut, peak] : [peak]
  const high = ends.find(isAbove) ?? low + Math.max(1, Math.abs(low))
  // A map that is mostly zeros has no noise to measure.
  const softness = median > low ? Math.max(median - low, (high - low) / 1000) : (high - low) / 10

  const bend = (value: number): number => Math.asinh((value - median) / softness)
  const [bottom, span] = [bend(low), bend(high) - bend(low)]
  const fractionOf = (value: number): number => (bend(value) - bottom) / span
  // Evenly spaced values suit a bar that is nearly linear, or that has too few powers of ten on it.
  const powers = spaced(powerTicks(low, high, softness), fractionOf)
  const ticks = span > 4 && powers.length >= 5 ? powers : spaced(linearTicks(low, high), fractionOf)
  return { fractionOf, ticks, palette: 'viridis', range: [low, high] }
}

/** Ticks at zero, and at 1, 5 and 2 times the powers of ten from about `smallest` up. The roundest come first. */
function powerTicks(low: number, high: number, smallest: number): Tick[] {
  const powers = range(exponentOf(smallest / 2), exponentOf(Math.max(-low, high)) + 1).reverse()
  const sizes = [1, 5, 2].flatMap(digit => powers.map(power => Number(`${digit}e${power}`)))
  return [0, ...sizes.flatMap(size => [size, -size])]
    .filter(value => value >= low && value <= high)
    .map(value => ({ value, label: formatValue(value, Math.abs(value) || 1) }))
}

/** Drops each tick that is too close to a tick earlier in the list. */
function spaced(ticks: Tick[], fractionOf: Stretch['fractionOf']): Tick[] {
  const kept: Tick[] = []
  for (const tick of ticks) {
    if (kept.every(({ value }) => Math.abs(fractionOf(value) - fractionOf(tick.value)) >= TICK_SPACING)) kept.push(tick)
  }
  return kept
}
