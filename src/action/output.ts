import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import * as core from '@actions/core'
import type { Output } from '../ci/host.js'
import type { Secret } from '../common/secret.js'
import { type Link, renderMarkdown } from '../report/markdown.js'
import type { GroupedProblem } from '../report/problems.js'
import type { Report } from '../report/report.js'
import { productsOutput } from '../report/summary.js'
import { renderPosts } from '../report/text.js'
import { Log } from './log.js'

const SUMMARY_BYTES = 1024 ** 2 - 1024
/** Linux refuses to start a program if an environment variable, with its name, reaches 128 KiB. */
const VARIABLE_BYTES = 127 * 1024

/** The step's log, annotations, outputs and job summary. */
export class RunnerOutput implements Output {
  private readonly log: Log

  constructor(
    readonly folder: string,
    workspace: string,
    secret: Secret
  ) {
    this.log = new Log(secret, workspace)
  }

  readonly info = (text: string): void => this.log.info(text)

  problem(problem: GroupedProblem): void {
    this.log.annotate(problem)
  }

  report(report: Report, receiptPath = ''): void {
    const products = productsOutput(report)
    const [json, path] = [JSON.stringify(products), join(this.folder, 'products.json')]
    writeFileSync(path, json)
    core.setOutput('products', json)
    core.setOutput('products-path', path)
    if (Buffer.byteLength(json) > VARIABLE_BYTES) {
      this.info('The products output is too large for an environment variable. Read the file at products-path instead.')
    }
    core.setOutput('product-id', products[0]?.product_id ?? '')
    core.setOutput('product-url', products[0]?.url ?? '')
    core.setOutput('dry-run', report.dryRun)
    core.setOutput('receipt-path', receiptPath)
    if (report.dryRun && products.length > 0) {
      this.log.group('What publishing would send', renderPosts(report))
    }
  }

  async summary(report: Report, links: Link[]): Promise<void> {
    if (!process.env.GITHUB_STEP_SUMMARY) return
    const elsewhere = report.dryRun ? 'the preview page or the log' : 'the log'
    await core.summary
      .addRaw(renderMarkdown(report, { maxBytes: SUMMARY_BYTES, links, elsewhere }))
      .write({ overwrite: true })
  }
}
