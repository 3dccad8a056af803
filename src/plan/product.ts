import { FIELD_NAMES } from '../gallery/fields.js'
import { definedOnly, productForm, readForm, type Submission } from '../gallery/form.js'
import { REFERENCE_KEYS } from '../manifest/clear.js'
import { Problems } from '../problems.js'
import { prepareFiles } from '../product/files.js'
import { describePeriod } from '../product/period.js'
import type { Product } from '../product/product.js'
import type { Recorded } from '../receipt/receipt.js'
import { checkDuplicates, checkPolicies, noteFurtherFields } from './checks.js'
import type { PlanContext } from './context.js'
import { isPrivate, listedUrl, predict } from './listing.js'
import type { Listing, Lookups } from './lookups.js'
import type { PeriodLink, Periods } from './periods.js'
import { planPost } from './post.js'
import type { ProductSources, SourcePlan } from './sources.js'
import type { ProductStep } from './step.js'
import { checkTerms, kindsOfType, type Terms } from './terms.js'
import { planTitle } from './title.js'
import { isProductUnchanged } from './unchanged.js'

export async function planProduct(
  product: Product,
  sourcePlan: Promise<SourcePlan>,
  periods: Periods,
  context: PlanContext
): Promise<ProductStep> {
  const { lookups, inspector, records } = context
  const { entry, id, name } = product
  const recorded = records.find('product', id)
  const finding = lookUp(product, recorded, context)
  const [listing, terms, sources, link, inspected, keptKinds] = await Promise.all([
    finding,
    checkTerms(entry, lookups),
    sourcePlan.then(plan => plan.of(product)),
    periods.link(product, finding),
    prepareFiles(product, inspector),
    kindsOfKeptType(product, recorded, lookups)
  ])
  const problems = new Problems(product.problems, terms.problems, sources.problems, link.problems, inspected.problems)
  const submission = toSubmission(product, terms, sources, link)
  const title = planTitle(entry, submission, sources.kept, listing, problems)
  const typeKinds = [...terms.kinds, ...keptKinds]
  checkPolicies(entry, typeKinds, submission.sources, problems)
  checkDuplicates(id, listing?.rows, entry.at, problems)
  if (context.dryRun) noteFurtherFields(entry, problems)

  const isGone = listing?.withToken && listing.rows.length === 0
  const previous = isGone ? undefined : recorded
  const step: Omit<ProductStep, 'status'> = {
    ...planPost(entry, { form: productForm(submission), files: inspected.files, previous }, problems),
    action: 'save-product',
    kind: 'product',
    id,
    name,
    at: entry.at,
    details: {
      title: isPrivate(listing) ? submission.title : title.expected,
      url: listedUrl(listing, previous, context.galleryUrl),
      instrument: terms.instrument,
      type: terms.type,
      sources: sources.kept.map(({ name, title, step }) => ({ name, title, isNew: step?.exists === false })),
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
    typeKinds,
    listing
  }
  if (problems.failed) return { ...step, status: 'failed' }
  if (context.skipUnchanged && isProductUnchanged(step, product)) return { ...step, status: 'unchanged' }
  return { ...step, status: predict(listing, 'would-update', 'would-create') }
}

/** Even a large publish looks a product up to keep its title, or to leave it alone. */
async function lookUp(
  { id, entry }: Product,
  recorded: Recorded | undefined,
  context: PlanContext
): Promise<Listing | undefined> {
  const keepsTitle = !entry.where.product_title
  const isNeeded = context.looksUpProducts || keepsTitle || (context.skipUnchanged && recorded !== undefined)
  return id && isNeeded ? context.lookups.findProducts(id, keepsTitle) : undefined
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
