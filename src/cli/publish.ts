import { OPTIONS } from '../common/options.js'
import { messageOf, Problems } from '../common/problems.js'
import { watchForInterrupts } from '../interrupt.js'
import { OVERLAP } from '../receipt/records.js'
import { writeHtml } from '../report/html.js'
import { withProblems } from '../report/report.js'
import { productsOutput } from '../report/summary.js'
import { renderReport } from '../report/text.js'
import { run } from '../run.js'
import { findToken } from './find-token.js'
import { openManifest } from './open.js'
import { defaultReceiptPath, ReceiptFile } from './receipts.js'
import { printErr, printJson, printOut } from './terminal.js'
import { type Given, manifestOf, settingsOf, UsageError } from './usage.js'

export function plan(given: Given): Promise<number> {
  return publish({ ...given, flags: { ...given.flags, 'dry-run': true } })
}

export async function publish(given: Given): Promise<number> {
  const { flags } = given
  if (flags.offline && !flags['dry-run']) {
    throw new UsageError('--offline goes with plan: publishing needs the gallery.')
  }
  if (flags.brief && !flags['dry-run']) throw new UsageError('--brief goes with plan: a publish is always brief.')
  const settings = settingsOf(flags)
  const mode = flags.offline ? 'offline' : flags['dry-run'] ? 'plan' : 'publish'

  const { manifest, path, workspace, origin } = openManifest(manifestOf(given))
  const receiptFile = new ReceiptFile(flags.receipt ?? defaultReceiptPath(settings.dispatcherUrl, path))
  const previous = await receiptFile.readPrevious(
    flags['previous-receipt'] ?? OPTIONS['previous-receipt'].default,
    settings.dispatcherUrl
  )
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
    previous,
    signals,
    log: printErr,
    showsPictures: flags.html !== undefined,
    savePending: pending => receiptFile.savePending(pending)
  })
  const problems = new Problems()
  if (report.items.some(({ permalink }) => report.commit && permalink?.includes(report.commit))) {
    problems.include(origin.checkLinks())
  }

  const save = async (what: string, file: string, write: () => Promise<void> | void): Promise<void> => {
    try {
      await write()
      printErr(`The ${what} is in ${file}`)
    } catch (error) {
      const isAskedFor = file === flags.html || file === flags.receipt
      problems[isAskedFor ? 'error' : 'warning'](`Could not write the ${what}: ${messageOf(error)}`)
    }
  }
  const { html } = flags
  const savesReceipt = mode === 'publish' && (replacesLastReceipt || !receiptFile.exists)
  if (savesReceipt) await save('receipt', receiptFile.path, () => receiptFile.save(receipt))
  if (previous && receiptFile.overlaps) problems.warning(OVERLAP)
  if (html) await save('page', html, () => writeHtml(html, withProblems(report, problems)))
  const final = withProblems(report, problems)
  const print = flags.json ? printErr : printOut
  for (const text of renderReport(final, { brief: flags.brief })) print(text)
  if (flags.json) printJson(productsOutput(report))
  return final.failed ? 1 : 0
}
