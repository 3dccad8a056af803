import { join, resolve } from 'node:path'
import type { OpenedWorkspace, Output } from '../ci/host.js'
import { InputError, Problems } from '../problems.js'
import { isInside, Workspace } from '../workspace/workspace.js'
import { downloadArtifacts } from './download.js'
import { causeOf, retrying } from './errors.js'
import type { GitHub } from './github.js'
import type { Inputs } from './inputs.js'
import { type Maker, RunnerOrigin } from './origin.js'
import type { RunArtifacts } from './run-artifacts.js'

/** The runner's workspace, with the artifacts of `run` laid over it. */
export async function openWorkspace(
  github: GitHub,
  { artifacts: patterns, artifactsPath, artifactsRunId: runId }: Inputs,
  { root, dryRun, run }: { root: string; dryRun: boolean; run?: RunArtifacts },
  output: Output
): Promise<OpenedWorkspace> {
  const problems = new Problems()
  if (!run) return { workspace: new Workspace(root), origin: new RunnerOrigin(github.event, root, dryRun), problems }

  const target = resolve(root, artifactsPath)
  if (!isInside(root, target)) throw new InputError('artifacts-path must be a folder inside the workspace.')
  const wanted = { available: run.artifacts, patterns, runId, target, folder: join(output.folder, 'artifacts') }
  const overlay = await downloadArtifacts(github, wanted, problems, output.info)
  const maker = run.commit ? await describeMaker(github, run.commit) : undefined
  const origin = new RunnerOrigin(github.event, root, dryRun, maker)
  return { workspace: new Workspace(root, root, overlay), origin, problems }
}

/** A shallow checkout lacks the commit, so GitHub is asked which files it has. */
async function describeMaker(github: GitHub, commit: string): Promise<Maker> {
  try {
    const api = await github.api()
    const { data } = await retrying(() => api.rest.git.getTree({ ...github.repo, tree_sha: commit, recursive: 'true' }))
    return { commit, files: data.truncated ? 'there are too many' : new Set(data.tree.map(({ path }) => path)) }
  } catch (error) {
    return { commit, files: causeOf(error) }
  }
}
