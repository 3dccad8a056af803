import { execFileSync } from 'node:child_process'
import { chmodSync, existsSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import * as events from '../../support/events.js'
import { oneProduct } from '../../support/gallery.js'
import { commit, folderWith, git, repositoryWith, tempFolder, write } from '../../support/project.js'
import { setUpRunner } from '../../support/runner.js'

const FILES = { 'gallery.yml': oneProduct('product_id: p\nnotebook: a.ipynb\nhtml_image: <p>a</p>'), 'a.ipynb': '{}' }
const OTHER_COMMIT = { GITHUB_SHA: 'b'.repeat(40) }
const REAL_GIT = execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim()

function script(folder, name, text) {
  chmodSync(join(write(folder, { [name]: `#!/bin/sh\n${text}\n` }), name), 0o755)
  return folder
}

test("a git that ignores -c safe.directory reads another user's checkout", async () => {
  const { run, gallery, workspace } = await setUpRunner(FILES)
  const oldGit = `[ "$1" = -c ] && shift 2\nGIT_TEST_ASSUME_DIFFERENT_OWNER=1 exec ${REAL_GIT} "$@"`
  const PATH = script(tempFolder(), 'git', oldGit)
  expect(() => execFileSync(join(PATH, 'git'), ['status'], { cwd: workspace, env: {}, stdio: 'pipe' })).toThrow(
    /owner|unsafe/
  )
  expect((await run({ env: { PATH, ...OTHER_COMMIT } })).warnings).toEqual([])
  expect(gallery.product('p').fields.produced_by).toContain(git(workspace, 'rev-parse', 'HEAD'))
})

test("without git, a checkout at the event's commit is a warning, and any other an error", async () => {
  const { run } = await setUpRunner(FILES)
  const PATH = tempFolder()
  expect(await run({ env: { PATH, ...OTHER_COMMIT } })).toMatchObject({
    statuses: ['skipped'],
    errors: [expect.stringMatching(/\.git cannot be read: git is not installed.*commit to link is not known/)]
  })
  expect(await run({ env: { PATH } })).toMatchObject({
    statuses: ['created'],
    warnings: [expect.stringContaining('not checked that linked notebooks are committed')]
  })
})

test.each([
  ['config', workspace => write(workspace, { '.git/config': '[' }), 'bad config'],
  ['commit', workspace => write(workspace, { '.git/HEAD': 'c'.repeat(40) }), 'is missing from it'],
  ['objects', workspace => rmSync(join(workspace, '.git/objects'), { recursive: true }), 'not a git repository']
])('a .git with damaged %s is reported', async (_, damage, cause) => {
  const { run, gallery, workspace } = await setUpRunner(FILES)
  damage(workspace)
  const { errors } = await run({ env: OTHER_COMMIT })
  expect([errors, gallery.writes()]).toEqual([[expect.stringContaining(cause)], []])
})

test('a program named git in the workspace is never run', async () => {
  const { run, workspace } = await setUpRunner(FILES)
  const mark = join(tempFolder(), 'ran')
  script(workspace, 'git', `: > ${mark}`)
  expect([(await run({ env: { PATH: `.::${process.env.PATH}` } })).code, existsSync(mark)]).toEqual([0, false])
})

test('a partial clone fetches nothing', async () => {
  const origin = repositoryWith(FILES)
  git(origin, 'config', 'uploadpack.allowFilter', 'true')
  git(origin, 'config', 'uploadpack.allowAnySHA1InWant', 'true')
  const clone = join(folderWith({}), 'clone')
  git(origin, 'clone', '--filter=blob:none', `file://${origin}`, clone)
  const head = commit(origin)
  const packs = () => readdirSync(join(clone, '.git/objects/pack'))
  const before = packs()
  const { run } = await setUpRunner(clone)
  const { stdout } = await run({ event: events.pullRequest({ head }) })
  expect([stdout, packs()]).toEqual([expect.stringContaining(`/blob/${head}/a.ipynb`), before])
})
