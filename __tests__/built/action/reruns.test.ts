import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import * as events from '../../support/events.js'
import { oneProduct } from '../../support/gallery.js'
import { commit, fits, git, png, tempFolder } from '../../support/project.js'
import { setUpRunner } from '../../support/runner.js'

const SURVEY = {
  'gallery.yml': oneProduct('product_id: p\nnotebook: a.ipynb\nfits_file_path: a.fits'),
  'a.ipynb': '{}'
}
const attempt = number => ({ GITHUB_RUN_ATTEMPT: String(number) })

test.each([{}, { 'artifacts-run-id': '99' }])('of artifacts with one name, the last made is taken: %j', async more => {
  const { run, github, gallery } = await setUpRunner(SURVEY)
  const runId = Number(more['artifacts-run-id'] ?? 500)
  github.addArtifact('res', { 'a.fits': fits('second attempt') }, { runId, job: 'second', created: 20 })
  github.addArtifact('res', { 'a.fits': fits('first attempt') }, { runId, job: 'first', created: 10 })
  await run({ inputs: { artifacts: 'res', ...more } })
  expect(gallery.bytesOf('p')).toEqual([fits('second attempt')])
})

describe('after a later run of another commit', () => {
  /** Run 1 fails, and run 2 publishes. Then the first commit is checked out again. */
  async function twoTags() {
    const runner = await setUpRunner()
    await runner.run({ runId: 1, inputs: { token: '' } })
    commit(runner.workspace, { 'out/lc.png': png('newer') })
    await runner.run({ runId: 2 })
    git(runner.workspace, 'checkout', 'HEAD~')
    return runner
  }

  test('every re-run is refused, and a new run rolls back', async () => {
    const { run, gallery } = await twoTags()
    const writes = gallery.writes().length
    for (const number of [2, 3]) {
      const { code, errors } = await run({ runId: 1, env: attempt(number) })
      expect([code, errors]).toEqual([1, [expect.stringMatching(/later run 2 .* roll the gallery back.* new run/)]])
    }
    expect(gallery.writes()).toHaveLength(writes)
    expect(await run({ runId: 3 })).toMatchObject({ statuses: ['updated'], warnings: [] })
  })

  test('a receipt that names no run counts as that of the run which stored it', async () => {
    const { run, github } = await twoTags()
    const { last_publish, ...receipt } = JSON.parse(github.read(github.artifacts[0], 'receipt.json'))
    github.addArtifact(
      github.artifacts[0].name,
      { 'receipt.json': JSON.stringify(receipt) },
      { runId: last_publish.run }
    )
    expect((await run({ runId: 1, env: attempt(2) })).errors).toEqual([expect.stringContaining('later run 2')])
  })

  test('a first attempt that was overtaken warns, and a preview says nothing', async () => {
    const { run } = await twoTags()
    expect(await run({ runId: 1, env: attempt(2), inputs: { 'dry-run': 'true' } })).toMatchObject({
      code: 0,
      warnings: []
    })
    expect(await run({ runId: 1 })).toMatchObject({ code: 0, warnings: [expect.stringContaining('later run 2')] })
  })

  test('that wrote nothing, a re-run publishes', async () => {
    const { run, workspace } = await setUpRunner()
    await run({ runId: 1 })
    commit(workspace)
    await run({ runId: 2, inputs: { token: '' } })
    git(workspace, 'checkout', 'HEAD~')
    expect((await run({ runId: 1, env: attempt(2) })).statuses).toEqual(['updated'])
  })
})

test('a re-run publishes after a later run of the same commit', async () => {
  const { run } = await setUpRunner()
  await run({ runId: 2 })
  expect(await run({ runId: 1, env: attempt(2) })).toMatchObject({ statuses: ['updated'], warnings: [] })
})

test('an old re-run of the same commit does not hide the later run from one in between', async () => {
  const { run, workspace } = await setUpRunner()
  await run({ runId: 3 })
  await run({ runId: 1, env: attempt(2) })
  commit(workspace)
  expect((await run({ runId: 2, env: attempt(2) })).errors).toEqual([expect.stringContaining('later run 3')])
})

test.each([2, 1])('the second receipt of a run, from attempt %i, is found behind 700 artifacts', async number => {
  const { run, github, gallery, workspace } = await setUpRunner()
  await run({ runId: 1 })
  commit(workspace, { 'out/lc.png': png('second') })
  await run({ runId: number, env: attempt(number) })
  for (let n = 0; n < 700; n++) github.addArtifact(`later-${n}`, {}, { runId: 3 })
  await run({ runId: 4 })
  expect(gallery.writes().at(-1).files).toEqual({})
})

