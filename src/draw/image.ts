import { count } from '../common/text.js'
import type { Pair } from '../fits/sphere.js'
import type { Image } from '../reduce/image.js'
import { type Axis, bottomAxis, sideAxis } from './axes.js'
import { colourBar } from './colour-bar.js'
import { type Figure, HEADING_HEIGHT, WIDTH } from './figure.js'
import { markSources } from './marks.js'
import { raster } from './raster.js'
import { type ImageAxes, toPicturePosition, skyAxes } from './sky.js'
import { type Stretch, stretchFor } from './stretch.js'
import { type Box, outline } from './svg.js'
import { formatValue, linearTicks } from './ticks.js'

export function paintImage(image: Image): Figure {
  const { values, size, shown, block, wcs, isSignificance } = image
  const left = Math.round((WIDTH - shown[0]) / 2) - 14
  const box: Box = { left, top: HEADING_HEIGHT, right: left + shown[0], bottom: HEADING_HEIGHT + shown[1] }
  const stretch = stretchFor(values, isSignificance)
  const columns = Math.ceil(size[0] / block[0])
  const picture = raster(box, stretch.palette, (x, y) => {
    const column = Math.floor((((x + 0.5) / shown[0]) * size[0]) / block[0])
    // The first row of a FITS image is at the bottom.
    const row = Math.floor(((1 - (y + 0.5) / shown[1]) * size[1]) / block[1])
    return stretch.fractionOf(values[row * columns + column] as number)
  })

  const axes = (wcs && skyAxes(wcs, size, box)) ?? pixelAxes(size, box)
  const places = image.sources.map(({ name, pixel }) => ({ name, place: toPicturePosition(pixel, size, box) }))
  const { overlay, unnamed } = markSources(places, box)
  return {
    height: box.bottom + 60,
    parts: [
      picture,
      axes.overlay,
      overlay,
      outline(box),
      bottomAxis(box, axes.bottom),
      sideAxis(box, 'left', axes.left),
      colourBar({ ...box, left: box.right + 14, right: box.right + 32 }, stretch, image.quantity)
    ],
    notes: [
      ...clippingNote(stretch, isSignificance ? 'σ' : ''),
      ...image.notes,
      ...(unnamed > 0 ? [`No room for ${count(unnamed, 'name')}`] : [])
    ]
  }
}

function clippingNote({ range: [low, high], extent: [, peak] }: Stretch, unit: string): string[] {
  // Three digits are enough, unless the values sit on a large offset.
  const format = (value: number): string => formatValue(value, Math.min(Math.abs(value) || 1, peak - low) / 100) + unit
  const top = Number.isInteger(high) && unit ? high + unit : format(high)
  return peak > high && format(peak) !== format(high) ? [`Colour bar cut at ${top}; the peak is ${format(peak)}`] : []
}

/** Pixels count from 1, as in FITS. */
function pixelAxes([width, height]: Pair, box: Box): ImageAxes {
  const axis = (name: string, length: number, start: number, end: number): Axis => ({
    title: `${name} (pixel)`,
    marks: linearTicks(0.5, length + 0.5, Math.min(length, Math.round(Math.abs(end - start) / 100)))
      .filter(({ value }) => Number.isInteger(value))
      .map(({ value }) => ({ at: start + ((value - 0.5) / length) * (end - start), label: String(value) }))
  })
  return { bottom: axis('x', width, box.left, box.right), left: axis('y', height, box.bottom, box.top), overlay: '' }
}
