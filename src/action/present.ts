import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import * as core from '@actions/core'
import { type Receipt, writeReceipt } from '../publish/receipt.js'
import { hasFailed, type Report } from '../publish/results.js'
import { productsOutput } from '../report/digest.js'
import { gatherFindings } from '../report/findings.js'
import { renderHtml } from '../report/html.js'
import { type MarkdownOptions, renderMarkdown } from '../report/markdown.js'
import { renderConclusion, renderPosts } from '../report/text.js'
import { COMMENT_BYTES, keepComment } from './comment.js'
import { OWN_ARTIFACTS } from './download.js'
import { isFromFork, runUrl } from './event.js'
import { causeOf, type GitHub } from './github.js'
import type { Inputs } from './inputs.js'
import type { Log } from './log.js'
import { RECEIPT_FILE, receiptArtifactName } from './receipts.js'
import { uploadFile } from './upload.js'

const SUMMARY_BYTES = 1024 ** 2 - 1024
const UPLOAD_NEEDS = "That takes the runner's artifact service and free storage, but no permission."
const COMMENT_NEEDS = 'That takes the permission "pull-requests: write".'

export interface Stage {
  log: Log
  scratch: string
  /** Undefined when the inputs could not be read. */
  setup?: { inputs: Inputs; github: GitHub }
}

/** What needs no network comes first, since a cancelled step has only seconds left. */
export async function present(report: Report, receipt: Receipt, { log, scratch, setup }: Stage): Promise<void> {
  const receiptPath = report.dryRun ? undefined : join(scratch, RECEIPT_FILE)
  if (receiptPath) await writeReceipt(receiptPath, receipt)
  setOutputs(report, receiptPath)
  if (report.dryRun && report.products.length > 0) {
    log.group('What publishing would send', renderPosts(report).join('\n'))
  }
  for (const finding of gatherFindings(report)) log.annotate(finding)
  if (hasFailed(report)) process.exitCode = core.ExitCode.Failure

  const links: MarkdownOptions['links'] = []
  await writeSummary(report, links)
  if (setup) {
    const { inputs, github } = setup
    const orWarn = (what: string, advice: string, work: () => Promise<unknown>): Promise<unknown> =>
      work().catch((error: unknown) => {
        const warning = { severity: 'warning', message: `Could not ${what}: ${causeOf(error)}. ${advice}` } as const
        report.problems.push(warning)
        log.annotate({ ...warning, names: [] })
      })
    const upload = async (text: string, name: string, path: string): Promise<unknown> =>
      links.push({ text, url: await uploadFile(github, name, path) })

    if (receiptPath) {
      const advice = `${UPLOAD_NEEDS} It is at the receipt-path output.`
      await orWarn('upload the receipt', advice, () => upload('Receipt', receiptArtifactName(inputs), receiptPath))
    } else if (report.products.length > 0) {
      await orWarn('upload the preview page', `${UPLOAD_NEEDS} "mmoda-gallery plan --html" writes it locally.`, () =>
        upload('Preview page with pictures', `${OWN_ARTIFACTS}preview-${inputs.useKey}`, writePreview(report, scratch))
      )
    }
    if (inputs.comment && github.event.pullRequest) {
      const commentLinks = [...links, { text: 'Run and summary', url: runUrl(github.event) }]
      const markdown = renderMarkdown(report, {
        maxBytes: COMMENT_BYTES,
        links: commentLinks,
        elsewhere: "the run's summary"
      })
      const advice = isFromFork(github.event)
        ? `${COMMENT_NEEDS} A fork's pull_request run never has it.`
        : COMMENT_NEEDS
      await orWarn('comment on the pull request', `${advice} The job summary holds the same.`, () =>
        keepComment(github, inputs.useKey, markdown)
      )
    }
    await writeSummary(report, links)
  }
  log.info(renderConclusion(report))
}

function setOutputs(report: Report, receiptPath = ''): void {
  const products = productsOutput(report)
  core.setOutput('products', JSON.stringify(products))
  core.setOutput('product-id', products[0]?.product_id ?? '')
  core.setOutput('product-url', products[0]?.url ?? '')
  core.setOutput('dry-run', report.dryRun)
  core.setOutput('receipt-path', receiptPath)
}

async function writeSummary(report: Report, links: MarkdownOptions['links']): Promise<void> {
  if (!process.env.GITHUB_STEP_SUMMARY) return
  const elsewhere = report.dryRun ? 'the preview page or the log' : 'the log'
  await core.summary
    .addRaw(renderMarkdown(report, { maxBytes: SUMMARY_BYTES, links, elsewhere }))
    .write({ overwrite: true })
}

function writePreview(report: Report, folder: string): string {
  const path = join(folder, 'preview.html')
  writeFileSync(path, renderHtml(report))
  return path
}
