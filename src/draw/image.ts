import type { FitsSource } from '../fits/data.js'
import { axesOf, headerOf } from '../fits/hdu.js'
import type { Header } from '../fits/header.js'
import { isSignificanceMap } from '../fits/kind.js'
import type { Pair } from '../fits/sphere.js'
import { wcsOf } from '../fits/wcs.js'
import { formatNumber } from '../text.js'
import { type Axis, bottomAxis, sideAxis, withUnit } from './axes.js'
import { binImage } from './binning.js'
import { type Figure, HEADING_HEIGHT, WIDTH } from './figure.js'
import { raster } from './raster.js'
import { type ImageAxes, skyAxes } from './sky.js'
import { type Stretch, stretchFor } from './stretch.js'
import { type Box, outline } from './svg.js'
import { linearTicks } from './ticks.js'

/** The longer side of the image in the picture, which leaves room for long labels on both sides. */
const LONGEST_SIDE = 520
/** A thinner strip is stretched to this, to have room for its labels. */
const SHORTEST_SIDE = 200

export async function drawImage(source: FitsSource): Promise<Figure> {
  const header = headerOf(source.hdu)
  const [width = 1, height = 1, ...further] = axesOf(header)
  const size: Pair = [width, height]
  const zoom = LONGEST_SIDE / Math.max(width, height)
  const shown = size.map(length => Math.max(SHORTEST_SIDE, Math.round(length * zoom))) as Pair
  const left = Math.round((WIDTH - shown[0]) / 2) - 14
  const box: Box = { left, top: HEADING_HEIGHT, right: left + shown[0], bottom: HEADING_HEIGHT + shown[1] }

  const { values, columns, block } = await binImage(source, size, shown)
  const stretch = stretchFor(values)
  const picture = raster(box, (x, y) => {
    const column = Math.floor((((x + 0.5) / shown[0]) * width) / block[0])
    // The first row of a FITS image is at the bottom.
    const row = Math.floor(((1 - (y + 0.5) / shown[1]) * height) / block[1])
    return stretch.shareOf(values[row * columns + column] as number)
  })

  const wcs = wcsOf(header)
  const axes = (wcs && skyAxes(wcs, size, box)) ?? pixelAxes(size, box)
  const planes = further.reduce((product, length) => product * length, 1)
  return {
    height: box.bottom + 60,
    parts: [
      picture,
      axes.overlay,
      outline(box),
      bottomAxis(box, axes.bottom),
      sideAxis(box, 'left', axes.left),
      colourBar({ ...box, left: box.right + 14, right: box.right + 32 }, stretch, quantityOf(header))
    ],
    notes: [
      ...(planes > 1 ? [`Plane 1 of ${formatNumber(planes)}`] : []),
      ...(block[0] * block[1] > 1 ? [`Means of ${block.join(' × ')} pixels`] : [])
    ]
  }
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

function colourBar(box: Box, { shareOf, ticks }: Stretch, title: string): string {
  const height = box.bottom - box.top
  const marks = ticks.map(({ value, label }) => ({ at: box.bottom - shareOf(value) * height, label }))
  return raster(box, (_, y) => 1 - (y + 0.5) / height) + outline(box) + sideAxis(box, 'right', { title, marks })
}

function quantityOf(header: Header): string {
  if (isSignificanceMap(header)) return 'Significance (σ)'
  const type = header.text('IMATYPE') ?? 'Pixel value'
  const unit = header.word('BUNIT') === 'NO UNITS' ? undefined : header.text('BUNIT')
  return withUnit(type.charAt(0).toUpperCase() + type.slice(1).toLowerCase(), unit)
}
