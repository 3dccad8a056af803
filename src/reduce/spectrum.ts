import { count } from '../common/text.js'
import type { FitsFile, FitsSource } from '../fits/data.js'
import { headerOf } from '../fits/hdu.js'
import type { Header } from '../fits/header.js'
import { Table } from '../fits/table.js'
import { Channels } from './channels.js'
import { type Bin, grouped, LIMIT_SIGMA, merged, upperLimitOf, WANTED_SIGMA } from './merge.js'
import { type Bounds, findEnergies } from './response.js'
import { notShown, type Point, type Series } from './series.js'

/** Each with its size in keV, the largest first. */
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

  const bins = (): Iterable<Bin> => merged(grouped(channels.bins(bounds)))
  const drawn = tally(bins())
  const [unit, size] = kev ? energyUnit(drawn.middle) : ['channel', 1]
  function* points(): Generator<Point> {
    for (const bin of bins()) {
      const limit = upperLimitOf(bin)
      if (limit === 0) continue
      const width = (bin.to - bin.from) / size
      yield {
        from: bin.from / size,
        to: bin.to / size,
        y: bin.sum / width,
        error: Math.sqrt(bin.variance) / width,
        limit: limit && limit / width
      }
    }
  }

  const flagged = channels.countFlagged()
  const blank = numbers.length - flagged - drawn.channels
  return {
    points,
    scale: 'log',
    xTitle: kev ? `Energy (${unit})` : 'Channel',
    yTitle: channels.isRate ? `Rate (${channels.unit}/${unit})` : `Counts per ${unit}`,
    notes: [
      ...(drawn.merges > 0 ? [`Channels merged to reach ${WANTED_SIGMA}σ`] : []),
      ...(drawn.limits > 0 ? [`Arrows: ${LIMIT_SIGMA}σ upper limits`] : []),
      ...(includesBackground(header) ? ['Background not subtracted'] : []),
      ...notShown(
        [flagged, `${count(flagged, 'channel')} flagged as bad`],
        [blank, `${count(blank, 'channel')} without data`]
      )
    ]
  }
}

/**
 * Counts the bins that can be drawn, which need a value or an error. `middle` is the centre of their range on a log
 * axis.
 */
function tally(all: Iterable<Bin>): Record<'merges' | 'limits' | 'channels' | 'middle', number> {
  let [merges, limits, channels, low, high] = [0, 0, 0, Infinity, 0]
  for (const bin of all) {
    const limit = upperLimitOf(bin)
    if (limit === 0) continue
    if (bin.isMerged) merges++
    if (limit) limits++
    channels += bin.channels
    low = Math.min(low, bin.from > 0 ? bin.from : bin.to)
    high = Math.max(high, bin.to)
  }
  return { merges, limits, channels, middle: Math.sqrt(low * high) }
}

function energyUnit(middleKev: number): [string, number] {
  return ENERGY_UNITS.find(([, size]) => middleKev >= size / 2) ?? ['keV', 1]
}

/** INTEGRAL's coded masks give spectra without background, although their headers may say TOTAL. */
function includesBackground(header: Header): boolean {
  if (header.word('TELESCOP') === 'INTEGRAL') return false
  const stated = header.word('HDUCLAS2')
  return stated === 'TOTAL' || (stated !== 'NET' && stated !== 'BKG' && header.text('BACKFILE') !== undefined)
}
