import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'js-yaml'
import { beforeAll, describe, expect, test } from 'vitest'
import { startGallery, TOKEN } from '../__tests__/support/gallery.js'
import {
  CERTIFICATE,
  MAINTAINER_TOKEN,
  MERGE_REQUEST,
  PROJECT_URL,
  projectVariables,
  SIGN_IN_PAGE,
  startGitLab,
  TAG
} from '../__tests__/support/gitlab.js'
import { cell, notebook } from '../__tests__/support/notebooks.js'
import { packageRepository } from '../__tests__/support/package.js'
import { runCli, runProcess } from '../__tests__/support/processes.js'
import {
  accepted,
  commit,
  fits,
  folderWith,
  fromRoot,
  git,
  LIGHT_CURVE,
  png,
  repositoryWith,
  ROOT,
  tempFolder,
  write
} from '../__tests__/support/project.js'
import { readClaims } from '../src/gallery/token.js'
import { sandboxToken } from '../src/sandbox/tokens.js'
import { npmBin } from './npm.js'
import { BIN } from './python.js'

const PYTHON = { kernelspec: { name: 'python3', display_name: 'Python', language: 'python' } }
const BRANCH = { CI_PIPELINE_SOURCE: 'push', CI_COMMIT_BRANCH: 'main', CI_DEFAULT_BRANCH: 'main' }
const JOBS = String(fromRoot('examples/gitlab-ci.yml'))
const JOBS_FILE = '.gitlab/mmoda-gallery.yml'

/** Shaped like Renku's template: one stage, variables of its own, and a job without rules. Its default fits no other job. */
const RENKU_LIKE = `variables:
  GIT_LFS_SKIP_SMUDGE: 1
stages: [build]
default:
  before_script: [test "$CI_JOB_NAME" = image_build]
image_build:
  stage: build
  script: test "$GIT_LFS_SKIP_SMUDGE/$MMODA_GALLERY_MODE" = 1/
`

/** The notebook draws a committed picture again, deletes a committed file, and writes one that git ignores. */
const PROJECT = {
  'gallery.yml': LIGHT_CURVE['gallery.yml'],
  'out/lc.png': png('committed'),
  'out/old lc.fits': fits('old'),
  'made/lc.png': png('redrawn'),
  'made/lc.fits': fits(),
  'notebooks/lc.ipynb': notebook(
    [
      cell(`import os, shutil
assert "GIT_LFS_SKIP_SMUDGE" not in os.environ
os.remove("out/old lc.fits")
shutil.copytree("made", "out", dirs_exist_ok=True)`)
    ].map(made => ({ ...made, execution_count: null })),
    PYTHON
  ),
  '.gitignore': '.gitlab-ci-local/\nout/lc.fits\n'
}

let packageFolder
beforeAll(() => {
  packageFolder = packageRepository()
})

/**
 * The pipeline files run as they are, but for the dispatcher and the package's address. Their jobs run in this
 * machine's shell, which has the notebook's packages already, under npm 12. The package is a folder,
 * which is quick to install: install.test.ts tries the same lines with git.
 */
async function setUp(pipelineFiles, { tls = false, project = PROJECT } = {}) {
  const [gallery, gitlab, home] = [await startGallery(), await startGitLab({ tls }), tempFolder()]
  const bin = folderWith({ pip: '#!/bin/sh\n' })
  chmodSync(join(bin, 'pip'), 0o755)
  const local = Object.entries(pipelineFiles).map(([path, text]) => [
    path,
    text.replace(/mmoda-gallery (ci|token renew)/, `$& --dispatcher-url ${gallery.url}`)
  ])
  const folder = repositoryWith({ ...project, ...Object.fromEntries(local) }, { remote: `${PROJECT_URL}.git` })

  let pipelines = 0
  const start = async (trigger, args = []) => {
    const variables = {
      ...projectVariables(gitlab),
      CI_PIPELINE_ID: ++pipelines,
      ODA_TOKEN: TOKEN,
      MMODA_GALLERY: packageFolder,
      ...(tls && { CI_SERVER_TLS_CA_FILE: CERTIFICATE }),
      ...trigger
    }
    const flags = Object.entries(variables).flatMap(([name, value]) => ['--variable', `${name}=${value}`])
    const { code, stdout, stderr } = await runProcess(
      join(ROOT, 'node_modules/.bin/gitlab-ci-local'),
      ['--force-shell-executor', '--shell-isolation', ...flags, ...args],
      {
        cwd: folder,
        env: { PATH: `${bin}:${npmBin(12)}:${BIN}:${process.env.PATH}`, HOME: home, npm_config_offline: 'true' }
      }
    )
    const log = stdout + stderr
    expect(log, 'No token is printed.').not.toMatch(/eyJ[\w-]+\.eyJ|glpat-/)
    return { code, log, passed: log.match(/(?<=^ PASS +)\S+/gm)?.sort() ?? [] }
  }
  const runPipeline = async (trigger, args = []) => {
    const result = await start(trigger, args)
    expect(result.code, result.log).toBe(0)
    return result
  }
  const jobsFor = async trigger =>
    (await runPipeline(trigger, ['--list-csv'])).log.match(/^[\w-]+(?=;.*;on_success)/gm) ?? []
  return { gallery, gitlab, folder, start, runPipeline, jobsFor }
}

