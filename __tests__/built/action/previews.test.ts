import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import * as events from '../../support/events.js'
import { sandboxToken } from '../../../src/sandbox/tokens.js'
import { fromRoot, LIGHT_CURVE, png, sha256, write } from '../../support/project.js'
import { setUpRunner } from '../../support/runner.js'

const event = events.pullRequest()

test('one comment is updated in place, and links the page with the pictures', async () => {
  const { run, github, gallery, workspace } = await setUpRunner()
  const { code, summary, outputs, warnings } = await run({ event, inputs: { 'preview-page': 'html' } })
  expect([code, warnings, outputs['receipt-path'], gallery.writes()]).toEqual([0, [], '', []])
  for (const text of [summary, github.comments[0].body]) {
    expect(text).toContain('| create | **Crab light curve**')
    expect(text).toContain('(https://github.com/Astro/Survey/actions/runs/500/artifacts/1)')
  }
  const [{ name, zip: page, mimeType, expiresAt }] = github.artifacts
  expect([name, mimeType]).toEqual([expect.stringMatching(/^mmoda-gallery-preview-\w+\.html$/), 'text/html'])
  expect(String(page)).toMatch(/^<!doctype html>/)
  expect(String(page)).toContain(png().toString('base64'))
  expect((Date.parse(expiresAt) - Date.now()) / 86_400_000).toBeCloseTo(14, 0)

  write(workspace, { 'gallery.yml': LIGHT_CURVE['gallery.yml'].replace('T1', 'T0') })
  const faulty = await run({ event, runId: 501 })
  expect([faulty.code, faulty.errors[0]]).toEqual([
    1,
    expect.stringMatching(/^::error file=gallery.yml,line=8::.*Unknown key "T0"/)
  ])
  expect(github.comments).toMatchObject([{ body: expect.stringContaining('Unknown key "T0"') }])
})

test("the comment is found past the first page, and someone else's copy of the marker is left alone", async () => {
  const { run, github } = await setUpRunner()
  await run({ event })
  const [own] = github.comments.splice(0)
  const user = { login: 'visitor', type: 'User' }
  for (let id = 1; id <= 130; id++) github.comments.push({ ...own, id, user })
  github.comments.push({ ...own, id: 131, body: own.body.split('\n')[0] })
  await run({ event, runId: 501 })
  expect(github.comments.filter(({ body }) => body.includes('runs/501')).map(({ id }) => id)).toEqual([131])
})

test('two uses keep separate comments and artifacts, and a re-run does not clash', async () => {
  const { run, github } = await setUpRunner()
  const results = []
  for (const GITHUB_RUN_ATTEMPT of ['1', '2']) {
    for (const GITHUB_ACTION of ['__self', '__self_2']) {
      results.push(await run({ event, env: { GITHUB_ACTION, GITHUB_RUN_ATTEMPT } }))
    }
  }
  expect(results.flatMap(({ warnings }) => warnings)).toEqual([])
  expect([github.comments.length, new Set(github.artifacts.map(({ name }) => name)).size]).toEqual([2, 4])
})

test.each([
  ['id', runId => `res-${runId}`],
  ['number', runId => `res${runId - 400}`],
  ['commit', runId => `res-${String(runId).padEnd(7, 'a')}`]
])("artifacts named after the run's %s keep one comment for each leg of a matrix", async (_, nameIn) => {
  const { run, github } = await setUpRunner()
  for (const runId of [501, 502]) {
    const env = { GITHUB_RUN_NUMBER: String(runId - 400), GITHUB_SHA: String(runId).padEnd(40, 'a') }
    for (const artifacts of ['x', 'y'].map(leg => `${nameIn(runId)}-${leg}`)) {
      github.addArtifact(artifacts, { a: 'a' }, { runId })
      await run({ event, runId, env, inputs: { artifacts } })
    }
  }
  expect(github.comments.map(({ body }) => /runs\/(\d+)/.exec(body)[1])).toEqual(['502', '502'])
})

test('artifacts named after the attempt keep one comment', async () => {
  const { run, github } = await setUpRunner()
  for (const GITHUB_RUN_ATTEMPT of ['1', '2']) {
    const { name } = github.addArtifact(`res-500-${GITHUB_RUN_ATTEMPT}`, { a: 'a' })
    await run({ event, env: { GITHUB_RUN_ATTEMPT }, inputs: { artifacts: name } })
  }
  expect(github.comments).toHaveLength(1)
})

