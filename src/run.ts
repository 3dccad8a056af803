import { loadManifest } from './manifest/load.js'
import { makePlan, type Plan } from './plan/plan.js'
import type { Step } from './plan/step.js'
import { Problems } from './problems.js'
import { collect, type Collection } from './product/collect.js'
import type { Origins } from './product/permalink.js'
import { showPlanning, showPublishing } from './progress.js'
import { Connection } from './publish/connection.js'
import { publish } from './publish/publish.js'
import { toRecord } from './publish/record.js'
import { notPublished, type Result } from './publish/result.js'
import { findLeftBehind, markReported, reportLeftBehind } from './receipt/left-behind.js'
import type { Receipt } from './receipt/receipt.js'
import { makeReceipt, Records } from './receipt/records.js'
import { makeReport, type Report } from './report/report.js'
import { openSession, type Session, type SessionOptions } from './session.js'

import type { Workspace } from './workspace/workspace.js'

export interface Job extends SessionOptions, Origins {
  manifest: string
  workspace: Workspace

  /** The receipt of the last publish. */
  previous?: Receipt
  /** Called as the posts start. From then on, the process mostly waits for the gallery. */
  onPosting?: () => void
}

export interface RunOutput {
  report: Report
  receipt: Receipt
  /** False if the run read no receipt and changed nothing. Its own is then empty, and must not bury a good one. */
  replacesLastReceipt: boolean
}

/** manifest → products → plan → results → report and receipt. A dry run, or any error, leaves out the publishing. */
export async function run(job: Job): Promise<RunOutput> {
  const { settings, workspace } = job
  const { dispatcherUrl, only } = settings
  const dryRun = job.mode !== 'publish'
  const records = new Records(job.previous)
  const session = openSession(job)
  try {
    const manifest = await loadManifest(job.manifest, {
      workspace,
      secret: session.secret,
      readFits: file => session.inspector.readFits(file)
    })
    const collection = collect(manifest, workspace, job, only)
    const problems = new Problems(session.problems, collection.problems)
    const leftBehind = only.length === 0 && !problems.failed ? findLeftBehind(collection.products, records) : []
    problems.include(reportLeftBehind(leftBehind))

    const { steps, unchecked, problems: planProblems } = await plan(collection, records, session, job)
    problems.include(planProblems)

    const mayWrite = !dryRun && !problems.failed && steps.every(({ status }) => status !== 'failed')
    const results = mayWrite ? await write(steps, session, job) : steps.map(step => notPublished(step, dryRun))
    if (session.stop.aborted) problems.error(String(session.stop.reason))

    const { commit } = collection
    const report = makeReport({ dryRun, dispatcherUrl, commit, unchecked }, results, problems)
    // A warning is easily missed among errors, so it is given until a run passes.
    const current = [...results.map(toRecord), ...(report.failed ? [] : markReported(leftBehind))]
    return session.secret.hideDeep({
      report,
      receipt: makeReceipt(dispatcherUrl, commit, current, records),
      replacesLastReceipt: job.previous !== undefined || results.some(({ wrote }) => wrote)
    })
  } finally {
    await session.gallery.close()
  }
}

function plan(collection: Collection, records: Records, session: Session, { mode, settings }: Job): Promise<Plan> {
  const { lookups, inspector, log } = session
  const dryRun = mode !== 'publish'
  const looksUpProducts = dryRun || collection.products.length <= settings.maxProductLookups
  const { skipUnchanged, galleryUrl } = settings
  const context = { lookups, inspector, records, dryRun, looksUpProducts, skipUnchanged, galleryUrl }
  return showPlanning(makePlan(collection, context), inspector, lookups, log)
}

function write(steps: Step[], session: Session, { settings, onPosting }: Job): Promise<Result[]> {
  const { concurrency, watchMs } = settings
  const { gallery, halt, log } = session
  const connection = new Connection(gallery, session, watchMs)
  onPosting?.()
  return showPublishing(
    onResult => publish(steps, connection, { concurrency, halt, onResult }),
    steps.filter(({ status }) => status !== 'unchanged').length,
    gallery,
    log
  )
}
