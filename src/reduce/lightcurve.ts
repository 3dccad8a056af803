import { formatTime } from '../common/mjd.js'
import { InputError } from '../common/problems.js'
import { timeColumnUnit } from '../fits/clock.js'
import type { FitsSource } from '../fits/data.js'
import { headerOf } from '../fits/hdu.js'
import type { Header } from '../fits/header.js'
import { BRIGHTNESS_COLUMNS, MAGNITUDE_COLUMNS } from '../fits/kind.js'
import { type Column, Table, type Values } from '../fits/table.js'
import { positiveOrZero, timeColumns, Timeline } from '../fits/timeline.js'
import { DAY_SECONDS, divisorsOf } from '../fits/units.js'
import { areWholeCounts, backgroundNotes } from './background.js'
import { selectRows } from './select-rows.js'
import { type Point, type Series, withUnit } from './series.js'

/** The error columns of XRONOS and Chandra, whose names do not follow from the name of the value column. */
const ERROR_COLUMNS: Record<string, string[]> = { RATE1: ['ERROR1'], NET_RATE: ['ERR_RATE'] }

type ValueColumns = { value: Column } & Record<
  'error' | 'exposure' | 'quality' | 'isLimit' | 'limit',
  Column | undefined
>

interface TimeAxis {
  title: string
  place: (time: number) => number
}

/** Reads a light curve as OGIP, oda_api or astropy lays one out. */
export async function readLightCurve(source: FitsSource): Promise<Series> {
  const table = new Table(source)
  const header = headerOf(source.hdu, source.hdus)
  const columns = { ...valueColumns(table), ...timeColumns(table) }
  const values = await table.read(columns)
  const timeline = new Timeline(header, columns, values)
  const filter = await firstFilter(table)
  const hasErrorsInOtherUnit = !haveSameUnit(columns.value, columns.error)

  const isCounts = holdsCounts(columns.value)
  const errorOf = (row: number): number => {
    if (values.error) return hasErrorsInOtherUnit ? 0 : positiveOrZero(values.error[row])
    return isCounts ? positiveOrZero(Math.sqrt(values.value[row] as number)) : 0
  }
  const rows = { ...values, errorOf, limitOf: (row: number) => limitOf(values, row) }
  const { isShown, notes: omitted } = selectRows(rows, filter?.includes)
  const axis = timeAxis(timeline, timeline.spanOf(table.rows, isShown), timeColumnUnit(header))
  function* points(): Generator<Point> {
    for (let row = 0; row < table.rows; row++) {
      const start = timeline.startOf(row)
      if (!Number.isFinite(start) || !isShown(row)) continue
      const from = axis.place(start)
      const to = axis.place(start + timeline.lengthOf(row))
      yield { from, to, y: values.value[row] as number, error: errorOf(row), limit: limitOf(values, row) }
    }
  }

  const hasLimits = values.value.some((_, row) => limitOf(values, row) !== undefined && isShown(row))
  return {
    points,
    scale: holdsMagnitudes(columns.value) ? 'reversed' : 'linear',
    xTitle: axis.title,
    yTitle: brightnessTitle(columns.value, header),
    notes: [
      ...(columns.value.repeat > 1 ? [`Band 1 of ${columns.value.repeat}`] : []),
      ...(filter ? [filter.note] : []),
      ...(hasLimits ? ['Arrows: upper limits'] : []),
      ...(hasErrorsInOtherUnit ? ['No error bars: they are in another unit'] : []),
      ...backgroundNotes(header, isCounts && areWholeCounts(values.value)),
      ...omitted
    ]
  }
}

