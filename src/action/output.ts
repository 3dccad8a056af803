import { writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import * as core from '@actions/core'
import type { Output } from '../ci/host.js'
import { formatLocation, type Location } from '../common/problems.js'
import type { Secret } from '../common/secret.js'
import { escapeLog } from '../report/escape.js'
import { type Link, renderMarkdown } from '../report/markdown.js'
import { type GroupedProblem, problemText } from '../report/problems.js'
import type { Report } from '../report/report.js'
import { productsOutput } from '../report/summary.js'
import { renderPosts } from '../report/text.js'
import { findCheckout } from '../workspace/git.js'
import { relativePosix } from '../workspace/workspace.js'

const SUMMARY_BYTES = 1024 ** 2 - 1024
/** Linux refuses to start a program if an environment variable, with its name, reaches 128 KiB. */
const VARIABLE_BYTES = 127 * 1024

/**
 * The step's log, annotations, outputs and job summary. All output to the runner's log goes through this class. It
 * hides the token, and escapes any text that the runner would read as a command.
 */
export class RunnerOutput implements Output {
  constructor(
    readonly folder: string,
    private readonly workspace: string,
    private readonly secret: Secret
  ) {}

  readonly info = (text: string): void => core.info(this.clean(text))

  /** The log shows only an annotation's message, so the message includes the file and line too. */
  problem(problem: GroupedProblem): void {
    const { severity, at } = problem
    const message = `${at ? `${formatLocation(at)}: ` : ''}${problemText(problem)}`
    core[severity](this.clean(message), at && { file: this.clean(this.inRepository(at)), startLine: at.line })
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
      core.startGroup('What publishing would send')
      for (const text of renderPosts(report)) this.info(text)
      core.endGroup()
    }
  }

  async summary(report: Report, links: Link[]): Promise<void> {
    if (!process.env.GITHUB_STEP_SUMMARY) return
    const elsewhere = report.dryRun ? 'the preview page or the log' : 'the log'
    await core.summary
      .addRaw(renderMarkdown(report, { maxBytes: SUMMARY_BYTES, links, elsewhere }))
      .write({ overwrite: true })
  }

  /** GitHub needs an annotation's path relative to the repository, which may be checked out in a subfolder. */
  private inRepository({ file }: Location): string {
    const path = resolve(this.workspace, file)
    return relativePosix(findCheckout(path, this.workspace) ?? this.workspace, path)
  }

  private clean(text: string): string {
    return escapeLog(this.secret.hide(text))
  }
}
