import { existsSync } from 'node:fs'
import { DEFAULT_MANIFEST } from '../manifest/load.js'
import { messageOf, Problems } from '../problems.js'
import { watchForInterrupts } from '../interrupt.js'
import { writeReceipt } from '../receipt/receipt.js'
import { withProblems } from '../report/report.js'
import { run } from '../run.js'
import { productsOutput } from '../report/summary.js'
import { writeHtml } from '../report/html.js'
import { renderReport } from '../report/text.js'
import { readSettings } from '../settings.js'
import { openManifest } from './open.js'
import { defaultReceiptPath, readPrevious } from './receipts.js'
import { printErr, printOut } from './terminal.js'
import { findToken } from './token.js'
import { asUsage, parseOptions, UsageError } from './usage.js'

const text = { type: 'string' } as const
const flag = { type: 'boolean' } as const
const OPTIONS = {
  manifest: text,
  token: text,
  'dispatcher-url': text,
  'gallery-url': text,
  only: { type: 'string', multiple: true },
  'skip-unchanged': flag,
  'previous-receipt': text,
  concurrency: text,
  retries: text,
  timeout: text,
  json: flag,
  html: text,
  offline: flag,
  'dry-run': flag,
  receipt: text
} as const

export function plan(args: string[]): Promise<number> {
  return publish(['--dry-run', ...args])
}

export async function publish(args: string[]): Promise<number> {
  const { values, positionals } = parseOptions(args, OPTIONS, 1)
  if (values.offline && !values['dry-run']) {
    throw new UsageError('--offline goes with plan: publishing needs the gallery.')
  }
  if (values.manifest && positionals[0]) throw new UsageError('Name the manifest once.')
  // An unset shell variable must not turn a rehearsal into a publish to production, or one product into all.
  const empty = Object.entries(values).find(([, value]) => [value].flat().some(item => String(item).trim() === ''))
  if (empty && empty[0] !== 'token') throw new UsageError(`--${empty[0]} is empty.`)
  const texts = new Map(Object.entries(values).map(([name, value]) => [name, [value].flat().join('\n').trim()]))
  const settings = asUsage(() => readSettings(name => texts.get(name) ?? ''))
  const mode = values.offline ? 'offline' : values['dry-run'] ? 'plan' : 'publish'

  const { manifest, path, workspace, origin } = openManifest(positionals[0] ?? values.manifest ?? DEFAULT_MANIFEST)
  const receiptPath = values.receipt ?? defaultReceiptPath(settings.dispatcherUrl, path)
  const previous = await readPrevious(values['previous-receipt'] ?? 'auto', receiptPath, settings.dispatcherUrl)
  if (mode === 'publish') printErr(`Publishing ${manifest} through ${settings.dispatcherUrl}`)

  const token = values.token?.trim() ?? findToken()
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
    log: printErr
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
  const savesReceipt = mode === 'publish' && (replacesLastReceipt || !existsSync(receiptPath))
  if (savesReceipt) await save('receipt', receiptPath, () => writeReceipt(receiptPath, receipt))
  if (html) await save('page', html, () => writeHtml(html, withProblems(report, problems)))
  const final = withProblems(report, problems)
  const print = values.json ? printErr : printOut
  for (const text of renderReport(final)) print(text)
  if (values.json) process.stdout.write(`${JSON.stringify(productsOutput(report), null, 2)}\n`)
  return final.failed ? 1 : 0
}
