import { InputError } from '../common/problems.js'
import { count, quote } from '../common/text.js'
import { comparableName, fileNamedIn } from '../fits/companions.js'
import { type FitsFile, type FitsSource, allHdusOf } from '../fits/data.js'
import { headerOf } from '../fits/hdu.js'
import type { Header } from '../fits/header.js'
import { comparableCard, INSTRUMENT_CARDS } from '../fits/instruments.js'
import { columnNames, kindOf } from '../fits/kind.js'
import { type Column, Table } from '../fits/table.js'
import { kevIn } from '../fits/units.js'

/** Where each row of a spectrum starts and ends. */
export interface Bounds {
  from: Float64Array
  to: Float64Array
}

/** The energies of a spectrum's channels in keV, or the reason why the given responses cannot be used. */
export async function findEnergies(
  spectrum: FitsSource,
  channels: Float64Array,
  others: FitsFile[]
): Promise<{ kev?: Bounds; whyNot?: string }> {
  const header = headerOf(spectrum.hdu, spectrum.hdus)
  const tables = allHdusOf([spectrum, ...others]).filter(({ hdu }) => holdsBounds(headerOf(hdu)))
  const response = comparableName(fileNamedIn(header, 'RESPFILE') ?? '')
  const named = tables.filter(({ content }) => comparableName(content.label) === response)
  const found: { label: string; kev: Bounds }[] = []
  let whyNot: string | undefined
  for (const source of named.length > 0 ? named : tables) {
    const { label } = source.content
    try {
      if (named.length === 0) assertSameDetector(headerOf(source.hdu, source.hdus), header)
      found.push({ label, kev: await readBounds(source, channels, header.number('DETCHANS')) })
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      whyNot ??= `${label} ${error.message}`
    }
  }

  const [first] = found
  if (!first) return { whyNot: whyNot ?? explainMissingBounds(others) }
  const conflicting = found.find(({ kev }) => !isSame(kev, first.kev))
  return conflicting
    ? { whyNot: `${first.label} and ${conflicting.label} give different energies. Keep one.` }
    : { kev: first.kev }
}

function holdsBounds(header: Header): boolean {
  const isResponse = kindOf(header) === 'response' || header.word('HDUCLAS2') === 'EBOUNDS'
  const isBounds = isResponse || header.word('EXTNAME').includes('-EBDS-')
  return isBounds && ['E_MIN', 'E_MAX'].every(name => columnNames(header).includes(name))
}

function explainMissingBounds(others: FitsFile[]): string | undefined {
  const response = allHdusOf(others).find(({ hdu }) => kindOf(headerOf(hdu)) === 'response')
  return response && `${response.content.label} has no EBOUNDS table. Add the RMF to fits_file_path.`
}

function assertSameDetector(response: Header, spectrum: Header): void {
  for (const key of INSTRUMENT_CARDS) {
    if (isSameName(comparableCard(response, key), comparableCard(spectrum, key))) continue
    throw new InputError(
      `has the ${key} ${quote(response.word(key))}, but the spectrum has ${quote(spectrum.word(key))}.`
    )
  }
}

/**
 * One name may be a longer form of the other, as EPN is of PN. But if the shorter name ends in a digit, the longer name
 * must end with the shorter, because an extra digit means a different detector.
 */
function isSameName(one: string, other: string): boolean {
  const [short, long] = one.length < other.length ? [one, other] : [other, one]
  return /\d$/.test(short) ? long.endsWith(short) : long.includes(short)
}

/** @param allChannels how many channels the detector has, of which the spectrum may list only some */
async function readBounds(source: FitsSource, channels: Float64Array, allChannels?: number): Promise<Bounds> {
  const table = new Table(source)
  const [low, high] = [table.find('E_MIN'), table.find('E_MAX')] as [Column, Column]
  const kev = kevIn(low.unit)
  if (!kev) throw new InputError(`has its energies in ${quote(low.unit ?? '')}, which is not eV or a multiple of it.`)
  const channel = table.find('CHANNEL')
  if (table.rows !== channels.length && !(channel && table.rows === allChannels)) {
    throw new InputError(`has ${count(table.rows, 'channel')}, but the spectrum has ${channels.length}.`)
  }
  const { from, to, numbers } = await table.read({ from: low, to: high, numbers: channel })
  const rows = matchingRows(channels, numbers)
  const pick = (values: Float64Array): Float64Array => rows.map(row => (values[row] ?? NaN) * kev)
  return { from: pick(from), to: pick(to) }
}

/** For each of a spectrum's channels, the row of the response with that channel number, or NaN if there is none. */
function matchingRows(channels: Float64Array, numbers: Float64Array | undefined): Float64Array {
  if (numbers && numbers.length !== channels.length) {
    const rowOf = new Map(Array.from(numbers, (number, row) => [number, row]))
    if (rowOf.size < numbers.length) throw new InputError('has the same CHANNEL in several rows.')
    return channels.map(number => rowOf.get(number) ?? NaN)
  }
  // Tables of equal length are matched by the order of their channels and not by number, because one table may count
  // from 0 and the other from 1.
  const responseRows = rowsInOrder(numbers ?? channels)
  const rows = new Float64Array(channels.length)
  rowsInOrder(channels).forEach((row, rank) => (rows[row] = responseRows[rank] as number))
  return rows
}

/**
 * The row indices, sorted by channel number. Some responses have meaningless channel numbers, so the rows keep their
 * order unless the numbers are evenly spaced.
 */
function rowsInOrder(numbers: Float64Array): number[] {
  const rows = [...numbers.keys()]
  const distance = (one: number, other: number): number => (numbers[one] as number) - (numbers[other] as number)
  const sorted = [...rows].sort(distance)
  const steps = new Set(sorted.slice(1).map((row, index) => distance(row, sorted[index] as number)))
  return steps.size === 1 ? sorted : rows
}

function isSame(one: Bounds, other: Bounds): boolean {
  return one.from.every((from, row) => Object.is(from, other.from[row]) && Object.is(one.to[row], other.to[row]))
}
