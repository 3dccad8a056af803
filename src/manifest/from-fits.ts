import { InputError, type Location, Problems } from '../common/problems.js'
import type { FitsDescription } from '../fits/describe.js'
import type { Hdu } from '../fits/hdu.js'
import { DAY_SECONDS } from '../fits/units.js'
import type { DiskFile } from '../workspace/content.js'
import { isPattern } from '../workspace/pattern.js'
import type { Workspace } from '../workspace/workspace.js'
import { REFERENCE_KEYS } from './clear.js'
import { PRODUCT_KEYS, type ProductKey } from './keys.js'
import { isNull, type Pair } from './tree.js'

/** An HDU that fills a product's keys, and that `${fits.X}` reads. */
export interface FitsHeaders {
  file: DiskFile
  hdus: Hdu[]
  hdu: Hdu
}

/** A FITS file that was found from a path or a glob in the manifest. */
export interface FitsMatch {
  file: DiskFile
  /** The HDU's number or name, if the manifest gives one after the path. */
  selector?: string
  /** True if the file was matched by a glob, and false if the manifest gives its exact path. */
  isFromGlob: boolean
}

/** The result of applying `from_fits` to one product. */
export interface FromFits extends FitsMatch {
  at: Location
  /** For each key that was filled, the cards that its value came from. */
  filled: { [Key in ProductKey]?: string }
  /** The keys that stayed unset because the header has no clear value for them. */
  unfilled: ProductKey[]
  /** Whether to draw a picture from the file. True unless the entry has a picture key or clears the picture. */
  shouldDraw: boolean
  /** The number of the HDU that was read. */
  hduIndex: number
  /** The file that the header names as its background. */
  background?: string
}

type Pairs = ReadonlyMap<ProductKey, Pair>

const TYPE_ENDINGS: Partial<Record<string, string>> = { image: 'image', lightcurve: 'lc', spectrum: 'spectrum' }

/** These keys are only useful in pairs, so if either key is set to null, neither is filled from the header. */
const PARTNERS: { [Key in ProductKey]?: ProductKey } = { RA: 'DEC', DEC: 'RA', T1: 'T2', T2: 'T1' }

/** A path or glob may end in an HDU's number or name, as in `lc.fits[RATE]`. */
export function splitSelector(written: string): { glob: string; selector?: string } {
  const [, glob = written, selector] = /^(.*(?:\.\w+|[*}]))\[([^[\]]+)\]$/.exec(written) ?? []
  return { glob, selector }
}

export function findFits(written: string, at: Location, workspace: Workspace): FitsMatch[] {
  const { glob, selector } = splitSelector(written)
  return workspace.find(glob, at).map(file => ({ file, selector, isFromGlob: isPattern(glob) }))
}

/**
 * Extra advice, with a leading space, for a message that tells the user to set a key. It is empty unless a glob matched
 * the file. Setting the key on the glob's entry would also change the files that have no problem.
 */
export function adviceForGlob(match: FitsMatch | undefined): string {
  if (!match?.isFromGlob) return ''
  return (
    ` To do that, give ${match.file.label} an entry of its own with from_fits, ` +
    'because a key in the entry with the pattern applies to every file that matches.'
  )
}

/** Runs `read`, and prefixes the file's name to any InputError. The FITS reader's messages do not name the file. */
export function withFileLabel<T>(file: DiskFile, read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file.label} ${error.message}`) : error
  }
}

/**
 * Takes values from the header for the keys that the manifest leaves unset. They are treated as if they were written on
 * the line of `from_fits`.
 */
export function fillFromHeader(
  written: Pairs,
  found: FitsDescription,
  match: FitsMatch & { at: Location },
  problems: Problems
): { pairs: Pairs } & Pick<FromFits, 'filled' | 'unfilled' | 'shouldDraw'> {
  const { file, at } = match
  const pairs = new Map(written)
  const filled: FromFits['filled'] = {}
  const unfilled: ProductKey[] = []
  const cleared = clearedKeys(written)
  const isNullKey = (key?: ProductKey): boolean => {
    const pair = key && written.get(key)
    return pair !== undefined && isNull(pair.value)
  }
  // An observation that is named by `observation_id` has its own times, so T1 and T2 are not filled.
  const hasObservation = written.has('observation_id') && !isNullKey('observation_id')
  for (const [key, value, cards] of headerValues(withoutFuturePeriod(found), written)) {
    if (written.has(key) || isNullKey(PARTNERS[key]) || cleared.includes(key)) continue
    if (hasObservation && (key === 'T1' || key === 'T2')) continue
    if (value === undefined) unfilled.push(key)
    else {
      pairs.set(key, { key, at, value: { kind: 'scalar', text: String(value), plain: false, at } })
      filled[key] = cards
    }
  }
  if (found.end && unfilled.includes('T2')) {
    problems.warning(
      `from_fits: ${file.label} is dated in the future, ${found.start} to ${found.end}, ` +
        `so these times are not used. Write T1 and T2, or T1: null for none.${adviceForGlob(match)}`,
      at
    )
  }
  if (found.isSourceCutOff && unfilled.includes('src_name')) {
    problems.warning(
      `from_fits: the source of ${file.label}, "${found.source}", is not used, ` +
        'because XRONOS may have cut off the end of the name. ' +
        `Write src_name, or src_name: null for none.${adviceForGlob(match)}`,
      at
    )
  }
  const shouldDraw = !REFERENCE_KEYS.image.some(key => written.has(key as ProductKey) || cleared.includes(key))
  return { pairs, filled, unfilled, shouldDraw }
}

/**
 * Drops a period that ends in the future. Such times come from a misread clock or a simulation, and would create an
 * observation that never took place.
 */
function withoutFuturePeriod(found: FitsDescription): FitsDescription {
  const isFuture = found.end !== undefined && Date.parse(`${found.end}Z`) > Date.now() + DAY_SECONDS * 1000
  return isFuture ? { ...found, start: undefined, end: undefined } : found
}

function headerValues(
  found: FitsDescription,
  written: Pairs
): [ProductKey, string | number | undefined, string | undefined][] {
  const { kind, origins, source } = found
  const instrumentNode = written.get('instrument')?.value
  const isWritten = instrumentNode?.kind === 'scalar' && /^\w+$/.test(instrumentNode.text) && !isNull(instrumentNode)
  const instrument = isWritten ? instrumentNode.text.toLowerCase() : found.instrument
  const ending = TYPE_ENDINGS[kind ?? '']
  const values: ReturnType<typeof headerValues> = [
    ['instrument', found.instrument, origins.instrument],
    ['product_type', instrument && ending && `${instrument}_${ending}`, 'the instrument and the kind of data'],
    // The gallery would split a name at a comma.
    ['src_name', source?.includes(',') || found.isSourceCutOff ? undefined : source, origins.source],
    ['RA', found.ra, origins.ra],
    ['DEC', found.dec, origins.dec],
    ['T1', found.start, origins.start],
    ['T2', found.end, origins.end],
    ['e1_kev', found.e1Kev, origins.e1Kev],
    ['e2_kev', found.e2Kev, origins.e2Kev]
  ]
  return kind === 'lightcurve' ? [...values, ['time_bin', found.timeBin, origins.timeBin]] : values
}

/** The keys that `clear` removes. Errors in `clear` are ignored here, and reported when the entry is read. */
function clearedKeys(written: Pairs): string[] {
  const clear = written.get('clear')?.value
  const { references = [], fields = [] } = (clear && new Problems().attempt(() => PRODUCT_KEYS.clear.read(clear))) ?? {}
  return [...references.flatMap(reference => REFERENCE_KEYS[reference]), ...fields]
}
