import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf, Problems } from '../common/problems.js'
import { RECEIPT_FILE, type Saved } from '../receipt/store.js'
import { writeHtml } from '../report/html.js'
import { type Link, renderMarkdown } from '../report/markdown.js'
import { groupProblems } from '../report/problems.js'
import { productsOf, type Report, withProblems } from '../report/report.js'
import { renderConclusion } from '../report/text.js'
import type { Comment, Host, Output } from './host.js'

interface Outcome {
  report: Report
  receiptText: string
  /** Undefined if the receipt must not replace the stored receipt. */
  saveReceipt?: () => Promise<Saved>
}

/**
 * Shows and stores the outcome of a job. The steps that need no network come first, because a cancelled job has only
 * seconds left.
 */
export async function present(
  { report, receiptText, saveReceipt }: Outcome,
  output: Output,
  host?: Host
): Promise<void> {
  const receiptPath = report.dryRun ? undefined : join(output.folder, RECEIPT_FILE)
  if (receiptPath) writeFileSync(receiptPath, receiptText)
  output.report(report, receiptPath)
  for (const problem of groupProblems(report)) output.problem(problem)
  await output.summary?.(report, [])

  // Publishing is over by now, so trouble with the CI host is only a warning.
  const problems = new Problems()
  const orWarn = (what: string, work: () => Promise<unknown>): Promise<unknown> =>
    work().catch((error: unknown) => {
      const message = `Could not ${what}: ${messageOf(error)}`
      problems.warning(message)
      output.problem({ severity: 'warning', message })
    })

  const links: Link[] = []
  const savePreview = host?.savePreview
  if (receiptPath && saveReceipt) {
    await orWarn('upload the receipt', async () => links.push({ text: 'Receipt', url: (await saveReceipt()).url }))
  } else if (savePreview && report.dryRun && productsOf(report).length + report.drafts.length > 0) {
    await orWarn('upload the preview page', async () => {
      const path = join(output.folder, 'preview.html')
      // Every push stores a page, so with the unchanged pictures the pages would soon fill the storage quota.
      writeHtml(path, report, 'changed')
      links.push({ text: 'Preview page with pictures', url: await savePreview(path) })
    })
  }
  if (host?.comment) {
    const { comment, run, wording } = host
    await orWarn(`comment on the ${wording.request}`, async () => {
      const isWritten = await writeComment(comment, run.id, withProblems(report, problems), links)
      if (!isWritten) output.info(`A later run has commented on the ${wording.request}, so its comment stays.`)
    })
  }

  const final = withProblems(report, problems)
  await output.summary?.(final, links)
  for (const { text, url } of links) output.info(`${text}: ${url}`)
  output.info(renderConclusion(final))
}

/** The comment records its run, so that an older run that finishes late, or is run again, does not replace it. */
function writeComment(comment: Comment, runId: number, report: Report, links: Link[]): Promise<boolean> {
  const { maxBytes, fullReport, write } = comment
  const markdown = renderMarkdown(report, { maxBytes, links: [...links, fullReport.link], elsewhere: fullReport.name })
  const isFromLaterRun = (text: string): boolean => Number(/^<!-- run (\d+) -->/m.exec(text)?.[1]) > runId
  return write(`<!-- run ${runId} -->\n${markdown}`, isFromLaterRun)
}
