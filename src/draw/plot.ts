import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from 'd3-scale'
import { InputError } from '../problems.js'
import { bottomAxis, type Mark, roomFor, sideAxis } from './axes.js'
import { type Figure, HEADING_HEIGHT, WIDTH } from './figure.js'
import { type Box, outline, segment, snap, stroke } from './svg.js'
import { HUGE, linearTicks, logTicks, type Tick, TINY } from './ticks.js'

const HEIGHT = 500
const BLUE = '#1f5fa8'
const PALE_BLUE = '#a9c6e6'
/** More points than this cannot be told apart, and are drawn as the range in each column of pixels. */
const MOST_POINTS = 2000
/** The room around the data, as a share of their range. */
const MARGIN = 0.05

/** A measurement over the bin from `from` to `to`. Its error is 0 if it has none. */
export interface Point {
  from: number
  to: number
  y: number
  error: number
}

export interface Plot {
  /** It is gone through twice, so that a million points need never be in memory as objects. */
  points: () => Iterable<Point>
  isLog: boolean
  xTitle: string
  yTitle: string
  notes: string[]
}

type Scale = ScaleContinuousNumeric<number, number>
type Range = [number, number]

/** Points with error bars. No line joins them, so a gap in the data stays a gap. */
export function plot({ points, isLog, xTitle, yTitle, notes }: Plot): Figure {
  const { total, xRange, yRange } = measure(points(), isLog)
  const ticksIn = (range: Range): Tick[] => (isLog ? logTicks(...range) : linearTicks(...range))
  const [xTicks, yTicks] = [ticksIn(xRange), ticksIn(yRange)]
  const box: Box = { left: roomFor(yTicks), top: HEADING_HEIGHT, right: WIDTH - 40, bottom: HEIGHT - 60 }
  const scale = (domain: Range, range: Range): Scale => (isLog ? scaleLog : scaleLinear)<number>(domain, range)
  const [x, y] = [scale(xRange, [box.left, box.right]).clamp(true), scale(yRange, [box.bottom, box.top]).clamp(true)]
  const marks = (ticks: Tick[], place: Scale): Mark[] => ticks.map(({ value, label }) => ({ at: place(value), label }))
  const [xMarks, yMarks] = [marks(xTicks, x), marks(yTicks, y)]
  const grid = [
    ...xMarks.map(({ at, label }) => (label ? segment(snap(at), box.top, snap(at), box.bottom) : '')),
    ...yMarks.map(({ at, label }) => (label ? segment(box.left, snap(at), box.right, snap(at)) : ''))
  ]
  const parts = [
    stroke(grid, '#e8e8e8'),
    total > MOST_POINTS ? envelope(points(), x, y) : errorBars(points(), x, y, total > 100 ? 3.5 : 6),
    outline(box),
    bottomAxis(box, { title: xTitle, marks: xMarks }),
    sideAxis(box, 'left', { title: yTitle, marks: yMarks })
  ]
  return { height: HEIGHT, parts, notes }
}

function measure(points: Iterable<Point>, isLog: boolean): { total: number; xRange: Range; yRange: Range } {
  let [total, left, right, low, high] = [0, Infinity, -Infinity, Infinity, -Infinity]
  for (const { from, to, y, error } of points) {
    total++
    left = Math.min(left, from)
    right = Math.max(right, to)
    // On a log axis, a bar that goes down to nearly nothing runs off the plot, and does not stretch it.
    low = Math.min(low, isLog ? Math.max(y - error, y / 3) : y - error)
    high = Math.max(high, y + error)
  }
  if (total === 0) throw new InputError('has no values to draw: all are blank, flagged as bad or off the axes.')
  if (![left, right, low, high].every(value => Math.abs(value) < HUGE && (!isLog || value > TINY))) {
    throw new InputError('has values that are too large or too small to draw.')
  }
  const widen = (from: number, to: number): Range =>
    isLog ? (withMargin(Math.log(from), Math.log(to)).map(Math.exp) as Range) : withMargin(from, to)
  return { total, xRange: widen(left, right), yRange: widen(low, high) }
}

function withMargin(low: number, high: number): Range {
  const isFlat = high - low <= Math.max(TINY, Math.abs(high) * 1e-12)
  const margin = MARGIN * (isFlat ? (Math.abs(high) > TINY ? Math.abs(high) : 1) : high - low)
  return [low - margin, high + margin]
}

function errorBars(points: Iterable<Point>, x: Scale, y: Scale, dotSize: number): string {
  const bars: string[] = []
  const dots: string[] = []
  for (const point of points) {
    const [left, right] = [x(point.from), x(point.to)]
    const [across, up] = [snap(x((point.from + point.to) / 2)), snap(y(point.y))]
    bars.push(segment(left, up, right, up), segment(across, y(point.y - point.error), across, y(point.y + point.error)))
    dots.push(segment(across, up, across, up))
  }
  const dotStyle = { 'stroke-width': dotSize, 'stroke-linecap': 'round' }
  return stroke(bars, BLUE, { 'stroke-opacity': 0.75 }) + stroke(dots, BLUE, dotStyle)
}

/** Unlike an average, the range of each column keeps a short burst at its full height. */
function envelope(points: Iterable<Point>, x: Scale, y: Scale): string {
  const columns = new Map<number, { low: number; high: number; lowest: number; highest: number }>()
  for (const { from, to, y: value, error } of points) {
    const last = snap(x(to))
    const first = snap(x(from))
    // A bin over columns that are taken marks only its last, or a million overlapping bins would take minutes.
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
  const values = [...columns].map(([across, { low, high }]) => segment(across, y(low) + 1, across, y(high) - 1))
  return stroke(errors, PALE_BLUE) + stroke(values, BLUE)
}
