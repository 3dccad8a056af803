import { Problems } from '../common/problems.js'
import { FIELD_NAMES } from '../gallery/fields.js'
import { definedOnly, productForm, readForm, type Submission } from '../gallery/form.js'
import { REFERENCE_KEYS } from '../manifest/clear.js'
import { prepareFiles } from '../product/prepare-files.js'
import { describePeriod } from '../product/period.js'
import type { Product } from '../product/product.js'
import { doubtAboutProduct, hasOtherTimes } from '../receipt/difference.js'
import type { Recorded } from '../receipt/receipt.js'
import { checkDuplicates, checkNewProduct, checkPolicies, noteFurtherFields } from './checks.js'
import type { PlanContext } from './context.js'
import { checkSourceOfData } from './data-source.js'
import { isPrivate, listedUrl, predict } from './listing.js'
import type { Listing, Lookups } from './lookups.js'
import type { Periods } from './periods.js'
import { placesOf, planPost } from './post.js'
import type { ProductSources, SourcePlan } from './sources.js'
import type { PeriodLink, ProductStep } from './step.js'
import { checkTerms, kindsOfType, type Terms } from './terms.js'
import { dependsOnRow, noteStaleTitle, planTitle, titleIfNew } from './title.js'

export async function planProduct(
  product: Product,
  sourcePlan: Promise<SourcePlan>,
  periods: Periods,
  context: PlanContext
): Promise<ProductStep> {
  const { lookups, inspector, records } = context
  const { entry, id, name } = product
  const recorded = records.find('product', id)
  const picture = context.showsPictures ? undefined : recorded?.files.find(({ group }) => group === 'image')
  const [firstListing, terms, sources, link, inspected, keptKinds] = await Promise.all([
    lookUp(product, recorded, context),
    checkTerms(entry, lookups),
    sourcePlan.then(plan => plan.of(product)),
    periods.link(product),
    prepareFiles(product, inspector, picture),
    kindsOfKeptType(product, recorded, lookups)
  ])
  const problems = new Problems(product.problems, terms.problems, sources.problems, link.problems, inspected.problems)
  const submission = toSubmission(product, terms, sources, link)
  const ifNew = titleIfNew(entry, submission, sources.kept)
  const listing =
    firstListing && !entry.where.product_title
      ? await lookups.findProducts(id, row => row.nid !== recorded?.nid && dependsOnRow(ifNew, row))
      : firstListing
  const title = planTitle(entry, ifNew, listing, problems)
  if (recorded) noteStaleTitle(entry, title, submission, recorded.fields, problems)
  const typeKinds = [...terms.kinds, ...keptKinds]
  checkPolicies(entry, typeKinds, submission.sources, problems)
  await checkSourceOfData(entry, inspected.sources, sources.kept, lookups, problems)
  checkDuplicates(id, listing?.rows, entry.at, problems)
  if (listing ? listing.rows.length === 0 : !recorded) checkNewProduct(inspected.files, entry.at, problems)
  if (context.dryRun) noteFurtherFields(entry, problems)

  const isGone = listing?.withToken && listing.rows.length === 0
  const previous = isGone ? undefined : recorded
  const sighting = {
    rows: listing?.rows,
    title: title.expected,
    sources: sources.kept.map(source => ({ ...source, isNew: source.step?.exists === false })),
    observationTimes: periods.timesOfNode(previous?.observation_nid),
    mayHaveOtherTimes: link.mayHaveOtherTimes
  }
  const { files } = inspected
  const wanted = {
    form: productForm(submission),
    files,
    hasListedObservation: link.step !== undefined,
    hasPermalink: !entry.where.produced_by,
    doubt: previous && doubtAboutProduct(previous, sighting)
  }
  const post = planPost(
    { ...wanted, kind: 'product', at: entry.at, places: placesOf(entry, files), previous },
    context,
    problems
  )
  const status = post.difference.isUnchanged ? 'unchanged' : predict(listing, 'would-update', 'would-create')
  return {
    ...post,
    action: 'save-product',
    id,
    name,
    status: problems.failed ? 'failed' : status,
    details: {
      title: isPrivate(listing) ? submission.title : title.expected,
      url: listedUrl(listing?.rows[0]?.nid, previous, context.galleryUrl),
      instrument: terms.instrument,
      type: terms.type,
      sources: sighting.sources.map(({ name, title, isNew }) => ({ name, title, isNew })),
      period: describePeriod(product.period, link.title),
      permalink: product.permalink,
      cleared: clearedKeys(product),
      header: entry.fits && { filled: entry.fits.filled, unfilled: entry.fits.unfilled }
    },
    needs: [...sources.kept, link].flatMap(({ step }) => step ?? []),
    problems,
    submission,
    title,
    sources: sources.kept,
    link,
    mayHaveMoved:
      previous !== undefined && (previous.unconfirmed ?? hasOtherTimes(previous, sighting.observationTimes)),
    typeKinds,
    listing
  }
}

/** A large publish skips the look-up, unless the product must keep its title or may be unchanged. */
async function lookUp(
  { id, entry }: Product,
  recorded: Recorded | undefined,
  context: PlanContext
): Promise<Listing | undefined> {
  const keepsTitle = !entry.where.product_title
  const isNeeded = context.looksUpProducts || keepsTitle || (context.skipUnchanged && recorded !== undefined)
  return id && isNeeded ? context.lookups.findProducts(id) : undefined
}

/** A product whose sources are cleared keeps the type that it has on the gallery, and that type's policies. */
async function kindsOfKeptType(
  { entry }: Product,
  recorded: Recorded | undefined,
  lookups: Lookups
): Promise<string[]> {
  const cleared = entry.values.clear?.references ?? []
  const keepsType = !entry.where.product_type && !cleared.includes('type')
  return keepsType && cleared.includes('sources') ? kindsOfType(readForm(recorded?.fields ?? {}).type, lookups) : []
}

function toSubmission(product: Product, terms: Terms, sources: ProductSources, link: PeriodLink): Submission {
  const { values } = product.entry
  return {
    id: product.id,
    title: values.product_title,
    instrument: terms.instrument,
    type: terms.type,
    inEvidence: values.in_evidence,
    // The dispatcher splits names at commas, so a source with one in its title can be named only by an alias.
    sources: sources.kept.map(({ name, title }) => (title.includes(',') ? name : title)),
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
