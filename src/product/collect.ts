import { getOrCreate } from '../common/maps.js'
import { formatLocation, type ProblemList, Problems } from '../common/problems.js'
import { didYouMean, listSome, quote } from '../common/text.js'
import type { Manifest } from '../manifest/load.js'
import { isPattern, nameMatcher } from '../workspace/pattern.js'
import type { Workspace } from '../workspace/workspace.js'
import { type Identified, identify, isNamedAfterFile } from './id.js'
import { type Observation, toObservations } from './observation.js'
import { periodKey } from './period.js'
import { type Origins, Permalinks } from './permalink.js'
import { type Product, toProduct } from './product.js'

/** Everything that a manifest asks for, as far as it is known before querying the gallery and reading the files. */
export interface Collection {
  manifest: Manifest
  workspace: Workspace
  defaultNamespace?: string
  products: Product[]
  observations: Observation[]
  /** The drafts, if the manifest was read with `readsDrafts`. */
  drafts: Product[]
  /** The number of drafts. With `only`, they are left out like any product that is not selected. */
  draftCount: number
  /** The ids of all the products in the manifest, including the products that `only` leaves out. */
  allIds: string[]
  /** True if `only` was given, so that `products` may be a subset of the manifest's products. */
  isSelection: boolean
  commit?: string
  /** The problems that belong to no single product or observation. */
  problems: ProblemList
}

/** @param only the names, globs or ids of the products to select; an empty list selects all products */
export function collect(manifest: Manifest, workspace: Workspace, origins: Origins, only: string[]): Collection {
  const { origin, artifactOrigin } = origins
  const { defaultNamespace } = origin
  const problems = new Problems(manifest.problems)
  const permalinks = new Permalinks(workspace, origin, manifest.path)
  const artifactLinks = artifactOrigin && new Permalinks(workspace, artifactOrigin, manifest.path)
  const all = identify(manifest.products, defaultNamespace)
  warnOfFilesPublishedTwice(all, problems)
  const products = select(all, only, problems).map(each => toProduct(each, workspace, permalinks, artifactLinks))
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
  const isSelection = only.length > 0

  // Drafts come after the problems are collected, and each is identified alone, so that no draft can fail the run.
  const draftEntries = isSelection ? [] : manifest.drafts
  const drafts = draftEntries
    .filter(({ where }) => where.draft)
    .flatMap(entry => identify([entry], defaultNamespace))
    .map(each => toProduct(each, workspace, permalinks, artifactLinks))
  const draftCount = draftEntries.length
  return {
    manifest,
    workspace,
    defaultNamespace,
    products,
    observations,
    drafts,
    draftCount,
    allIds,
    isSelection,
    commit,
    problems
  }
}

/**
 * Warns when a FITS file is published both by a glob and by its own entry. The entry replaces the glob's product only
 * if both have the same name, because merging products with different names would change ids.
 */
function warnOfFilesPublishedTwice(all: Identified[], problems: Problems): void {
  const keyOf = ({ entry: { fits } }: Identified): string => JSON.stringify([fits?.file.path, fits?.selector])
  const matches = new Map(all.filter(({ entry }) => entry.fits?.isFromGlob).map(match => [keyOf(match), match]))
  for (const own of all) {
    const { fits, where, values, at } = own.entry
    const match = fits && !fits.isFromGlob && !values.delete && matches.get(keyOf(own))
    if (!match || !match.id || match.id === own.id) continue
    const fix =
      (match.entry.where.product_id ?? match.entry.where.id_params)
        ? 'narrow the pattern'
        : `give this entry name: ${JSON.stringify(match.name)}`
    // A user who wrote a name or an id may well want both products, and so gets only a notice.
    const isNamed = (where.name && !isNamedAfterFile(own.entry)) ?? where.product_id ?? where.id_params
    problems[isNamed ? 'notice' : 'warning'](
      `${fits.file.label} is published twice: as ${quote(own.name)} here, ` +
        `and as ${quote(match.name)} by the pattern at ` +
        `${formatLocation(match.entry.at)}. To publish it only once, ${fix}. ` +
        'If the gallery already has both products, list the unwanted one with delete: true.',
      at
    )
  }
}

/**
 * Selects the products that `only` names. An entry without an id is always selected, so that its error is reported,
 * because it may be the entry that the user meant.
 */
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
