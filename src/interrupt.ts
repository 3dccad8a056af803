import type { Signals } from './gallery/client.js'

/** A runner kills a cancelled step ten seconds after SIGINT, and the receipt must be saved by then. */
const GRACE_MS = 4000

/**
 * The first SIGINT, SIGTERM or SIGHUP stops the run. Posts in flight get a short grace period to finish, and a second
 * signal cancels them at once.
 */
export function watchForInterrupts(log: (line: string) => void): Signals {
  const [stop, abandon] = [new AbortController(), new AbortController()]
  let received = 0
  const onSignal = (signal: string): void => {
    if (++received > 2) process.exit(1)
    if (received === 2) return abandon.abort()
    log(`Received ${signal}: stopping. No new requests will be started.`)
    stop.abort(`The run was interrupted by ${signal}. Run it again to finish.`)
    setTimeout(() => abandon.abort(), GRACE_MS).unref()
  }
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal)
  // A terminal that closes sends SIGHUP more than once. The repeats must not count as the user's second signal.
  process.on('SIGHUP', signal => received === 0 && onSignal(signal))
  return { stop: stop.signal, abandon: abandon.signal }
}
