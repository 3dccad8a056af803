import type { FileGroup } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import type { PlannedStatus, Step } from '../plan/step.js'
import type { ProblemList } from '../problems.js'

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
  /** The form fields that were sent, but that the gallery did not take. */
  readonly dropped?: string[]
  /** Those that came up while publishing. The step has the earlier ones. */
  readonly problems?: ProblemList
}

/** The result of a step in a run that writes nothing: a dry run, or a publish that found an error first. */
export function notPublished(step: Step, dryRun: boolean): Result {
  return { step, status: dryRun || step.status === 'failed' ? step.status : 'skipped' }
}
