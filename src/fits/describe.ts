import { InputError } from '../common/problems.js'
import { cardUnit, statedUnit } from './clock.js'
import type { FitsSource } from './data.js'
import { type Hdu, headerOf } from './hdu.js'
import type { Header } from './header.js'
import { INSTRUMENT_CARDS, missionOf } from './instruments.js'
import { type FitsKind, kindOf } from './kind.js'
import { isTooLongFor, periodBetween, periodOf } from './period.js'
import { positionOf } from './position.js'
import { isOfOtherSource, mayBeCutOff, sourceIn } from './source-name.js'
import { Table } from './table.js'
import { timeColumns, Timeline } from './timeline.js'
import { kevIn } from './units.js'

interface FitsFields {
  /** The instrument as the gallery names it, such as isgri. */
  instrument?: string
  source?: string
  /** Degrees, in J2000. */
  ra?: number
  dec?: number
  /** UTC, as in 2021-01-28T03:44:43. */
  start?: string
  end?: string
  e1Kev?: number
  e2Kev?: number
  /** The width of a bin, in seconds. */
  timeBin?: number
}

interface PartialDescription extends FitsFields {
  /** The end of the source's name may be missing. */
  isSourceCutOff?: boolean
  /** The cards that each value came from. */
  origins: { [Field in keyof FitsFields]?: string }
}

export interface FitsDescription extends PartialDescription {
  kind?: FitsKind
}

/**
 * Describes the HDU's data, as far as the headers are unambiguous. For a response, only the instrument is filled in,
 * because a response is not an observation.
 */
export function describeFits(hdus: readonly Hdu[], hdu: Hdu): FitsDescription {
  const own = headerOf(hdu)
  const header = headerOf(hdu, hdus)
  const kind = kindOf(own)
  const parts = [instrumentOf(header)]
  if (kind !== 'response') {
    const position = positionOf(header, own, isOfOtherSource(own, headerOf(hdus[0] ?? hdu)))
    parts.push(sourceOf(header), position, periodOf(header), bandOf(header, kind))
  }
  if (kind === 'lightcurve') {
    // Only a stated unit is used here. `describeWithTimes` checks an implied unit against the TIME column.
    parts.push(timeBinOf((header.number('TIMEDEL') ?? NaN) * (cardUnit(header, 'TIMEDEL', statedUnit(header)) ?? NaN)))
  }
  return mergeParts({ kind, origins: {} }, parts)
}

/**
 * Like `describeFits`, but it also reads a light curve's TIME column, unless the headers give both the bin width and a
 * period from TSTART and TSTOP.
 */
export async function describeWithTimes(source: FitsSource): Promise<FitsDescription> {
  const described = describeFits(source.hdus, source.hdu)
  const { kind, start, end, origins } = described
  const header = headerOf(source.hdu, source.hdus)
  const hasTstart = origins.start?.startsWith('TSTART')
  const hasTimeBins = kind === 'lightcurve' || kind === 'pixels'
  if (!hasTimeBins || (hasTstart && (described.timeBin || !header.number('TIMEDEL')))) return described
  try {
    const table = new Table(source)
    const columns = timeColumns(table)
    const timeline = new Timeline(header, columns, await table.read(columns))
    const [first, last] = timeline.spanOf(table.rows)
    const origin = 'the TIME column'
    const span = periodBetween({ utc: timeline.utcOf(first), origin }, { utc: timeline.utcOf(last), origin })
    const unit = timeline.clock.unit ?? NaN
    const keepsPeriod =
      !columns.time || (start && end && (hasTstart || !isTooLongFor({ start, end }, (last - first) * unit)))
    return mergeParts(described, [
      keepsPeriod ? undefined : (span ?? { start: undefined, end: undefined, origins: {} }),
      described.timeBin ? undefined : timeBinOf(timeline.step * unit)
    ])
  } catch (error) {
    // If the table cannot be read, only the values from the headers are used. Drawing the picture reports the reason.
    if (error instanceof InputError || source.stop?.aborted) return described
    throw error
  }
}

function mergeParts(first: FitsDescription, parts: (PartialDescription | undefined)[]): FitsDescription {
  return parts.reduce<FitsDescription>(
    (all, part) => ({ ...all, ...part, origins: { ...all.origins, ...part?.origins } }),
    first
  )
}

function instrumentOf(header: Header): PartialDescription | undefined {
  const instrument = missionOf(header).term
  if (!instrument) return undefined
  return { instrument, origins: { instrument: INSTRUMENT_CARDS.filter(card => header.text(card)).join(', ') } }
}

function sourceOf(header: Header): PartialDescription | undefined {
  const source = sourceIn(header)
  if (!source) return undefined
  const found = { source: source.name, origins: { source: source.card } }
  return mayBeCutOff(source.name, header) ? { ...found, isSourceCutOff: true } : found
}

function bandOf(header: Header, kind: FitsKind | undefined): PartialDescription | undefined {
  const common = header.text('EUNIT')
  const kev = (card: string, partner: string): number => {
    const unit = kevIn(header.unit(card) ?? common ?? header.unit(partner))
    const hasConflict = common !== undefined && kevIn(common) !== unit
    return hasConflict ? NaN : roundToSixDigits((header.number(card) ?? NaN) * (unit ?? NaN))
  }
  // eROSITA numbers the bands of a light curve. The picture shows the first.
  const suffix = kind === 'lightcurve' && !header.has('E_MIN') ? '1' : ''
  const [low, high] = [`E_MIN${suffix}`, `E_MAX${suffix}`]
  const [e1Kev, e2Kev] = [kev(low, high), kev(high, low)]
  if (!(e1Kev >= 0 && e1Kev < e2Kev && e2Kev < Infinity)) return undefined
  return { e1Kev, e2Kev, origins: { e1Kev: low, e2Kev: high } }
}

function timeBinOf(seconds: number): PartialDescription | undefined {
  const timeBin = roundToSixDigits(seconds)
  return timeBin > 0 && timeBin < Infinity ? { timeBin, origins: { timeBin: 'TIMEDEL' } } : undefined
}

function roundToSixDigits(value: number): number {
  return Number(value.toPrecision(6))
}
