// The first step of a run: all the look-ups and all the reading of files, at the same time.

import { getOrCreate } from '../common/maps.js'
import { type ProblemList, Problems } from '../common/problems.js'
import type { Row } from '../gallery/replies.js'
import type { SourceEntry } from '../manifest/entry.js'
import type { Collection } from '../product/collect.js'
import type { CheckedFile } from '../product/file.js'
import type { Inspector } from '../product/inspect.js'
import type { Observation } from '../product/observation.js'
import { kindsOf } from '../product/policies.js'
import { prepareFiles } from '../product/prepare-files.js'
import type { Product } from '../product/product.js'
import type { Records } from '../receipt/records.js'
import { checkPolicies } from './checks.js'
import { checkSourceOfData } from './data-source.js'
import { findName, type NameFindings } from './find-source.js'
import type { Listing, Lookups } from './lookups.js'
import { checkSharedIds } from './shared-ids.js'
import { checkTerms, type Terms } from './terms.js'
import { dependsOnRow, titleIfNew } from './title.js'

/** In all findings, undefined stands for a look-up that could not be made. */
export interface Findings {
  sources: SourceFindings[]
  observations: ObservationFindings[]
  products: ProductFindings[]
  drafts: DraftFindings[]
  /** The problems with the token, the last receipt and the look-ups. */
  problems: ProblemList
}

export interface SourceFindings extends NameFindings {
  entry: SourceEntry
  /** The number of sources on the gallery that have this title. */
  copies?: number
}

export interface ObservationFindings {
  observation: Observation
  /** False may also mean that the observation exists but has no attachments. */
  exists?: boolean
  files: CheckedFile[]
  problems: ProblemList
}

export interface ProductFindings {
  product: Product
  listing?: Listing
  terms: Terms
  sources: NameFindings[]
  /** Whether the observation named by observation_id was found on the gallery. */
  observationExists?: boolean
  files: CheckedFile[]
  problems: ProblemList
}

/** A draft's files are read, but nothing is looked up for it. */
export type DraftFindings = Pick<ProductFindings, 'product' | 'files' | 'problems'>

/** The parts of the run's session that this step uses. */
export interface Tools {
  lookups: Lookups
  inspector: Inspector
  /** The receipt may have to be downloaded. Meanwhile, the run continues with the work that does not need it. */
  records: Promise<Records>
  /** What is wrong with the token and the last receipt. It is complete once `records` has resolved. */
  problems: ProblemList
  dryRun: boolean
}

export async function lookUp(collection: Collection, tools: Tools): Promise<Findings> {
  const { lookups, inspector } = tools
  const names = new Map<string, Promise<NameFindings>>()
  const findOnce = (name: string, validates = false): Promise<NameFindings> =>
    getOrCreate(names, `${validates} ${name}`, () => findName(name, validates, lookups))

  const ofObservation = async (observation: Observation): Promise<ObservationFindings> => {
    const [exists, read] = await Promise.all([
      lookups.hasObservation(observation.title),
      inspector.check(observation.attachments)
    ])
    return { observation, exists, ...read }
  }
  const ofProduct = async (product: Product): Promise<ProductFindings> => {
    const { src_name = [], validate_source, delete: isDeleted } = product.entry.values
    if (!isDeleted) {
      return lookUpProduct(product, Promise.all(src_name.map(name => findOnce(name, validate_source))), tools)
    }
    const [listing, problems] = [await lookups.findProducts(product.id), new Problems()]
    return { product, listing, terms: { kinds: [], problems }, sources: [], files: [], problems }
  }

  const [sources, observations, products, drafts] = await Promise.all([
    // `only` does not select among the sources: it takes the look-ups to tell which of them the products use.
    Promise.all(collection.manifest.sources.map(entry => lookUpDeclaredSource(entry, lookups))),
    Promise.all(collection.observations.map(ofObservation)),
    Promise.all(collection.products.map(ofProduct)),
    Promise.all(collection.drafts.map(draft => readDraft(draft, inspector)))
  ])
  const checked = await checkSharedIds(products, collection, await tools.records, inspector)
  const problems = new Problems(tools.problems)
  for (const message of lookups.errors) problems[tools.dryRun ? 'warning' : 'error'](message)
  return { sources, observations, products: checked, drafts, problems }
}

async function readDraft(product: Product, inspector: Inspector): Promise<DraftFindings> {
  const read = await prepareFiles(product, inspector)
  const problems = new Problems(product.problems, read.problems)
  const { product_type = '', src_name = [] } = product.entry.values
  checkPolicies(product.entry, kindsOf(product_type, undefined), src_name, problems)
  return { product, files: read.files, problems }
}

async function lookUpDeclaredSource(entry: SourceEntry, lookups: Lookups): Promise<SourceFindings> {
  const { name, resolve = false } = entry.values
  if (!name) return { entry, name: '', aliases: [] }
  const [found, titles] = await Promise.all([findName(name, resolve, lookups, name), lookups.sourceTitles()])
  return { entry, ...found, copies: titles?.filter(title => title.toLowerCase() === name.toLowerCase()).length }
}

async function lookUpProduct(
  product: Product,
  sourceLookups: Promise<NameFindings[]>,
  tools: Tools
): Promise<ProductFindings> {
  const { lookups, inspector, records, dryRun } = tools
  const { entry, id } = product
  const recorded = records.then(all => all.find('product', id))
  // A product that is not in the receipt is probably new, and only a look-up with the token can prove that, so a
  // publish skips the public look-up. A dry run always starts without the token, to learn which titles are public.
  const find = async (needsExactMatch?: (row: Row) => boolean): Promise<Listing | undefined> =>
    lookups.findProducts(id, !dryRun && !(await recorded), needsExactMatch)
  const recordedPicture = recorded.then(record => record?.files.find(({ group }) => group === 'image'))
  const title = entry.values.observation_id
  const [record, firstListing, terms, sources, observationExists, read] = await Promise.all([
    recorded,
    find(),
    checkTerms(entry, recorded, lookups),
    sourceLookups,
    title ? lookups.hasObservation(title) : undefined,
    prepareFiles(product, inspector, recordedPicture)
  ])

  const linked = sources.map(({ name, candidates }) => ({ name, title: candidates?.[0]?.title ?? name }))
  // Without a product_title, the title to send depends on whether the product exists. So a row that the receipt does
  // not vouch for must be shown to be this product, and not a product whose id merely contains this id.
  const decidesTitle = (row: Row): boolean =>
    row.nid !== record?.nid && dependsOnRow(titleIfNew(entry, linked, terms.type), row)
  const hasOwnTitle = entry.where.product_title !== undefined
  const listing = hasOwnTitle ? firstListing : await find(decidesTitle)
  const problems = new Problems(read.problems)
  await checkSourceOfData(entry, read.sources, linked, lookups, problems)
  return { product, listing, terms, sources, observationExists, files: read.files, problems }
}
