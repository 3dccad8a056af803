import type { Host, Trigger } from '../ci/host.js'
import { asObject, asText } from '../common/json.js'
import { isFromFork, type RunEvent } from './event.js'

const TAG_EVENTS = ['push', 'create', 'workflow_dispatch']
const PUBLISHED = ['published', 'released', 'prereleased']

export function triggerOf(event: RunEvent): Trigger {
  return { event: `${event.name} event`, release: describeRelease(event), isFork: isFromFork(event) }
}

/**
 * The run whose work is published. Under workflow_run this is the triggering run, because re-running the triggering run
 * starts a run of this workflow with a new id.
 */
export function publishedRun({ payload, runId, attempt }: RunEvent): Host['run'] {
  const { id = runId, run_attempt: otherAttempt = 1 } = asObject(payload.workflow_run)
  return { id: Number(id), mayBeRerun: attempt > 1 || Number(otherAttempt) > 1 }
}

function describeRelease({ name, payload, ref }: RunEvent): string | undefined {
  const tag = /^refs\/tags\/(.+)/.exec(ref)?.[1]
  if (name === 'release') {
    // Editing or deleting a release also starts a run for its tag, so the tag alone is not enough.
    const { draft, tag_name } = asObject(payload.release)
    const isPublished = PUBLISHED.includes(asText(payload.action) ?? '') && draft !== true
    return isPublished ? `the release ${asText(tag_name) ?? tag} was published` : undefined
  }
  return tag && TAG_EVENTS.includes(name) && payload.deleted !== true ? `this run is for the tag ${tag}` : undefined
}
