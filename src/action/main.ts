import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import * as core from '@actions/core'
import { InputError, messageOf, Problems } from '../problems.js'
import { watchForInterrupts } from '../publish/interrupt.js'
import type { Receipt } from '../publish/receipt.js'
import { type Conclusion, run, withoutRunning } from '../publish/run.js'
import { Secret } from '../secret.js'
import { isInside, Workspace } from '../workspace/workspace.js'
import { cannotRead, downloadArtifacts } from './download.js'
import { isFromFork, readEvent } from './event.js'
import { completePullRequest, isForkRun } from './forks.js'
import { GitHub } from './github.js'
import { type Inputs, readInputs } from './inputs.js'
import { Log } from './log.js'
import { chooseMode } from './mode.js'
import { runnerOrigin } from './origin.js'
import { present, type Stage } from './present.js'
import { findPreviousReceipt } from './receipts.js'

/** Choose the mode, gather the files, run, and present the result whatever it is. */
export async function main(): Promise<void> {
  const { env } = process
  const token = core.getInput('token') || env.ODA_TOKEN?.trim()
  if (token) core.setSecret(token)
  const secret = new Secret(token)
  const root = resolve(env.GITHUB_WORKSPACE || '.')
  const log = new Log(secret, root)
  const signals = watchForInterrupts(log.info)
  const stage: Stage = { log, scratch: mkdtempSync(join(env.RUNNER_TEMP || tmpdir(), 'mmoda-gallery-')) }
  const problems = new Problems()
  let dryRun = true
  let previous: Receipt | undefined
  let conclusion: Conclusion | undefined

  try {
    const inputs = readInputs(name => core.getInput(name), env)
    const github = new GitHub(readEvent(env), inputs.githubToken)
    stage.setup = { inputs, github }
    dryRun = await decideMode(inputs, github, log, problems)
    previous = await findPreviousReceipt(github, inputs, { workspace: root, scratch: stage.scratch }, problems)
    const workspace = await openWorkspace(inputs, github, root, stage, problems)
    if (!problems.failed) {
      const { manifest, settings } = inputs
      const origin = runnerOrigin(github.event, root)
      const mode = dryRun ? 'plan' : 'publish'
      conclusion = await run({ manifest, workspace, origin, settings, token, mode, previous, signals, log: log.info })
    }
  } catch (error) {
    problems.error(
      error instanceof InputError ? error.message : `Unexpected error: ${(error as Error).stack ?? messageOf(error)}`
    )
  }

  const { report, receipt } =
    conclusion ?? withoutRunning(dryRun, stage.setup?.inputs.settings.dispatcherUrl ?? '', previous)
  report.problems.push(...secret.hideDeep(problems.list))
  await present(report, receipt, stage)
}

/** Whether this is a dry run. */
async function decideMode(inputs: Inputs, github: GitHub, log: Log, problems: Problems): Promise<boolean> {
  await completePullRequest(github)
  const { event } = github
  let mode = chooseMode(inputs.dryRun, event, isFromFork(event))
  const runId = inputs.artifactsRunId
  if (!mode.dryRun && (await isForkRun(github, runId).catch(error => cannotRead(error, runId)))) {
    mode = chooseMode(inputs.dryRun, event, true)
  }
  log.info(mode.explanation)
  log.info(`Dispatcher: ${inputs.settings.dispatcherUrl}`)
  if (mode.overruled) problems.warning(mode.explanation)
  return mode.dryRun
}

async function openWorkspace(
  inputs: Inputs,
  github: GitHub,
  root: string,
  stage: Stage,
  problems: Problems
): Promise<Workspace> {
  if (inputs.artifacts.length === 0) return new Workspace(root)
  const target = resolve(root, inputs.artifactsPath)
  if (!isInside(root, target)) throw new InputError('artifacts-path must be a folder inside the workspace.')
  const wanted = {
    patterns: inputs.artifacts,
    runId: inputs.artifactsRunId,
    target,
    folder: join(stage.scratch, 'artifacts')
  }
  return new Workspace(root, root, await downloadArtifacts(github, wanted, problems, stage.log.info))
}
