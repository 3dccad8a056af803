import { setTimeout } from 'node:timers/promises'
import { GalleryError } from './errors.js'

const MAX_BACKOFF_MS = 30_000
const MAX_RETRY_AFTER_MS = 300_000

export interface RetryOptions {
  retries: number
  backoffMs: number
  stop: AbortSignal
  log: (line: string) => void
}

/** Retries `attempt` after transient errors, with exponential backoff. */
export async function retry<T>(subject: string, retrying: RetryOptions, attempt: () => Promise<T>): Promise<T> {
  const { retries, backoffMs, stop, log } = retrying
  for (let done = 0; ; done++) {
    try {
      return await attempt()
    } catch (error) {
      if (!(error instanceof GalleryError) || !error.traits.transient || stop.aborted) throw error
      const { retryAfterMs = 0 } = error.traits
      if (done === retries || retryAfterMs > MAX_RETRY_AFTER_MS) {
        throw done === 0 ? error : new GalleryError(`${error.message} Tried ${done + 1} times.`, error.traits)
      }
      const backoff = Math.min(backoffMs * 2 ** done, MAX_BACKOFF_MS)
      const delay = Math.max(retryAfterMs, backoff / 2) + (Math.random() * backoff) / 2
      log(`${subject}: ${error.message} Retry ${done + 1} of ${retries} in ${(delay / 1000).toFixed(1)} s.`)
      await pause(delay, stop)
      if (stop.aborted) throw error
    }
  }
}

/** Ends early, without an error, when the run is stopped. */
export async function pause(milliseconds: number, stop: AbortSignal): Promise<void> {
  await setTimeout(milliseconds, undefined, { signal: stop }).catch(() => undefined)
}