test.each([
  ['', ''],
  ['res-400', 'res-500']
])('a comment of release 1.0, made with artifacts: "%s", is updated', async (then, now) => {
  const { run, github, gallery } = await setUpRunner()
  const key = sha256(JSON.stringify(['Gallery', 'gallery', '__self', 'gallery.yml', '', gallery.url, then])).slice(
    0,
    12
  )
  const body = `<!-- mmoda-gallery-action ${key} -->\n[Run and summary](https://github.com/Astro/Survey/actions/runs/400)`
  github.comments.push({ id: 1, issue: 7, body, user: { type: 'Bot' } })
  github.addArtifact('res-500', { a: 'a' })
  await run({ event, inputs: { artifacts: now } })
  expect(github.comments).toMatchObject([{ body: expect.stringContaining('Crab light curve') }])
})

test('workflow_run comments on the pull request of its own branch and repository', async () => {
  const { run, github } = await setUpRunner()
  const event = events.workflowRun('pull_request')
  const listed = (number, ref, id) => ({ number, head: { ref, sha: 'a'.repeat(40) }, base: { repo: { id } } })
  Object.assign(event.payload.workflow_run, {
    repository: { id: 1 },
    pull_requests: [listed(3, 'topic', 2), listed(5, 'same-commit', 1), listed(7, 'topic', 1)]
  })
  await run({ event })
  expect(github.comments).toMatchObject([{ issue: 7 }])
})

test('products-path holds the products in every mode, and when the inputs cannot be read', async () => {
  const { run } = await setUpRunner()
  for (const [inputs, count] of [
    [{}, 1],
    [{ 'dry-run': 'true' }, 1],
    [{ retries: 'x' }, 0]
  ]) {
    const { outputs, products } = await run({ inputs })
    expect([readFileSync(outputs['products-path'], 'utf8'), products.length]).toEqual([outputs.products, count])
  }
})

test('on a fork it does without the token, names the permission that it lacks, and goes on', async () => {
  const { run, github } = await setUpRunner()
  github.denied.push('comments', 'uploads', 'actions')
  const { code, statuses, warnings, summary } = await run({
    event: events.pullRequest({ from: events.FORK }),
    inputs: { token: '' }
  })
  expect([code, statuses]).toEqual([0, ['would-create']])
  expect(warnings).toEqual(
    ['"actions: read"', 'upload the preview page', '"pull-requests: write"'].map(text => expect.stringContaining(text))
  )
  expect(summary).toMatch(/Not checked: instruments and product types[^]*pull-requests: write[^]*Crab light curve/)
})

test("workflow_run finds a fork's pull request to comment on", async () => {
  const { run, github } = await setUpRunner()
  github.pulls.push(events.pullRequestPayload(events.FORK))
  await run({ event: events.workflowRun('pull_request', events.FORK) })
  expect(github.comments).toMatchObject([{ issue: 7 }])
})

test('an expired token and an unreachable gallery are warnings', async () => {
  const { run, gallery, github } = await setUpRunner()
  await gallery.close()
  const { code, statuses } = await run({ event, inputs: { token: sandboxToken({ exp: 1 }), retries: '0' } })
  expect([code, statuses]).toEqual([0, ['unchecked']])
  expect(github.comments[0].body).toMatch(/whether the products exist[^]*token expired[^]*Could not reach/)
})

test('on GitHub Enterprise Server it comments, and warns that there is no page', async () => {
  const { run, github } = await setUpRunner()
  const { code, warnings } = await run({ event, env: { GITHUB_SERVER_URL: 'https://git.example' } })
  expect([code, warnings, github.comments.length]).toEqual([0, [expect.stringContaining('Enterprise Server')], 1])
})

test('comment: false writes none', async () => {
  const { run, github } = await setUpRunner()
  expect([(await run({ event, inputs: { comment: 'false' } })).code, github.comments]).toEqual([0, []])
})

test("5,000 products stay within GitHub's limits, and the summary lists more errors than can be annotated", async () => {
  const products = Array.from({ length: 5000 }, (_, n) => ({ name: `${'η'.repeat(50)}${n}`, RA: n < 30 ? 400 + n : 1 }))
  const { run, github, gallery } = await setUpRunner({ 'gallery.yml': { products } })
  await gallery.close()
  const { summary, stdout } = await run({ event, inputs: { retries: '0' } })
  expect(stdout).toMatch(/Read the file at products-path[^]*Gallery preview: .*\n$/)
  expect(Buffer.byteLength(summary)).toBeLessThan(1024 ** 2)
  for (const text of [summary, github.comments[0].body]) {
    expect([text.match(/out of range/g).length, text]).toEqual([30, expect.stringMatching(/more rows did not fit/)])
  }
})