describe("another run's files", () => {
  const inputs = { artifacts: 'res', 'artifacts-run-id': '99', 'dry-run': 'false' }
  const event = events.workflowRun('push')

  /** The artifact is from the first commit, and the tip is checked out. */
  async function afterTheBranchMoved({ shallow }) {
    const first = await setUpRunner(SURVEY)
    const maker = git(first.workspace, 'rev-parse', 'HEAD')
    commit(first.workspace, { 'later.txt': 'later' })
    const clone = join(tempFolder(), 'clone')
    git(first.workspace, 'clone', ...(shallow ? ['--depth=1'] : []), `file://${first.workspace}`, clone)
    const runner = await setUpRunner(clone)
    runner.github.addArtifact('res', { 'a.fits': fits() }, { runId: 99, commit: maker })
    return { ...runner, maker, link: `https://github.com/Astro/Survey/blob/${maker}/a.ipynb` }
  }

  test.each([true, false])('link the commit that made them (shallow: %s)', async shallow => {
    const { run, github, gallery, maker, link } = await afterTheBranchMoved({ shallow })
    if (shallow) github.trees[maker] = ['a.ipynb']
    const { outputs } = await run({ event, inputs })
    expect(gallery.product('p').fields.produced_by).toBe(link)
    expect(JSON.parse(readFileSync(outputs['receipt-path'], 'utf8')).commit).toBe(maker)
  })

  test('leave a product that has none of them with the commit that is checked out', async () => {
    const { run, gallery, workspace, link } = await afterTheBranchMoved({ shallow: false })
    const manifest = `${SURVEY['gallery.yml']}  - {product_id: q, notebook: new.ipynb, fits_file_path: q.fits}`
    const tip = commit(workspace, { 'gallery.yml': manifest, 'new.ipynb': '{}', 'q.fits': fits() })
    await run({ event, inputs })
    expect(['p', 'q'].map(id => gallery.product(id).fields.produced_by)).toEqual([link, expect.stringContaining(tip)])
  })

  test('that an earlier step has downloaded get a warning, unless their commit is checked out', async () => {
    const { run, workspace } = await setUpRunner()
    const inputs = { 'dry-run': 'false' }
    expect((await run({ event, inputs })).warnings).toEqual([expect.stringContaining(`"ref: ${'a'.repeat(40)}"`)])
    const atHead = events.workflowRun('push')
    atHead.payload.workflow_run.head_sha = git(workspace, 'rev-parse', 'HEAD')
    expect((await run({ event: atHead, inputs })).warnings).toEqual([])
  })

  test('are refused from a re-run of an old build, although that starts a new run', async () => {
    const { run, github, workspace } = await afterTheBranchMoved({ shallow: false })
    github.addArtifact('res', { 'a.fits': fits('new') }, { runId: 120, commit: git(workspace, 'rev-parse', 'HEAD') })
    const after = (id, run_attempt, runId) => {
      const event = events.workflowRun('push')
      Object.assign(event.payload.workflow_run, { id, run_attempt })
      return run({ event, runId, inputs: { ...inputs, 'artifacts-run-id': String(id) } })
    }
    expect((await after(120, 1, 121)).statuses).toEqual(['created'])
    expect((await after(99, 2, 130)).errors).toEqual([expect.stringContaining('roll the gallery back')])
  })

  test('cannot link a notebook that came after that commit', async () => {
    const { run, github, maker } = await afterTheBranchMoved({ shallow: true })
    github.trees[maker] = ['gallery.yml']
    expect((await run({ event, inputs })).errors).toEqual([
      expect.stringContaining(`not in commit ${maker.slice(0, 7)}`)
    ])
  })

  test('are not published if that commit cannot be read, and the ref to check out is named', async () => {
    const { run, gallery, maker, link } = await afterTheBranchMoved({ shallow: true })
    const { errors } = await run({ event, inputs })
    expect([errors, gallery.writes()]).toEqual([[expect.stringContaining(`"ref: ${maker}"`)], []])
    const preview = await run({ event, inputs: { ...inputs, 'dry-run': 'true' } })
    expect(preview).toMatchObject({ code: 0, stdout: expect.stringContaining(link) })
  })
})
