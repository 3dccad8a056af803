import { shortDigest } from '../common/digest.js'
import type { RunEvent } from './event.js'

/**
 * What tells one use of the action from the others in a repository. The legs of a matrix share the workflow, the job
 * and the step, and differ in their inputs.
 */
export interface Use {
  /** The workflow, the job, the step and the inputs that stay the same from one run to the next. */
  fixed: (string | undefined)[]
  /** The `artifacts` input. It may differ in each run, as res-${{ github.run_id }} does. */
  artifacts: string
}

/** Comments that are on pull requests already are found by this key, so it cannot change. */
export function keyOf({ fixed, artifacts }: Use): string {
  return shortDigest(JSON.stringify([...fixed, artifacts]))
}

/** A key that is the same in every run: the run's commit, id, number and attempt are blanked out of `artifacts`. */
export function steadyKeyOf({ fixed, artifacts }: Use, event: RunEvent, otherRunId?: number): string {
  const commits = [event.sha, event.pullRequest?.head?.commit ?? '']
  const numbers = [event.runId, event.runNumber, otherRunId].map(String)
  const steady = artifacts
    .replace(/[\da-f]{7,}/g, word => (commits.some(commit => commit.startsWith(word)) ? '*' : word))
    .replace(new RegExp(`(?<=${event.runId}[-_.])${event.attempt}(?!\\d)`, 'g'), '*')
    .replace(/\d+/g, word => (numbers.includes(word) ? '*' : word))
  return keyOf({ fixed, artifacts: steady })
}

/** The key that this use had in another run, supposing that `artifacts` differed only in the run's id. */
export function keyInRun({ fixed, artifacts }: Use, event: RunEvent, runId: string): string {
  return keyOf({ fixed, artifacts: artifacts.replace(/\d+/g, word => (word === String(event.runId) ? runId : word)) })
}
