import { join, resolve } from 'node:path'
import type { Comment, Host, Output } from '../ci/host.js'
import { InputError, Problems } from '../problems.js'
import { isInside, Workspace } from '../workspace/workspace.js'
import { COMMENT_BYTES, keepComment } from './comment.js'
import { cannotList, downloadArtifacts, OWN_ARTIFACTS } from './download.js'
import { isFromFork, readEvent, runUrl } from './event.js'
import { isForkRun, withPullRequest } from './forks.js'
import { GitHub, withAdvice } from './github.js'
import type { Inputs } from './inputs.js'
import { runnerOrigin } from './origin.js'
import { downloadReceipt, receiptArtifactName } from './receipts.js'
import { triggerOf } from './trigger.js'
import { uploadFile } from './upload.js'

const UPLOAD_NEEDS = "That takes the runner's artifact service and free storage, but no permission."

/** GitHub Actions as a CI host. */
export async function connectToGitHub(inputs: Inputs, root: string, output: Output): Promise<Host> {
  const event = await withPullRequest(new GitHub(readEvent(process.env), inputs.githubToken))
  const github = new GitHub(event, inputs.githubToken)
  const runId = inputs.artifactsRunId
  return {
    options: inputs,
    trigger: triggerOf(event),
    origin: runnerOrigin(event, root),
    root,
    comment: inputs.comment && event.pullRequest ? pullRequestComment(github, inputs) : undefined,
    takesFilesFromFork: () => isForkRun(github, runId).catch(error => cannotList(error, runId)),
    openWorkspace: () => openWorkspace(github, inputs, root, output),
    fetchReceipt: () =>
      downloadReceipt(github, receiptArtifactName(inputs), join(output.folder, 'previous')).catch(
        withAdvice('Finding it takes the permission "actions: read"; or set previous-receipt: none.')
      ),
    saveReceipt: path =>
      uploadFile(github, receiptArtifactName(inputs), path).catch(
        withAdvice(`${UPLOAD_NEEDS} It is at the receipt-path output.`)
      ),
    savePreview: path =>
      uploadFile(github, `${OWN_ARTIFACTS}preview-${inputs.useKey}`, path).catch(
        withAdvice(`${UPLOAD_NEEDS} "mmoda-gallery plan --html" writes it locally.`)
      )
  }
}

function pullRequestComment(github: GitHub, { useKey }: Inputs): Comment {
  const onFork = isFromFork(github.event) ? " A fork's pull_request run never has it." : ''
  const advice = `That takes the permission "pull-requests: write".${onFork} The job summary holds the same.`
  return {
    maxBytes: COMMENT_BYTES,
    elsewhere: { name: "the run's summary", link: { text: 'Run and summary', url: runUrl(github.event) } },
    write: markdown => keepComment(github, useKey, markdown).catch(withAdvice(advice))
  }
}

async function openWorkspace(
  github: GitHub,
  inputs: Inputs,
  root: string,
  output: Output
): ReturnType<Host['openWorkspace']> {
  const problems = new Problems()
  if (inputs.artifacts.length === 0) return { workspace: new Workspace(root), problems }
  const target = resolve(root, inputs.artifactsPath)
  if (!isInside(root, target)) throw new InputError('artifacts-path must be a folder inside the workspace.')
  const wanted = {
    patterns: inputs.artifacts,
    runId: inputs.artifactsRunId,
    target,
    folder: join(output.folder, 'artifacts')
  }
  const overlay = await downloadArtifacts(github, wanted, problems, output.info)
  return { workspace: new Workspace(root, root, overlay), problems }
}
