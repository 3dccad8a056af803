import type { ProblemList } from '../common/problems.js'
import type { FileGroup } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import type { PlannedStatus, Step } from '../plan/step.js'
import type { Recorded } from '../receipt/receipt.js'

export type Status = PlannedStatus | 'created' | 'updated' | 'saved' | 'deleted'

/** What became of one step. */
export interface Result {
  readonly step: Step
  readonly status: Status
  /** True if a write to the gallery was started for the step. */
  readonly attempted?: boolean
  /** True if the gallery has stored at least part of the step, or may have. */
  readonly wrote?: boolean
  /** The node as the gallery now stores it, if the post got a reply. */
  readonly node?: StoredNode
  /** The groups of files that were not sent, because the gallery had them. */
  readonly keptGroups?: FileGroup[]
  /** The record of the reply, for the receipt. */
  readonly record?: Recorded
  /** The problems that came up while publishing. Problems from planning are in `step.problems`. */
  readonly problems?: ProblemList
}

/** Returns a result for every step. A step that was not carried out is skipped, or failed if its planning failed. */
export function withSkipped(steps: Step[], done: Result[]): Result[] {
  const byStep = new Map(done.map(result => [result.step, result]))
  return steps.map(step => byStep.get(step) ?? { step, status: step.status === 'failed' ? 'failed' : 'skipped' })
}
