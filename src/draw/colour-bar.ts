import { sideAxis } from './axes.js'
import { colourAt, raster } from './raster.js'
import type { Stretch } from './stretch.js'
import { type Box, element, INK, outline } from './svg.js'

const TIP = 14

/** An end of the bar is pointed if the image has values beyond it, as in matplotlib. */
export function colourBar(whole: Box, stretch: Stretch, title: string): string {
  const { fractionOf, ticks, palette, range, extent } = stretch
  const [isCutBelow, isCutAbove] = [extent[0] < range[0], extent[1] > range[1]]
  const box = { ...whole, top: whole.top + (isCutAbove ? TIP : 0), bottom: whole.bottom - (isCutBelow ? TIP : 0) }
  const height = box.bottom - box.top
  const tip = (base: number, point: number, fraction: number): string => {
    const d = `M${box.left - 0.5} ${base}L${(box.left + box.right) / 2} ${point}L${box.right + 0.5} ${base}Z`
    return element('path', { d, fill: colourAt(palette, fraction), stroke: INK })
  }
  const marks = ticks.map(({ value, label }) => ({ at: box.bottom - fractionOf(value) * height, label }))
  return [
    raster(box, palette, (_, y) => 1 - (y + 0.5) / height),
    isCutAbove ? tip(box.top - 0.5, whole.top, 1) : '',
    isCutBelow ? tip(box.bottom + 0.5, whole.bottom, 0) : '',
    outline(box),
    sideAxis(box, 'right', { title, marks })
  ].join('')
}
