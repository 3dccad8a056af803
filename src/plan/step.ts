import { type FileGroup, type Form, overLimits, type Submission } from '../gallery/form.js'
import type { AnyEntry } from '../manifest/entry.js'
import type { Location, ProblemList, Problems } from '../problems.js'
import type { Attachment } from '../product/attachments.js'
import type { CheckedFile } from '../product/inspect.js'
import type { Observation } from '../product/observation.js'
import type { Product } from '../product/product.js'
import { noLongerSent, unchangedGroups } from '../receipt/compare.js'
import type { Kind, Recorded } from '../receipt/receipt.js'
import { listSome } from '../text.js'
import type { Listing } from './lookups.js'
import type { Source } from './sources.js'

/** What a dry run reports. `unchecked` means that the gallery could not be asked whether the product exists. */
export type PlannedStatus =
  'would-create' | 'would-update' | 'would-save' | 'would-delete' | 'absent' | 'unchecked' | 'failed'

/** What one post would send. */
export interface Post {
  readonly form: Form
  readonly files: CheckedFile[]
  /** What the last receipt says that the gallery holds. */
  readonly previous?: Recorded
  /** The groups of files that need not be sent, because the receipt has the same. */
  readonly keptGroups: FileGroup[]
}

/** What reports show of a step, beside its form and files. */
export interface Details {
  title?: string
  url?: string
  instrument?: string
  type?: string
  sources?: { name: string; isNew: boolean }[]
  period?: string
  permalink?: string
}

/** All that publishing, the receipt and the report need to know of any step. */
export interface BaseStep extends Post {
  readonly kind: Kind
  /** What the gallery finds it by: a product's id, or else its title. */
  readonly id: string
  readonly name: string
  readonly at: Location
  readonly status: PlannedStatus
  readonly details: Details
  /** The steps that the gallery must have stored before this one is posted. */
  readonly needs: readonly Step[]
  readonly problems: ProblemList
}

export interface ProductStep extends BaseStep {
  readonly action: 'save-product'
  readonly product: Product
  readonly submission: Omit<Submission, 'sources'> & { sources: Source[] }
  /** The kinds of its product type, such as lightcurve, which decide the policies. */
  readonly typeKinds: string[]
  /** Undefined if the product was not looked up. */
  readonly listing?: Listing
}

export interface DeletionStep extends BaseStep {
  readonly action: 'delete-product'
  readonly listing?: Listing
}

export interface ObservationStep extends BaseStep {
  readonly action: 'save-observation'
  readonly observation: Observation
}

/** One change to the gallery. */
export type Step = ProductStep | DeletionStep | ObservationStep

/** Checks a post against the server's limits, and compares it with the last receipt. */
export function planPost(
  { entry, attachments }: { entry: AnyEntry; attachments: Attachment[] },
  { form, files, previous }: Omit<Post, 'keptGroups'>,
  problems: Problems
): Post {
  const where: Partial<Record<string, Location>> = entry.where
  for (const { field, message } of overLimits(form, files.length)) {
    problems.error(message, (field && (where[field] ?? where.fields)) || entry.at)
  }
  const lingering = previous && !problems.failed ? noLongerSent(previous, form, attachments) : []
  if (lingering.length > 0) {
    problems.warning(
      `No longer sent, but still on the gallery: ${listSome(lingering)}. A post cannot remove anything: edit it there.`,
      entry.at
    )
  }
  return { form, files, previous, keptGroups: previous ? unchangedGroups(previous, form, files) : [] }
}