const [EXECUTE, PREVIEW, PUBLISH] = ['execute', 'preview', 'publish'].map(name => `mmoda-gallery-${name}`)

/** Runs the last command of the job that executes the notebooks, as a runner's shell does. */
async function handOn(cwd, leaveOut = '') {
  const env = { PATH: process.env.PATH, MMODA_GALLERY_LEAVE_OUT: leaveOut }
  const command = load(JOBS)[EXECUTE].script.at(-1)
  const { code, stdout, stderr } = await runProcess('bash', ['-eo', 'pipefail', '-c', command], { cwd, env })
  expect(code, stderr).toBe(0)
  const { stdout: listed } = await runProcess('tar', ['-tf', '.mmoda-gallery-written.tar'], { cwd })
  const packed = listed.split('\n').filter(path => path && !path.startsWith('.'))
  return { log: stdout + stderr, packed, deleted: readFileSync(join(cwd, '.mmoda-gallery-deleted'), 'utf8') }
}

describe('gitlab-ci-local', () => {
  test('alone, without a package registry: a merge request previews, and tags publish', async () => {
    const { gallery, gitlab, folder, runPipeline, jobsFor } = await setUp({ '.gitlab-ci.yml': JOBS })
    gitlab.hasRegistry = false
    expect(await jobsFor(BRANCH)).toEqual([])

    const link = `${PROJECT_URL}/-/blob/${git(folder, 'rev-parse', 'HEAD')}/notebooks/lc.ipynb`
    await runPipeline(MERGE_REQUEST)
    expect([gitlab.notes, gallery.writes()]).toMatchObject([[{ body: expect.stringContaining(link) }], []])
    expect(existsSync(join(folder, `.gitlab-ci-local/artifacts/${PREVIEW}/.mmoda-gallery/preview.html`))).toBe(true)

    expect((await runPipeline(TAG)).log).toContain('1 created')
    expect(gallery.store.products).toMatchObject([{ fields: { produced_by: link } }])
    commit(folder)
    expect((await runPipeline(TAG)).log).toContain('1 unchanged')
  })

  test("included in a pipeline like Renku's, on a server with a private certificate", async () => {
    const [include] = String(fromRoot('docs/gitlab.md')).match(/^include:\n.*\n/m)
    const files = { '.gitlab-ci.yml': RENKU_LIKE + include, [JOBS_FILE]: JOBS }
    const { gallery, gitlab, runPipeline, jobsFor } = await setUp(files, { tls: true })
    expect((await runPipeline(BRANCH)).passed).toEqual(['image_build'])
    expect(await jobsFor({ ...TAG, CI_COMMIT_TAG: 'paper-submitted' })).toEqual(['image_build'])

    // Unlike GitLab, gitlab-ci-local also gives a merge request the job that has no rules.
    expect((await runPipeline(MERGE_REQUEST)).passed).toEqual(['image_build', EXECUTE, PREVIEW])
    expect([gitlab.notes.length, gallery.writes()]).toEqual([1, []])

    const { passed, log } = await runPipeline(TAG)
    expect([passed, log]).toEqual([['image_build', EXECUTE, PUBLISH], expect.not.stringContaining('warning: ')])
    expect(gallery.bytesOf(gallery.store.products[0].fields.product_id)).toEqual([png('redrawn'), fits()])
  })

  test("init's jobs run in a pipeline with stages of its own, by the include that it prints", async () => {
    const own = 'stages: [lint, docs]\nlint: { stage: lint, script: echo }\n'
    const draw = 'import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.savefig("lc.png")'
    const source = { 'draw.ipynb': notebook([{ ...cell(draw), execution_count: null }], PYTHON), 'lc.png': png() }
    const trial = repositoryWith({ ...source, '.gitlab-ci.yml': own })
    const [include] = (await runCli(trial, ['init', '--ci', 'gitlab'])).stdout.match(/^include:\n.*\n/m)
    const [manifest, jobs] = ['gallery.yml', JOBS_FILE].map(path => readFileSync(join(trial, path), 'utf8'))
    const files = { 'gallery.yml': accepted(manifest), [JOBS_FILE]: jobs, '.gitlab-ci.yml': own + include }

    const { gallery, runPipeline } = await setUp(files, { project: source })
    expect((await runPipeline(TAG)).passed).toEqual(['lint', EXECUTE, PUBLISH])
    const [picture] = gallery.bytesOf(gallery.store.products[0].fields.product_id)
    expect(picture.includes('Matplotlib') && !picture.equals(png())).toBe(true)
  })

  test('what a notebook writes, changes or deletes in a submodule is handed on', async () => {
    const inner = repositoryWith({ 'lc.png': png('old'), 'old.fits': fits(), 'kept.fits': fits() })
    const folder = repositoryWith({})
    git(folder, '-c', 'protocol.file.allow=always', 'submodule', 'add', inner, 'my data')
    commit(folder)
    // A submodule that the job has not checked out is an empty folder.
    git(folder, 'update-index', '--add', '--cacheinfo', `160000,${git(inner, 'rev-parse', 'HEAD')},empty`)
    write(folder, { 'empty/a.fits': fits(), 'my data/lc.png': png('new'), 'my data/new.fits': fits() })
    rmSync(join(folder, 'my data/old.fits'))
    expect(await handOn(folder)).toMatchObject({
      packed: ['empty/./a.fits', 'my data/new.fits', 'my data/lc.png'],
      deleted: 'my data/old.fits\0'
    })
  })

  test.each(['data downloads/raw my?cache', './data/ ./downloads/raw/ my*'])(
    'the folders "%s" are left out, but not a committed file that was rewritten there',
    async leaveOut => {
      const folder = repositoryWith({ 'data/committed.png': png('old'), '.gitignore': 'out/\ndata/*.fits' })
      const kept = ['database.fits', 'downloads/list.txt', 'out/data/result.fits', 'data/committed.png']
      const left = ['data/a.fits', 'data/deep/b.fits', 'downloads/raw/c.fits', 'my cache/d.fits']
      write(folder, Object.fromEntries([...kept, ...left].map(path => [path, 'new'])))
      expect(await handOn(folder, leaveOut)).toMatchObject({ log: '', packed: kept })
    }
  )

  test('the job says when the archive is over 100 MB, and which folder makes it so', async () => {
    const folder = write(repositoryWith({}), { 'data/raw.fits': Buffer.alloc(101 * 1024 ** 2, 1), 'out/lc.png': png() })
    expect((await handOn(folder)).log).toMatch(/take 102M.*100 MB[^]*MMODA_GALLERY_LEAVE_OUT[^]*\t\.\/data\n/)
    expect(await handOn(folder, 'data')).toMatchObject({ log: '', packed: ['out/lc.png'] })
  })

  test("with the docs' rule, the default branch publishes instead of tags", async () => {
    const [, before, after] = /```diff\n-(.*)\n\+(.*)\n```/.exec(String(fromRoot('docs/gitlab.md')))
    const { runPipeline, jobsFor } = await setUp({ '.gitlab-ci.yml': JOBS.replaceAll(before, after) })
    expect((await runPipeline(BRANCH)).log).toContain('1 created')
    expect(await jobsFor({ ...BRANCH, CI_COMMIT_BRANCH: 'draft' })).toEqual([])
    expect(await jobsFor({ ...BRANCH, CI_PIPELINE_SOURCE: 'schedule' })).toEqual([])
  })

  test('a schedule renews the token, and a failure neither blanks nor prints it', async () => {
    const files = { '.gitlab-ci.yml': String(fromRoot('examples/gitlab-renew-token.yml')) }
    const { gitlab, start, runPipeline } = await setUp(files, { tls: true })
    const renewable = sandboxToken({
      roles: 'gallery contributor, refresh-tokens',
      exp: Math.floor(Date.now() / 1000) + 3600
    })
    const schedule = {
      ...BRANCH,
      CI_PIPELINE_SOURCE: 'schedule',
      VARIABLES_WRITER: MAINTAINER_TOKEN,
      ODA_TOKEN: renewable
    }
    gitlab.variables.ODA_TOKEN = renewable

    expect(await start({ ...schedule, ODA_TOKEN: TOKEN })).toMatchObject({
      code: 1,
      log: expect.stringContaining('lacks the role')
    })
    gitlab.faults.push({ at: /variables/, ...SIGN_IN_PAGE })
    expect(await start(schedule)).toMatchObject({ code: 1, log: expect.stringMatching(/> GitLab did not confirm/) })
    expect(gitlab.variables.ODA_TOKEN).toBe(renewable)

    await runPipeline(schedule)
    expect(readClaims(gitlab.variables.ODA_TOKEN).exp - Date.now() / 1000).toBeGreaterThan(13 * 86_400)
  })
})
