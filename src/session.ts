import { setMaxListeners } from 'node:events'
import { Problems } from './common/problems.js'
import { Secret } from './common/secret.js'
import type { Settings } from './common/settings.js'
import { Gallery, type Signals } from './gallery/client.js'
import type { RetryOptions } from './gallery/retry.js'
import { checkToken } from './gallery/token.js'
import type { Tools } from './plan/findings.js'
import { Lookups } from './plan/lookups.js'
import { Inspector } from './product/inspect.js'
import type { Origins } from './product/permalink.js'
import type { Receipt } from './receipt/receipt.js'
import { Records } from './receipt/records.js'
import type { PicturesShown } from './report/page-pictures.js'
import type { Workspace } from './workspace/workspace.js'

/** What a front end asks of a run. */
export interface Job extends Origins {
  manifest: string
  workspace: Workspace
  settings: Settings
  token?: string
  /** `plan` queries the gallery but writes nothing. `offline` does not contact the gallery at all. */
  mode: 'publish' | 'plan' | 'offline'
  /** Set if the report will be written as a page with pictures. */
  showsPictures?: PicturesShown
  signals: Signals
  log: (line: string) => void
  /** Returns the receipt of the last publish. If this callback adds an error to `problems`, nothing is posted. */
  readPrevious?: (problems: Problems) => Promise<Receipt | undefined>
  /**
   * Called before the first post, with a receipt that marks everything that the run may change as unconfirmed. Such a
   * receipt stays correct however the run ends. If this callback adds an error to `problems`, nothing is posted.
   */
  savePending?: (receipt: Receipt, problems: Problems) => Promise<void>
}

/** A job, with what its steps share: the gallery client, the file inspector, the last receipt, and a way to stop. */
export interface Session extends Job, RetryOptions, Tools {
  gallery: Gallery
  secret: Secret
  /** Stops the run, saying why. */
  halt: (reason: string) => void
}

export function openSession(job: Job): Session {
  const { settings, token, mode, signals, log } = job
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
    ...job,
    ...retrying,
    dryRun: mode !== 'publish',
    records: Promise.resolve(job.readPrevious?.(problems)).then(receipt => new Records(receipt)),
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
