import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { InputError, messageOf, Problems } from '../common/problems.js'
import { watchForInterrupts } from '../interrupt.js'
import { receiptScope } from '../receipt/receipt.js'
import { Receipts } from '../receipt/receipts.js'
import { fileStore } from '../receipt/store.js'
import { writeHtml } from '../report/html.js'
import { withProblems } from '../report/report.js'
import { productsOutput } from '../report/summary.js'
import { renderReport } from '../report/text.js'
import { run } from '../run.js'
import { findToken } from './find-token.js'
import { inHomeFolder } from './home.js'
import { openManifest } from './open-manifest.js'
import { printErr, printJson, printOut } from './terminal.js'
import { type ParsedArgs, manifestOf, receiptChoiceOf, settingsOf, UsageError } from './usage.js'

export function plan(given: ParsedArgs): Promise<number> {
  return publish({ ...given, flags: { ...given.flags, 'dry-run': true } })
}

export async function publish(given: ParsedArgs): Promise<number> {
  const { flags } = given
  if (flags.offline && !flags['dry-run']) {
    throw new UsageError('--offline goes with plan: publishing needs the gallery.')
  }
  if (flags.brief && !flags['dry-run']) throw new UsageError('--brief goes with plan: a publish is always brief.')
  const settings = settingsOf(flags)
  const mode = flags.offline ? 'offline' : flags['dry-run'] ? 'plan' : 'publish'

  const { manifest, path, workspace, origin } = openManifest(manifestOf(given))
  const receiptPath = flags.receipt ?? defaultReceiptPath(settings.dispatcherUrl, path)
  if (!receiptPath && mode === 'publish') {
    throw new InputError(
      'There is no home folder to keep the receipt in. Name a file for it with --receipt, or set HOME.'
    )
  }
  // A plan without a home folder finds no receipt, as no file has the empty path.
  const receipts = new Receipts(fileStore(receiptPath ?? ''), receiptChoiceOf(flags), settings)
  if (mode === 'publish') printErr(`Publishing ${manifest} through ${settings.dispatcherUrl}`)

  const token = findToken(flags.token)?.token
  const signals = watchForInterrupts(printErr)
  const { report, receipt, replacesLastReceipt } = await run({
    manifest,
    workspace,
    origin,
    settings,
    token,
    mode,
    signals,
    log: printErr,
    showsPictures: flags.html === undefined ? undefined : 'all',
    readPrevious: problems => receipts.read(problems),
    savePending: (pending, problems) => receipts.savePending(pending, problems)
  })
  const problems = new Problems()
  if (report.items.some(({ permalink }) => report.commit && permalink?.includes(report.commit))) {
    problems.include(origin.checkLinks())
  }

  const save = async (what: string, file: string, write: () => unknown): Promise<void> => {
    try {
      await write()
      printErr(`The ${what} is in ${file}`)
    } catch (error) {
      const isAskedFor = file === flags.html || file === flags.receipt
      problems[isAskedFor ? 'error' : 'warning'](`Could not write the ${what}: ${messageOf(error)}`)
    }
  }
  const { html } = flags
  if (mode === 'publish' && receiptPath) {
    await receipts.checkForOverlap(problems)
    if (replacesLastReceipt || !existsSync(receiptPath)) {
      await save('receipt', receiptPath, () => receipts.save(receipt, 'final'))
    }
  }
  if (html) await save('page', html, () => writeHtml(html, withProblems(report, problems)))
  const final = withProblems(report, problems)
  const print = flags.json ? printErr : printOut
  for (const text of renderReport(final, { brief: flags.brief })) print(text)
  if (flags.json) printJson(productsOutput(report))
  return final.failed ? 1 : 0
}

/** The receipt is kept outside the repository, where it can be neither committed nor published. */
function defaultReceiptPath(dispatcherUrl: string, manifestPath: string): string | undefined {
  const state = process.env.XDG_STATE_HOME || inHomeFolder('.local', 'state')
  return state && join(state, 'mmoda-gallery', `receipt-${receiptScope(dispatcherUrl, manifestPath)}.json`)
}
