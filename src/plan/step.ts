import type { Location, ProblemList } from '../common/problems.js'
import type { Form, Period, SourceValues, Submission } from '../gallery/form.js'
import type { Resolution } from '../gallery/replies.js'
import type { CheckedFile } from '../product/file.js'
import type { Difference } from '../receipt/difference.js'
import type { Kind, Recorded } from '../receipt/receipt.js'
import type { Records } from '../receipt/records.js'
import type { FoundSource } from './find-source.js'
import type { Listing } from './lookups.js'

/** What a dry run reports. `unchecked` means that the gallery could not be asked whether the product exists. */
export type PlannedStatus =
  'would-create' | 'would-update' | 'would-save' | 'would-delete' | 'unchanged' | 'absent' | 'unchecked' | 'failed'

/** What the planning of every step works with, beside the findings. */
export interface PlanContext {
  /** What the last receipt says that the gallery holds. */
  records: Records
  dryRun: boolean
  skipUnchanged: boolean
  galleryUrl?: string
}

/** What reports show of a step, beside its form and files. */
export interface Details {
  title?: string
  url?: string
  instrument?: string
  type?: string
  /** `name` is as the manifest has it, and `title` as the gallery does. */
  sources?: { name: string; title: string; isNew: boolean }[]
  period?: string
  /** Of a source. */
  position?: string
  permalink?: string
  /** The keys whose values are removed. */
  cleared?: string[]
  /** The keys that a FITS header has filled, each with its cards, and those that it does not give. */
  header?: { filled: Partial<Record<string, string>>; unfilled: string[] }
}

/** All that publishing, the receipt and the report need to know of any step. */
export interface BaseStep {
  readonly kind: Kind
  /** What the gallery finds it by: a product's id, or else its title. */
  readonly id: string
  readonly name: string
  readonly at: Location
  /** Where the manifest sets each form field (in lower case) and each group of files. */
  readonly places: Partial<Record<string, Location>>
  readonly form: Form
  readonly files: CheckedFile[]
  /** What the last receipt says that the gallery holds. */
  readonly previous?: Recorded
  readonly difference: Difference
  readonly status: PlannedStatus
  readonly details: Details
  /** The steps that the gallery must have stored before this one is posted. */
  readonly needs: readonly Step[]
  readonly problems: ProblemList
}

export interface ProductStep extends BaseStep {
  readonly action: 'save-product'
  /** Set if its id is made from this namespace and its name. */
  readonly namespace?: string
  /** Its record, even if the gallery no longer lists it and there is no `previous`. */
  readonly recorded?: Recorded
  readonly submission: Submission
  readonly title: PlannedTitle
  readonly sources: Source[]
  readonly link: PeriodLink
  /** This run may give other times to the observation that it is linked to. */
  readonly mayMove: boolean
  /** The kinds of its product type, such as lightcurve, which decide the policies. */
  readonly typeKinds: string[]
  /** Undefined in a preview that could not ask the gallery. */
  readonly listing?: Listing
}

/** A source that a product will be linked to. */
export interface Source extends FoundSource {
  /** As the manifest has it. */
  name: string
  /** The step that saves it first, if this run does. */
  step?: SourceStep
}

/** How a product is linked to its observation. */
export interface PeriodLink {
  title?: string
  /** The times to send. */
  period: Period
  /** The step that saves the observation first, if the manifest lists it. */
  step?: ObservationStep
  /** A look-up has shown that the gallery has an observation of this title. */
  exists?: boolean
  /** The node that the receipt has for that title. */
  recordedNid?: string
  /** The product gives times beside the title, and nothing shows whether the observation has them. */
  hasUncheckedTimes?: boolean
  problems: ProblemList
}

export interface PlannedTitle {
  /** The title that the product will have, if that is known. */
  expected?: string
  /** A title that the manifest does not give, but that must be sent, or the dispatcher would store another. */
  implicit?: string
}

export interface DeletionStep extends BaseStep {
  readonly action: 'delete-product'
  readonly listing?: Listing
}

export interface ObservationStep extends BaseStep {
  readonly action: 'save-observation'
  readonly period: Period
  /** The look-up has shown that the gallery has it. */
  readonly exists?: boolean
}

export interface SourceStep extends BaseStep {
  readonly action: 'save-source'
  readonly exists: boolean
  /** The manifest lists it, as opposed to a product that asks for it with insert_new_source. */
  readonly isListed: boolean
  readonly values: SourceValues
  /** Set if the source is to be filled in from the resolver. */
  readonly resolution?: Resolution
}

/** One change to the gallery. */
export type Step = ProductStep | DeletionStep | ObservationStep | SourceStep
