import { setMaxListeners } from 'node:events'
import { type ProblemList, Problems } from './common/problems.js'
import { Secret } from './common/secret.js'
import type { Settings } from './common/settings.js'
import { Gallery, type Signals } from './gallery/client.js'
import type { RetryOptions } from './gallery/retry.js'
import { checkToken } from './gallery/token.js'
import { Lookups } from './plan/lookups.js'
import { Inspector } from './product/inspect.js'

export interface SessionOptions {
  settings: Settings
  token?: string
  /** `plan` queries the gallery but writes nothing. `offline` does not contact the gallery at all. */
  mode: 'publish' | 'plan' | 'offline'
  signals: Signals
  log: (line: string) => void
}

/** What the stages of one run share: the gallery client, the file inspector, the log, and a way to stop the run. */
export interface Session extends RetryOptions {
  gallery: Gallery
  lookups: Lookups
  inspector: Inspector
  secret: Secret
  /** Stops the run, saying why. */
  halt: (reason: string) => void
  /** What is wrong with the token. */
  problems: ProblemList
}

export function openSession({ settings, token, mode, signals, log }: SessionOptions): Session {
  const secret = new Secret(token)
  const halting = new AbortController()
  const stop = AbortSignal.any([signals.stop, halting.signal])
  // Every request in flight adds a listener to one of these signals, so remove the limit on listeners.
  setMaxListeners(0, stop, signals.abandon)
  const { retries, backoffMs, concurrency } = settings
  const retrying = { retries, backoffMs, stop, log: (line: string) => log(secret.hide(line)) }

  const problems = new Problems()
  const hasToken = mode !== 'offline' && isUsable(token, mode === 'plan', problems)
  const gallery = new Gallery(settings, token ?? '', secret, { ...signals, stop })
  const lookups = new Lookups(mode === 'offline' ? undefined : gallery, hasToken, concurrency, retrying)
  return {
    ...retrying,
    gallery,
    lookups,
    inspector: new Inspector(secret, stop),
    secret,
    halt: reason => halting.abort(reason),
    problems
  }
}

/**
 * Checks the token. A missing or unusable token is an error in a publish, but only a notice or a warning in a preview.
 */
function isUsable(token: string | undefined, dryRun: boolean, problems: Problems): boolean {
  const { error, warning } = checkToken(token)
  if (warning) problems.warning(warning)
  if (!error) return true
  if (!dryRun) problems.error(error)
  else if (token) problems.warning(`${error} This preview was made without it.`)
  else problems.notice('There is no token, so this preview skipped the look-ups that need one.')
  return false
}
