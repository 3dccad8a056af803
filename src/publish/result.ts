import type { ProblemList } from '../common/problems.js'
import type { FileGroup } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import type { PlannedStatus, Step } from '../plan/step.js'
import type { Recorded } from '../receipt/receipt.js'

export type Status = PlannedStatus | 'created' | 'updated' | 'saved' | 'deleted' | 'skipped'

/** What became of one step. */
export interface Result {
  readonly step: Step
  readonly status: Status
  /** A write to the gallery was started for it. */
  readonly attempted?: boolean
  /** The gallery has stored something of it, or may have. */
  readonly wrote?: boolean
  /** What the gallery holds now, if it answered the post. */
  readonly node?: StoredNode
  /** The groups of files that were not sent, because the gallery had them. */
  readonly keptGroups?: FileGroup[]
  /** What the receipt keeps of that answer. */
  readonly record?: Recorded
  /** Those that came up while publishing. The step has the earlier ones. */
  readonly problems?: ProblemList
}

/** The result of a step that is not posted. A preview gives the plan's status to those that a publish would post. */
export function notPublished(step: Step, isPreviewed: boolean): Result {
  return { step, status: isPreviewed || step.status === 'failed' ? step.status : 'skipped' }
}

/** What is known of a step that is about to be posted. */
export function pending(step: Step): Result {
  return { step, status: step.status, wrote: true }
}
