import { Problems } from './common/problems.js'
import { loadManifest } from './manifest/load.js'
import { lookUp } from './plan/findings.js'
import { makePlan, stepsToTake } from './plan/plan.js'
import type { Step } from './plan/step.js'
import { collect } from './product/collect.js'
import type { Origins } from './product/permalink.js'
import { showPlanning, showPublishing } from './progress.js'
import { Connection } from './publish/connection.js'
import { nextRecords } from './publish/next-records.js'
import { publish } from './publish/publish.js'
import { pendingResult, previewResults, type Result, withSkipped } from './publish/result.js'
import { checkForMovedIds } from './receipt/moved-ids.js'
import type { Receipt } from './receipt/receipt.js'
import { makeReceipt, Records } from './receipt/records.js'
import { findUnlisted, markReported, reportUnlisted } from './receipt/unlisted.js'
import { withPublishedPictures } from './report/published-pictures.js'
import { makeReport, type Report } from './report/report.js'
import { openSession, type Session, type SessionOptions } from './session.js'
import type { Workspace } from './workspace/workspace.js'

export interface Job extends SessionOptions, Origins {
  manifest: string
  workspace: Workspace
  /** Returns the receipt of the last publish. If this callback adds an error to `problems`, nothing is posted. */
  readPrevious?: (problems: Problems) => Promise<Receipt | undefined>
  /** The report will be written as a page with pictures. */
  showsPictures?: boolean
  /**
   * Called before the first post, with a receipt that marks everything that the run may change as unconfirmed. Such a
   * receipt stays correct however the run ends. If this callback adds an error to `problems`, nothing is posted.
   */
  savePending?: (receipt: Receipt, problems: Problems) => Promise<void>
}

export interface RunOutput {
  report: Report
  receipt: Receipt
  /**
   * False if the run read no receipt and changed nothing. The new receipt is then empty, and must not replace a valid
   * stored receipt.
   */
  replacesLastReceipt: boolean
}

/**
 * Reads the manifest, and takes the four steps of a publish: look up, compare, post and record. Posting is skipped in a
 * dry run, and after an error unless keep-going applies.
 */
export async function run(job: Job): Promise<RunOutput> {
  const { settings, workspace } = job
  const { dispatcherUrl, galleryUrl, only, keepGoing, skipUnchanged } = settings
  const dryRun = job.mode !== 'publish'
  const problems = new Problems()
  // The receipt may have to be downloaded. Meanwhile, the run continues with the work that does not need the receipt.
  const previous = Promise.resolve(job.readPrevious?.(problems))
  const loadingRecords = previous.then(receipt => new Records(receipt))
  const session = openSession(job)
  const { lookups, inspector, log } = session
  try {
    const manifest = await loadManifest(job.manifest, {
      workspace,
      secret: session.secret,
      readFits: file => inspector.readFits(file)
    })
    const collection = collect(manifest, workspace, job, only)
    const { commit } = collection
    const tools = { lookups, inspector, records: loadingRecords, dryRun, showsPictures: job.showsPictures }
    const findings = await showPlanning(lookUp(collection, tools), inspector, lookups, log)
    const previousRecords = await loadingRecords
    problems.include(new Problems(session.problems, collection.problems, checkForMovedIds(collection, previousRecords)))
    const unlisted = only.length === 0 && !problems.failed ? findUnlisted(collection.products, previousRecords) : []
    problems.include(reportUnlisted(unlisted))
    const { unchecked } = lookups
    for (const message of lookups.errors) problems[dryRun ? 'warning' : 'error'](message)

    const plan = makePlan(collection, findings, {
      records: previousRecords,
      dryRun,
      skipUnchanged,
      keepGoing,
      galleryUrl
    })
    const { steps } = plan
    problems.include(plan.problems)
    // If a product has failed, the others are published only with keep-going.
    const possible = problems.failed ? [] : stepsToTake(steps, collection)
    const hasFailed = steps.some(({ status }) => status === 'failed')
    const taken = hasFailed && !keepGoing ? [] : possible

    const posts = dryRun ? [] : taken.filter(({ status }) => status !== 'unchanged')
    if (posts.length > 0) {
      const receipt = makeReceipt(dispatcherUrl, commit, nextRecords(posts.map(pendingResult), previousRecords).records)
      await job.savePending?.(session.secret.hideDeep(receipt), problems)
    }
    const written = dryRun || problems.failed ? [] : await write(taken, session, job)
    if (session.stop.aborted) problems.error(String(session.stop.reason))
    const results = dryRun ? previewResults(steps, taken) : withSkipped(steps, written)

    const { records, problems: moves } = nextRecords(results, previousRecords)
    problems.include(moves)
    const otherProducts = hasFailed ? possible.filter(({ kind }) => kind === 'product').length : 0
    const info = { dryRun, dispatcherUrl, galleryUrl, commit, unchecked, keepGoing, otherProducts }
    let report = makeReport(info, results, problems)
    if (job.showsPictures && job.mode !== 'offline') report = await withPublishedPictures(report, session.stop)
    return session.secret.hideDeep({
      report,
      // A warning is easily missed among errors, so the warning about products that are no longer in the manifest is
      // repeated until a run succeeds.
      receipt: makeReceipt(dispatcherUrl, commit, report.failed ? records : markReported(records, unlisted)),
      replacesLastReceipt: (await previous) !== undefined || results.some(({ wrote }) => wrote)
    })
  } finally {
    await session.gallery.close()
  }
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
