import { Problems } from '../common/problems.js'
import { FIELD_NAMES } from '../gallery/fields.js'
import { definedOnly, productForm, type Submission } from '../gallery/form.js'
import type { Row } from '../gallery/replies.js'
import type { Product } from '../product/product.js'
import type { Recorded } from '../receipt/receipt.js'
import { checkDuplicates, checkNewProduct, checkPolicies, checkDeletedOrHidden, noteFurtherFields } from './checks.js'
import { postedName } from './find-source.js'
import type { ProductFindings } from './findings.js'
import { pageUrlOf, predictStatus } from './listing.js'
import type { Periods } from './periods.js'
import { placesOf, planPost } from './post.js'
import { isNewSource, type ProductSources } from './sources.js'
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
  const { entry, id, name } = product
  const lastRecord = context.records.find('product', id)
  const link = periods.link(found)
  const problems = new Problems(product.problems, terms.problems, sources.problems, link.problems, found.problems)
  const submission = toSubmission(product, terms, sources, link)
  const title = planTitle(entry, titleIfNew(entry, sources.kept, terms.type), listing, problems)
  if (lastRecord) noteStaleTitle(entry, title, submission, lastRecord.fields, problems)
  checkPolicies(entry, terms.kinds, submission.sources, problems)
  checkDuplicates(id, listing?.rows, entry.at, problems)
  if (listing ? listing.rows.length === 0 : !lastRecord) checkNewProduct(files, entry.at, problems)
  if (context.dryRun) noteFurtherFields(entry, problems)

  const isGone = listing?.withToken && listing.rows.length === 0
  const baseline = isGone ? undefined : lastRecord
  const mayMove = baseline !== undefined && periods.mayMove(baseline)
  const doubt = baseline && findDoubt(baseline, listing?.rows, { title, sources: sources.kept, link, mayMove })
  const post = planPost(
    {
      kind: 'product',
      id,
      at: entry.at,
      places: placesOf(entry, files),
      form: productForm(submission),
      namesSources: Boolean(entry.values.src_name?.length),
      files,
      hasPermalink: !entry.where.produced_by,
      status: predictStatus(listing, 'would-update', 'would-create'),
      url: pageUrlOf(listing?.rows[0]?.nid, baseline, context.galleryUrl),
      baseline,
      doubt,
      // Only the post that creates an observation can give it the product's attachments.
      resends: link.isLost ? 'yaml' : undefined
    },
    context,
    problems
  )
  // If the product is posted, these messages come from the reply instead, which shows more than the look-up.
  if (context.dryRun || post.status === 'unchanged') checkDeletedOrHidden(listing, lastRecord, entry.at, problems)
  return {
    ...post,
    action: 'save-product',
    name,
    product,
    lastRecord,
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
  baseline: Recorded,
  rows: Row[] | undefined,
  { title, sources, link, mayMove }: Pick<ProductStep, 'title' | 'sources' | 'link' | 'mayMove'>
): string | undefined {
  const linked = baseline.source_nids
  // Older receipts lack source_nids, and their run may have linked a source that shadows the right one.
  const isLinked = ({ nid, shadowedBy }: Source): boolean =>
    linked ? nid === undefined || linked.includes(nid) : shadowedBy === undefined
  if (!rows) return 'it was not checked whether it still exists on the gallery'
  const [row] = rows
  if (!row || row.nid !== baseline.nid) return 'the page recorded in the receipt was not found on the gallery'
  if (row.title.trim() !== title.expected?.trim()) return 'the gallery shows another title'
  if (sources.some(isNewSource)) return 'its source is no longer on the gallery, and is created again'
  if (!sources.every(isLinked)) return 'it may be linked to the wrong source page'
  if (link.isLost || link.step?.isGone) return 'the gallery no longer shows its observation'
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
