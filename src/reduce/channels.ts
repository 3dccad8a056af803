import { InputError } from '../common/problems.js'
import type { Header } from '../fits/header.js'
import type { Table } from '../fits/table.js'
import type { Bin } from './merge.js'
import type { Bounds } from './response.js'

/** The GROUPING of a channel that belongs to the same bin as the one before it. */
const CONTINUES = -1

/** The rows of an OGIP spectrum of type I, as rates. Without an exposure, counts stay counts. */
export class Channels {
  readonly isRate: boolean
  /** What turns the table's values into rates. */
  private readonly perSecond: number
  /**
   * The value that one count has in the table. It is 0 unless the errors are to be worked out from Poisson statistics.
   */
  private readonly oneCount: number
  private readonly qualityOfAll: number
  private readonly areaOfAll: number

  private constructor(
    header: Header,
    isCounts: boolean,
    readonly unit: string,
    private readonly rows: Record<'number' | 'value', Float64Array> &
      Record<'error' | 'quality' | 'grouping' | 'area', Float64Array | undefined>
  ) {
    const exposure = Math.max(0, header.number('EXPOSURE') ?? 0)
    this.isRate = !isCounts || exposure > 0
    this.perSecond = isCounts && exposure ? 1 / exposure : 1
    const oneCountAsRate = exposure > 0 ? 1 / exposure : 0
    const oneCount = isCounts ? 1 : oneCountAsRate
    this.oneCount = header.isTrue('POISSERR') || !this.hasOwnErrors(isCounts) ? oneCount : 0
    this.qualityOfAll = header.number('QUALITY') ?? 0
    this.areaOfAll = header.number('AREASCAL') || 1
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
    const isCounts = value.name === 'COUNTS'
    const rows = await table.read({ number, value, error, quality, grouping, area })
    return new Channels(header, isCounts, (!isCounts && value.unit) || 'count/s', rows)
  }

  get numbers(): Float64Array {
    return this.rows.number
  }

  /** The usable channels, from the lowest up. */
  *bins({ from, to }: Bounds): Generator<Bin> {
    const { number, value, error, grouping } = this.rows
    // The channels of a grating follow the wavelength, and so fall in energy.
    const isFalling = (from[0] as number) > (from.at(-1) as number)
    let previous: number | undefined
    for (let index = 0; index < value.length; index++) {
      const row = isFalling ? value.length - 1 - index : index
      const low = Math.min(from[row] as number, to[row] as number)
      const high = Math.max(from[row] as number, to[row] as number)
      const amount = value[row] as number
      const factor = this.perSecond / this.areaOf(row)
      if (this.isFlagged(row) || !Number.isFinite(amount * factor + high) || !(high > Math.max(0, low))) continue
      const variance = this.oneCount ? Math.max(0, amount) * this.oneCount : (error?.[row] ?? 0) ** 2 || 0
      yield {
        from: low,
        to: high,
        sum: amount * factor,
        variance: variance * factor ** 2,
        channels: 1,
        isMerged: false,
        countWorth: this.oneCount * factor,
        adjoins: previous !== undefined && Math.abs((number[row] as number) - previous) === 1,
        isGrouped: grouping?.[isFalling ? row + 1 : row] === CONTINUES
      }
      previous = number[row]
    }
  }

  countFlagged(): number {
    return this.numbers.reduce((total, _, row) => total + Number(this.isFlagged(row)), 0)
  }

  /** A channel without any area has measured nothing. */
  private isFlagged(row: number): boolean {
    return Boolean(this.rows.quality?.[row] ?? this.qualityOfAll) || !(this.areaOf(row) > 0)
  }

  private areaOf(row: number): number {
    return this.rows.area?.[row] ?? this.areaOfAll
  }

  /**
   * Whether the file's own errors can be used. All zeros say nothing. Chandra's tools write 1 + √(counts + 0.75), which
   * cannot be added in quadrature when channels are merged.
   */
  private hasOwnErrors(isCounts: boolean): boolean {
    const { value, error } = this.rows
    const isOfCounts = (size: number, row: number): boolean =>
      Math.abs(1 + Math.sqrt((value[row] as number) + 0.75) - size) < 1e-3
    return error !== undefined && error.some(size => size > 0) && !(isCounts && error.every(isOfCounts))
  }
}
