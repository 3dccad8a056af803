import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from 'd3-scale'
import { InputError } from '../common/problems.js'
import { formatNumber } from '../common/text.js'
import type { Point, Series } from '../reduce/series.js'
import { bottomAxis, type Mark, sideAxisWidth, sideAxis } from './axes.js'
import { type Figure, HEADING_HEIGHT, WIDTH } from './figure.js'
import { type Box, outline, segment, snap, stroke } from './svg.js'
import { HUGE, linearTicks, logTicks, type Tick, TINY } from './ticks.js'

const HEIGHT = 500
const BLUE = '#1f5fa8'
const PALE_BLUE = '#a9c6e6'
/** With more points than this, single points cannot be told apart, so their range is drawn in each pixel column. */
const MAX_POINTS = 2000
/** The margin around the data, as a fraction of their range. */
const MARGIN = 0.05
/** The length of an upper limit's arrow, in pixels. The margin has room for it. */
const ARROW_LENGTH = 15
const GREY = '#6b7785'

type Scale = ScaleContinuousNumeric<number, number>
type Range = [number, number]

/** Points with error bars. No line joins them, so a gap in the data stays a gap. */
export function plot({ points, scale: kind, xTitle, yTitle, notes }: Series): Figure {
  const isLog = kind === 'log'
  const { total, limits, xRange, yRange } = measure(points(), isLog)
  const ticksIn = (range: Range): Tick[] => (isLog ? logTicks(...range) : linearTicks(...range))
  const [xTicks, yTicks] = [ticksIn(xRange), ticksIn(yRange)]
  const box: Box = { left: sideAxisWidth(yTicks), top: HEADING_HEIGHT, right: WIDTH - 40, bottom: HEIGHT - 60 }
  const scale = (domain: Range, range: Range): Scale => (isLog ? scaleLog : scaleLinear)<number>(domain, range)
  const x = scale(xRange, [box.left, box.right]).clamp(true)
  const y = scale(yRange, kind === 'reversed' ? [box.top, box.bottom] : [box.bottom, box.top]).clamp(true)
  const marks = (ticks: Tick[], place: Scale): Mark[] => ticks.map(({ value, label }) => ({ at: place(value), label }))
  const [xMarks, yMarks] = [marks(xTicks, x), marks(yTicks, y)]
  const grid = [
    ...xMarks.map(({ at, label }) => (label ? segment(snap(at), box.top, snap(at), box.bottom) : '')),
    ...yMarks.map(({ at, label }) => (label ? segment(box.left, snap(at), box.right, snap(at)) : ''))
  ]
  const isDense = total > MAX_POINTS
  const parts = [
    stroke(grid, '#e8e8e8'),
    limits > 0 ? arrows(points(), x, y) : '',
    isDense ? envelope(points(), x, y) : errorBars(points(), x, y, total > 100 ? 3.5 : 6),
    outline(box),
    bottomAxis(box, { title: xTitle, marks: xMarks }),
    sideAxis(box, 'left', { title: yTitle, marks: yMarks })
  ]
  const rangeNote = `${formatNumber(total)} points drawn as their range (pale: with errors)`
  return { height: HEIGHT, parts, notes: isDense ? [rangeNote, ...notes] : notes }
}

function measure(
  points: Iterable<Point>,
  isLog: boolean
): { total: number; limits: number; xRange: Range; yRange: Range } {
  let [total, limits, left, right, low, high] = [0, 0, Infinity, -Infinity, Infinity, -Infinity]
  for (const point of points) {
    const { from, to, limit } = point
    const y = limit ?? point.y
    const error = limit === undefined ? point.error : 0
    total++
    if (limit !== undefined) limits++
    // On a log axis, an error bar or a bin that reaches nearly to zero runs off the plot instead of stretching the
    // axis.
    left = Math.min(left, isLog ? Math.max(from, to / 3) : from)
    right = Math.max(right, to)
    low = Math.min(low, isLog ? Math.max(y - error, y / 3) : y - error)
    high = Math.max(high, y + error)
  }
  if (total === 0) throw new InputError('has no values to draw: all are blank, flagged as bad or off the axes.')
  if (![left, right, low, high].every(value => Math.abs(value) < HUGE && (!isLog || value > TINY))) {
    throw new InputError('has values that are too large or too small to draw.')
  }
  const widen = (from: number, to: number): Range =>
    isLog ? (withMargin(Math.log(from), Math.log(to)).map(Math.exp) as Range) : withMargin(from, to)
  return { total, limits, xRange: widen(left, right), yRange: widen(low, high) }
}

