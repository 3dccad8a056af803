import { InputError } from '../common/problems.js'
import type { Header } from '../fits/header.js'
import type { Column, Table } from '../fits/table.js'
import { divisorsOf, kevIn, secondsIn } from '../fits/units.js'
import { areWholeCounts } from './background.js'
import type { Bin } from './merge.js'
import type { Bounds } from './response.js'

/** The GROUPING of a channel that belongs to the same bin as the one before it. */
const CONTINUES = -1
/** Two channels are adjacent if the gap between them is less than this fraction of a channel's width. */
const GAP_TOLERANCE = 0.01

/** The rows of an OGIP spectrum of type I, as rates. Without an exposure, counts stay counts. */
export class Channels {
  readonly isRate: boolean
  readonly unit: string
  /** If the values are already per unit of energy, the size of that unit in keV. */
  readonly perKev: number | undefined
  /** Whether the file has errors, or they can be worked out. */
  readonly hasErrors: boolean
  /** Whether the values are the counts that the detector recorded, with nothing subtracted. */
  readonly isRaw: boolean
  /** The factor that converts the table's values to rates. */
  private readonly perSecond: number
  /**
   * The value that one count has in the table. It is 0 unless the errors are to be worked out from Poisson statistics.
   */
  private readonly oneCount: number
  private readonly defaultQuality: number
  private readonly defaultArea: number

  private constructor(
    header: Header,
    column: Column,
    private readonly rows: Record<'number' | 'value', Float64Array> &
      Record<'error' | 'quality' | 'grouping' | 'area', Float64Array | undefined>
  ) {
    const divisors = divisorsOf(column.unit)
    this.perKev = divisors.map(divisor => kevIn(divisor)).find(Boolean)
    // The unit takes precedence over the column's name: a column called COUNTS may hold rates.
    const holdsRates = column.name === 'RATE' || divisors.some(divisor => secondsIn(divisor))
    const isCounts = !holdsRates && !this.perKev
    this.unit = (!isCounts && column.unit?.replace(/ *\/ *(chan(nel)?|bin)\b/i, '')) || 'count/s'

    const exposure = Math.max(0, header.number('EXPOSURE') ?? 0)
    this.isRate = holdsRates || (isCounts && exposure > 0)
    this.perSecond = isCounts && exposure ? 1 / exposure : 1
    const oneCountAsRate = exposure > 0 && !this.perKev ? 1 / exposure : 0
    const oneCount = isCounts ? 1 : oneCountAsRate
    const hasOwnErrors = this.hasOwnErrors(isCounts)
    this.oneCount = header.isTrue('POISSERR') || !hasOwnErrors ? oneCount : 0
    this.hasErrors = hasOwnErrors || this.oneCount > 0
    this.isRaw = header.isTrue('POISSERR') || (isCounts && areWholeCounts(rows.value))
    this.defaultQuality = header.number('QUALITY') ?? 0
    this.defaultArea = header.number('AREASCAL') || 1
  }

  static async read(table: Table, header: Header): Promise<Channels> {
    const [number, value] = [table.find('CHANNEL'), table.find('RATE', 'COUNTS')]
    if (value && value.repeat > 1) {
      throw new InputError('holds a spectrum in each row (OGIP type II), and only files of one spectrum are drawn.')
    }
    if (!number || !value) throw new InputError('lacks the columns CHANNEL and RATE or COUNTS of a spectrum.')
    const [error, quality, grouping, area] = ['STAT_ERR', 'QUALITY', 'GROUPING', 'AREASCAL'].map(name =>
      table.find(name)
    )
    const rows = await table.read({ number, value, error, quality, grouping, area })
    return new Channels(header, value, rows)
  }

  get numbers(): Float64Array {
    return this.rows.number
  }

  /**
   * Yields the usable channels, from the lowest up. If the values are densities, `perWidth` is the width that they
   * refer to, in the unit of the bounds. Each value is then converted to the total over its channel.
   */
  *bins({ from, to }: Bounds, isUsed: (row: number) => boolean, perWidth?: number): Generator<Bin> {
    const { number, value, error, grouping } = this.rows
    // The channels of a grating are ordered by wavelength, so their energies decrease.
    const isFalling = (from[0] as number) > (from.at(-1) as number)
    let [lastNumber, lastHigh] = [NaN, NaN]
    for (let index = 0; index < value.length; index++) {
      const row = isFalling ? value.length - 1 - index : index
      if (!isUsed(row) || this.isFlagged(row)) continue
      const low = Math.min(from[row] as number, to[row] as number)
      const high = Math.max(from[row] as number, to[row] as number)
      const amount = value[row] as number
      const factor = (this.perSecond / this.areaOf(row)) * (perWidth ? (high - low) / perWidth : 1)
      if (!Number.isFinite(amount * factor + high) || !(high > Math.max(0, low))) continue
      const variance = this.oneCount ? Math.max(0, amount) * this.oneCount : (error?.[row] ?? 0) ** 2 || 0
      yield {
        from: low,
        to: high,
        sum: amount * factor,
        variance: variance * factor ** 2,
        channels: 1,
        isMerged: false,
        oneCountSum: this.oneCount * factor,
        adjoins:
          Math.abs((number[row] as number) - lastNumber) === 1 ||
          Math.abs(low - lastHigh) < GAP_TOLERANCE * (high - low),
        isGrouped: grouping?.[isFalling ? row + 1 : row] === CONTINUES
      }
      lastNumber = number[row] as number
      lastHigh = high
    }
  }

  /**
   * Whether a channel is blank, or has no counts. A net rate of zero with an error is a measurement. So is one without
   * an error in a grouped spectrum, because some programs write a group's whole rate into one of its channels.
   */
  isEmpty(row: number): boolean {
    const { value, error, grouping } = this.rows
    return !Number.isFinite(value[row]) || (value[row] === 0 && (this.isRaw || !(error?.[row] || grouping)))
  }

  /** Whether a channel has a bad QUALITY. A channel without a positive AREASCAL also counts, as it measured nothing. */
  isFlagged(row: number): boolean {
    return Boolean(this.rows.quality?.[row] ?? this.defaultQuality) || !(this.areaOf(row) > 0)
  }

  private areaOf(row: number): number {
    return this.rows.area?.[row] ?? this.defaultArea
  }

  /**
   * Whether the file's own errors can be used. They cannot if they are all zero, or if they are the 1 + √(counts +
   * 0.75) that Chandra's tools write, which cannot be added in quadrature when channels are merged.
   */
  private hasOwnErrors(isCounts: boolean): boolean {
    const { value, error } = this.rows
    const isChandraError = (size: number, row: number): boolean =>
      Math.abs(1 + Math.sqrt((value[row] as number) + 0.75) - size) < 1e-3
    return error !== undefined && error.some(size => size > 0) && !(isCounts && error.every(isChandraError))
  }
}
