import { expectedTitle, type FileGroup, type Form, type Period } from '../gallery/form.js'
import { nodeLink } from '../gallery/replies.js'
import { isError, type Problem } from '../problems.js'
import type { Content } from '../workspace/content.js'
import { type Changes, changesSince } from './changes.js'
import type { Outcome } from './execute.js'
import type { ObservationStep, Post, ProductStep } from './plan.js'

export type Status =
  Outcome['status'] | 'skipped' | 'would-create' | 'would-update' | 'would-save' | 'would-delete' | 'unchecked'

export interface FileResult {
  group: FileGroup
  name: string
  sha256: string
  content: Content
  /** Not sent, because the gallery has it. */
  unchanged: boolean
}

/** What happened, or would happen, to one product or observation. */
export interface Result {
  name: string
  /** An observation has none. */
  id?: string
  status: Status
  /** The manifest asks for it to be deleted. */
  deletes?: boolean
  /** A write to the gallery was started for it. */
  attempted: boolean
  url?: string
  title?: string
  instrument?: string
  type?: string
  sources: { name: string; isNew: boolean }[]
  period?: string
  permalink?: string
  form: Form
  files: FileResult[]
  /** Since the last receipt, if it has this product. */
  changes?: Changes
  problems: Problem[]
}

export interface Report {
  dryRun: boolean
  dispatcherUrl: string
  commit?: string
  observations: Result[]
  products: Result[]
  /** Those that belong to no single product or observation. */
  problems: Problem[]
  /** The checks that could not be made. */
  unchecked: string[]
}

export function hasFailed({ problems, products, observations }: Report): boolean {
  return problems.some(isError) || [...products, ...observations].some(({ status }) => status === 'failed')
}

interface Circumstances {
  dryRun: boolean
  galleryUrl?: string
  outcome?: Outcome
}

export function productResult(step: ProductStep, { dryRun, galleryUrl, outcome }: Circumstances): Result {
  const { product, submission, listing, previous } = step
  const { problems } = product.entry
  const listed = listing?.rows[0]
  const status = outcome?.status ?? (problems.failed ? 'failed' : dryRun ? predict(step) : 'skipped')
  const knownUrl = listed?.nid === previous?.nid ? previous?.url : undefined
  const listedUrl =
    listed && status !== 'deleted' ? (knownUrl ?? (galleryUrl && nodeLink(galleryUrl, listed.nid))) : undefined
  return {
    ...postResult(step, outcome),
    name: product.name,
    id: product.id,
    deletes: !submission,
    status,
    url: outcome?.delivery?.node.url ?? listedUrl,
    // A listed title may be that of a private product, which a pull request's readers should not see.
    title:
      outcome?.delivery?.node.title ??
      submission?.title ??
      (listed ? (listing.withToken ? undefined : listed.title) : submission && expectedTitle(submission)),
    instrument: submission?.instrument,
    type: submission?.type,
    sources: submission?.sources.map(({ name, nid }) => ({ name, isNew: nid === null })) ?? [],
    period: describePeriod(product.period, submission?.observation),
    permalink: product.permalink,
    problems: problems.list
  }
}

export function observationResult(step: ObservationStep, { dryRun, outcome }: Circumstances): Result {
  const { title, period, entry } = step.observation
  return {
    ...postResult(step, outcome),
    name: title,
    status: outcome?.status ?? (entry.problems.failed ? 'failed' : dryRun ? 'would-save' : 'skipped'),
    url: outcome?.delivery?.node.url,
    sources: [],
    period: describePeriod(period),
    problems: entry.problems.list
  }
}

function predict({ listing, submission }: ProductStep): Status {
  if (!listing) return 'unchecked'
  if (listing.rows.length > 0) return submission ? 'would-update' : 'would-delete'
  return submission ? 'would-create' : 'absent'
}

function postResult(
  { form, files, previous, unchanged }: Post,
  outcome?: Outcome
): Pick<Result, 'attempted' | 'form' | 'files' | 'changes'> {
  const spared = outcome?.delivery?.spared ?? unchanged
  return {
    attempted: outcome !== undefined,
    form,
    files: files.map(({ group, name, sha256, content }) => ({
      group,
      name,
      sha256,
      content,
      unchanged: spared.includes(group)
    })),
    changes: previous && changesSince(previous, form, files)
  }
}

function describePeriod({ start, end }: Period, observation?: string): string | undefined {
  const range = start && end && `${start} to ${end}`
  return observation && range ? `${observation} (${range})` : (observation ?? range)
}