function withMargin(low: number, high: number): Range {
  const isFlat = high - low <= Math.max(TINY, Math.abs(high) * 1e-12)
  const margin = MARGIN * (isFlat ? (Math.abs(high) > TINY ? Math.abs(high) : 1) : high - low)
  return [low - margin, high + margin]
}

/**
 * The arrows of upper limits point towards fainter values, which is down on every scale. Arrows that coincide are drawn
 * once.
 */
function arrows(points: Iterable<Point>, x: Scale, y: Scale): string {
  const steps = new Map<number, string>()
  for (const { from, to, limit } of points) {
    if (limit === undefined) continue
    const [left, right, up] = [x(from), x(to), snap(y(limit))]
    const across = snap((left + right) / 2)
    const bar = segment(Math.min(left, across - 3), up, Math.max(right, across + 3), up)
    steps.set(
      Math.floor(across / 2) * HEIGHT + Math.floor(up / 4),
      `${bar}M${across} ${up}v${ARROW_LENGTH}m-3.5 -5l3.5 5l3.5 -5`
    )
  }
  return stroke([...steps.values()], GREY, { 'stroke-width': 1.2 })
}

function errorBars(points: Iterable<Point>, x: Scale, y: Scale, dotSize: number): string {
  const bars: string[] = []
  const dots: string[] = []
  for (const point of points) {
    if (point.limit !== undefined) continue
    const [left, right] = [x(point.from), x(point.to)]
    const [across, up] = [snap((left + right) / 2), snap(y(point.y))]
    bars.push(segment(left, up, right, up), segment(across, y(point.y - point.error), across, y(point.y + point.error)))
    dots.push(segment(across, up, across, up))
  }
  const dotStyle = { 'stroke-width': dotSize, 'stroke-linecap': 'round' }
  return stroke(bars, BLUE, { 'stroke-opacity': 0.75 }) + stroke(dots, BLUE, dotStyle)
}

/**
 * Draws the range of the values in each pixel column. Unlike an average, this keeps a short burst at its full height.
 */
function envelope(points: Iterable<Point>, x: Scale, y: Scale): string {
  const columns = new Map<number, { low: number; high: number; lowest: number; highest: number }>()
  for (const { from, to, y: value, error, limit } of points) {
    if (limit !== undefined) continue
    const last = snap(x(to))
    const first = snap(x(from))
    // If a wide bin's pixel columns already have values, only its last column is updated. Otherwise a million
    // overlapping bins would take minutes.
    for (let across = columns.has(first + 1) && columns.has(last) ? last : first; across <= last; across++) {
      let column = columns.get(across)
      if (!column) columns.set(across, (column = { low: value, high: value, lowest: value, highest: value }))
      column.low = Math.min(column.low, value)
      column.high = Math.max(column.high, value)
      column.lowest = Math.min(column.lowest, value - error)
      column.highest = Math.max(column.highest, value + error)
    }
  }
  const errors = [...columns].map(([across, { lowest, highest }]) => segment(across, y(lowest), across, y(highest)))
  const values = [...columns].map(([across, { low, high }]) =>
    segment(across, Math.max(y(low), y(high)) + 1, across, Math.min(y(low), y(high)) - 1)
  )
  return stroke(errors, PALE_BLUE) + stroke(values, BLUE)
}
