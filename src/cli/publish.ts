import { messageOf, Problems } from '../problems.js'
import { watchForInterrupts } from '../interrupt.js'
import { OVERLAP } from '../receipt/records.js'
import { withProblems } from '../report/report.js'
import { run } from '../run.js'
import { productsOutput } from '../report/summary.js'
import { writeHtml } from '../report/html.js'
import { renderReport } from '../report/text.js'
import { findToken } from './find-token.js'
import { openManifest } from './open.js'
import { FLAG, manifestOf, RUN_OPTIONS } from './options.js'
import { defaultReceiptPath, ReceiptFile } from './receipts.js'
import { printErr, printJson, printOut } from './terminal.js'
import { parseOptions, settingsOf, UsageError } from './usage.js'

export function plan(args: string[]): Promise<number> {
  return publish(['--dry-run', ...args])
}

export async function publish(args: string[]): Promise<number> {
  const parsed = parseOptions(args, { ...RUN_OPTIONS, offline: FLAG, brief: FLAG }, 1)
  const { values } = parsed
  if (values.offline && !values['dry-run']) {
    throw new UsageError('--offline goes with plan: publishing needs the gallery.')
  }
  if (values.brief && !values['dry-run']) throw new UsageError('--brief goes with plan: a publish is always brief.')
  const settings = settingsOf(values)
  const mode = values.offline ? 'offline' : values['dry-run'] ? 'plan' : 'publish'

  const { manifest, path, workspace, origin } = openManifest(manifestOf(parsed))
  const receiptFile = new ReceiptFile(values.receipt ?? defaultReceiptPath(settings.dispatcherUrl, path))
  const previous = await receiptFile.readPrevious(values['previous-receipt'] ?? 'auto', settings.dispatcherUrl)
  if (mode === 'publish') printErr(`Publishing ${manifest} through ${settings.dispatcherUrl}`)

  const token = findToken(values.token)?.token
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
    showsPictures: values.html !== undefined,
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
      const isAskedFor = file === values.html || file === values.receipt
      problems[isAskedFor ? 'error' : 'warning'](`Could not write the ${what}: ${messageOf(error)}`)
    }
  }
  const { html } = values
  const savesReceipt = mode === 'publish' && (replacesLastReceipt || !receiptFile.exists)
  if (savesReceipt) await save('receipt', receiptFile.path, () => receiptFile.save(receipt))
  if (previous && receiptFile.overlaps) problems.warning(OVERLAP)
  if (html) await save('page', html, () => writeHtml(html, withProblems(report, problems)))
  const final = withProblems(report, problems)
  const print = values.json ? printErr : printOut
  for (const text of renderReport(final, { brief: values.brief })) print(text)
  if (values.json) printJson(productsOutput(report))
  return final.failed ? 1 : 0
}
