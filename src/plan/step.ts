import type { Location, ProblemList } from '../common/problems.js'
import type { Settings } from '../common/settings.js'
import type { Form, Period, SourceValues, Submission } from '../gallery/form.js'
import type { Resolution } from '../gallery/replies.js'
import type { CheckedFile } from '../product/file.js'
import type { Product } from '../product/product.js'
import type { Difference } from '../receipt/difference.js'
import type { Kind, Recorded } from '../receipt/receipt.js'
import type { Records } from '../receipt/records.js'
import type { FoundSource } from './find-source.js'
import type { Listing } from './lookups.js'

/**
 * What a dry run reports. `unchecked` means that the gallery could not be asked whether the product exists, and
 * `skipped` that a publish would leave the step out, because of a product that has failed.
 */
export type PlannedStatus =
  | 'would-create'
  | 'would-update'
  | 'would-save'
  | 'would-delete'
  | 'unchanged'
  | 'absent'
  | 'unchecked'
  | 'failed'
  | 'skipped'

/** The inputs for planning any step, apart from the findings. */
export interface PlanContext extends Settings {
  /** The records of the last receipt. */
  records: Records
  dryRun: boolean
}

/** The properties common to all steps, which publishing, the receipt and the report rely on. */
export interface BaseStep {
  readonly kind: Kind
  /** The key by which the gallery finds it: a product's id, or the title of a source or an observation. */
  readonly id: string
  readonly name: string
  readonly at: Location
  /** Where the manifest sets each form field (in lower case) and each group of files. */
  readonly places: Partial<Record<string, Location>>
  readonly form: Form
  /** True if the manifest names sources, although the form may lack them because they were left out. */
  readonly namesSources?: boolean
  readonly files: CheckedFile[]
  /** What the gallery is believed to hold: the receipt's record, less whatever a look-up has shown to be gone. */
  readonly baseline?: Recorded
  readonly difference: Difference
  readonly status: PlannedStatus
  /** Its page on the gallery, if that is known before posting. */
  readonly url?: string
  /** The steps that the gallery must have stored before this one is posted. */
  readonly needs: readonly Step[]
  readonly problems: ProblemList
}

export interface ProductStep extends BaseStep {
  readonly action: 'save-product'
  readonly product: Product
  /** The product's record exactly as the receipt has it, whatever the look-ups show. */
  readonly lastRecord?: Recorded
  readonly submission: Submission
  readonly title: PlannedTitle
  readonly sources: Source[]
  readonly link: PeriodLink
  /** True if this run may change the times of the product's observation, or replace that observation. */
  readonly mayMove: boolean
  /** The kinds of its product type, such as lightcurve, which decide the policies. */
  readonly typeKinds: string[]
  /** Undefined in a preview that could not ask the gallery. */
  readonly listing?: Listing
}

/** A source that a product will be linked to. */
export interface Source extends FoundSource {
  /** The name as written in the manifest. */
  name: string
  /** The step that saves the source first, if this run has such a step. */
  step?: SourceStep
}

/** How a product is linked to its observation. */
export interface PeriodLink {
  title?: string
  /** The times to send. */
  period: Period
  /** The step that saves the observation first, if it is declared in the manifest. */
  step?: ObservationStep
  /** Whether an observation with this title was found on the gallery. */
  exists?: boolean
  /** The nodes that the receipt has for this title, unless the rows of products contradict it. */
  believedNids: string[]
  /** True if the receipt has the product linked to an observation, and its row shows none. */
  isLost: boolean
  /** True if the product gives both a title and times, and nothing shows whether the observation has those times. */
  hasUncheckedTimes?: boolean
  problems: ProblemList
}

export interface PlannedTitle {
  /** The title that the product will have, if that is known. */
  expected?: string
  /** A title to send although the manifest gives none, because the dispatcher would otherwise store a different one. */
  implicit?: string
}

export interface DeletionStep extends BaseStep {
  readonly action: 'delete-product'
  readonly listing?: Listing
}

export interface ObservationStep extends BaseStep {
  readonly action: 'save-observation'
  readonly period: Period
  /** Whether the observation was found on the gallery. */
  readonly exists?: boolean
  /** True if the receipt has the observation, and a look-up shows that it has been deleted. */
  readonly isGone: boolean
}

export interface SourceStep extends BaseStep {
  readonly action: 'save-source'
  /** The source on the gallery, if it has been found there. */
  readonly found?: FoundSource
  /** True if the source is declared under `sources`, and false if a product requests it with insert_new_source. */
  readonly isDeclared: boolean
  readonly values: SourceValues
  /** Set if the source is to be filled in from the resolver. */
  readonly resolution?: Resolution
}

/** One change to the gallery. */
export type Step = ProductStep | DeletionStep | ObservationStep | SourceStep
