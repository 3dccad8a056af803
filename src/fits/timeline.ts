import { InputError } from '../common/problems.js'
import { cardUnits, type Clock, columnClock, headerClock, utcAt } from './clock.js'
import type { Header } from './header.js'
import type { Column, Table, Values } from './table.js'
import { DAY_SECONDS, secondsIn } from './units.js'

/** How many rows tell the usual distance between bins. */
const ROWS_SAMPLED = 1000

type TimeColumns = Record<'time' | 'timeRest' | 'width' | 'halfWidth', Column | undefined>

/** The columns that a Timeline needs. Read them in the same pass as any others. */
export function timeColumns(table: Table): TimeColumns {
  const time = table.find('TIME')
  if (time && time.repeat > 2) throw new InputError('has several times in each row, and only one for each is read.')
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
  /** The TIMEDEL card, or 0. */
  readonly step: number
  /**
   * For a time that is split over two doubles, this is subtracted before they are added, so that no digits are lost.
   */
  private readonly origin: number
  private readonly widthFactor: number
  private readonly stampPlace: number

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
    const step = sizeOf(header.number('TIMEDEL'))
    const stated = cardUnits(header, 'TIMEDEL', headerUnit).map(unit => step * factor(unit))
    if (stated.length === 0) {
      // A TIMEDEL without a unit may be in that of the TIME column, or in seconds. Bins do not overlap.
      this.step = this.stepThatFits([step, step * factor(1)], share => share < 2)
    } else if (stated.length > 1) {
      // Of two units that contradict each other, one is plainly right if it makes the bins touch.
      this.step = clock.unit ? this.stepThatFits(stated, share => Math.abs(share - 1) < 0.1) : 0
    } else {
      // A width in a known unit has no place among times in an unknown one.
      this.step = clock.unit || !values.time ? (stated[0] as number) : 0
    }
    this.widthFactor = factor(secondsIn(columns.width?.unit ?? '') ?? headerUnit)
    this.stampPlace = header.number('TIMEPIXR') ?? 0.5
    if (!values.time && !this.step) {
      throw new InputError('has neither a TIME column nor a clear TIMEDEL card to time its bins.')
    }
  }

  /** The length of a row's bin, or 0 if the file does not say. */
  lengthOf(row: number): number {
    const { width, halfWidth } = this.values
    return sizeOf(width?.[row]) * this.widthFactor || 2 * sizeOf(halfWidth?.[row]) || this.step
  }

  startOf(row: number): number {
    return this.stampOf(row) - this.stampPlace * this.lengthOf(row)
  }

  /** From the start of the first to the end of the last of some rows. */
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

  /** A time in UTC, in milliseconds since 1970, if it can be dated. */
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

  /** The first reading of TIMEDEL that fits, judged as a share of the usual distance between the rows, or else 0. */
  private stepThatFits(candidates: number[], fits: (share: number) => boolean): number {
    const rows = Math.min(this.values.time?.length ?? 0, ROWS_SAMPLED)
    const distances = Array.from({ length: rows - 1 }, (_, row) => Math.abs(this.stampOf(row + 1) - this.stampOf(row)))
    const sorted = distances.filter(distance => distance > 0).sort((a, b) => a - b)
    const usual = sorted[sorted.length >> 1] ?? Infinity
    return candidates.find(step => fits(step / usual)) ?? 0
  }
}

/** A width or an error, which is 0 where the file has no usable one. */
export function sizeOf(value = 0): number {
  return value > 0 && value < Infinity ? value : 0
}
