import * as wire from '../gallery/form.js'
import type { Location } from '../problems.js'
import type { CheckedFile, Inspector } from '../product/inspect.js'
import type { Collection, Observation, Product } from '../product/product.js'
import { listSome } from '../words.js'
import { noteUnverifiable, warnOfDuplicates } from './advice.js'
import { noLongerSent, unchangedGroups } from './changes.js'
import { checkPolicies, checkTitle } from './checks.js'
import type { Listing, Lookups } from './lookups.js'
import type { Receipt, Recorded } from './receipt.js'
import { checkSources, type Source } from './sources.js'
import { checkTerms } from './terms.js'

/** What one post would send. */
export interface Post {
  form: wire.Form
  files: CheckedFile[]
  /** What the last receipt says of it, if that may still be so. */
  previous?: Recorded
  /** The groups of files that the gallery should have already. */
  unchanged: wire.FileGroup[]
}

export interface ProductStep extends Post {
  product: Product
  /** Undefined for a product to delete. */
  submission?: Omit<wire.Submission, 'sources'> & { sources: Source[] }
  kinds: string[]
  listing?: Listing
}

export interface ObservationStep extends Post {
  observation: Observation
}

export interface Plan {
  observations: ObservationStep[]
  products: ProductStep[]
}

export interface Planning {
  lookups: Lookups
  inspector: Inspector
  receipt?: Receipt
  dryRun: boolean
  /** Otherwise what exists is found out while posting. */
  looksUpProducts: boolean
}

/** Reads the files and asks the gallery, side by side. Problems go to the entries that they belong to. */
export async function makePlan({ products, observations }: Collection, planning: Planning): Promise<Plan> {
  const { receipt, dryRun } = planning
  const recordedProducts = new Map(receipt?.products.map(recorded => [recorded.product_id, recorded]))
  const recordedObservations = new Map(receipt?.observations.map(recorded => [recorded.title, recorded]))
  const [observationSteps, productSteps] = await Promise.all([
    Promise.all(observations.map(each => planObservation(each, recordedObservations.get(each.title), planning))),
    Promise.all(products.map(each => planProduct(each, recordedProducts.get(each.id), planning)))
  ])
  if (dryRun) noteUnverifiable({ products, observations })
  return { observations: observationSteps, products: productSteps }
}

async function planObservation(
  observation: Observation,
  previous: Recorded | undefined,
  { inspector }: Planning
): Promise<ObservationStep> {
  const { entry, title, period, attachments } = observation
  const files = await inspector.check(attachments, entry.problems)
  return { observation, ...toPost(observation, wire.observationForm(title, period), files, previous) }
}

async function planProduct(product: Product, recorded: Recorded | undefined, planning: Planning): Promise<ProductStep> {
  const { lookups, inspector, looksUpProducts } = planning
  const { entry, id } = product
  const { values, problems } = entry
  const finding = id && (looksUpProducts || values.delete) ? lookups.findProducts(id) : undefined
  if (values.delete) {
    return { product, form: wire.deletionForm(id), files: [], unchanged: [], kinds: [], listing: await finding }
  }
  const [listing, terms, sources, files] = await Promise.all([
    finding,
    checkTerms(entry, lookups),
    checkSources(entry, lookups),
    inspector.check(product.attachments, problems)
  ])
  const { RA, DEC, e1_kev, e2_kev, time_bin, additional_information, detected_sources } = {
    ...values,
    ...sources.position
  }
  const fields = { RA, DEC, e1_kev, e2_kev, time_bin, additional_information, detected_sources }
  const submission = {
    id,
    title: values.product_title,
    instrument: terms.instrument,
    type: terms.type,
    inEvidence: values.in_evidence,
    sources: sources.kept,
    validated: sources.validated,
    insertNewSources: values.insert_new_source ?? false,
    observation: values.observation_id,
    period: product.period,
    fields: wire.definedOnly({ ...fields, produced_by: product.permalink, ...values.fields })
  }
  checkPolicies(entry, terms.kinds, sources.kept)
  checkTitle(entry, wire.expectedTitle(submission), listing?.rows.length === 0)
  warnOfDuplicates(product, listing?.rows)

  const isGone = listing?.withToken && listing.rows.length === 0
  const post = toPost(product, wire.productForm(submission), files, isGone ? undefined : recorded)
  return { product, submission, kinds: terms.kinds, listing, ...post }
}

function toPost(
  { entry, attachments }: Product | Observation,
  form: wire.Form,
  files: CheckedFile[],
  recorded?: Recorded
): Post {
  const { at, problems } = entry
  const where: Partial<Record<string, Location>> = entry.where
  for (const { field = '', message } of wire.overLimits(form, files.length)) {
    problems.error(message, where[field] ?? (field ? where.fields : undefined) ?? at)
  }
  const previous = recorded?.nid ? recorded : undefined
  const lingering = previous && !problems.failed ? noLongerSent(previous, form, attachments) : []
  if (lingering.length > 0) {
    problems.warning(
      `No longer sent, but still on the gallery: ${listSome(lingering)}. A post cannot remove anything: edit it there.`,
      at
    )
  }
  return { form, files, previous, unchanged: previous ? unchangedGroups(previous, form, files) : [] }
}
