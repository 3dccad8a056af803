import { getOrCreate } from '../common/maps.js'
import { formatLocation, type ProblemList, Problems } from '../common/problems.js'
import { didYouMean, listSome, quote } from '../common/text.js'
import type { SourceEntry } from '../manifest/entry.js'
import type { Manifest } from '../manifest/load.js'
import { isPattern, nameMatcher } from '../workspace/pattern.js'
import type { Workspace } from '../workspace/workspace.js'
import { type Identified, identify, isNamedAfterFile } from './id.js'
import { type Observation, toObservations } from './observation.js'
import { checkOtherManifests } from './other-manifests.js'
import { periodKey } from './period.js'
import { type Origins, Permalinks } from './permalink.js'
import { type Product, toProduct } from './product.js'

/** What a manifest asks for, as far as it can be known without the gallery and without reading the files. */
export interface Collection {
  products: Product[]
  observations: Observation[]
  /** All the sources that the manifest lists. Only the gallery can tell which of them the products use. */
  sources: SourceEntry[]
  /** The ids of all the products of the manifest, also those that `only` leaves out. */
  allIds: string[]
  /** `only` has chosen among the products. */
  isSelection: boolean
  commit?: string
  /** The problems that belong to no single product or observation. */
  problems: ProblemList
}

/** @param only the names, globs or ids of the products to take; all of them if it is empty */
export function collect(manifest: Manifest, workspace: Workspace, origins: Origins, only: string[]): Collection {
  const { origin, artifactOrigin } = origins
  const problems = new Problems(manifest.problems)
  const permalinks = new Permalinks(workspace, origin, manifest.path)
  const artifactLinks = artifactOrigin && new Permalinks(workspace, artifactOrigin, manifest.path)
  const all = identify(manifest.products, origin.defaultNamespace)
  warnOfDoubledMatches(all, problems)
  const products = select(all, only, problems).map(each => toProduct(each, workspace, permalinks, artifactLinks))
  problems.include(checkOtherManifests(manifest, products, workspace, origin.defaultNamespace))
  const used = new Set(
    products.map(
      ({ entry, period }) => entry.values.observation_id?.toLowerCase() ?? (period.start && periodKey(period))
    )
  )
  const observations = toObservations(manifest.observations, workspace).filter(
    ({ title, period }) => only.length === 0 || used.has(title.toLowerCase()) || used.has(periodKey(period))
  )
  problems.include(new Problems(workspace.problems, origin.problems))
  if (artifactOrigin) problems.include(artifactOrigin.problems)
  const commit = (artifactLinks ?? permalinks).revisionAt(manifest.path)?.commit
  const allIds = all.map(({ id }) => id)
  return { products, observations, sources: manifest.sources, allIds, isSelection: only.length > 0, commit, problems }
}

/**
 * Warns when a FITS file is published both by a glob and by its own entry. The entry replaces the glob's product only
 * if both have the same name, because joining any others would change ids.
 */
function warnOfDoubledMatches(all: Identified[], problems: Problems): void {
  const keyOf = ({ entry: { fits } }: Identified): string => JSON.stringify([fits?.file.path, fits?.selector])
  const matches = new Map(all.filter(({ entry }) => entry.fits?.isMatch).map(match => [keyOf(match), match]))
  for (const own of all) {
    const { fits, where, values, at } = own.entry
    const match = fits && !fits.isMatch && !values.delete && matches.get(keyOf(own))
    if (!match || !match.id || match.id === own.id) continue
    const fix =
      (match.entry.where.product_id ?? match.entry.where.id_params)
        ? 'narrow the pattern'
        : `give this entry name: ${JSON.stringify(match.name)}`
    // Somebody who has written a name or an id may well want both.
    const isNamed = (where.name && !isNamedAfterFile(own.entry)) ?? where.product_id ?? where.id_params
    problems[isNamed ? 'notice' : 'warning'](
      `${fits.file.label} is published twice: as ${quote(own.name)} here, and as ${quote(match.name)} by the pattern at ` +
        `${formatLocation(match.entry.at)}. For one product, ${fix}. If the gallery has both by now, list the other with delete: true.`,
      at
    )
  }
}

/** An entry without an id is always selected, so that its error shows: `only` may have meant it. */
function select(all: Identified[], only: string[], problems: Problems): Identified[] {
  if (only.length === 0) return all
  const chosen = new Set(all.filter(({ id }) => !id))
  const exact = new Map<string, Identified[]>()
  for (const product of all) {
    for (const key of [product.name.normalize('NFC'), product.id]) getOrCreate(exact, key, () => []).push(product)
  }
  for (const pattern of only) {
    const matches = nameMatcher(pattern)
    const matched = isPattern(pattern)
      ? all.filter(({ name }) => matches(name))
      : (exact.get(pattern.normalize('NFC')) ?? [])
    for (const product of matched) chosen.add(product)
    if (matched.length === 0) {
      const names = all.map(({ name }) => name)
      problems.error(
        `only: no product matches ${quote(pattern)}.${didYouMean(pattern, names)} The products are: ${listSome(names)}.`
      )
    }
  }
  return all.filter(product => chosen.has(product))
}
