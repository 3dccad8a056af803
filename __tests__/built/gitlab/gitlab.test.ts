import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createHash } from 'node:crypto'
import { describe, expect, test } from 'vitest'
import {
  BOT,
  CERTIFICATE,
  MERGE_REQUEST,
  NOTES_TOKEN,
  PROJECT_URL,
  SIGN_IN_PAGE,
  startGitLab,
  TAG
} from '../../support/gitlab.js'
import { gitLabProject } from '../../support/gitlab-job.js'
import { runCli } from '../../support/processes.js'
import { commit, fromRoot, LIGHT_CURVE, png } from '../../support/project.js'

const FORK_URL = 'https://git.example/gitlab/visitor/Survey'
const FROM_FORK = {
  ...MERGE_REQUEST,
  CI_MERGE_REQUEST_SOURCE_PROJECT_ID: '12',
  CI_MERGE_REQUEST_SOURCE_PROJECT_URL: FORK_URL
}

describe("a tag's pipeline", () => {
  test('publishes under the id that a clone gives, with a link into the subgroup', async () => {
    const { run, gallery, folder, head } = await gitLabProject()
    const { code, product_id, status, warnings } = await run(TAG)
    expect([code, status, warnings]).toEqual([0, 'created', []])
    expect(gallery.product(product_id).fields.produced_by).toBe(`${PROJECT_URL}/-/blob/${head()}/notebooks/lc.ipynb`)
    const { stdout } = await runCli(folder, ['plan', '--offline', '--json'])
    expect(JSON.parse(stdout)).toMatchObject([{ product_id }])
  })
})

test('with --html, a publish shows the drawn pictures that the gallery has already', async () => {
  const files = { 'gallery.yml': { products: [{ from_fits: 'lc.fits' }] }, 'lc.fits': fromRoot('examples/out/lc.fits') }
  const { run, folder } = await gitLabProject({ files })
  await run(TAG)
  expect((await run(TAG, ['--html', 'page.html'])).code).toBe(0)
  expect(readFileSync(join(folder, 'page.html'), 'utf8')).toMatch(/data:image\/png;base64,iVBOR/)
})

test.each([
  ['a branch', { CI_PIPELINE_SOURCE: 'push' }, [], 'would-create'],
  ['a branch with --publish', { CI_PIPELINE_SOURCE: 'push' }, ['--publish'], 'created'],
  ['a tag of any name', { ...TAG, CI_COMMIT_TAG: 'paper' }, [], 'created'],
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
  const { run, gallery } = await gitLabProject()
  expect(await run(variables, flags)).toMatchObject({ code: 0, status })
  expect(gallery.writes().length > 0).toBe(status === 'created')
})

