import type { FitsSource } from '../fits/data.js'
import { headerOf } from '../fits/hdu.js'
import type { Header } from '../fits/header.js'
import { columnNames } from '../fits/kind.js'
import { Table } from '../fits/table.js'
import { kevIn } from '../fits/units.js'
import { InputError } from '../problems.js'

/** Where each row of a spectrum starts and ends. */
export interface Bounds {
  from: Float64Array
  to: Float64Array
}

/** The energies of a spectrum's channels in keV, if the responses leave no doubt about them. */
export async function findEnergies(
  spectrum: FitsSource,
  channels: Float64Array,
  responses: FitsSource[]
): Promise<Bounds | undefined> {
  const header = headerOf(spectrum.hdu, spectrum.hdus)
  const tables = [spectrum, ...responses].flatMap(file =>
    file.hdus.map(hdu => ({ ...file, hdu })).filter(source => suits(source, header, channels.length))
  )
  const named = tables.filter(({ content }) => baseName(content.label) === baseName(header.text('RESPFILE') ?? ''))
  let found: Bounds | undefined
  for (const source of named.length > 0 ? named : tables) {
    const bounds = await readBounds(source, channels)
    if (found && bounds && !isSame(found, bounds)) return undefined
    found ??= bounds
  }
  return found
}

/** Whether an HDU is a table of energy bounds for the same detector and number of channels. */
function suits({ hdu, hdus }: FitsSource, spectrum: Header, channels: number): boolean {
  const own = headerOf(hdu)
  const isBounds = [own.word('EXTNAME'), own.word('HDUCLAS2')].includes('EBOUNDS')
  if (!isBounds || !['E_MIN', 'E_MAX'].every(name => columnNames(own).includes(name))) return false
  const header = headerOf(hdu, hdus)
  const agrees = (key: string): boolean => !header.word(key) || [header.word(key), ''].includes(spectrum.word(key))
  const rows = own.number('NAXIS2') ?? 0
  return ['TELESCOP', 'INSTRUME', 'DETNAM'].every(agrees) && [channels, spectrum.number('DETCHANS')].includes(rows)
}

/** A response that cannot be read is passed over, because the spectrum can still be drawn against channel. */
async function readBounds(source: FitsSource, channels: Float64Array): Promise<Bounds | undefined> {
  try {
    const table = new Table(source)
    const [low, high] = [table.find('E_MIN'), table.find('E_MAX')]
    const kev = kevIn(low?.unit)
    if (!low || !high || !kev) return undefined
    const { from, to, numbers } = await table.read({ from: low, to: high, numbers: table.find('CHANNEL') })
    // Tables of one length match row by row, since one may count its channels from 0 and the other from 1.
    const rowOf = (channel: number, row: number): number =>
      table.rows === channels.length ? row : channel - (numbers?.[0] ?? NaN)
    const pick = (values: Float64Array): Float64Array =>
      channels.map((channel, row) => (values[rowOf(channel, row)] ?? NaN) * kev)
    return { from: pick(from), to: pick(to) }
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

function isSame(one: Bounds, other: Bounds): boolean {
  return one.from.every((from, row) => Object.is(from, other.from[row]) && Object.is(one.to[row], other.to[row]))
}

/** RESPFILE may name a folder, and may differ from the file in its .gz. */
function baseName(path: string): string {
  return path.replace(/^.*[/\\]/s, '').replace(/\.gz$/, '')
}
