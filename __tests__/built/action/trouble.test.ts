import { describe, expect, test } from 'vitest'
import * as events from '../../support/events.js'
import { oneProduct } from '../../support/gallery.js'
import { fits } from '../../support/project.js'
import { setUpRunner } from '../../support/runner.js'

const FROM_ARTIFACT = { 'gallery.yml': oneProduct('product_id: p\nfits_file_path: a.fits') }
const inputs = { artifacts: 'res', 'artifacts-run-id': '99' }

describe('one fault at each of the calls to GitHub', () => {
  test.each([{}, { 'artifacts-run-id': '99' }])('costs a publish neither artifacts nor receipts: %j', async more => {
    const { run, github } = await setUpRunner(FROM_ARTIFACT)
    for (const runId of [1, 2, 99]) github.addArtifact('res', { 'a.fits': fits() }, { runId })
    const inputs = { artifacts: 'res', 'skip-unchanged': 'true', ...more }
    await run({ runId: 1, inputs })
    github.faults.push(
      { at: /GET .*actions\/artifacts$/, status: 502 },
      { at: /GET .*\d\/zip$/, reset: 'before' },
      { at: /ListArtifacts|GET .*runs\/99/, reset: 'before' },
      { at: /CreateArtifact/, reset: 'after' }
    )
    expect(await run({ runId: 2, inputs })).toMatchObject({ statuses: ['unchanged'], warnings: [] })
    expect([github.faults, github.read(github.artifacts.at(-1), 'receipt.json')]).toEqual([
      [],
      expect.stringContaining('"unchanged"')
    ])
  })

  test.each([
    { at: /CreateArtifact/, status: 403, body: '{"msg": "Error from intermediary with HTTP status code 403"}' },
    { at: /PUT/, stalls: true }
  ])('costs a publish no upload: %j', async fault => {
    const { run, github } = await setUpRunner()
    github.faults.push(fault)
    const { warnings } = await run({ env: { ACTIONS_ARTIFACT_UPLOAD_TIMEOUT_MS: '1000' } })
    const finalized = github.traffic.filter(line => line.includes('/Finalize'))
    expect([warnings, github.faults, finalized.length]).toEqual([[], [], 2])
  })

  test('leaves one comment, even if the answer to its creation is lost', async () => {
    const { run, github } = await setUpRunner()
    github.faults.push({ at: /GET .*comments/, status: 502 }, { at: /POST .*comments/, reset: 'after' })
    const { warnings } = await run({ event: events.pullRequest() })
    expect([warnings, github.faults, github.comments.length]).toEqual([[], [], 1])
  })
})

test.concurrent('lasting trouble is not blamed on permissions', async () => {
  const { run, github } = await setUpRunner()
  github.faults.push(...Array(4).fill({ at: /comments/, status: 502 }), { at: /actions\/artifacts/, status: 422 })
  const { warnings } = await run({ event: events.pullRequest() })
  expect(warnings).toEqual([expect.stringContaining('422'), expect.stringMatching(/502.*GitHub is having trouble/)])
  expect(warnings.join()).not.toContain('permission')
})

test.concurrent('a re-run stops while the receipts cannot be read, unless it is told to do without', async () => {
  const { run, github } = await setUpRunner()
  const env = { GITHUB_RUN_ATTEMPT: '2' }
  github.faults.push(...Array(4).fill({ at: /GET .*actions\/artifacts$/, status: 502 }))
  expect(await run({ env })).toMatchObject({
    statuses: ['skipped'],
    errors: [expect.stringMatching(/might undo a later publish.*502/)]
  })
  expect((await run({ env, inputs: { 'previous-receipt': 'none' } })).statuses).toEqual(['created'])
})

test.concurrent.each([
  ['listed as expired', { expired: true }, []],
  ['gone when it is downloaded', {}, [{ at: /zip$/, status: 410 }]]
])('an artifact that is %s is explained', async (_, state, faults) => {
  const { run, github } = await setUpRunner(FROM_ARTIFACT)
  github.addArtifact('res', { 'a.fits': fits() }, { runId: 99, ...state })
  github.faults.push(...faults)
  expect((await run({ inputs })).errors).toEqual([expect.stringMatching(/"res" has expired.*Re-run all jobs/)])
})

test.concurrent('the step ends when its work is done, whatever is still open', async () => {
  const { run } = await setUpRunner()
  const command = [process.execPath, '--import', 'data:text/javascript,setInterval(() => {}, 1000)']
  expect(await run({ command })).toMatchObject({ code: 0, stdout: expect.stringContaining('1 created') })
  expect((await run({ command, inputs: { token: '' } })).code).toBe(1)
})
