import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { startGallery } from './support/gallery.js'
import { MERGE_REQUEST, NOTES_TOKEN, PROJECT_URL, projectVariables, startGitLab, TAG } from './support/gitlab.js'
import { runCli } from './support/processes.js'
import { commit, git, LIGHT_CURVE, png, repositoryWith, tempFolder } from './support/project.js'

const FORK_URL = 'https://git.example/gitlab/visitor/Survey'
const FROM_FORK = {
  ...MERGE_REQUEST,
  CI_MERGE_REQUEST_SOURCE_PROJECT_ID: '12',
  CI_MERGE_REQUEST_SOURCE_PROJECT_URL: FORK_URL
}

async function setUp() {
  const [gallery, gitlab] = [await startGallery(), await startGitLab()]
  const folder = repositoryWith(LIGHT_CURVE, { remote: `${PROJECT_URL}.git` })
  const head = () => git(folder, 'rev-parse', 'HEAD')
  let pipelines = 100
  /** Each job starts without the files of the last, unless it has the cache. */
  const run = async (variables, flags = [], { cache = false } = {}) => {
    if (!cache) rmSync(join(folder, '.mmoda-gallery'), { recursive: true, force: true })
    const job = { CI_PROJECT_DIR: folder, CI_COMMIT_SHA: head(), CI_PIPELINE_ID: String(++pipelines) }
    const env = { ...projectVariables(gitlab), ...job, ...variables }
    const { code, stdout, stderr } = await runCli(folder, ['ci', '--json', '--dispatcher-url', gallery.url, ...flags], {
      env
    })
    const [product] = JSON.parse(stdout || '[]')
    return { code, log: stderr, ...product, warnings: stderr.match(/^warning: .*/gm) ?? [] }
  }
  return { gallery, gitlab, folder, head, run }
}

describe("a tag's pipeline", () => {
  test('publishes under the id that a clone gives, with a link into the subgroup', async () => {
    const { run, gallery, folder, head } = await setUp()
    const { code, product_id, status, warnings } = await run(TAG)
    expect([code, status, warnings]).toEqual([0, 'created', []])
    expect(gallery.product(product_id).fields.produced_by).toBe(`${PROJECT_URL}/-/blob/${head()}/notebooks/lc.ipynb`)
    const { stdout } = await runCli(folder, ['plan', '--offline', '--json'])
    expect(JSON.parse(stdout)).toMatchObject([{ product_id }])
  })

  test('hands its receipt to later pipelines, through passing faults', async () => {
    const { run, gitlab, folder } = await setUp()
    gitlab.faults.push({ at: /PUT/, status: 502 })
    await run(TAG)
    commit(folder)
    gitlab.faults.push({ at: /GET/ })
    expect(await run(TAG, ['--skip-unchanged'])).toMatchObject({ status: 'unchanged', warnings: [] })
    commit(folder, { 'out/lc.png': png('new') })
    await run(MERGE_REQUEST)
    expect(gitlab.notes[0].body).toContain('lc.png: changed')
  })

  test('without a package registry, warns and takes the receipt from the cache', async () => {
    const { run, gitlab } = await setUp()
    gitlab.hasRegistry = false
    expect(await run(TAG)).toMatchObject({
      code: 0,
      warnings: Array(2).fill(expect.stringContaining('package registry'))
    })
    expect((await run(TAG, ['--skip-unchanged'], { cache: true })).status).toBe('unchanged')
  })

  test("prefers the cache's receipt when the last upload failed", async () => {
    const { run, gitlab, folder } = await setUp()
    await run(TAG)
    commit(folder, { 'out/lc.png': png('new') })
    gitlab.faults.push({ at: /PUT/, status: 400 })
    await run(TAG)
    commit(folder, { 'out/lc.png': png() })
    expect((await run(TAG, ['--skip-unchanged'], { cache: true })).status).toBe('updated')
  })

  test('with --receipt, keeps it in that file alone', async () => {
    const { run, gitlab } = await setUp()
    const flags = ['--skip-unchanged', '--receipt', join(tempFolder(), 'kept.json')]
    await run(TAG, flags)
    expect([(await run(TAG, flags)).status, gitlab.packages.size]).toEqual(['unchanged', 0])
  })

  test('is refused after a later one has published another commit', async () => {
    const { run, folder } = await setUp()
    commit(folder, { 'out/lc.png': png('new') })
    await run(TAG)
    git(folder, 'checkout', 'HEAD~')
    const retried = await run({ ...TAG, CI_PIPELINE_ID: '50' })
    expect(retried).toMatchObject({ code: 1, log: expect.stringMatching(/roll the gallery back.*new pipeline/) })
  })
})

