import { existsSync, mkdirSync, realpathSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { runInCi } from '../ci/flow.js'
import type { CiOptions, Output } from '../ci/host.js'
import { messageOf } from '../common/problems.js'
import { Secret } from '../common/secret.js'
import { connectToGitLab, OUTPUT_FOLDER } from '../gitlab/host.js'
import { readPipeline } from '../gitlab/pipeline.js'
import { writeHtml } from '../report/html.js'
import { productsOutput } from '../report/summary.js'
import { renderPosts, renderProblem } from '../report/text.js'
import { relativePosix } from '../workspace/workspace.js'
import { findToken } from './find-token.js'
import { printErr, printJson, printOut } from './terminal.js'
import { type ParsedArgs, manifestOf, receiptChoiceOf, settingsOf, UsageError } from './usage.js'

export async function ci(given: ParsedArgs): Promise<number> {
  const { flags } = given
  if (flags.publish && flags['dry-run']) throw new UsageError('Choose one of --publish and --dry-run.')
  const pipeline = readPipeline(process.env)
  if (!pipeline) {
    throw new UsageError('ci works in GitLab CI, which sets CI_PROJECT_URL. Elsewhere, use plan or publish.')
  }

  // A tool that emulates GitLab CI on a laptop may set this to a folder that exists only in its containers.
  const { CI_PROJECT_DIR: projectFolder = '' } = process.env
  const root = realpathSync(existsSync(projectFolder) ? projectFolder : '.')
  const options: CiOptions = {
    manifest: relativePosix(root, resolve(manifestOf(given))),
    settings: settingsOf(flags),
    dryRun: flags['dry-run'] ?? (flags.publish ? false : 'auto'),
    previousReceipt: receiptChoiceOf(flags)
  }
  const token = findToken(flags.token)?.token
  const output = jobLog(join(root, OUTPUT_FOLDER), new Secret(token), flags)
  const host = connectToGitLab(pipeline, options, root, flags.receipt)
  return (await runInCi(() => Promise.resolve(host), output, token)) ? 0 : 1
}

function jobLog(folder: string, secret: Secret, { json, html }: { json?: boolean; html?: string }): Output {
  const info = (text: string): void => (json ? printErr : printOut)(secret.hide(text))
  mkdirSync(folder, { recursive: true })
  return {
    folder,
    showsPictures: html === undefined ? undefined : 'all',
    info,
    problem: problem => info(renderProblem(problem)),
    report(report) {
      if (report.dryRun) for (const text of renderPosts(report)) info(text)
      if (json) printJson(productsOutput(report))
      try {
        if (html) writeHtml(html, report)
      } catch (error) {
        info(`warning: Could not write the page: ${messageOf(error)}`)
      }
    }
  }
}
