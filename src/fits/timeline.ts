import { InputError } from '../common/problems.js'
import { cardUnits, type Clock, columnClock, headerClock, utcAt } from './clock.js'
import type { Header } from './header.js'
import type { Column, Table, Values } from './table.js'
import { DAY_SECONDS, secondsIn } from './units.js'

/** How many rows are sampled to find the median spacing of the bins. */
const ROWS_SAMPLED = 1000

type TimeColumns = Record<'time' | 'timeRest' | 'width' | 'halfWidth', Column | undefined>

/** The columns that a Timeline needs. Read them in the same pass as any others. */
export function timeColumns(table: Table): TimeColumns {
  const time = table.find('TIME')
  if (time && time.repeat > 2) {
    throw new InputError('has several times in each row, and only a light curve with one time per row can be drawn.')
  }
  return {
    time,
    // The standard lets a time be the sum of two doubles, and astropy writes its Time columns so.
    timeRest: time?.repeat === 2 ? { ...time, offset: time.offset + (time.encoding?.type.bytes ?? 0) } : undefined,
    width: table.find('TIMEDEL'),
    halfWidth: table.find('XAX_E')
  }
}

/** The start and the length of each bin of a light curve. Times are in the unit of its clock, which may be unknown. */
export class Timeline {
  readonly clock: Clock
  /** The bin width from the TIMEDEL card, or 0 if the card is missing or unclear. */
  readonly step: number
  /**
   * If each time is split over two doubles, this origin is subtracted before the two are added, so that no precision is
   * lost.
   */
  private readonly origin: number
  private readonly widthFactor: number
  private readonly stampPosition: number

  constructor(
    header: Header,
    columns: TimeColumns,
    private readonly values: Values<TimeColumns>
  ) {
    const first = values.time?.find(Number.isFinite) ?? 0
    const clock = columnClock(header, first)
    this.origin = values.timeRest ? first : 0
    this.clock = { ...clock, zero: clock.zero + this.origin * (clock.unit ?? 0) }

    const headerUnit = headerClock(header, first).unit
    const factor = (unit: number | undefined): number => (unit && clock.unit ? unit / clock.unit : 1)
    const step = positiveOrZero(header.number('TIMEDEL'))
    const stated = cardUnits(header, 'TIMEDEL', headerUnit).map(unit => step * factor(unit))
    if (stated.length === 0) {
      // A TIMEDEL without a unit may be in the TIME column's unit, or in seconds. A unit is ruled out if the bins would
      // be twice as wide as their spacing or more.
      this.step = this.stepThatFits([step, step * factor(1)], ratio => ratio < 2)
    } else if (stated.length > 1) {
      // If the card's comment and TIMEUNIT disagree, use the unit that makes neighbouring bins touch.
      this.step = clock.unit ? this.stepThatFits(stated, ratio => Math.abs(ratio - 1) < 0.1) : 0
    } else {
      // A width in a known unit cannot be used if the unit of the times is unknown.
      this.step = clock.unit || !values.time ? (stated[0] as number) : 0
    }
    this.widthFactor = factor(secondsIn(columns.width?.unit ?? '') ?? headerUnit)
    this.stampPosition = header.number('TIMEPIXR') ?? 0.5
    if (!values.time && !this.step) {
      throw new InputError('has neither a TIME column nor a clear TIMEDEL card, so the times of its bins are unknown.')
    }
  }

  /** The length of a row's bin, or 0 if the file does not say. */
  lengthOf(row: number): number {
    const { width, halfWidth } = this.values
    return positiveOrZero(width?.[row]) * this.widthFactor || 2 * positiveOrZero(halfWidth?.[row]) || this.step
  }

  startOf(row: number): number {
    return this.stampOf(row) - this.stampPosition * this.lengthOf(row)
  }

  /** The earliest start and the latest end of the bins for which `isCounted` is true. */
  spanOf(rows: number, isCounted: (row: number) => boolean = () => true): [number, number] {
    let [first, last] = [Infinity, -Infinity]
    for (let row = 0; row < rows; row++) {
      const start = this.startOf(row)
      if (!Number.isFinite(start) || !isCounted(row)) continue
      first = Math.min(first, start)
      last = Math.max(last, start + this.lengthOf(row))
    }
    return [first, last]
  }

  /** Converts a time to UTC, in milliseconds since 1970. Returns undefined if its date cannot be determined. */
  utcOf(time: number): number | undefined {
    return utcAt(this.clock, this.clock.zero + time * (this.clock.unit ?? NaN))
  }

  /** A time as an MJD, in the clock's time system. */
  mjdOf(time: number): number {
    const { reference = NaN, unit = NaN, zero } = this.clock
    return reference + (zero + time * unit) / DAY_SECONDS
  }

  private stampOf(row: number): number {
    const { time, timeRest } = this.values
    if (!time) return row * this.step
    const origin = this.clock.unit ? this.origin : 0
    return (time[row] as number) - origin + (timeRest?.[row] ?? 0)
  }

  /**
   * Returns the first candidate for the bin width that `fits` accepts, or 0 if there is none. `fits` is given the ratio
   * of the candidate to the median spacing of the rows.
   */
  private stepThatFits(candidates: number[], fits: (ratio: number) => boolean): number {
    const rows = Math.min(this.values.time?.length ?? 0, ROWS_SAMPLED)
    const distances = Array.from({ length: rows - 1 }, (_, row) => Math.abs(this.stampOf(row + 1) - this.stampOf(row)))
    const sorted = distances.filter(distance => distance > 0).sort((a, b) => a - b)
    const medianSpacing = sorted[sorted.length >> 1] ?? Infinity
    return candidates.find(step => fits(step / medianSpacing)) ?? 0
  }
}

/** Returns a width or an error if it is positive and finite, and 0 otherwise. */
export function positiveOrZero(value = 0): number {
  return value > 0 && value < Infinity ? value : 0
}
