import type { FitsSource } from '../fits/data.js'
import { headerOf } from '../fits/hdu.js'
import { Table } from '../fits/table.js'
import { InputError } from '../problems.js'
import { count } from '../text.js'
import type { Plot, Point } from './plot.js'
import { findEnergies } from './response.js'

/** The GROUPING of a channel that belongs to the same bin as the one before it. */
const CONTINUES = -1

/** Reads an OGIP spectrum of type I, which has a row for each channel. */
export async function readSpectrum(source: FitsSource, responses: FitsSource[]): Promise<Plot> {
  const table = new Table(source)
  const header = headerOf(source.hdu, source.hdus)
  const [channelColumn, valueColumn] = [table.find('CHANNEL'), table.find('RATE', 'COUNTS')]
  if (valueColumn && valueColumn.repeat > 1) {
    throw new InputError('holds a spectrum in each row (OGIP type II), and only files of one spectrum are drawn.')
  }
  if (!channelColumn || !valueColumn) {
    throw new InputError('lacks the columns CHANNEL and RATE or COUNTS of a spectrum.')
  }
  const { channel, value, error, quality, grouping } = await table.read({
    channel: channelColumn,
    value: valueColumn,
    error: table.find('STAT_ERR'),
    quality: table.find('QUALITY'),
    grouping: table.find('GROUPING')
  })
  const energies = await findEnergies(source, channel, responses)
  const bounds = energies ?? { from: channel.map(number => number - 0.5), to: channel.map(number => number + 0.5) }

  const isRate = valueColumn.name === 'RATE'
  const exposure = Math.max(0, header.number('EXPOSURE') ?? 0)
  const seconds = isRate ? 1 : exposure || 1
  // Without a column of errors, they are Poisson's, and a rate gives its counts only with an exposure.
  const poisson = isRate ? exposure && 1 / exposure : 1
  const qualityOfAll = header.number('QUALITY') ?? 0
  const isGood = (row: number): boolean => (quality?.[row] ?? qualityOfAll) === 0

  /** Adds up the good channels of each group. */
  function* bins(): Generator<Point> {
    let [from, to, width, sum, variance] = [Infinity, -Infinity, 0, 0, 0]
    for (let row = 0; row < table.rows; row++) {
      const [start, end, amount] = [bounds.from[row], bounds.to[row], value[row]] as [number, number, number]
      if (isGood(row) && Number.isFinite(start + end + amount)) {
        from = Math.min(from, start, end)
        to = Math.max(to, start, end)
        width += Math.abs(end - start)
        sum += amount
        variance += error ? (error[row] as number) ** 2 || 0 : Math.max(0, amount) * poisson
      }
      if (grouping?.[row + 1] === CONTINUES) continue
      if (width > 0) yield { from, to, y: sum / width / seconds, error: Math.sqrt(variance) / width / seconds }
      ;[from, to, width, sum, variance] = [Infinity, -Infinity, 0, 0, 0]
    }
  }

  let hidden = 0
  for (const bin of bins()) if (!fitsLogAxes(bin)) hidden++
  function* points(): Generator<Point> {
    // A bin that starts at zero is drawn from its middle on.
    for (const bin of bins()) if (fitsLogAxes(bin)) yield bin.from > 0 ? bin : { ...bin, from: (bin.from + bin.to) / 2 }
  }
  const flagged = channel.reduce((total, _, row) => (isGood(row) ? total : total + 1), 0)
  const omitted = [
    ...(flagged > 0 ? [`${count(flagged, 'channel')} flagged as bad`] : []),
    ...(hidden > 0 ? [`${count(hidden, 'bin')} at or below zero`] : [])
  ]
  const per = energies ? 'keV' : 'channel'
  const unit = isRate ? (valueColumn.unit ?? 'count/s') : 'count/s'
  return {
    points,
    isLog: true,
    xTitle: energies ? 'Energy (keV)' : 'Channel',
    yTitle: isRate || exposure ? `Rate (${unit}/${per})` : `Counts per ${per}`,
    notes: omitted.length > 0 ? [`Not shown: ${omitted.join(' and ')}`] : []
  }
}

function fitsLogAxes({ from, to, y }: Point): boolean {
  return y > 0 && from + to > 0
}
