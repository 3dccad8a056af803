import type { Comment, Host, Output, Wording } from '../ci/host.js'
import { COMMENT_BYTES, upsertComment } from './comment.js'
import { OWN_ARTIFACT_PREFIX } from './download.js'
import { explain } from './errors.js'
import { describeRelease, isFromFork, publishedRun, readEvent, runUrl } from './event.js'
import { GitHub } from './github.js'
import type { Inputs } from './inputs.js'
import { withPullRequest } from './pull-request.js'
import { artifactStore } from './receipts.js'
import { listRunArtifacts, type RunArtifacts } from './run-artifacts.js'
import { uploadFile } from './upload.js'
import { keyOf } from './invocation.js'
import { openWorkspace } from './workspace.js'

const PAGE_RETENTION_DAYS = 14

const WORDING: Wording = {
  request: 'pull request',
  askedToPreview: 'dry-run is true',
  askedToPublish: 'dry-run is false',
  askedForNeither: 'dry-run is auto',
  howToPreview: 'set dry-run: true',
  howToPublish: 'push a tag or publish a release with dry-run: auto, or set dry-run: false',
  howToRollBack: 'start a new run for this commit: push a new tag on it, or run the workflow by hand on the old tag'
}

/** GitHub Actions as a CI host. */
export async function connectToGitHub(inputs: Inputs, root: string, output: Output): Promise<Host> {
  const event = await withPullRequest(new GitHub(readEvent(process.env), inputs.githubToken))
  const github = new GitHub(event, inputs.githubToken)
  let listed: Promise<RunArtifacts> | undefined
  const listArtifacts = (): Promise<RunArtifacts> => (listed ??= listRunArtifacts(github, inputs.artifactsRunId))

  return {
    options: inputs,
    wording: WORDING,
    trigger: { event: `${event.name} event`, release: describeRelease(event), isFork: isFromFork(event) },
    run: publishedRun(event),
    root,
    comment: inputs.comment && event.pullRequest ? pullRequestComment(github, inputs) : undefined,
    takesFilesFromFork: async () => inputs.artifactsRunId !== undefined && (await listArtifacts()).isFork,
    openWorkspace: async dryRun => {
      const run = inputs.artifacts.length > 0 ? await listArtifacts() : undefined
      return openWorkspace(github, inputs, { root, dryRun, run }, output)
    },
    receipts: artifactStore(github, inputs, root, output.folder),
    savePreview: inputs.previewPage === 'none' ? undefined : path => uploadPreview(github, inputs, path)
  }
}

async function uploadPreview(github: GitHub, { invocation, previewPage }: Inputs, path: string): Promise<string> {
  const { url } = await uploadFile(github, {
    name: `${OWN_ARTIFACT_PREFIX}preview-${keyOf(invocation)}`,
    path,
    skipArchive: previewPage === 'html',
    // The library warns if it is asked for more days than the repository allows.
    retentionDays: Math.min(PAGE_RETENTION_DAYS, Number(process.env.GITHUB_RETENTION_DAYS) || Infinity),
    fallbackAdvice: '"mmoda-gallery plan --html" writes the page on your own machine.'
  })
  return url
}

function pullRequestComment(github: GitHub, inputs: Inputs): Comment {
  const onFork = isFromFork(github.event) ? " A fork's pull_request run never has this permission." : ''
  const advice = `The job needs the permission "pull-requests: write".${onFork}`
  return {
    maxBytes: COMMENT_BYTES,
    fullReport: { name: "the run's summary", link: { text: 'Run and summary', url: runUrl(github.event) } },
    write: (markdown, mustStay) =>
      upsertComment(github, inputs, markdown, mustStay).catch((error: unknown) => {
        throw new Error(`${explain(error, advice)} The job summary has the same report.`, { cause: error })
      })
  }
}
