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
  /** The problems that came up while publishing. The step has the earlier ones. */
  readonly problems?: ProblemList
}

/** The results of all steps, given those of the ones that were carried out. */
export function withSkipped(steps: Step[], done: Result[]): Result[] {
  const byStep = new Map(done.map(result => [result.step, result]))
  return steps.map(step => byStep.get(step) ?? { step, status: step.status === 'failed' ? 'failed' : 'skipped' })
}

/**
 * The results of a dry run. If an error would stop everything, each step still shows what it would do once that is fixed.
 * @param taken the steps that a publish would carry out
 */
export function previewed(steps: Step[], taken: Step[]): Result[] {
  return withSkipped(
    steps,
    (taken.length > 0 ? taken : steps).map(step => ({ step, status: step.status }))
  )
}

/** What is known of a step that is about to be posted. */
export function pending(step: Step): Result {
  return { step, status: step.status, wrote: true }
}
