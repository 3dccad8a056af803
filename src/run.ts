import { Problems } from './common/problems.js'
import { loadManifest } from './manifest/load.js'
import { lookUp } from './plan/findings.js'
import { makePlan, type Plan } from './plan/plan.js'
import { collect, type Collection } from './product/collect.js'
import { showPlanning, showPublishing } from './progress.js'
import { Connection } from './publish/connection.js'
import { nextRecords } from './publish/next-records.js'
import { publish } from './publish/publish.js'
import { type Result, withSkipped } from './publish/result.js'
import type { Receipt } from './receipt/receipt.js'
import { makeReceipt } from './receipt/records.js'
import { markReported } from './receipt/unlisted.js'
import { withPublishedPictures, withSkippedPictures } from './report/page-pictures.js'
import { makeReport, type Report, withProblems } from './report/report.js'
import { type Job, openSession, type Session } from './session.js'

export interface RunOutput {
  report: Report
  receipt: Receipt
  /**
   * False if the run read no receipt and changed nothing. The new receipt is then empty, and must not replace a valid
   * stored receipt.
   */
  replacesLastReceipt: boolean
}

/** Reads the manifest, and takes the four steps of a publish. A dry run posts nothing. */
export async function run(job: Job): Promise<RunOutput> {
  const session = openSession(job)
  const { settings, dryRun } = session
  try {
    const collection = await readManifest(session)

    // 1. Look up
    const findings = await showPlanning(lookUp(collection, session), session)
    const records = await session.records

    // 2. Compare
    const plan = makePlan(collection, findings, { ...settings, dryRun, records })
    const problems = new Problems(plan.problems)

    // 3. Post
    // If an error would stop a publish, a dry run shows what each step would do once that is fixed.
    const results: Result[] = dryRun
      ? plan.steps.map(step => ({ step, status: step.status }))
      : await post(plan, collection, session, problems)

    // 4. Record
    const next = nextRecords(results, records, collection.allIds, problems)

    const { commit, draftCount } = collection
    const info = { ...settings, dryRun, commit, draftCount, unchecked: session.lookups.unchecked }
    const report = await finishReport(
      makeReport({ ...info, otherProducts: plan.otherProducts }, results, problems, findings.drafts),
      session
    )
    // A warning is easily missed among errors, so the warning about products that are no longer in the manifest is
    // repeated until a run succeeds.
    const reported = markReported(next, report.failed ? [] : plan.unlisted)
    return session.secret.hideDeep({
      report,
      receipt: makeReceipt(settings.dispatcherUrl, commit, reported),
      replacesLastReceipt: records.hasReceipt || results.some(({ wrote }) => wrote)
    })
  } finally {
    await session.gallery.close()
  }
}

async function readManifest(session: Session): Promise<Collection> {
  const { workspace, secret, inspector, settings, dryRun, showsPictures } = session
  const manifest = await loadManifest(session.manifest, {
    workspace,
    secret,
    readFits: file => inspector.readFits(file),
    readsDrafts: dryRun && showsPictures !== undefined
  })
  return collect(manifest, workspace, session, settings.only)
}

/** Stores the pending receipt, and then carries out the plan. */
async function post(
  { steps, taken }: Plan,
  { commit }: Collection,
  session: Session,
  problems: Problems
): Promise<Result[]> {
  const { settings, gallery, secret, halt } = session
  const posts = taken.filter(({ status }) => status !== 'unchanged')
  if (posts.length > 0) {
    const provisional = posts.map(step => ({ step, status: step.status, wrote: true }))
    const pending = nextRecords(provisional, await session.records, [], problems)
    await session.savePending?.(secret.hideDeep(makeReceipt(settings.dispatcherUrl, commit, pending)), problems)
  }
  if (problems.failed) return withSkipped(steps, [])

  const connection = new Connection(gallery, session, settings.watchMs)
  const done = await showPublishing(
    onResult => publish(taken, connection, { concurrency: settings.concurrency, halt, onResult }),
    posts.length,
    session
  )
  return withSkipped(steps, done)
}

/** Adds the pictures for the page. That can take a while, so only afterwards is it known whether the run was stopped. */
async function finishReport(report: Report, { showsPictures, mode, stop }: Session): Promise<Report> {
  if (showsPictures) report = await withSkippedPictures(report, showsPictures)
  if (showsPictures && mode !== 'offline') report = await withPublishedPictures(report, stop)
  const problems = new Problems()
  if (stop.aborted) problems.error(String(stop.reason))
  return withProblems(report, problems)
}