describe('a merge request', () => {
  test('gets one note, which links the preview page among the artifacts', async () => {
    const { run, gitlab, folder } = await gitLabProject()
    gitlab.faults.push({ at: /POST/ })
    expect((await run(MERGE_REQUEST)).warnings).toEqual([])
    expect(gitlab.notes).toMatchObject([
      { body: expect.stringContaining(`${PROJECT_URL}/-/jobs/42/artifacts/file/.mmoda-gallery/preview.html`) }
    ])
    expect(readFileSync(join(folder, '.mmoda-gallery/preview.html'), 'utf8')).toContain(png().toString('base64'))

    // Others have pasted the marker, and some of their notes are hidden, which makes the first page a short one.
    for (let id = 2; id <= 120; id++) {
      gitlab.notes.push({ ...gitlab.notes[0], id, author: { id: 5 }, isHidden: id > 90 })
    }
    commit(folder, { 'gallery.yml': LIGHT_CURVE['gallery.yml'].replace('Crab light curve', '"x\\n/merge !3"') })
    await run(MERGE_REQUEST)
    expect(gitlab.notes.filter(({ body }) => body.includes('/merge'))).toMatchObject([{ id: 1 }])
    // GitLab runs a line that starts with a slash, and links !3.
    expect(gitlab.notes[0].body).not.toMatch(/^\s*\/|!3/m)
  })

  test("keeps a newer pipeline's note when an older job runs, and updates it when the newest is retried", async () => {
    const { run, gitlab, folder } = await gitLabProject()
    const notesAfter = async (CI_PIPELINE_ID, title) => {
      commit(folder, { 'gallery.yml': LIGHT_CURVE['gallery.yml'].replace('Crab light curve', title) })
      expect(await run({ ...MERGE_REQUEST, CI_PIPELINE_ID })).toMatchObject({ code: 0, warnings: [] })
      return gitlab.notes.map(({ body }) => /Title \w+/.exec(body)[0])
    }
    expect(await notesAfter('1000', 'Title new')).toEqual(['Title new'])
    expect(await notesAfter('999', 'Title old')).toEqual(['Title new'])
    expect(await notesAfter('1000', 'Title again')).toEqual(['Title again'])
  })

  test.each(['preview', 'mmoda-gallery-preview'])('the job %s finds the note that release 1.0 wrote', async name => {
    const { run, gitlab, gallery } = await gitLabProject()
    const use = `["preview","gallery.yml",[],"${gallery.url}"]`
    const digest = createHash('sha256').update(use).digest('hex').slice(0, 12)
    gitlab.notes.push({ id: 1, author: BOT, body: `<!-- mmoda-gallery-action ${digest} -->\nold` })
    await run({ ...MERGE_REQUEST, CI_JOB_NAME: name })
    expect(gitlab.notes).toMatchObject([{ id: 1, body: expect.stringContaining('Crab light curve') }])
  })

  test.each([
    ['', 'GITLAB_TOKEN is not set, or is protected.*optional'],
    ['glpat-expired', '401 Unauthorized']
  ])('with the token "%s", warns and goes on', async (GITLAB_TOKEN, cause) => {
    const { run, folder } = await gitLabProject()
    const { code, warnings, log } = await run({ ...MERGE_REQUEST, GITLAB_TOKEN })
    expect([code, warnings]).toEqual([0, [expect.stringMatching(new RegExp(`merge request: .*${cause}.*scope "api"`))]])
    expect([existsSync(join(folder, '.mmoda-gallery/preview.html')), log]).toEqual([
      true,
      expect.not.stringMatching(/glpat/)
    ])
  })

  test("with merged results, in a fork, links the fork's head and has the target's ids", async () => {
    const { run, gitlab } = await gitLabProject()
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

describe.concurrent("GitLab's API", () => {
  const noteWarnings = ({ warnings }) => warnings.filter(warning => warning.includes('Could not comment'))

  test('is asked again no sooner than Retry-After says', async () => {
    const { run, gitlab } = await gitLabProject()
    gitlab.faults.push({ at: /GET .*notes/, status: 429, headers: { 'retry-after': '2' } })
    expect([(await run(MERGE_REQUEST)).warnings, gitlab.notes.length]).toEqual([[], 1])
    const [refused, repeated] = gitlab.requests.filter(({ path }) => path.endsWith('/notes'))
    expect(repeated.time - refused.time).toBeGreaterThan(1900)
  })

  test.each(['3600', new Date(Date.now() + 3_600_000).toUTCString()])('is not waited for an hour (%#)', async until => {
    const { run, gitlab } = await gitLabProject()
    gitlab.faults.push({ at: /notes/, status: 429, headers: { 'retry-after': until } })
    expect((await run(MERGE_REQUEST)).warnings).toEqual([expect.stringMatching(/429.*Run the job again later/)])
  })

  test.each([
    [/GET .*notes/, SIGN_IN_PAGE, 'An HTML page came instead'],
    [/POST .*notes/, SIGN_IN_PAGE, 'An HTML page came instead'],
    [/POST .*notes/, { status: 200, content: { sso: 'required' } }, 'An unexpected reply'],
    [/notes/, { status: 302, headers: { location: '/sso?state=secret' } }, '/sso, perhaps to sign in']
  ])('another server that answers %s has not saved a note', async (at, answer, cause) => {
    const { run, gitlab } = await gitLabProject()
    gitlab.faults.push({ at, ...answer })
    expect([(await run(MERGE_REQUEST)).warnings, gitlab.notes]).toEqual([[expect.stringContaining(cause)], []])
  })

  test('a redirect to https is named, and not followed', async () => {
    const { run, gitlab } = await gitLabProject()
    const secure = await startGitLab({ tls: true })
    gitlab.movedTo = new URL(secure.api).origin
    const { warnings } = await run({ ...MERGE_REQUEST, NODE_EXTRA_CA_CERTS: CERTIFICATE })
    const advice = expect.stringMatching(`redirects from http to https.*export CI_API_V4_URL=${secure.api} `)
    expect([warnings, secure.requests]).toEqual([[advice, advice], []])
    expect(warnings.join()).not.toContain('GITLAB_TOKEN')
  })

  test('a private certificate is named as the cause, with its cure', async () => {
    const { run, gitlab } = await gitLabProject({ tls: true })
    const [warning] = noteWarnings(await run(MERGE_REQUEST))
    expect(warning).toMatch(/certificate of localhost:\d+ is not trusted.*NODE_EXTRA_CA_CERTS.*CI_SERVER_TLS_CA_FILE/)
    expect(warning).not.toContain('again later')
    const { warnings } = await run({ ...MERGE_REQUEST, NODE_EXTRA_CA_CERTS: CERTIFICATE })
    expect([warnings, gitlab.notes.length]).toEqual([[], 1])
  })
})

test.each([
  [{ CI_PROJECT_URL: '' }, [], 'works in GitLab CI'],
  [{}, ['--publish', '--dry-run'], 'Choose one']
])('wrong usage exits with 2: %j %j', async (variables, flags, message) => {
  const { run } = await gitLabProject()
  expect(await run(variables, flags)).toMatchObject({ code: 2, log: expect.stringContaining(message) })
})
