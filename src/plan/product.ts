import { Problems } from '../common/problems.js'
import { FIELD_NAMES } from '../gallery/fields.js'
import { definedOnly, productForm, type Submission } from '../gallery/form.js'
import type { Row } from '../gallery/replies.js'
import { REFERENCE_KEYS } from '../manifest/clear.js'
import { describePeriod } from '../product/period.js'
import type { Product } from '../product/product.js'
import type { Recorded } from '../receipt/receipt.js'
import { checkDuplicates, checkNewProduct, checkPolicies, checkDeletedOrHidden, noteFurtherFields } from './checks.js'
import { postedName } from './find-source.js'
import type { ProductFindings } from './findings.js'
import { isPrivate, pageUrlOf, predictStatus } from './listing.js'
import type { Periods } from './periods.js'
import { placesOf, planPost } from './post.js'
import type { ProductSources } from './sources.js'
import type { PeriodLink, PlanContext, ProductStep, Source } from './step.js'
import type { Terms } from './terms.js'
import { noteStaleTitle, planTitle, titleIfNew } from './title.js'

export function planProduct(
  found: ProductFindings,
  sources: ProductSources,
  periods: Periods,
  context: PlanContext
): ProductStep {
  const { product, listing, terms, files } = found
  const { entry, id, name, namespace } = product
  const recorded = context.records.find('product', id)
  const link = periods.link(found)
  const problems = new Problems(product.problems, terms.problems, sources.problems, link.problems, found.problems)
  const submission = toSubmission(product, terms, sources, link)
  const title = planTitle(entry, titleIfNew(entry, sources.kept, terms.type), listing, problems)
  if (recorded) noteStaleTitle(entry, title, submission, recorded.fields, problems)
  checkPolicies(entry, terms.kinds, submission.sources, problems)
  checkDuplicates(id, listing?.rows, entry.at, problems)
  if (listing ? listing.rows.length === 0 : !recorded) checkNewProduct(files, entry.at, problems)
  if (context.dryRun) noteFurtherFields(entry, problems)

  const isGone = listing?.withToken && listing.rows.length === 0
  const previous = isGone ? undefined : recorded
  const mayMove = previous !== undefined && periods.mayMove(previous)
  const doubt = previous && findDoubt(previous, listing?.rows, { title, sources: sources.kept, link, mayMove })
  const wanted = { form: productForm(submission), files, hasPermalink: !entry.where.produced_by, doubt }
  const draft = { ...wanted, id, at: entry.at, places: placesOf(entry, files), previous }
  const status = predictStatus(listing, 'would-update', 'would-create')
  const post = planPost({ ...draft, kind: 'product', status }, context, problems)
  // If the product is posted, these messages come from the reply instead, which shows more than the look-up.
  if (context.dryRun || post.status === 'unchanged') checkDeletedOrHidden(listing, recorded, entry.at, problems)
  return {
    ...post,
    action: 'save-product',
    name,
    namespace,
    recorded,
    details: {
      title: isPrivate(listing) ? submission.title : title.expected,
      url: pageUrlOf(listing?.rows[0]?.nid, previous, context.galleryUrl),
      instrument: terms.instrument,
      type: terms.type,
      sources: sources.kept.map(({ name, title, step }) => ({ name, title, isNew: step?.exists === false })),
      period: describePeriod(product.period, link.title),
      permalink: product.permalink,
      cleared: clearedKeys(product),
      header: entry.fits && { filled: entry.fits.filled, unfilled: entry.fits.unfilled }
    },
    needs: [...sources.kept, link].flatMap(({ step }) => step ?? []),
    submission,
    title,
    sources: sources.kept,
    link,
    mayMove,
    typeKinds: terms.kinds,
    listing
  }
}

/** Returns a reason why the product's record may be stale, judging by the look-ups and the rest of the plan. */
function findDoubt(
  previous: Recorded,
  rows: Row[] | undefined,
  { title, sources, link, mayMove }: Pick<ProductStep, 'title' | 'sources' | 'link' | 'mayMove'>
): string | undefined {
  const linked = previous.source_nids
  // Older receipts lack source_nids, and their run may have linked a source that shadows the right one.
  const isLinked = ({ nid, shadowedBy, step }: Source): boolean =>
    step?.exists !== false && (linked ? nid === undefined || linked.includes(nid) : shadowedBy === undefined)
  if (!rows) return 'it was not checked whether it still exists on the gallery'
  const [row] = rows
  if (!row || row.nid !== previous.nid) return 'the page recorded in the receipt was not found on the gallery'
  if (row.title.trim() !== title.expected?.trim()) return 'the gallery shows another title'
  if (!sources.every(isLinked)) return 'it may be linked to the wrong source page'
  if (link.exists === false && !row.rev1) return 'the gallery did not confirm that its observation still exists'
  return mayMove ? 'the times of its observation may change' : undefined
}

function toSubmission(product: Product, terms: Terms, sources: ProductSources, link: PeriodLink): Submission {
  const { values } = product.entry
  return {
    id: product.id,
    title: values.product_title,
    instrument: terms.instrument,
    type: terms.type,
    inEvidence: values.in_evidence,
    sources: sources.kept.map(postedName),
    observation: link.title,
    period: link.period,
    fields: definedOnly({
      ...Object.fromEntries(FIELD_NAMES.map(name => [name, values[name]])),
      ...sources.position,
      produced_by: product.permalink,
      ...Object.fromEntries(values.fields?.map(({ name, value }) => [name, value]) ?? []),
      ...Object.fromEntries(values.clear?.fields.map(name => [name, '']) ?? [])
    }),
    cleared: values.clear?.references ?? []
  }
}

function clearedKeys({ entry }: Product): string[] {
  const { references = [], fields = [] } = entry.values.clear ?? {}
  return [...references.map(reference => REFERENCE_KEYS[reference][0] as string), ...fields]
}
