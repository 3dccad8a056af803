import { startGallery } from './gallery.js'
import { startGitHub } from './github.js'
import { runAction } from './processes.js'
import { LIGHT_CURVE, repositoryWith } from './project.js'

/** A workspace with its two servers. `run` starts the built action in it. */
export async function setUpRunner(files = LIGHT_CURVE) {
  const [gallery, github] = [await startGallery(), await startGitHub()]
  const workspace = typeof files === 'string' ? files : repositoryWith(files)
  return { gallery, github, workspace, run: (options = {}) => runAction(workspace, { gallery, github, ...options }) }
}
