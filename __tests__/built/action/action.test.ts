import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { VERSION } from '../../../src/common/version.js'
import * as events from '../../support/events.js'
import { oneProduct, POST, TOKEN } from '../../support/gallery.js'
import { fits, git, LIGHT_CURVE, png, sha256 } from '../../support/project.js'
import { setUpRunner } from '../../support/runner.js'

const ID = sha256('astro/survey\ncrab-lc').slice(0, 16)
const THREE = { 'gallery.yml': 'products: [{name: a}, {name: b, fields: {unknown: 1}}, {name: c}]' }

test.concurrent('a tag publishes, with outputs, a summary and a receipt', async () => {
  const { run, gallery, github, workspace } = await setUpRunner()
  const { code, outputs, products, summary, warnings } = await run({
    inputs: { 'gallery-url': 'http://127.0.0.1:9/' }
  })

  const url = 'http://127.0.0.1:9/data-products/crab-light-curve-6'
  expect([code, warnings, products]).toEqual([0, [], [{ name: 'crab-lc', product_id: ID, status: 'created', url }]])
  expect(outputs).toMatchObject({ 'product-id': ID, 'product-url': url, 'dry-run': 'false' })
  expect(summary).toContain(`| created | **[Crab light curve](${url})**`)
  expect(gallery.bytesOf(ID)).toEqual([png(), fits()])

  const receipt = readFileSync(outputs['receipt-path'], 'utf8')
  expect(JSON.parse(receipt)).toMatchObject({ version: 1, commit: git(workspace, 'rev-parse', 'HEAD') })
  expect(github.read(github.named('receipt')[0], 'receipt.json')).toBe(receipt)
  expect(git(workspace, 'status', '--short')).toBe('')
})

test.concurrent('a run that fails part-way still writes outputs, the summary and the receipt', async () => {
  const { run, github } = await setUpRunner(THREE)
  const { code, statuses, summary, errors } = await run()
  expect([code, statuses]).toEqual([1, ['created', 'failed', 'created']])
  expect(errors).toEqual([expect.stringMatching(/^::error file=gallery.yml,line=1::.*field_unknown is unknown/)])
  expect(summary).toContain('1 failed, 2 created')
  expect(
    JSON.parse(github.read(github.named('receipt')[0], 'receipt.json')).products.map(({ status }) => status)
  ).toEqual(statuses)
})

test.concurrent('a cancelled run gives up a post that hangs, and still reports', async () => {
  const { run, gallery, github } = await setUpRunner(THREE)
  const onStart = child => gallery.failFirst(1, POST, () => child.kill('SIGINT') && 'silence')
  const { code, statuses, summary } = await run({ inputs: { concurrency: '1' }, onStart })
  expect([code, statuses, github.named('receipt').length]).toEqual([1, ['failed', 'skipped', 'skipped'], 1])
  expect(summary).toMatch(/interrupted by SIGINT[^]*may have stored it/)
})

