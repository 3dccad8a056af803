import { InputError } from '../common/problems.js'
import { nearest, quote } from '../common/text.js'
import type { Pair } from '../fits/sphere.js'
import type { Search } from '../gallery/search.js'
import { readDeclination, readRightAscension } from '../manifest/coordinates.js'
import { readEnergy } from '../manifest/numbers.js'
import { readTime } from '../manifest/times.js'
import { FILTERS } from './commands.js'
import { UsageError } from './usage.js'

type Filter = (typeof FILTERS)[number]

export const KINDS = ['image', 'spectrum', 'lightcurve']

/** A circle on the sky, in degrees. */
export interface Cone {
  centre: Pair
  radius: number
}

/** Times, energies and coordinates are read as in a manifest. */
export function readFilters(flags: Partial<Record<Filter, string>>): Search & { source?: string; near?: Cone } {
  if (FILTERS.every(name => flags[name] === undefined)) {
    throw new UsageError(`A search takes at least one filter: ${FILTERS.map(name => `--${name}`).join(', ')}.`)
  }
  const read = <T>(name: Filter, convert: (text: string) => T): T | undefined => {
    try {
      return flags[name] === undefined ? undefined : convert(flags[name].trim())
    } catch (error) {
      throw error instanceof InputError ? new UsageError(`--${name}: ${error.message}`) : error
    }
  }
  const [from, to] = [read('from', readTime)?.utc, read('to', readTime)?.utc]
  const [e1, e2] = [read('e1', readEnergy), read('e2', readEnergy)]
  if (from && to && from > to) throw new UsageError('--from is after --to. Swap them.')
  if (Number(e1) > Number(e2)) throw new UsageError('--e1 is above --e2. Swap them.')
  const [source, instrument] = [flags.source?.trim(), flags.instrument?.trim().toLowerCase()]
  return { source, instrument, kind: read('kind', readKind), from, to, e1, e2, near: read('near', readCone) }
}

/** The gallery may have kinds other than the usual ones, so only an obvious typo is rejected. */
function readKind(text: string): string {
  const kind = text.toLowerCase().replace(/^(lc|light[ _-]curve)$/, 'lightcurve')
  const meant = nearest(kind, KINDS)
  if (meant && meant !== kind) throw new InputError(`${quote(text)} is not a kind. Did you mean ${meant}?`)
  return kind
}

function readCone(text: string): Cone {
  const [ra, dec, size, ...rest] = text.split(',').map(part => part.trim())
  if (!ra || !dec || !size || rest.length > 0) throw new InputError('write RA,DEC,DEGREES, like 83.63,22.01,5.')
  const radius = Number(size.replace(/ ?(°|deg|degrees)$/i, ''))
  if (!(radius > 0 && radius <= 180)) throw new InputError(`${quote(size)} is not a radius. Write up to 180 degrees.`)
  return { centre: [Number(readRightAscension(ra)), Number(readDeclination(dec))], radius }
}
