import { shortDigest } from '../common/digest.js'
import type { RunEvent } from './event.js'

/**
 * Identifies one invocation of the action among all those in a repository. The jobs of a matrix share the workflow, the
 * job id and the step, and differ only in their inputs.
 */
export interface Invocation {
  /** The workflow, the job, the step and the inputs that stay the same from one run to the next. */
  fixed: (string | undefined)[]
  /** The `artifacts` input. It may differ in each run, as res-${{ github.run_id }} does. */
  artifacts: string
}

/** Existing pull request comments are found by this key, so the way it is computed must never change. */
export function keyOf({ fixed, artifacts }: Invocation): string {
  return shortDigest(JSON.stringify([...fixed, artifacts]))
}

/** A key that is the same in every run: the run's commit, id, number and attempt become `*` in `artifacts`. */
export function steadyKeyOf({ fixed, artifacts }: Invocation, event: RunEvent, otherRunId?: number): string {
  const commits = [event.sha, event.pullRequest?.head?.commit ?? '']
  const numbers = [event.runId, event.runNumber, otherRunId].map(String)
  const steady = artifacts
    .replace(/[\da-f]{7,}/g, word => (commits.some(commit => commit.startsWith(word)) ? '*' : word))
    .replace(new RegExp(`(?<=${event.runId}[-_.])${event.attempt}(?!\\d)`, 'g'), '*')
    .replace(/\d+/g, word => (numbers.includes(word) ? '*' : word))
  return keyOf({ fixed, artifacts: steady })
}

/** The key that this invocation had in another run, assuming that `artifacts` differed only in the run's id. */
export function keyInRun({ fixed, artifacts }: Invocation, event: RunEvent, runId: string): string {
  return keyOf({ fixed, artifacts: artifacts.replace(/\d+/g, word => (word === String(event.runId) ? runId : word)) })
}
