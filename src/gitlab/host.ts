import { join } from 'node:path'
import type { CiOptions, Host, Wording } from '../ci/host.js'
import { chooseMode } from '../ci/mode.js'
import { Problems } from '../common/problems.js'
import { fileStore, RECEIPT_FILE } from '../receipt/store.js'
import { relativePosix, Workspace } from '../workspace/workspace.js'
import { mergeRequestNote } from './note.js'
import { pipelineOrigin } from './origin.js'
import type { Pipeline } from './pipeline.js'
import { RegistryStore } from './receipts.js'

/**
 * GitLab uploads artifacts only from inside the project's folder. The name starts with a dot so that no glob in a
 * manifest matches it.
 */
export const OUTPUT_FOLDER = '.mmoda-gallery'

const WORDING: Wording = {
  request: 'merge request',
  askedToPreview: '--dry-run is given',
  askedToPublish: '--publish is given',
  askedForNeither: 'no mode is given',
  howToPreview: 'add --dry-run',
  howToPublish: 'push a tag and leave out --dry-run, or add --publish',
  howToRollBack: 'start a new pipeline for the old tag, under Build > Pipelines'
}

const UNKNOWN_PARENT =
  "GitLab does not name this child pipeline's parent, so it is not checked whether a later pipeline has published. " +
  'Give the trigger job the variable CI_UPSTREAM_PIPELINE_ID: $CI_PIPELINE_ID.'

/** GitLab CI as a CI host. The runner itself downloads earlier jobs' artifacts, and uploads the output folder. */
export function connectToGitLab(pipeline: Pipeline, options: CiOptions, root: string, receiptFile?: string): Host {
  const { mergeRequest, jobUrl } = pipeline
  const linkTo = (path: string): string => `${jobUrl}/artifacts/file/${relativePosix(root, path)}`
  const folder = join(root, OUTPUT_FOLDER)
  const { dryRun } = chooseMode(options.dryRun, pipeline.trigger, WORDING)
  const job = { folder, link: linkTo(join(folder, RECEIPT_FILE)), dryRun }
  return {
    options,
    wording: WORDING,
    trigger: pipeline.trigger,
    // Any job may be a re-run: few versions of GitLab distinguish a retry from a first attempt, and a resource group
    // does not keep jobs in order.
    run: { id: pipeline.id, mayBeRerun: true },
    root,
    comment: mergeRequest && mergeRequestNote(pipeline, mergeRequest.iid, options),
    takesFilesFromFork: () => Promise.resolve(false),
    openWorkspace: dryRun => {
      const problems = new Problems()
      if (!dryRun && pipeline.hasUnknownParent) problems.warning(UNKNOWN_PARENT)
      return Promise.resolve({ workspace: new Workspace(root), origin: pipelineOrigin(pipeline, root), problems })
    },
    receipts: receiptFile ? fileStore(receiptFile) : new RegistryStore(pipeline, options, job),
    savePreview: path => Promise.resolve(linkTo(path))
  }
}
