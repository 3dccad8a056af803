import { setTimeout } from 'node:timers/promises'

const MAX_BACKOFF_MS = 30_000
const MAX_RETRY_AFTER_MS = 300_000

interface Policy {
  retries: number
  /** The longest pause before the first retry. It doubles with each further retry. */
  backoffMs: number
  /** Whether trying again may work, and the pause that the server asked for. */
  judge: (error: unknown) => { transient?: boolean; retryAfterMs?: number }
  stop?: AbortSignal
  onRetry?: (error: unknown, pauseMs: number) => void
}

/** Repeats `attempt` after transient errors, with exponential backoff. */
export async function withRetries<T>(attempt: () => Promise<T>, policy: Policy): Promise<T> {
  const { retries, backoffMs, judge, stop, onRetry } = policy
  for (let done = 0; ; done++) {
    try {
      return await attempt()
    } catch (error) {
      const { transient, retryAfterMs = 0 } = judge(error)
      if (!transient || done === retries || retryAfterMs > MAX_RETRY_AFTER_MS || stop?.aborted) throw error
      const backoff = Math.min(backoffMs * 2 ** done, MAX_BACKOFF_MS)
      const pauseMs = Math.max(retryAfterMs, backoff / 2) + (Math.random() * backoff) / 2
      onRetry?.(error, pauseMs)
      await pause(pauseMs, stop)
      if (stop?.aborted) throw error
    }
  }
}

/** Ends early, without an error, when the run is stopped. */
export async function pause(milliseconds: number, stop?: AbortSignal): Promise<void> {
  await setTimeout(milliseconds, undefined, { signal: stop }).catch(() => undefined)
}

/** The policy for calls to GitHub and GitLab. */
export const CI_RETRIES = { retries: 3, backoffMs: 1000 }

export function isTemporaryStatus(status: number): boolean {
  return status >= 500 || status === 408 || status === 429
}
