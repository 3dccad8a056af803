import { FIELD_NAMES } from '../gallery/fields.js'
import { definedOnly, deletionForm, expectedTitle, productForm, type Submission } from '../gallery/form.js'
import { nodeLink } from '../gallery/replies.js'
import { Problems } from '../problems.js'
import { describePeriod } from '../product/period.js'
import type { Product } from '../product/product.js'
import type { Recorded } from '../receipt/receipt.js'
import { checkDuplicates, checkPolicies, checkTitle, noteFurtherFields } from './checks.js'
import type { PlanContext } from './context.js'
import type { Listing } from './lookups.js'
import type { Periods } from './periods.js'
import { checkSources, type Sources } from './sources.js'
import { type DeletionStep, type PlannedStatus, planPost, type ProductStep } from './step.js'
import { checkTerms, type Terms } from './terms.js'

export async function planProduct(product: Product, periods: Periods, context: PlanContext): Promise<ProductStep> {
  const { lookups, inspector, records, dryRun } = context
  const { entry, id, name } = product
  const [listing, terms, sources, inspected] = await Promise.all([
    id && context.looksUpProducts ? lookups.findProducts(id) : undefined,
    checkTerms(entry, lookups),
    checkSources(entry, lookups),
    inspector.check(product.attachments)
  ])
  const submission = toSubmission(product, terms, sources)

  const problems = new Problems(product.problems, terms.problems, sources.problems, inspected.problems)
  problems.include(periods.check(product, dryRun))
  checkPolicies(entry, terms.kinds, sources.kept, problems)
  checkTitle(entry, expectedTitle(submission), listing?.rows.length === 0, problems)
  checkDuplicates(product, listing?.rows, problems)
  if (dryRun) noteFurtherFields(entry, problems)

  const isGone = listing?.withToken && listing.rows.length === 0
  const previous = isGone ? undefined : records.find('product', id)
  const post = planPost(product, { form: productForm(submission), files: inspected.files, previous }, problems)
  return {
    ...post,
    action: 'save-product',
    kind: 'product',
    id,
    name,
    at: entry.at,
    status: problems.failed ? 'failed' : predict(listing, 'would-update', 'would-create'),
    details: {
      title: shownTitle(listing, submission),
      url: listedUrl(listing, previous, context.galleryUrl),
      instrument: terms.instrument,
      type: terms.type,
      sources: sources.kept.map(({ name, nid }) => ({ name, isNew: nid === null })),
      period: describePeriod(product.period, submission.observation),
      permalink: product.permalink
    },
    needs: periods.neededBy(product),
    problems,
    product,
    submission,
    typeKinds: terms.kinds,
    listing
  }
}

export async function planDeletion(product: Product, context: PlanContext): Promise<DeletionStep> {
  const { entry, id, name, problems } = product
  const listing = id ? await context.lookups.findProducts(id) : undefined
  return {
    action: 'delete-product',
    kind: 'product',
    id,
    name,
    at: entry.at,
    form: deletionForm(id),
    files: [],
    keptGroups: [],
    status: problems.failed ? 'failed' : predict(listing, 'would-delete', 'absent'),
    details: { title: shownTitle(listing), url: listedUrl(listing, undefined, context.galleryUrl) },
    needs: [],
    problems,
    listing
  }
}

function toSubmission(product: Product, terms: Terms, sources: Sources): ProductStep['submission'] {
  const { values } = product.entry
  const fields = Object.fromEntries(FIELD_NAMES.map(name => [name, values[name]]))
  return {
    id: product.id,
    title: values.product_title,
    instrument: terms.instrument,
    type: terms.type,
    inEvidence: values.in_evidence,
    sources: sources.kept,
    validated: sources.validated,
    insertNewSources: values.insert_new_source ?? false,
    observation: values.observation_id,
    period: product.period,
    fields: definedOnly({ ...fields, ...sources.position, produced_by: product.permalink, ...values.fields })
  }
}

function predict(listing: Listing | undefined, ifListed: PlannedStatus, ifNot: PlannedStatus): PlannedStatus {
  if (!listing) return 'unchecked'
  return listing.rows.length > 0 ? ifListed : ifNot
}

function shownTitle(listing: Listing | undefined, submission?: Submission): string | undefined {
  if (submission?.title) return submission.title
  const row = listing?.rows[0]
  if (!row) return submission && expectedTitle(submission)
  // A product that only the token can see is private, and a pull request's readers should not learn its title.
  return listing.withToken ? undefined : row.title
}

function listedUrl(listing?: Listing, previous?: Recorded, galleryUrl?: string): string | undefined {
  const nid = listing?.rows[0]?.nid
  if (!nid) return undefined
  if (nid === previous?.nid && previous.url) return previous.url
  return galleryUrl && nodeLink(galleryUrl, nid)
}
