import type { FitsFile, FitsSource } from '../fits/data.js'
import { headerOf } from '../fits/hdu.js'
import { missionOf } from '../fits/instruments.js'
import { Table } from '../fits/table.js'
import { backgroundNotes } from './background.js'
import { Channels } from './channels.js'
import { applyGrouping, type Bin, LIMIT_SIGMA, mergeFaintBins, upperLimitOf } from './merge.js'
import { type Bounds, findEnergies } from './response.js'
import { selectChannels } from './select-channels.js'
import { type Point, type Series, withUnit } from './series.js'

/** The energy units and their sizes in keV, the largest first. */
const ENERGY_UNITS = Object.entries({ TeV: 1e9, GeV: 1e6, MeV: 1e3, keV: 1 })

/** Reads a spectrum as rates per energy, or per channel if none of the files gives the energies. */
export async function readSpectrum(
  source: FitsSource,
  others: FitsFile[],
  warn: (message: string) => void
): Promise<Series> {
  const header = headerOf(source.hdu, source.hdus)
  const channels = await Channels.read(new Table(source), header)
  const { numbers } = channels
  const { kev, whyNot } = await findEnergies(source, numbers, others)
  if (whyNot) warn(`is drawn against channel, because ${whyNot}`)
  const bounds: Bounds = kev ?? { from: numbers.map(number => number - 0.5), to: numbers.map(number => number + 0.5) }
  const { isUsed, end, notesFor } = selectChannels(channels, bounds, !missionOf(header).hasChosenChannels)

  // Values that are already per unit of energy keep their unit. Without energies, each channel has the same weight.
  const perWidth = channels.perKev && (kev ? channels.perKev : 1)
  const groups = (): Iterable<Bin> => applyGrouping(channels.bins(bounds, isUsed, perWidth))
  // Without errors the significance is unknown, so bins are not merged and there are no upper limits.
  const limitOf = channels.hasErrors ? upperLimitOf : () => undefined
  function* bins(): Generator<Bin> {
    for (const bin of channels.hasErrors ? mergeFaintBins(groups()) : groups()) {
      // A limit of zero means that the bin has neither a value nor an error.
      if (bin.from < end && limitOf(bin) !== 0) yield bin
    }
  }
  const drawn = tally(bins(), limitOf)
  const [unit, size] = kev ? energyUnit(drawn.middle) : ['channel', 1]
  function* points(): Generator<Point> {
    for (const bin of bins()) {
      const limit = limitOf(bin)
      const width = (bin.to - bin.from) / (perWidth ?? size)
      yield {
        from: bin.from / size,
        to: bin.to / size,
        y: bin.sum / width,
        error: Math.sqrt(bin.variance) / width,
        limit: limit && limit / width
      }
    }
  }

  const looksRaw = channels.isRaw || header.word('HDUCLAS2') === 'TOTAL' || header.text('BACKFILE') !== undefined
  return {
    points,
    scale: drawn.fitsLogAxis ? 'log' : 'linear',
    xTitle: kev ? `Energy (${unit})` : 'Channel',
    yTitle: rateTitle(channels, unit),
    notes: [
      ...(channels.hasErrors ? [] : ['No error bars: the file gives none']),
      ...(drawn.merges > 0 ? [`Faint channels merged (points ≥ ${LIMIT_SIGMA}σ)`] : []),
      ...(drawn.limits > 0 ? [`Arrows: ${LIMIT_SIGMA}σ upper limits`] : []),
      ...backgroundNotes(header, looksRaw),
      ...notesFor(drawn.channels)
    ]
  }
}

function rateTitle({ isRate, perKev, unit }: Channels, widthUnit: string): string {
  if (perKev) return withUnit(isRate ? 'Rate' : 'Counts', unit)
  return isRate ? `Rate (${unit}/${widthUnit})` : `Counts per ${widthUnit}`
}

/** Summarises the bins that are drawn. `middle` is the centre of their range on a log axis. */
function tally(
  all: Iterable<Bin>,
  limitOf: (bin: Bin) => number | undefined
): Record<'merges' | 'limits' | 'channels' | 'middle', number> & { fitsLogAxis: boolean } {
  let fitsLogAxis = true
  let [merges, limits, channels, low, high] = [0, 0, 0, Infinity, 0]
  for (const bin of all) {
    const limit = limitOf(bin)
    if (bin.isMerged) merges++
    if (limit) limits++
    else if (bin.sum <= 0) fitsLogAxis = false
    channels += bin.channels
    low = Math.min(low, bin.from > 0 ? bin.from : bin.to)
    high = Math.max(high, bin.to)
  }
  return { merges, limits, channels, fitsLogAxis, middle: Math.sqrt(low * high) }
}

function energyUnit(middleKev: number): [string, number] {
  return ENERGY_UNITS.find(([, size]) => middleKev >= size / 2) ?? ['keV', 1]
}
