import { chmodSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { startGallery, TOKEN } from '../__tests__/support/gallery.js'
import { MERGE_REQUEST, PROJECT_URL, projectVariables, startGitLab, TAG } from '../__tests__/support/gitlab.js'
import { cell, notebook } from '../__tests__/support/notebooks.js'
import { built, runProcess } from '../__tests__/support/processes.js'
import {
  commit,
  folderWith,
  fromRoot,
  git,
  LIGHT_CURVE,
  repositoryWith,
  ROOT,
  tempFolder
} from '../__tests__/support/project.js'
import { BIN } from './python.js'

const PYTHON = { kernelspec: { name: 'python3', display_name: 'Python', language: 'python' } }

/** The example as it is, but for the dispatcher. Its jobs run in this machine's shell, which has their packages already. */
async function setUp() {
  const [gallery, gitlab, packed] = [await startGallery(), await startGitLab(), tempFolder()]
  built('dist')
  const tarball = (
    await runProcess('npm', ['pack', '--silent', '--pack-destination', packed], { cwd: ROOT })
  ).stdout.trim()
  const bin = folderWith({ pip: '#!/bin/sh\n' })
  chmodSync(join(bin, 'pip'), 0o755)
  const { 'out/lc.png': picture, 'out/lc.fits': data, ...committed } = LIGHT_CURVE
  const copy = cell('import shutil\nshutil.copytree("made", "out", dirs_exist_ok=True)')
  const files = {
    ...committed,
    'made/lc.png': picture,
    'made/lc.fits': data,
    'notebooks/lc.ipynb': notebook([{ ...copy, execution_count: null }], PYTHON),
    '.gitignore': '.gitlab-ci-local/\n.mmoda-gallery/\nout/\n',
    '.gitlab-ci.yml': String(fromRoot('examples/gitlab-ci.yml')).replace(
      'mmoda-gallery ci',
      `$& --dispatcher-url ${gallery.url}`
    )
  }
  const folder = repositoryWith(files, { remote: `${PROJECT_URL}.git` })

  let pipelines = 0
  const runPipeline = async trigger => {
    const variables = {
      ...projectVariables(gitlab),
      ...trigger,
      CI_PIPELINE_ID: ++pipelines,
      ODA_TOKEN: TOKEN,
      MMODA_GALLERY: join(packed, tarball)
    }
    const flags = Object.entries(variables).flatMap(([name, value]) => ['--variable', `${name}=${value}`])
    const { code, stdout, stderr } = await runProcess(
      join(ROOT, 'node_modules/.bin/gitlab-ci-local'),
      ['--force-shell-executor', '--shell-isolation', ...flags],
      {
        cwd: folder,
        env: { PATH: `${bin}:${BIN}:${process.env.PATH}`, HOME: tempFolder(), npm_config_offline: 'true' }
      }
    )
    expect(code, stdout + stderr).toBe(0)
    expect(stdout + stderr).not.toContain(TOKEN)
    return stdout
  }
  return { gallery, gitlab, folder, runPipeline }
}

test.each([true, false])(
  'gitlab-ci-local: a merge request previews, and tags publish (registry: %s)',
  async hasRegistry => {
    const { gallery, gitlab, folder, runPipeline } = await setUp()
    gitlab.hasRegistry = hasRegistry
    const link = `${PROJECT_URL}/-/blob/${git(folder, 'rev-parse', 'HEAD')}/notebooks/lc.ipynb`
    await runPipeline(MERGE_REQUEST)
    expect([gitlab.notes, gallery.writes()]).toMatchObject([[{ body: expect.stringContaining(link) }], []])
    expect(existsSync(join(folder, '.gitlab-ci-local/artifacts/preview/.mmoda-gallery/preview.html'))).toBe(true)

    expect(await runPipeline(TAG)).toContain('1 created')
    expect(gallery.store.products).toMatchObject([{ fields: { produced_by: link } }])
    commit(folder)
    expect(await runPipeline(TAG)).toContain('1 unchanged')
  }
)
