import { Problems } from './common/problems.js'
import { loadManifest } from './manifest/load.js'
import { makePlan, type Plan, stepsToTake } from './plan/plan.js'
import type { Step } from './plan/step.js'
import { collect, type Collection } from './product/collect.js'
import type { Origins } from './product/permalink.js'
import { showPlanning, showPublishing } from './progress.js'
import { Connection } from './publish/connection.js'
import { nextRecords } from './publish/next-records.js'
import { publish } from './publish/publish.js'
import { pending, previewed, type Result, withSkipped } from './publish/result.js'
import type { Receipt } from './receipt/receipt.js'
import { makeReceipt, Records } from './receipt/records.js'
import { findUnlisted, markReported, reportUnlisted } from './receipt/unlisted.js'
import { makeReport, type Report } from './report/report.js'
import { openSession, type Session, type SessionOptions } from './session.js'
import type { Workspace } from './workspace/workspace.js'

export interface Job extends SessionOptions, Origins {
  manifest: string
  workspace: Workspace
  /** The receipt of the last publish. */
  previous?: Receipt
  /** The report will be written as a page with pictures. */
  showsPictures?: boolean
  /**
   * Called before the first post, with a receipt in which all that the run may change is unconfirmed. That stays true
   * however the run ends. If this throws an InputError, nothing is posted.
   */
  savePending?: (receipt: Receipt) => Promise<void>
}

export interface RunOutput {
  report: Report
  receipt: Receipt
  /**
   * False if the run read no receipt and changed nothing. Its receipt is then empty, and must not replace a good one.
   */
  replacesLastReceipt: boolean
}

/**
 * Reads the manifest, plans the changes, publishes them, and gives the report and the receipt. A dry run, or an error,
 * leaves out the publishing.
 */
export async function run(job: Job): Promise<RunOutput> {
  const { settings, workspace } = job
  const { dispatcherUrl, only, keepGoing } = settings
  const dryRun = job.mode !== 'publish'
  const earlier = new Records(job.previous)
  const session = openSession(job)
  try {
    const manifest = await loadManifest(job.manifest, {
      workspace,
      secret: session.secret,
      readFits: file => session.inspector.readFits(file)
    })
    const collection = collect(manifest, workspace, job, only)
    const { commit } = collection
    const problems = new Problems(session.problems, collection.problems)
    const unlisted = only.length === 0 && !problems.failed ? findUnlisted(collection.products, earlier) : []
    problems.include(reportUnlisted(unlisted))

    const { steps, unchecked, problems: planProblems } = await plan(collection, earlier, session, job)
    problems.include(planProblems)
    // If a product has failed, the others are published only with keep-going.
    const possible = problems.failed ? [] : stepsToTake(steps, collection)
    const hasFailed = steps.some(({ status }) => status === 'failed')
    const taken = hasFailed && !keepGoing ? [] : possible

    if (!dryRun) problems.include(await savePending(taken, earlier, commit, session, job))
    const written = dryRun || problems.failed ? [] : await write(taken, session, job)
    if (session.stop.aborted) problems.error(String(session.stop.reason))
    const results = dryRun ? previewed(steps, taken) : withSkipped(steps, written)

    const { records, problems: moves } = nextRecords(results, earlier)
    problems.include(moves)
    const canKeepGoing = hasFailed && possible.some(({ kind }) => kind === 'product')
    const report = makeReport({ dryRun, dispatcherUrl, commit, unchecked, keepGoing, canKeepGoing }, results, problems)
    return session.secret.hideDeep({
      report,
      // A warning is easily missed among errors, so it is given until a run passes.
      receipt: makeReceipt(dispatcherUrl, commit, report.failed ? records : markReported(records, unlisted)),
      replacesLastReceipt: job.previous !== undefined || results.some(({ wrote }) => wrote)
    })
  } finally {
    await session.gallery.close()
  }
}

function plan(collection: Collection, records: Records, session: Session, job: Job): Promise<Plan> {
  const { lookups, inspector, log } = session
  const { mode, settings, showsPictures = false } = job
  const dryRun = mode !== 'publish'
  const looksUpProducts = dryRun || collection.products.length <= settings.maxProductLookups
  const { skipUnchanged, galleryUrl } = settings
  const context = { lookups, inspector, records, dryRun, looksUpProducts, skipUnchanged, showsPictures, galleryUrl }
  return showPlanning(makePlan(collection, context), inspector, lookups, log)
}

async function savePending(
  steps: Step[],
  earlier: Records,
  commit: string | undefined,
  { secret }: Session,
  job: Job
): Promise<Problems> {
  const problems = new Problems()
  const posts = steps.filter(({ status }) => status !== 'unchanged')
  if (posts.length === 0) return problems
  const receipt = makeReceipt(job.settings.dispatcherUrl, commit, nextRecords(posts.map(pending), earlier).records)
  await job.savePending?.(secret.hideDeep(receipt)).catch((error: unknown) => problems.record(error))
  return problems
}

function write(steps: Step[], session: Session, { settings }: Job): Promise<Result[]> {
  const { concurrency, watchMs } = settings
  const { gallery, halt, log } = session
  const connection = new Connection(gallery, session, watchMs)
  return showPublishing(
    onResult => publish(steps, connection, { concurrency, halt, onResult }),
    steps.filter(({ status }) => status !== 'unchanged').length,
    gallery,
    log
  )
}
