import { InputError, messageOf, Problems } from '../common/problems.js'
import { Secret } from '../common/secret.js'
import { watchForInterrupts } from '../interrupt.js'
import { formatReceipt, type Receipt } from '../receipt/receipt.js'
import { Receipts } from '../receipt/receipts.js'
import { makeReceipt, Records } from '../receipt/records.js'
import { makeReport, withProblems } from '../report/report.js'
import { run, type RunOutput } from '../run.js'
import type { Host, Output } from './host.js'
import { chooseMode } from './mode.js'
import { present } from './present.js'
import { checkForRollback, withLastPublish } from './rollback.js'

/**
 * Runs a job on any CI host: chooses the mode, finds the last receipt, runs, reports and comments. It always produces a
 * report, whatever goes wrong. Returns whether the job passed.
 */
export async function runInCi(connect: () => Promise<Host>, output: Output, token?: string): Promise<boolean> {
  const signals = watchForInterrupts(output.info)
  const problems = new Problems()
  let host: Host | undefined
  let receipts: Receipts | undefined
  let dryRun = true
  let reading: Promise<Receipt | undefined> | undefined
  let ran: RunOutput | undefined

  try {
    const job = (host = await connect())
    dryRun = await isDryRun(job, output, problems)
    const { manifest, settings, previousReceipt } = job.options
    const stored = (receipts = new Receipts(job.receipts, previousReceipt, settings))
    const readingProblems = new Problems()
    reading = stored.read(readingProblems, !dryRun && job.run.mayBeRerun)
    const { problems: workspaceProblems, ...opened } = await job.openWorkspace(dryRun)
    problems.include(workspaceProblems)
    if (!problems.failed) {
      ran = await run({
        ...opened,
        manifest,
        settings,
        token,
        signals,
        mode: dryRun ? 'plan' : 'publish',
        log: output.info,
        showsPictures: output.showsPictures ?? (dryRun && job.savePreview ? 'changed' : undefined),
        async readPrevious(found) {
          const lastReceipt = await reading
          found.include(readingProblems)
          if (!dryRun) checkForRollback(job, opened.artifactOrigin ?? opened.origin, lastReceipt?.last_publish, found)
          return lastReceipt
        },
        savePending: async (receipt, found) =>
          stored.savePending(withLastPublish(receipt, job.run, await reading), found)
      })
      if (!dryRun && !signals.stop.aborted) await stored.checkForOverlap(problems)
    }
  } catch (error) {
    problems.error(
      error instanceof InputError ? error.message : `Unexpected error: ${(error as Error).stack ?? messageOf(error)}`
    )
  }

  const lastReceipt = await reading
  const result = ran ?? withoutRunning(dryRun, host?.options.settings.dispatcherUrl ?? '', lastReceipt)
  const report = withProblems(result.report, new Secret(token).hideDeep(problems))
  // A run that failed before it wrote anything does not count as the last publish.
  const publisher = report.attempted || !report.failed ? host?.run : undefined
  const receipt = withLastPublish(result.receipt, publisher, lastReceipt)
  const receiptText = receipts ? receipts.format(receipt) : formatReceipt(receipt)
  const saveReceipt = result.replacesLastReceipt ? receipts?.save.bind(receipts, receipt, 'final') : undefined
  await present({ report, receiptText, saveReceipt }, output, host)
  return !report.failed
}

async function isDryRun(host: Host, output: Output, problems: Problems): Promise<boolean> {
  const { options, trigger, wording } = host
  let mode = chooseMode(options.dryRun, trigger, wording)
  if (!mode.dryRun && (await host.takesFilesFromFork())) {
    mode = chooseMode(options.dryRun, { ...trigger, isFork: true }, wording)
  }
  output.info(mode.explanation)
  output.info(`Dispatcher: ${options.settings.dispatcherUrl}`)
  if (mode.overruled) problems.warning(mode.explanation)
  return mode.dryRun
}

/** The result of a job that ended before its manifest was read. The previous receipt's records are carried over. */
function withoutRunning(dryRun: boolean, dispatcherUrl: string, lastReceipt?: Receipt): RunOutput {
  return {
    report: makeReport({ dryRun, dispatcherUrl, unchecked: [] }, [], new Problems()),
    receipt: makeReceipt(dispatcherUrl, undefined, new Records(lastReceipt).allExcept([])),
    replacesLastReceipt: lastReceipt !== undefined
  }
}
