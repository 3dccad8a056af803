import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, dirname, join, resolve } from 'node:path'
import { DEFAULT_MANIFEST } from '../manifest/load.js'
import { InputError, messageOf } from '../problems.js'
import { watchForInterrupts } from '../publish/interrupt.js'
import { readReceipt, type Receipt, receiptScope, writeReceipt } from '../publish/receipt.js'
import { hasFailed, type Report } from '../publish/results.js'
import { type Job, run } from '../publish/run.js'
import { gatherFindings, productsOutput } from '../report/digest.js'
import { renderHtml } from '../report/html.js'
import { renderConclusion, renderFinding, renderPosts } from '../report/text.js'
import { readSettings } from '../settings.js'
import { findCheckout } from '../workspace/git.js'
import { relativePosix, Workspace } from '../workspace/workspace.js'
import { LocalOrigin } from './origin.js'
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
  if (values.offline && !values['dry-run'])
    throw new UsageError('--offline goes with plan: publishing needs the gallery.')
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
  const { report, receipt } = await run({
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
  if (report.products.some(({ permalink }) => report.commit && permalink?.includes(report.commit))) {
    report.problems.push(...origin.doubts())
  }

  const save = async (what: string, file: string, write: () => Promise<void> | void): Promise<void> => {
    try {
      await write()
      printErr(`The ${what} is in ${file}`)
    } catch (error) {
      const isAskedFor = file === values.html || file === values.receipt
      report.problems.push({
        severity: isAskedFor ? 'error' : 'warning',
        message: `Could not write the ${what}: ${messageOf(error)}`
      })
    }
  }
  const { html } = values
  if (mode === 'publish') await save('receipt', receiptPath, () => writeReceipt(receiptPath, receipt))
  if (html) await save('page', html, () => writePage(html, report))
  printReport(report, values.json ? printErr : printOut)
  if (values.json) process.stdout.write(`${JSON.stringify(productsOutput(report), null, 2)}\n`)
  return hasFailed(report) ? 1 : 0
}

export function printReport(report: Report, print: (text: string) => void): void {
  const posts = report.dryRun ? renderPosts(report) : []
  print([...posts, ...gatherFindings(report).map(renderFinding), renderConclusion(report)].join('\n'))
}

/** Files may come from the manifest's git checkout, or else from its folder. Messages name them from `base`. */
export function openManifest(
  written: string,
  base = process.cwd()
): Pick<Job, 'manifest' | 'workspace'> & { path: string; origin: LocalOrigin } {
  const folder = dirname(resolve(base, written))
  if (!existsSync(folder)) throw new InputError(`There is no manifest at ${written}: its folder does not exist.`)
  const path = join(realpathSync(folder), basename(written))
  const checkout = findCheckout(dirname(path))
  const workspace = new Workspace(checkout ?? dirname(path), base)
  return { manifest: relativePosix(base, path), path, workspace, origin: new LocalOrigin(checkout) }
}

/** Kept outside the repository, where it can be neither committed nor published. */
function defaultReceiptPath(dispatcherUrl: string, manifestPath: string): string {
  const state = process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state')
  return join(state, 'mmoda-gallery', `receipt-${receiptScope(dispatcherUrl, manifestPath)}.json`)
}

async function readPrevious(choice: string, ownPath: string, dispatcherUrl: string): Promise<Receipt | undefined> {
  if (choice === 'none' || (choice === 'auto' && !existsSync(ownPath))) return undefined
  try {
    return await readReceipt(choice === 'auto' ? ownPath : choice, dispatcherUrl)
  } catch (error) {
    printErr(`The previous receipt is not used, so all files count as new: ${messageOf(error)}.`)
    return undefined
  }
}

function writePage(path: string, report: Report): void {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, renderHtml(report))
}
