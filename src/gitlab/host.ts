import { join } from 'node:path'
import type { CiOptions, Host, Wording } from '../ci/host.js'
import { Problems } from '../problems.js'
import { relativePosix, Workspace } from '../workspace/workspace.js'
import { mergeRequestNote } from './note.js'
import { pipelineOrigin } from './origin.js'
import type { Pipeline } from './pipeline.js'
import { ReceiptStore } from './receipts.js'

/** In the project's folder, since job artifacts must be. Hidden, so that no pattern of a manifest finds its files. */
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

/** GitLab CI as a CI host. The runner itself brings earlier jobs' files, and uploads the output folder. */
export function connectToGitLab(pipeline: Pipeline, options: CiOptions, root: string, receiptFile?: string): Host {
  const { mergeRequest, jobUrl } = pipeline
  const receipts = new ReceiptStore(pipeline, options, join(root, OUTPUT_FOLDER), receiptFile)
  const linkTo = (path: string): string => `${jobUrl}/artifacts/file/${relativePosix(root, path)}`
  return {
    options,
    wording: WORDING,
    trigger: pipeline.trigger,
    // Few versions of GitLab tell a retry from a first try, and a resource group does not keep jobs in order.
    run: { id: pipeline.id, mayBeRerun: true },
    root,
    comment: mergeRequest && mergeRequestNote(pipeline, mergeRequest.iid, options),
    takesFilesFromFork: () => Promise.resolve(false),
    openWorkspace: () =>
      Promise.resolve({
        workspace: new Workspace(root),
        origin: pipelineOrigin(pipeline, root),
        problems: new Problems()
      }),
    fetchReceipt: () => receipts.fetch(),
    saveReceipt: path => receipts.save(path).then(() => ({ url: linkTo(path) })),
    savePreview: path => Promise.resolve(linkTo(path))
  }
}
