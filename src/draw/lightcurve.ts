import type { FitsSource } from '../fits/data.js'
import { headerOf } from '../fits/hdu.js'
import { BRIGHTNESS_COLUMNS } from '../fits/kind.js'
import { type Column, Table } from '../fits/table.js'
import { Clock } from '../fits/times.js'
import { DAY_SECONDS, secondsIn } from '../fits/units.js'
import { toSeconds } from '../mjd.js'
import { InputError } from '../problems.js'
import { count } from '../text.js'
import { withUnit } from './axes.js'
import type { Plot, Point } from './plot.js'

/** A bin with less than this share of the best bin's exposure holds only noise, which would flatten the rest. */
const LEAST_EXPOSURE = 0.001

/** The axis shows `(time + shift) * factor`. */
interface TimeAxis {
  title: string
  shift: number
  factor: number
}

/** Reads a light curve as OGIP lays one out. */
export async function readLightCurve(source: FitsSource): Promise<Plot> {
  const table = new Table(source)
  const header = headerOf(source.hdu, source.hdus)
  const clock = new Clock(header)
  const columns = findColumns(table)
  const step = header.number('TIMEDEL') ?? 0
  if (!columns.time && step <= 0) throw new InputError('has neither a TIME column nor a TIMEDEL card to time its bins.')
  const { time, rate, error, width, halfWidth, exposure } = await table.read(columns)

  // Times are worked out in the unit of the TIME column, which may differ from that of the header.
  const unit = columns.time?.unit ? secondsIn(columns.time.unit) : clock.unit
  const toTimeUnit = (own: string | undefined): number =>
    unit ? (secondsIn(own ?? '') ?? clock.unit ?? unit) / unit : 1
  const [widthFactor, stepFactor] = [toTimeUnit(columns.width?.unit), toTimeUnit(undefined)]
  const stampPlace = header.number('TIMEPIXR') ?? 0.5
  const isCounts = columns.rate.name === 'COUNTS'
  const binAt = (row: number): Point | undefined => {
    const y = rate[row] as number
    const length = sizeOf(width?.[row]) * widthFactor || 2 * sizeOf(halfWidth?.[row]) || sizeOf(step) * stepFactor
    const from = (time ? (time[row] as number) : row * step) - stampPlace * length
    if (!Number.isFinite(y) || !Number.isFinite(from) || exposure?.[row] === 0) return undefined
    return { from, to: from + length, y, error: sizeOf(error ? error[row] : isCounts ? Math.sqrt(y) : 0) }
  }

  const least = LEAST_EXPOSURE * (exposure?.reduce((best, share) => (share > best ? share : best), 0) ?? 0)
  const isFaint = (row: number): boolean => (exposure?.[row] ?? least) < least
  let [first, last, faint] = [Infinity, -Infinity, 0]
  for (let row = 0; row < table.rows; row++) {
    const bin = binAt(row)
    if (bin && isFaint(row)) faint++
    else if (bin) [first, last] = [Math.min(first, bin.from), Math.max(last, bin.to)]
  }

  const axis = unit
    ? timeAxis(clock, unit, first, last)
    : { title: withUnit('Time', columns.time?.unit), shift: 0, factor: 1 }
  const place = (value: number): number => (value + axis.shift) * axis.factor
  function* points(): Generator<Point> {
    for (let row = 0; row < table.rows; row++) {
      const bin = isFaint(row) ? undefined : binAt(row)
      if (bin) yield { from: place(bin.from), to: place(bin.to), y: bin.y, error: bin.error }
    }
  }
  const notes = [
    ...(columns.rate.repeat > 1 ? [`Band 1 of ${columns.rate.repeat}`] : []),
    ...(faint > 0 ? [`Not shown: ${count(faint, 'bin')} with almost no exposure`] : [])
  ]
  return { points, isLog: false, xTitle: axis.title, yTitle: brightnessTitle(columns.rate), notes }
}

function findColumns(
  table: Table
): { rate: Column } & Record<'time' | 'error' | 'width' | 'halfWidth' | 'exposure', Column | undefined> {
  const rate = table.find(...BRIGHTNESS_COLUMNS)
  if (!rate) throw new InputError(`has none of the columns of a light curve: ${BRIGHTNESS_COLUMNS.join(', ')}.`)
  const { name } = rate
  return {
    rate,
    time: table.find('TIME'),
    error: table.find(`${name}_ERR`, `${name}_ERROR`, `ERR_${name}`, name === 'RATE1' ? 'ERROR1' : 'ERROR', 'STAT_ERR'),
    width: table.find('TIMEDEL'),
    halfWidth: table.find('XAX_E'),
    exposure: table.find('FRACEXP')
  }
}

/** Days as MJD for a long light curve, and seconds from its start for a short one. */
function timeAxis(clock: Clock, unit: number, first: number, last: number): TimeAxis {
  const isLong = (last - first) * unit >= 2 * DAY_SECONDS
  const factor = isLong ? unit / DAY_SECONDS : unit
  const start = clock.utcAt(clock.zero + first * unit)
  if (start === undefined || clock.reference === undefined) {
    return { title: `Time from the first bin (${isLong ? 'd' : 's'})`, shift: -first, factor }
  }
  if (isLong) {
    return { title: `Time (MJD, ${clock.system})`, shift: (clock.reference * DAY_SECONDS + clock.zero) / unit, factor }
  }
  // The axis starts at the whole second that its title names.
  const fraction = (start % 1000) / 1000
  return { title: `Time since ${toSeconds(start).replace('T', ' ')} UTC (s)`, shift: fraction / unit - first, factor }
}

function brightnessTitle({ name, unit }: Column): string {
  if (name === 'COUNTS') return unit?.includes('/') ? withUnit('Rate', unit) : 'Counts per bin'
  return name.includes('FLUX') ? withUnit('Flux', unit) : withUnit('Rate', unit ?? 'count/s')
}

/** A width or an error, which is 0 where the file has no usable one. */
function sizeOf(value = 0): number {
  return value > 0 && value < Infinity ? value : 0
}