test.each([
  ['a branch', { CI_PIPELINE_SOURCE: 'push' }, [], 'would-create'],
  ['a branch with --publish', { CI_PIPELINE_SOURCE: 'push' }, ['--publish'], 'created'],
  ['a tag with --dry-run', TAG, ['--dry-run'], 'would-create'],
  ['a merge request with --publish', MERGE_REQUEST, ['--publish'], 'created'],
  ["a fork's with --publish", FROM_FORK, ['--publish'], 'would-create'],
  [
    'one of unknown source',
    { ...MERGE_REQUEST, CI_MERGE_REQUEST_SOURCE_PROJECT_ID: '' },
    ['--publish'],
    'would-create'
  ],
  ['a merge train', { ...MERGE_REQUEST, CI_MERGE_REQUEST_EVENT_TYPE: 'merge_train' }, ['--publish'], 'would-create'],
  [
    "a fork's pull request on GitHub",
    {
      CI_EXTERNAL_PULL_REQUEST_IID: '1',
      CI_EXTERNAL_PULL_REQUEST_SOURCE_REPOSITORY: 'visitor/Survey',
      CI_EXTERNAL_PULL_REQUEST_TARGET_REPOSITORY: 'Astro/Survey'
    },
    ['--publish'],
    'would-create'
  ]
])('the mode for %s', async (_, variables, flags, status) => {
  const { run, gallery } = await setUp()
  expect(await run(variables, flags)).toMatchObject({ code: 0, status })
  expect(gallery.writes().length > 0).toBe(status === 'created')
})

describe('a merge request', () => {
  test('gets one note, which links the preview page among the artifacts', async () => {
    const { run, gitlab, folder } = await setUp()
    gitlab.faults.push({ at: /POST/ })
    expect((await run(MERGE_REQUEST)).warnings).toEqual([])
    expect(gitlab.notes).toMatchObject([
      { body: expect.stringContaining(`${PROJECT_URL}/-/jobs/42/artifacts/file/.mmoda-gallery/preview.html`) }
    ])
    expect(readFileSync(join(folder, '.mmoda-gallery/preview.html'), 'utf8')).toContain(png().toString('base64'))

    for (let id = 2; id <= 120; id++) gitlab.notes.push({ ...gitlab.notes[0], id, author: { id: 5 } })
    commit(folder, { 'gallery.yml': LIGHT_CURVE['gallery.yml'].replace('Crab light curve', '"x\\n/merge !3"') })
    await run(MERGE_REQUEST)
    expect(gitlab.notes.filter(({ body }) => body.includes('/merge'))).toMatchObject([{ id: 1 }])
    // GitLab runs a line that starts with a slash, and links !3.
    expect(gitlab.notes[0].body).not.toMatch(/^\s*\/|!3/m)
  })

  test.each([
    ['', 'GITLAB_TOKEN is not set'],
    ['glpat-expired', '401 Unauthorized']
  ])('with the token "%s", warns and goes on', async (GITLAB_TOKEN, cause) => {
    const { run, folder } = await setUp()
    const { code, warnings, log } = await run({ ...MERGE_REQUEST, GITLAB_TOKEN })
    expect([code, warnings]).toEqual([0, [expect.stringMatching(new RegExp(`merge request: .*${cause}.*scope "api"`))]])
    expect([existsSync(join(folder, '.mmoda-gallery/preview.html')), log]).toEqual([
      true,
      expect.not.stringMatching(/glpat/)
    ])
  })

  test("with merged results, in a fork, links the fork's head and has the target's ids", async () => {
    const { run, gitlab } = await setUp()
    const { product_id } = await run(MERGE_REQUEST)
    const inFork = await run({
      ...FROM_FORK,
      CI_PROJECT_ID: '12',
      CI_PROJECT_URL: FORK_URL,
      CI_MERGE_REQUEST_EVENT_TYPE: 'merged_result',
      CI_MERGE_REQUEST_SOURCE_BRANCH_SHA: 'a'.repeat(40)
    })
    expect(inFork).toMatchObject({ code: 0, product_id, log: expect.not.stringContaining(NOTES_TOKEN) })
    expect(gitlab.notes[0].body).toContain(`${FORK_URL}/-/blob/${'a'.repeat(40)}/notebooks/lc.ipynb`)
  })
})

test.each([
  [{ CI_PROJECT_URL: '' }, [], 'works in GitLab CI'],
  [{}, ['--publish', '--dry-run'], 'Choose one']
])('wrong usage exits with 2: %j %j', async (variables, flags, message) => {
  const { run } = await setUp()
  expect(await run(variables, flags)).toMatchObject({ code: 2, log: expect.stringContaining(message) })
})
