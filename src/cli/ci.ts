import { existsSync, mkdirSync, realpathSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { runInCi } from '../ci/flow.js'
import type { CiOptions, Output } from '../ci/host.js'
import { connectToGitLab, OUTPUT_FOLDER } from '../gitlab/host.js'
import { readPipeline } from '../gitlab/pipeline.js'
import { messageOf } from '../problems.js'
import { writeHtml } from '../report/html.js'
import { productsOutput } from '../report/summary.js'
import { renderPosts, renderProblem } from '../report/text.js'
import { Secret } from '../secret.js'
import { relativePosix } from '../workspace/workspace.js'
import { findToken } from './find-token.js'
import { FLAG, manifestOf, RUN_OPTIONS } from './options.js'
import { printErr, printJson, printOut } from './terminal.js'
import { parseOptions, settingsOf, UsageError } from './usage.js'

export async function ci(args: string[]): Promise<number> {
  const parsed = parseOptions(args, { ...RUN_OPTIONS, publish: FLAG }, 1)
  const { values } = parsed
  if (values.publish && values['dry-run']) throw new UsageError('Choose one of --publish and --dry-run.')
  const pipeline = readPipeline(process.env)
  if (!pipeline) {
    throw new UsageError('ci works in GitLab CI, which sets CI_PROJECT_URL. Elsewhere, use plan or publish.')
  }

  // A runner that imitates GitLab on a laptop may name a folder that only its containers have.
  const { CI_PROJECT_DIR: projectFolder = '' } = process.env
  const root = realpathSync(existsSync(projectFolder) ? projectFolder : '.')
  const previous = values['previous-receipt'] ?? 'auto'
  const options: CiOptions = {
    manifest: relativePosix(root, resolve(manifestOf(parsed))),
    settings: settingsOf(values),
    dryRun: values['dry-run'] ?? (values.publish ? false : 'auto'),
    previousReceipt: ['auto', 'none'].includes(previous) ? previous : resolve(previous)
  }
  const token = findToken(values.token)?.token
  const output = jobLog(join(root, OUTPUT_FOLDER), new Secret(token), values)
  const host = connectToGitLab(pipeline, options, root, values.receipt)
  return (await runInCi(() => Promise.resolve(host), output, token)) ? 0 : 1
}

function jobLog(folder: string, secret: Secret, { json, html }: { json?: boolean; html?: string }): Output {
  const info = (text: string): void => (json ? printErr : printOut)(secret.hide(text))
  mkdirSync(folder, { recursive: true })
  return {
    folder,
    showsPictures: html !== undefined,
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