test('the page shows the published picture beside the new one, and respects a shorter retention', async () => {
  const { run, github, workspace } = await setUpRunner()
  await run({ runId: 1 })
  write(workspace, { 'out/lc.png': png('new') })
  expect((await run({ event, env: { GITHUB_RETENTION_DAYS: '3' } })).warnings).toEqual([])
  const { expiresAt } = github.artifacts.at(-1)
  expect(github.read(github.artifacts.at(-1), 'preview.html').match(/(?<=base64,)[^"]+/g)).toEqual(
    [png(), png('new')].map(bytes => bytes.toString('base64'))
  )
  expect((Date.parse(expiresAt) - Date.now()) / 86_400_000).toBeCloseTo(3, 0)
})

test('preview-page: none uploads no page, and fetches no picture for one', async () => {
  const { run, github, gallery, workspace } = await setUpRunner()
  await run({ runId: 1 })
  write(workspace, { 'out/lc.png': png('new') })
  expect(await run({ event, inputs: { 'preview-page': 'none' } })).toMatchObject({ code: 0, warnings: [] })
  expect(github.named('preview')).toEqual([])
  expect(github.comments[0].body).not.toContain('Preview page')
  expect(gallery.requests.filter(({ path }) => path.includes('/files/'))).toEqual([])
})

test('another value of preview-page is an error that names the choices', async () => {
  const { run } = await setUpRunner()
  expect((await run({ event, inputs: { 'preview-page': 'true' } })).errors).toEqual([
    expect.stringContaining('preview-page must be zip, html or none, not "true"')
  ])
})

test('a pull request with nothing but drafts gets their page, and a tag publishes nothing', async () => {
  const manifest = `${LIGHT_CURVE['gallery.yml']}    draft: true\n`
  const { run, github, gallery } = await setUpRunner({ ...LIGHT_CURVE, 'gallery.yml': manifest })
  expect(await run({ event })).toMatchObject({ code: 0, warnings: [], products: [] })
  expect(github.comments[0].body).toMatch(/1 draft[^]*Preview page/)
  expect(github.read(github.named('preview')[0], 'preview.html')).toContain(png().toString('base64'))
  expect(await run({ runId: 501 })).toMatchObject({ code: 0, warnings: [], products: [] })
  expect(gallery.requests).toEqual([])
})

test.each(['false', 'true'])(
  'with skip-unchanged %s, the page links an unchanged product instead of holding its files',
  async skip => {
    const entry = name => ({ name, gallery_image_path: `${name}.png`, html_image: `<p>plot of ${name}</p>` })
    const products = [entry('same'), entry('changed'), { from_fits: 'lc.fits' }]
    const files = { 'same.png': png('same'), 'changed.png': png(), 'lc.fits': fromRoot('examples/out/lc.fits') }
    const { run, github, workspace } = await setUpRunner({ 'gallery.yml': { products }, ...files })
    const [same, , drawn] = (await run({ runId: 1 })).products
    write(workspace, { 'changed.png': png('new') })
    expect((await run({ event, inputs: { 'skip-unchanged': skip } })).code).toBe(0)
    const page = github.read(github.artifacts.at(-1), 'preview.html')
    expect(page.match(/(?<=base64,)[^"]+/g)).toEqual([png(), png('new')].map(bytes => bytes.toString('base64')))
    expect(page.match(/plot of \w+/g)).toEqual(['plot of changed'])
    for (const { url } of [same, drawn]) expect(page).toContain(`<a href="${url}">See it on the gallery</a>`)
  }
)

test.each([
  ['pull_request', id => ({ event, runId: id })],
  // Re-running the triggering run starts a run with a new id, so the triggering run's id decides.
  [
    'workflow_run',
    (id, count) => {
      const event = events.workflowRun('pull_request')
      event.payload.workflow_run.id = id
      return { event, runId: 900 + count }
    }
  ]
])("under %s, an older run leaves a newer run's comment, and a re-run of the newest updates it", async (_, start) => {
  const { run, github, workspace } = await setUpRunner()
  let count = 0
  const runWith = async (id, title) => {
    write(workspace, { 'gallery.yml': LIGHT_CURVE['gallery.yml'].replace('Crab light curve', title) })
    const { code, warnings, stdout } = await run(start(id, count++))
    expect({ code, warnings, comments: github.comments.length }).toEqual({ code: 0, warnings: [], comments: 1 })
    return { shown: /Title \w+/.exec(github.comments[0].body)[0], says: stdout.includes('A later run has commented') }
  }
  expect(await runWith(1000, 'Title new')).toEqual({ shown: 'Title new', says: false })
  expect(await runWith(999, 'Title old')).toEqual({ shown: 'Title new', says: true })
  expect(await runWith(1000, 'Title again')).toEqual({ shown: 'Title again', says: false })
})
