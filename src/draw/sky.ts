import { pairs } from 'd3-array'
import type { Pair } from '../fits/sphere.js'
import type { Frame, Wcs } from '../fits/wcs.js'
import { withUnit } from '../reduce/series.js'
import type { Axis, Mark } from './axes.js'
import { graticule, type GridLine } from './graticule.js'
import { type Box, element, segment, stroke, outlinedText } from './svg.js'

const TITLES: Record<Frame, [string, string]> = {
  J2000: ['Right ascension', 'Declination'],
  equatorial: ['Right ascension', 'Declination'],
  galactic: ['Galactic longitude', 'Galactic latitude'],
  ecliptic: ['Ecliptic longitude', 'Ecliptic latitude']
}
/** A step this long, in pixels of the picture, is a jump from one side of the map to the other. */
const MAX_STEP = 100

export interface ImageAxes {
  bottom: Axis
  left: Axis
  /** What is drawn over the image. */
  overlay: string
}

interface DrawnLine extends GridLine {
  /** The straight pieces of the line, each as its start and end in pixels of the picture. */
  steps: [Pair, Pair][]
}

/**
 * Axes in degrees, with a grid, for an image that fills `box`. Returns undefined if no grid line can be labelled, as
 * when none of the image is on the sky.
 */
export function skyAxes(wcs: Wcs, size: Pair, box: Box): ImageAxes | undefined {
  const lines = graticule(wcs, size).map(line => ({ ...line, steps: stepsOf(line, size, box) }))
  const [middleX, middleY] = [(box.left + box.right) / 2, (box.top + box.bottom) / 2]
  const across = (coordinate: number, y: number): Mark[] => crossings(lines, coordinate, 1, y, [box.left, box.right])
  const down = (coordinate: number, x: number): Mark[] => crossings(lines, coordinate, 0, x, [box.top, box.bottom])

  // On an image that is turned on its side, it is the latitude that changes along the bottom.
  const score = (first: number): number => across(first, middleY).length + down(1 - first, middleX).length
  const [first, second] = score(1) > score(0) + 2 ? ([1, 0] as const) : ([0, 1] as const)
  // The crossings are sought just inside the box, because the grid lines may end exactly on its edge.
  const [bottom, left] = [across(first, box.bottom - 0.01), down(second, box.left + 0.01)]

  // A map of the whole sky does not reach the edges of its image, and is labelled along its middle instead.
  const [labelsBottom, labelsLeft] = [bottom.length >= 2, left.length >= 2]
  const alongMiddleRow = labelsBottom ? [] : across(first, middleY + 0.01)
  const alongMiddleColumn = labelsLeft ? [] : down(second, middleX + 0.01)
  const inside = [
    ...alongMiddleRow.map(({ at, label = '' }) => outlinedText(label, at, middleY - 5)),
    ...alongMiddleColumn.map(({ at, label = '' }) => outlinedText(label, middleX, at + 14))
  ]
  if (bottom.length + left.length + inside.length === 0) return undefined
  return {
    bottom: { title: titleOf(wcs, first), marks: labelsBottom ? bottom : [] },
    left: { title: titleOf(wcs, second), marks: labelsLeft ? left : [] },
    overlay: grid(lines, box) + inside.join('')
  }
}

function titleOf({ frame, equinox }: Wcs, coordinate: 0 | 1): string {
  return withUnit(TITLES[frame][coordinate], frame === 'galactic' ? undefined : equinox)
}

/** Converts an image pixel to a position in the picture. The first row of a FITS image is at the bottom. */
export function toPicturePosition([x, y]: Pair, [width, height]: Pair, box: Box): Pair {
  return [
    box.left + ((x - 0.5) / width) * (box.right - box.left),
    box.bottom - ((y - 0.5) / height) * (box.bottom - box.top)
  ]
}

function stepsOf({ pixels }: GridLine, size: Pair, box: Box): [Pair, Pair][] {
  const places = pixels.map(pixel => toPicturePosition(pixel ?? [NaN, NaN], size, box))
  const isNear = ([x, y]: Pair): boolean =>
    Math.max(box.left - x, x - box.right, box.top - y, y - box.bottom) < MAX_STEP
  return pairs(places).filter(([from, to]) => isNear(from) && Math.hypot(to[0] - from[0], to[1] - from[1]) < MAX_STEP)
}

/** Where the lines of one coordinate cross a column (`axis` 0) or a row (`axis` 1) of the picture, at `level`. */
function crossings(lines: DrawnLine[], coordinate: number, axis: 0 | 1, level: number, [low, high]: Pair): Mark[] {
  const other = axis === 0 ? 1 : 0
  const marks = lines
    .filter(line => line.coordinate === coordinate)
    .flatMap(({ label, steps }) =>
      steps
        .filter(([from, to]) => from[axis] < level !== to[axis] < level)
        .map(([from, to]) => {
          const fraction = (level - from[axis]) / (to[axis] - from[axis])
          return { label, at: from[other] + fraction * (to[other] - from[other]) }
        })
    )
    .filter(({ at }) => at >= low && at <= high)
    .sort((a, b) => a.at - b.at)
  // Lines crowd together near a pole, and their labels must not overlap.
  let previous = -Infinity
  return marks.filter(({ at, label }) => {
    if (at - previous < (axis === 1 ? 9 * label.length + 6 : 18)) return false
    previous = at
    return true
  })
}

function grid(lines: DrawnLine[], { left, top, right, bottom }: Box): string {
  const steps = lines.flatMap(line => line.steps.map(([from, to]) => segment(...from, ...to)))
  const area = element('rect', { x: left, y: top, width: right - left, height: bottom - top })
  const style = { 'stroke-opacity': 0.4, 'clip-path': 'url(#image)' }
  return element('clipPath', { id: 'image' }, area) + stroke(steps, '#d0d0d0', style)
}
