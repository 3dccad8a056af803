import { join, resolve } from 'node:path'
import type { OpenedWorkspace, Output } from '../ci/host.js'
import { InputError, Problems } from '../common/problems.js'
import { findCheckout } from '../workspace/git.js'
import { isInside, Workspace } from '../workspace/workspace.js'
import { downloadArtifacts } from './download.js'
import type { GitHub } from './github.js'
import type { Inputs } from './inputs.js'
import { checkTriggeringCommit, originOfArtifacts } from './artifact-origin.js'
import { runnerOrigin } from './origin.js'
import type { RunArtifacts } from './run-artifacts.js'

/** The runner's workspace, with the files of the artifacts of `run` overlaid on it. */
export async function openWorkspace(
  github: GitHub,
  { artifacts: patterns, artifactsPath, artifactsRunId: runId }: Inputs,
  { root, dryRun, run }: { root: string; dryRun: boolean; run?: RunArtifacts },
  output: Output
): Promise<OpenedWorkspace> {
  const problems = new Problems()
  const origin = runnerOrigin(github.event, root)
  if (!dryRun && !run?.commit && github.event.name === 'workflow_run') {
    checkTriggeringCommit(github.event, origin.revisionOf(findCheckout(root, root)), problems)
  }
  if (!run) return { workspace: new Workspace(root), origin, problems }

  const target = resolve(root, artifactsPath)
  if (!isInside(root, target)) throw new InputError('artifacts-path must be a folder inside the workspace.')
  const wanted = { available: run.artifacts, patterns, runId, target, folder: join(output.folder, 'artifacts') }
  const overlay = await downloadArtifacts(github, wanted, problems, output.info)
  const artifactOrigin = run.commit ? await originOfArtifacts(github, run.commit, origin, dryRun) : undefined
  return { workspace: new Workspace(root, root, overlay), origin, artifactOrigin, problems }
}
