import { formatBytes } from './common/text.js'
import type { Result } from './publish/result.js'
import type { Session } from './session.js'

const HEARTBEAT_MS = 3000

/** Logs how far the planning has got, so that a long silence is not taken for a hang. */
export function showPlanning<T>(planning: Promise<T>, { inspector, lookups, log }: Session): Promise<T> {
  return withHeartbeat(planning, () => {
    log(`Checking: ${formatBytes(inspector.bytesRead)} read, ${lookups.done} of ${lookups.asked} look-ups answered.`)
  })
}

/** Logs each result as it arrives. While no results arrive, periodically logs the number of bytes sent. */
export function showPublishing(
  publish: (onResult: (result: Result) => void) => Promise<Result[]>,
  total: number,
  { gallery, log }: Session
): Promise<Result[]> {
  let [done, doneAtLastBeat] = [0, 0]
  const publishing = publish(({ step, status, node }) => {
    log(`[${++done}/${total}] ${status} ${step.name}${node ? ` ${node.url}` : ''}`)
  })
  return withHeartbeat(publishing, () => {
    if (done === doneAtLastBeat) log(`Publishing: ${done} of ${total} done, ${formatBytes(gallery.bytesSent)} sent.`)
    doneAtLastBeat = done
  })
}

function withHeartbeat<T>(work: Promise<T>, beat: () => void): Promise<T> {
  const timer = setInterval(beat, HEARTBEAT_MS)
  return work.finally(() => clearInterval(timer))
}
