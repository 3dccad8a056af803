import { setTimeout } from 'node:timers/promises'
import { asObject } from '../common/json.js'

const PAUSES_MS = [500, 1500, 4000]
const MAX_PAUSE_MS = 300_000

/**
 * Retries a call to the CI host's API after a temporary failure. `work` must be safe to repeat. An error's
 * `retryAfterMs` is the delay that the host asked for.
 */
export async function withRetries<T>(work: () => Promise<T>, isTemporary: (error: unknown) => boolean): Promise<T> {
  for (const usualPause of PAUSES_MS) {
    try {
      return await work()
    } catch (error) {
      const pause = Math.max(usualPause, Number(asObject(error).retryAfterMs) || 0)
      if (!isTemporary(error) || pause > MAX_PAUSE_MS) throw error
      await setTimeout(pause)
    }
  }
  return work()
}

export function isTemporaryStatus(status: number): boolean {
  return status >= 500 || status === 408 || status === 429
}
