import type { Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import { mayBeSameSource } from '../fits/source-name.js'
import { separation } from '../fits/sphere.js'
import type { ProductEntry } from '../manifest/entry.js'
import { adviceForGlob } from '../manifest/from-fits.js'
import type { SourceInData } from '../product/contradictions.js'
import { withSpaces } from './find-source.js'
import type { Lookups } from './lookups.js'

/** One arcminute, in degrees. The dispatcher also treats positions this close together as the same source. */
const SAME_SOURCE_RADIUS = 1 / 60

/**
 * Warns when the FITS headers clearly name a different source than src_name does. Only the names in the manifest are
 * looked up, so a pattern that matches many files needs no more look-ups than a single file.
 */
export async function checkSourceOfData(
  entry: ProductEntry,
  inData: SourceInData[],
  linked: { title: string }[],
  lookups: Lookups,
  problems: Problems
): Promise<void> {
  const [first] = inData
  const written = entry.values.src_name ?? []
  const isNamed = (names: string[]): boolean => inData.some(({ name }) => names.some(own => mayBeSameSource(name, own)))
  if (!first || written.length === 0 || isNamed([...written, ...linked.map(({ title }) => title)])) return

  const [onGallery, resolutions] = await Promise.all([
    Promise.all(
      linked.map(({ title }) => lookups.findSource(title).then(found => (found?.title === title ? found : null)))
    ),
    Promise.all(written.map(name => lookups.otherNames(withSpaces(name))))
  ])
  // SIMBAD puts a prefix before some names, as in "NAME Crab" and "V* CM Tau".
  const aliases = [...onGallery, ...resolutions].flatMap(source => source?.aliases ?? [])
  if (isNamed(aliases.map(alias => alias.replace(/^(NAME|V?\*+) /, '')))) return
  const isAt = ({ ra = NaN, dec = NaN }: { ra?: number; dec?: number }): boolean =>
    inData.some(({ position }) => position && separation(position, [ra, dec]) < SAME_SOURCE_RADIUS)
  if (resolutions.some(resolution => resolution && isAt(resolution))) return

  const fix =
    first.others.length > 0
      ? `The file also has ${listSome(first.others, 10)}. ` +
        `Write one of these names, or choose the HDU as in ${first.label}[2].`
      : 'Correct src_name, or the file.'
  problems.warning(
    `src_name is ${listSome(written.map(quote))}, but the header of ${first.label} names ${quote(first.name)}. ` +
      `${fix}${adviceForGlob(entry.fits)}`,
    entry.where.src_name
  )
}
