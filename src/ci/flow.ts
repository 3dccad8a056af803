import { resolve } from 'node:path'
import { watchForInterrupts } from '../interrupt.js'
import { InputError, messageOf, Problems } from '../problems.js'
import { readReceipt, type Receipt } from '../receipt/receipt.js'
import { makeReceipt, Records } from '../receipt/records.js'
import { makeReport, withProblems } from '../report/report.js'
import { run, type RunOutput } from '../run.js'
import { Secret } from '../secret.js'
import type { Host, Output } from './host.js'
import { chooseMode } from './mode.js'
import { present } from './present.js'
import { checkForRollback, withLastPublish } from './rollback.js'

/**
 * A job on any CI host: choose the mode, find the last receipt, run, report and comment.
 * Whatever goes wrong on the way, there is a report. Gives whether the job passed.
 */
export async function runInCi(connect: () => Promise<Host>, output: Output, token?: string): Promise<boolean> {
  const signals = watchForInterrupts(output.info)
  const problems = new Problems()
  let host: Host | undefined
  let dryRun = true
  let previous: Receipt | undefined
  let ran: RunOutput | undefined

  try {
    host = await connect()
    dryRun = await isDryRun(host, output, problems)
    previous = await findPreviousReceipt(host, dryRun, problems)
    const { problems: workspaceProblems, ...opened } = await host.openWorkspace(dryRun)
    problems.include(workspaceProblems)
    if (!dryRun) problems.include(checkForRollback(host, opened.artifactOrigin ?? opened.origin, previous))
    if (!problems.failed) {
      const { manifest, settings } = host.options
      const mode = dryRun ? 'plan' : 'publish'

      const job = { ...opened, manifest, settings, token, previous, signals }
      ran = await run({ ...job, mode, log: output.info, onPosting: host.prepareToSave })
    }
  } catch (error) {
    problems.error(
      error instanceof InputError ? error.message : `Unexpected error: ${(error as Error).stack ?? messageOf(error)}`
    )
  }

  const result = ran ?? withoutRunning(dryRun, host?.options.settings.dispatcherUrl ?? '', previous)
  const report = withProblems(result.report, new Secret(token).hideDeep(problems))
  await present(withLastPublish({ ...result, report }, host, previous), output, host)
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

/** Without a usable receipt every file is sent, so nothing here is an error. */
async function findPreviousReceipt(host: Host, dryRun: boolean, problems: Problems): Promise<Receipt | undefined> {
  const { previousReceipt: choice, settings } = host.options
  const mayRollBack = !dryRun && host.run.mayBeRerun
  if (choice === 'none') {
    if (mayRollBack) problems.notice('Without a receipt, it is not checked whether a later run has published.')
    return undefined
  }
  try {
    const found = choice === 'auto' ? await host.fetchReceipt() : { path: resolve(host.root, choice) }
    if (!found) return undefined
    const receipt = await readReceipt(found.path, settings.dispatcherUrl)
    // A receipt that does not name the last publish is taken to be of the run that stored it.
    return found.runId ? { last_publish: { run: found.runId, commit: receipt.commit }, ...receipt } : receipt
  } catch (error) {
    const unchecked = mayRollBack ? ' Nor is it checked whether a later run has published.' : ''
    problems.warning(`The previous receipt is not used, so all files count as new: ${messageOf(error)}${unchecked}`)
    return undefined
  }
}

/** For a job that ended before its manifest was read. The last receipt carries over. */
function withoutRunning(dryRun: boolean, dispatcherUrl: string, previous?: Receipt): RunOutput {
  return {
    report: makeReport({ dryRun, dispatcherUrl, unchecked: [] }, [], new Problems()),
    receipt: makeReceipt(dispatcherUrl, undefined, [], new Records(previous)),
    replacesLastReceipt: previous !== undefined
  }
}
