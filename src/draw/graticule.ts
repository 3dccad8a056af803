import { range, tickStep } from 'd3-array'
import { type Pair, wrap } from '../fits/sphere.js'
import type { Wcs } from '../fits/wcs.js'
import { formatValue } from './ticks.js'

const SAMPLES = 24
const STEPS_ALONG = 240
/** A meridian stops short of the pole, where longitude is undefined. */
const NEAR_POLE = 90 - 1e-6

/** A meridian or a parallel, as pixels of the image. It has gaps where the projection has no pixel for it. */
export interface GridLine {
  /** 0 for a line of constant longitude, and 1 for a line of constant latitude. */
  coordinate: 0 | 1
  label: string
  pixels: (Pair | undefined)[]
}

/** The grid lines that cover an image, at round values of longitude and latitude. */
export function graticule(wcs: Wcs, size: Pair): GridLine[] {
  const extent = extentOf(wcs, size)
  if (!extent) return []
  return ([0, 1] as const).flatMap(coordinate => {
    const [low, high] = extent[coordinate]
    const [start, end] = extent[coordinate === 0 ? 1 : 0]
    const span = high - low
    const step = span > 240 ? 60 : span > 100 ? 30 : tickStep(low, high, span < 0.01 ? 3 : 5)
    // The samples can miss a little of the image, so the lines extend beyond the sampled range.
    const slack = (end - start) / 10
    const [from, to] =
      coordinate === 0
        ? [Math.max(-NEAR_POLE, start - slack), Math.min(NEAR_POLE, end + slack)]
        : [start - slack, end + slack]
    const values = range(Math.floor(low / step), Math.ceil(high / step) + 1).map(index => index * step)
    const distinct = coordinate === 0 ? values.slice(0, 360 / step) : values.filter(value => Math.abs(value) < 90)
    return distinct.map(value => ({
      coordinate,
      label: `${formatValue(coordinate === 0 ? wrap(value, 180) : value, step)}°`,
      pixels: range(STEPS_ALONG + 1).map(index => {
        const along = from + ((to - from) * index) / STEPS_ALONG
        return wcs.toPixel(coordinate === 0 ? [value, along] : [along, value])
      })
    }))
  })
}

/** The ranges of longitude and latitude on an image. The longitudes may go below 0 or above 360. */
function extentOf(wcs: Wcs, [width, height]: Pair): [Pair, Pair] | undefined {
  const shares = range(SAMPLES + 1).map(index => index / SAMPLES)
  const samples = shares
    .flatMap(x => shares.map(y => wcs.toSky([0.5 + x * width, 0.5 + y * height])))
    .filter(sky => sky !== undefined)
  const middle = wcs.toSky([width / 2, height / 2]) ?? samples[0]
  if (!middle) return undefined
  const poles = [-90, 90].filter(latitude => {
    const [x = NaN, y = NaN] = wcs.toPixel([middle[0], latitude]) ?? []
    return x >= 0.5 && x <= width + 0.5 && y >= 0.5 && y <= height + 0.5
  })
  const longitudes = poles.length > 0 ? [0, 360] : samples.map(([longitude]) => wrap(longitude, middle[0]))
  const latitudes = [...poles, ...samples.map(([, latitude]) => latitude)]
  const extent = [longitudes, latitudes].map((values): Pair => [Math.min(...values), Math.max(...values)])
  return extent.every(([low, high]) => high - low > 1e-9) ? (extent as [Pair, Pair]) : undefined
}