function valueColumns(table: Table): ValueColumns {
  const names = [...BRIGHTNESS_COLUMNS, ...MAGNITUDE_COLUMNS]
  const value = table.find(...names)
  if (!value) throw new InputError(`has none of the columns of a light curve: ${names.join(', ')}.`)
  const { name } = value
  const errorNames = [`${name}_ERR`, `${name}_ERROR`, `${name}ERR`, `ERR_${name}`, ...(ERROR_COLUMNS[name] ?? [])]
  // Only numeric flags are read, because text flags, such as "good", follow no convention.
  const numeric = (...choices: string[]): Column | undefined =>
    choices.map(choice => table.find(choice)).find(column => column?.encoding)
  return {
    value,
    error: table.find(...errorNames, 'ERROR', 'STAT_ERR'),
    exposure: table.find('FRACEXP'),
    quality: numeric('QUALITY', 'SAP_QUALITY', 'DATA_FLAG'),
    isLimit: numeric('IS_UL', 'IS_UPPER_LIMIT'),
    limit: numeric(`${name}_UL`)
  }
}

/** A row is an upper limit if it is flagged as one, or has a limit and no value. */
function limitOf({ value, isLimit, limit }: Values<ValueColumns>, row: number): number | undefined {
  if (!isLimit && !limit) return undefined
  const isUpperLimit = isLimit ? Boolean(isLimit[row]) : !Number.isFinite(value[row])
  return isUpperLimit ? (limit ?? value)[row] : undefined
}

/**
 * Selects the rows of the first filter. Photometry often has several filters in one table, and drawn together they
 * would look like variability.
 */
async function firstFilter(table: Table): Promise<{ includes: (row: number) => boolean; note: string } | undefined> {
  const column = table.find('FILTER', 'BAND')
  if (!column?.isText) return undefined
  const names = await table.readText(column)
  const { size } = new Set(names)
  return size > 1
    ? { includes: row => names[row] === names[0], note: `Band ${names[0]}, the first of ${size}` }
    : undefined
}

function haveSameUnit(value: Column, error: Column | undefined): boolean {
  const plain = ({ unit }: Partial<Column> = {}): string | undefined =>
    unit
      ?.replace(/\b(counts?|cts?|c)\b/gi, 'ct')
      .replace(/\bsec\b/gi, 's')
      .replaceAll(' ', '')
  const [unit, errorUnit] = [plain(value), plain(error)]
  return !unit || !errorUnit || unit === errorUnit
}

/** The axis shows MJD for a long light curve, and seconds from the start for a short one. */
function timeAxis(timeline: Timeline, [first, last]: [number, number], writtenUnit: string | undefined): TimeAxis {
  const { unit, system } = timeline.clock
  if (!unit) return { title: withUnit('Time', writtenUnit), place: time => time }
  const isLong = (last - first) * unit >= 2 * DAY_SECONDS
  const start = timeline.utcOf(first)
  if (start === undefined) {
    const factor = isLong ? unit / DAY_SECONDS : unit
    return { title: `Time from the first bin (${isLong ? 'd' : 's'})`, place: time => (time - first) * factor }
  }
  if (isLong) return { title: `Time (MJD, ${system})`, place: time => timeline.mjdOf(time) }
  // The axis starts at the whole second that its title names.
  const fraction = (start % 1000) / 1000
  const title = `Time since ${formatTime(start).replace('T', ' ')} UTC (s)`
  return { title, place: time => (time - first) * unit + fraction }
}

function holdsMagnitudes({ name, unit = '' }: Column): boolean {
  return MAGNITUDE_COLUMNS.includes(name) || /^(AB|ST|Vega|m)? ?mag(s|nitudes?)?\b/i.test(unit)
}

/** A column called COUNTS may hold rates, so its unit is checked too. */
function holdsCounts({ name, unit }: Column): boolean {
  return name === 'COUNTS' && !divisorsOf(unit).some(divisor => divisor !== 'bin')
}

function brightnessTitle(column: Column, header: Header): string {
  const { name, unit } = column
  if (holdsMagnitudes(column)) return withUnit('Magnitude', unit?.toLowerCase() === 'mag' ? undefined : unit)
  if (holdsCounts(column)) return 'Counts per bin'
  if (name.includes('FLUX')) return withUnit('Flux', unit)
  // A mission's file follows OGIP, whose rates are in count/s. In any other file, a missing unit stays unknown.
  return withUnit('Rate', unit ?? (header.has('TELESCOP') || header.has('HDUCLAS1') ? 'count/s' : undefined))
}
