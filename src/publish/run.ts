import { setMaxListeners } from 'node:events'
import { Gallery, type Signals } from '../gallery/client.js'
import type { Patience } from '../gallery/retry.js'
import { judgeToken } from '../gallery/token.js'
import { loadManifest } from '../manifest/load.js'
import { Problems } from '../problems.js'
import { Inspector } from '../product/inspect.js'
import type { Origin } from '../product/permalink.js'
import { collect } from '../product/product.js'
import { Secret } from '../secret.js'
import type { Settings } from '../settings.js'
import { formatBytes } from '../words.js'
import type { Workspace } from '../workspace/workspace.js'
import { warnOfLeftBehind } from './advice.js'
import { execute, type Execution, type Outcome } from './execute.js'
import { Lookups } from './lookups.js'

import { makePlan, type Plan, type Post } from './plan.js'
import type { Receipt } from './receipt.js'
import { makeReceipt } from './record.js'
import { observationResult, productResult, type Report } from './results.js'
import { Sender } from './sender.js'

const HEARTBEAT_MS = 3000

export interface Job {
  manifest: string
  workspace: Workspace
  origin: Origin
  settings: Settings
  token?: string
  mode: 'publish' | 'plan' | 'offline'
  previous?: Receipt
  signals: Signals
  log: (line: string) => void
}

export interface Conclusion {
  report: Report
  receipt: Receipt
}

/** manifest → products → plan → results. A dry run stops after the plan, and so does any error in it. */
export async function run(job: Job): Promise<Conclusion> {
  const { settings, workspace, origin, previous } = job
  const dryRun = job.mode !== 'publish'
  const secret = new Secret(job.token)
  const problems = new Problems()
  const log = (line: string): void => job.log(secret.hide(line))

  const halting = new AbortController()
  const stop = AbortSignal.any([job.signals.stop, halting.signal])
  setMaxListeners(0, stop, job.signals.abandon)
  const patience: Patience = { ...settings, stop, log }
  const hasToken = job.mode !== 'offline' && checkToken(job.token, dryRun, problems)
  const gallery =
    job.mode === 'offline' ? undefined : new Gallery(settings, job.token ?? '', secret, { ...job.signals, stop })

  try {
    const manifest = loadManifest(job.manifest, workspace, secret, problems)
    const collection = collect(manifest, { workspace, origin, only: settings.only, problems })
    if (previous && settings.only.length === 0 && !problems.failed) {
      warnOfLeftBehind(collection.products, previous, problems)
    }

    const lookups = new Lookups(gallery, hasToken, settings.concurrency, patience)
    const inspector = new Inspector(secret, stop)
    const looksUpProducts = dryRun || collection.products.length <= settings.mostLookedUp
    const planning = makePlan(collection, { lookups, inspector, receipt: previous, dryRun, looksUpProducts })
    const plan = await withHeartbeat(planning, () => {
      log(`Checking: ${formatBytes(inspector.bytesRead)} read, ${lookups.done} of ${lookups.asked} look-ups answered.`)
    })
    for (const message of lookups.faults) problems[dryRun ? 'warning' : 'error'](message)

    let outcomes = new Map<Post, Outcome>()
    if (gallery && !dryRun && !problems.failed && isFaultless(plan)) {
      const sender = new Sender(gallery, patience, settings.watchMs)
      const halt = (reason: string): void => halting.abort(reason)
      outcomes = await publish(plan, { sender, concurrency: settings.concurrency, stop, halt }, gallery, log)
    }
    if (stop.aborted) problems.error(String(stop.reason))

    const { dispatcherUrl, galleryUrl } = settings
    const report: Report = {
      dryRun,
      dispatcherUrl,
      commit: collection.commit,
      observations: plan.observations.map(step => observationResult(step, { dryRun, outcome: outcomes.get(step) })),
      products: plan.products.map(step => productResult(step, { dryRun, galleryUrl, outcome: outcomes.get(step) })),
      problems: problems.list,
      unchecked: lookups.unchecked
    }
    return secret.hideDeep({
      report,
      receipt: makeReceipt({ dispatcherUrl, commit: collection.commit, plan, outcomes, previous })
    })
  } finally {
    await gallery?.close()
  }
}

/** For a run that ended before its manifest was read. The last receipt carries over. */
export function withoutRunning(dryRun: boolean, dispatcherUrl: string, previous?: Receipt): Conclusion {
  const plan = { observations: [], products: [] }
  return {
    report: { dryRun, dispatcherUrl, ...plan, problems: [], unchecked: [] },
    receipt: makeReceipt({ dispatcherUrl, plan, outcomes: new Map(), previous })
  }
}

/** Whether the token can be used. A preview does without one. */
function checkToken(token: string | undefined, dryRun: boolean, problems: Problems): boolean {
  const { flaw, warning } = judgeToken(token)
  if (warning) problems.warning(warning)
  if (flaw && !dryRun) problems.error(flaw)
  else if (flaw && token) problems.warning(`${flaw} This preview was made without it.`)
  else if (flaw) problems.notice('There is no token, so this preview used only the look-ups that need none.')
  return !flaw
}

function isFaultless({ products, observations }: Plan): boolean {
  const entries = [...products.map(step => step.product.entry), ...observations.map(step => step.observation.entry)]
  return !entries.some(({ problems }) => problems.failed)
}

function publish(
  plan: Plan,
  execution: Omit<Execution, 'onOutcome'>,
  gallery: Gallery,
  log: Job['log']
): Promise<Map<Post, Outcome>> {
  const total = plan.observations.length + plan.products.length
  let done = 0
  let doneAtLastBeat = 0
  const onOutcome = (name: string, { status, delivery }: Outcome): void =>
    log(`[${++done}/${total}] ${status} ${name}${delivery ? ` ${delivery.node.url}` : ''}`)
  return withHeartbeat(execute(plan, { ...execution, onOutcome }), () => {
    if (done === doneAtLastBeat) log(`Publishing: ${done} of ${total} done, ${formatBytes(gallery.bytesSent)} sent.`)
    doneAtLastBeat = done
  })
}

function withHeartbeat<T>(work: Promise<T>, beat: () => void): Promise<T> {
  const timer = setInterval(beat, HEARTBEAT_MS)
  return work.finally(() => clearInterval(timer))
}