test.concurrent.each([
  [{ 'dry-run': 'flase' }, 'dry-run must be auto, true or false'],
  [{ retries: 'many' }, 'retries must be a whole number'],
  [{ manifest: 'absent.yml' }, 'no file matches "absent.yml"'],
  [{ manifest: '../event' }, 'outside the workspace'],
  [{ artifacts: 'a', 'artifacts-path': '..' }, 'inside the workspace'],
  [{ token: '' }, 'There is no token']
])('the inputs %j fail the step before any write', async (inputs, message) => {
  const { run, gallery } = await setUpRunner()
  const { code, errors, summary, outputs } = await run({ inputs })
  expect([code, errors, gallery.writes()]).toEqual([1, [expect.stringContaining(message)], []])
  expect([summary, outputs.products]).toEqual([expect.stringContaining('❌'), expect.stringMatching(/^\[/)])
})

describe('the mode', () => {
  const { FORK } = events
  const FORCED = { 'dry-run': 'false' }

  test.for([
    ['a tag', events.tag(), {}, 'publish, because dry-run is auto and this run is for the tag v1.0'],
    [
      'a published release',
      events.release('published'),
      {},
      'publish, because dry-run is auto and the release v1.0 was published'
    ],
    ['a release that left prerelease', events.release('released'), {}, 'publish'],
    ['a prerelease', events.release('prereleased'), {}, 'publish'],
    ['a draft that is marked as a prerelease', events.release('prereleased', true), {}, 'preview'],
    ['a manual run on a tag', { ...events.tag(), name: 'workflow_dispatch' }, {}, 'publish'],
    ['a branch with dry-run false', events.push('refs/heads/main'), FORCED, 'publish, because dry-run is false'],
    ['an own workflow_run with dry-run false', events.workflowRun('push'), FORCED, 'publish'],
    ['a tag with dry-run true', events.tag(), { 'dry-run': 'True' }, 'preview'],
    ['a branch', events.push('refs/heads/v1.0'), {}, 'preview.*To publish, push a tag'],
    ['a deleted tag', events.tag({ deleted: true }), {}, 'preview'],
    ['an edited release', events.release('edited'), {}, 'preview'],
    ['a draft release', events.release('created', true), {}, 'preview'],
    ['a deployment of a tag', { ...events.tag(), name: 'deployment_status' }, {}, 'preview'],
    [
      'a merge queue',
      { ...events.push('refs/heads/gh-readonly-queue/main/pr-7'), name: 'merge_group' },
      FORCED,
      'preview.*fork'
    ],
    [
      "a push to a merge queue's branch",
      events.push('refs/heads/gh-readonly-queue/main/pr-7'),
      FORCED,
      'preview.*fork'
    ],
    ['a workflow_run of a merge queue', events.workflowRun('merge_group'), FORCED, 'preview.*fork'],
    ['a pull request', events.pullRequest(), {}, 'preview'],
    ["a fork's pull request", events.pullRequest({ from: FORK }), FORCED, 'preview.*fork'],
    [
      "a fork's pull_request_target",
      events.pullRequest({ name: 'pull_request_target', from: FORK }),
      FORCED,
      'preview.*fork'
    ],
    [
      "a review of a fork's pull request",
      events.pullRequest({ name: 'pull_request_review', from: FORK }),
      FORCED,
      'preview.*fork'
    ],
    ["a deleted fork's pull request", events.pullRequest({ from: null }), FORCED, 'preview.*fork'],
    ["a fork's workflow_run", events.workflowRun('pull_request', FORK), FORCED, 'preview.*fork'],
    ['a comment on a pull request that cannot be looked up', events.issueComment(), FORCED, 'preview.*fork']
  ])('for %s', async ([, event, inputs, expected]) => {
    const { run, gallery } = await setUpRunner()
    const { code, stdout, outputs } = await run({ event, inputs })
    const publishes = expected.startsWith('publish')
    expect(stdout.split('\n')[1]).toMatch(new RegExp(`^Mode: ${expected}`))
    expect([code, outputs['dry-run'], gallery.writes().length]).toEqual([0, String(!publishes), Number(publishes)])
  })

  test.each([
    [events.REPOSITORY, 'created'],
    [FORK, 'would-create']
  ])('for a comment on a pull request from %s', async (from, status) => {
    const { run, github } = await setUpRunner()
    github.pulls.push(events.pullRequestPayload(from))
    expect((await run({ event: events.issueComment(), inputs: FORCED })).statuses).toEqual([status])
  })
})

describe.concurrent('safety', () => {
  test('the token comes from the environment too, is trimmed and masked, and goes nowhere else', async () => {
    const { run, gallery, github } = await setUpRunner({ 'gallery.yml': oneProduct('') })
    gallery.failFirst(1, POST, () => ({ status: 400, body: `bad token ${TOKEN}` }))
    const options = {
      event: events.pullRequest(),
      inputs: { token: '', 'dry-run': 'false' },
      env: { ODA_TOKEN: `${TOKEN}\n` }
    }
    const { stdout, stderr, summary, outputs } = await run(options)

    const [mask, ...log] = stdout.split('\n')
    expect([mask, gallery.writes()[0].form.token, github.comments.length]).toEqual([`::add-mask::${TOKEN}`, TOKEN, 1])
    const everything = [
      log,
      stderr,
      summary,
      Object.values(outputs),
      readFileSync(outputs['receipt-path']),
      github.traffic
    ]
      .flat()
      .join()
    expect(everything).toContain('bad token ***')
    expect(everything).not.toContain(TOKEN.split('.')[2])
  })

  test('text from manifests, file names and servers never becomes a log command', async () => {
    const entry = {
      name: '::warning::pwned',
      additional_information: 'a\n::error::pwned\r::error::pwned',
      fits_file_path: 'out/*'
    }
    const { run, gallery } = await setUpRunner({
      'gallery.yml': { products: [entry] },
      'out/##[error]pwned\n::error::pwned': 'x'
    })
    gallery.failFirst(2, POST, () => ({ status: 503, body: '##[error]pwned' }))
    for (const { stdout } of [await run({ event: events.pullRequest() }), await run({ inputs: { retries: '1' } })]) {
      expect(stdout).toContain('pwned')
      expect(stdout).not.toMatch(/##\[|^\s*::\w+::pwned|\r/m)
    }
  })

  test('an unreachable dispatcher fails the run: there is no falling back', async () => {
    const { run, gallery } = await setUpRunner(LIGHT_CURVE)
    await gallery.close()
    expect(await run({ inputs: { retries: '0' } })).toMatchObject({ code: 1, statuses: ['skipped'] })
  })
})

test.concurrent('a receipt records the version, and reading it logs no deprecation warning', async () => {
  const { run } = await setUpRunner()
  await run()
  const { stdout, stderr, statuses, outputs } = await run({ runId: 2, inputs: { 'skip-unchanged': 'true' } })
  expect([statuses, stdout + stderr]).toEqual([['unchanged'], expect.not.stringContaining('Deprecation')])
  expect(JSON.parse(readFileSync(outputs['receipt-path'], 'utf8')).written_by).toBe(VERSION)
})
