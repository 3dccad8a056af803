import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { startGallery } from './gallery.js'
import { PROJECT_URL, projectVariables, startGitLab } from './gitlab.js'
import { runCli } from './processes.js'
import { git, LIGHT_CURVE, repositoryWith } from './project.js'

/** A project on the stand-in for GitLab, and a way to run the built command as its job. */
export async function gitLabProject({ files = LIGHT_CURVE, tls = false } = {}) {
  const [gallery, gitlab] = [await startGallery(), await startGitLab({ tls })]
  const folder = repositoryWith(files, { remote: `${PROJECT_URL}.git` })
  const head = () => git(folder, 'rev-parse', 'HEAD')
  let pipelines = 100
  /** Each job starts without the files of the last, unless it has the cache. */
  const run = async (variables, flags = [], { cache = false } = {}) => {
    if (!cache) rmSync(join(folder, '.mmoda-gallery'), { recursive: true, force: true })
    const job = {
      CI_PROJECT_DIR: folder,
      CI_COMMIT_SHA: head(),
      CI_PIPELINE_ID: String(++pipelines)
    }
    const env = { ...projectVariables(gitlab), ...job, ...variables }
    const { code, stdout, stderr } = await runCli(folder, ['ci', '--json', '--dispatcher-url', gallery.url, ...flags], {
      env
    })
    const products = JSON.parse(stdout || '[]')
    return { code, log: stderr, ...products[0], products, warnings: stderr.match(/^warning: .*/gm) ?? [] }
  }
  return { gallery, gitlab, folder, head, run }
}
