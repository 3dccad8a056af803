import { messageOf } from '../common/problems.js'
import { withRetries } from '../common/retry.js'
import { GalleryError, traitsOf } from './errors.js'

export interface RetryOptions {
  retries: number
  backoffMs: number
  stop: AbortSignal
  log: (line: string) => void
}

/** Retries a request to the dispatcher, and logs each retry. The last error says how often the request was tried. */
export function retry<T>(subject: string, options: RetryOptions, request: () => Promise<T>): Promise<T> {
  const { retries, backoffMs, stop, log } = options
  let tries = 1
  const onRetry = (error: unknown, pauseMs: number): void =>
    log(`${subject}: ${messageOf(error)} Retry ${tries++} of ${retries} in ${(pauseMs / 1000).toFixed(1)} s.`)
  return withRetries(request, { retries, backoffMs, stop, judge: traitsOf, onRetry }).catch((error: unknown) => {
    const gaveUp = tries > 1 && traitsOf(error).transient && !stop.aborted
    throw gaveUp ? new GalleryError(`${messageOf(error)} Tried ${tries} times.`, traitsOf(error)) : error
  })
}
