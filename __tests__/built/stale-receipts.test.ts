// A slip is published by a run whose receipt is lost, and is then reverted. The revert must not be called unchanged.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { receiptScope } from '../../src/receipt/receipt.js'
import * as events from '../support/events.js'
import { POST, startGallery } from '../support/gallery.js'
import { runAction, runCli } from '../support/processes.js'
import { repositoryWith, tempFolder, write } from '../support/project.js'
import { setUpRunner } from '../support/runner.js'

const saying = text => ({
  'gallery.yml': {
    products: ['p', 'q'].map(id => ({ product_id: id, product_title: id, additional_information: text }))
  }
})
const said = gallery => ['p', 'q'].map(id => gallery.product(id).fields.additional_information)

/** Ends the child once the gallery has stored its first post, which is never answered. */
const killer = (gallery, signal) => child =>
  gallery.failFirst(1, POST, async (_, serve) => {
    await serve()
    child.kill(signal)
    return 'silence'
  })

/** Holds each of two posts until the other has come, so that their runs overlap. */
function meet(gallery) {
  const waiting = []
  gallery.failFirst(2, POST, () => new Promise(resolve => waiting.push(resolve) === 2 && waiting.forEach(go => go())))
}

describe('on GitHub', () => {
  async function published() {
    const runner = await setUpRunner(saying('good'))
    const publish = (text, { inputs = {}, ...options } = {}) => {
      write(runner.workspace, saying(text))
      return runner.run({ ...options, inputs: { 'skip-unchanged': 'true', ...inputs } })
    }
    await publish('good', { runId: 1 })
    const expectMended = async (why, options = {}) => {
      const { code, warnings, stdout } = await publish('good', { runId: 9, ...options })
      expect([code, warnings, said(runner.gallery), stdout]).toEqual([
        0,
        [],
        ['good', 'good'],
        expect.stringContaining(why)
      ])
    }
    return { ...runner, publish, expectMended }
  }

  test('after a kill, and the run after that skips again', async () => {
    const { publish, gallery, expectMended } = await published()
    await publish('wrong', { runId: 2, onStart: killer(gallery, 'SIGKILL') })
    await expectMended('the values on the gallery may differ from the receipt')
    expect((await publish('good', { runId: 10 })).statuses).toEqual(['unchanged', 'unchanged'])
  })

  test('after a failed upload of the receipt', async () => {
    const { publish, gallery, github, expectMended } = await published()
    gallery.failFirst(1, POST, () => void github.denied.push('uploads'))
    expect((await publish('wrong', { runId: 2 })).warnings).toEqual([expect.stringContaining('upload the receipt')])
    github.denied = []
    await expectMended('the values on the gallery may differ from the receipt')
  })

  test.each(['auto', 'none'])('nothing is posted if no receipt can be stored first (%s)', async choice => {
    const { publish, gallery, github } = await published()
    github.denied.push('uploads')
    const { code, errors } = await publish('wrong', { runId: 2, inputs: { 'previous-receipt': choice } })
    expect([code, errors, said(gallery)]).toEqual([
      1,
      [expect.stringMatching(/Nothing is posted.*quota.*turn skip-unchanged off/)],
      ['good', 'good']
    ])
  })

  test('without skip-unchanged it is posted all the same, with advice that works', async () => {
    const { publish, gallery, github } = await published()
    const inputs = { 'skip-unchanged': 'false' }
    github.denied.push('uploads')
    const { code, warnings } = await publish('wrong', { runId: 2, inputs })
    expect([code, said(gallery)]).toEqual([0, ['wrong', 'wrong']])
    expect(warnings[0]).toMatch(/next run must not skip.*quota/)
    github.denied = []
    expect([(await publish('good', { runId: 3, inputs })).warnings, said(gallery)]).toEqual([[], ['good', 'good']])
  })

  test('the pending receipt is stored before the first post of a first publish too', async () => {
    const { run, gallery, github } = await setUpRunner(saying('good'))
    let finalized
    gallery.failFirst(1, POST, () => void (finalized = github.traffic.filter(line => line.includes('/Finalize'))))
    await run()
    expect(finalized).toEqual([expect.stringContaining('mmoda-gallery-pending-')])
  })

  test.each(['auto', 'none'])('two first publishes at once warn (%s), and distrust their receipts', async choice => {
    const { run, gallery } = await setUpRunner(saying('good'))
    meet(gallery)
    const both = await Promise.all(
      ['p', 'q'].map((only, n) => run({ runId: n + 1, inputs: { only, 'previous-receipt': choice } }))
    )
    for (const { warnings, outputs } of both) {
      expect(warnings.join()).toContain('Another publish ran at the same time')
      expect(JSON.parse(readFileSync(outputs['receipt-path'], 'utf8')).products).toMatchObject([{ unconfirmed: true }])
    }
  })

  test('a check for overlaps that fails is a warning', async () => {
    const { publish, gallery, github } = await published()
    gallery.failFirst(1, POST, () => void github.faults.push({ at: /GET .*actions\/artifacts$/, status: 422 }))
    expect((await publish('new', { runId: 2 })).warnings).toEqual([
      expect.stringMatching(/Could not check whether another publish ran at the same time.*422/)
    ])
  })

  test('an absolute manifest path finds the same receipts on every runner', async () => {
    const { gallery, github } = await setUpRunner()
    const [one, other] = [repositoryWith({}), repositoryWith({})]
    const publish = (workspace, text, runId) => {
      const inputs = { manifest: join(write(workspace, saying(text)), 'gallery.yml'), 'skip-unchanged': 'true' }
      return runAction(workspace, { gallery, github, runId, inputs })
    }
    await publish(one, 'good', 1)
    await publish(other, 'wrong', 2)
    expect([(await publish(one, 'good', 3)).warnings, said(gallery)]).toEqual([[], ['good', 'good']])

    // An earlier release named its receipts after the whole path. They are still read, but allow no skip.
    const scope = receiptScope(gallery.url, join(one, 'gallery.yml'))
    for (const artifact of github.artifacts.slice(-2)) artifact.name = artifact.name.replace(/\w+$/, scope)
    expect(await publish(one, 'good', 4)).toMatchObject({
      statuses: ['updated', 'updated'],
      warnings: [],
      stdout: expect.stringContaining('an earlier release kept a separate receipt')
    })
    expect((await publish(other, 'good', 5)).statuses).toEqual(['unchanged', 'unchanged'])
  })

  test('an expired receipt is no overlap', async () => {
    const { publish, github } = await published()
    for (const artifact of github.artifacts) artifact.expired = true
    expect(await publish('good', { runId: 2 })).toMatchObject({ statuses: ['updated', 'updated'], warnings: [] })
  })

  test('unless the user keeps the receipt, or the job can read none', async () => {
    const { publish, gallery, github, workspace } = await published()
    write(workspace, { 'own.json': github.read(github.named('receipt')[0], 'receipt.json') })
    github.denied.push('uploads')
    expect((await publish('own', { runId: 2, inputs: { 'previous-receipt': 'own.json' } })).code).toBe(0)
    github.denied.push('actions')
    expect([(await publish('blind', { runId: 3 })).code, said(gallery)]).toEqual([0, ['blind', 'blind']])
  })

  test.each([[[2, 3]], [[2, 2]]])('after the runs %j have published a part each, at once', async runIds => {
    const { run, workspace, gallery, expectMended } = await published()
    write(workspace, saying('wrong'))
    meet(gallery)
    const both = await Promise.all(['p', 'q'].map((only, n) => run({ runId: runIds[n], inputs: { only } })))
    expect(both.map(({ warnings }) => warnings.join())).toEqual(
      Array(2).fill(expect.stringContaining('at the same time'))
    )
    await expectMended('two publishes ran at the same time')
  })

  test.each([
    ['that attempt', { runId: 2, env: { GITHUB_RUN_ATTEMPT: '2' } }],
    ['a later run', {}]
  ])('after "Re-run all jobs", in %s', async (_, options) => {
    const { publish, github, expectMended } = await published()
    await publish('wrong', { runId: 2 })
    github.rerun(2)
    await expectMended('run 2 was run again', options)
  })

  test('a re-run of a preview, of another workflow or from before the receipt is no cause for doubt', async () => {
    const { publish, github } = await published()
    github.rerun(2, { event: 'pull_request' })
    github.rerun(3, { workflow_id: 7 })
    github.runs.push({ id: 4, event: 'push', workflow_id: 1, run_attempt: 2, run_started_at: '2020-01-01T00:00:00Z' })
    const preview = await publish('good', { runId: 2, event: events.pullRequest(), env: { GITHUB_RUN_ATTEMPT: '2' } })
    expect([preview.statuses, (await publish('good', { runId: 5 })).statuses].flat()).toEqual(
      Array(4).fill('unchanged')
    )
  })
})

describe.concurrent('with the command', () => {
  async function published() {
    const [gallery, folder, file] = [await startGallery(), repositoryWith(saying('good')), join(tempFolder(), 'r.json')]
    const start = (flags = [], options = {}) =>
      runCli(
        folder,
        ['publish', '--skip-unchanged', '--receipt', file, '--dispatcher-url', gallery.url, ...flags],
        options
      )
    const publish = (text, options = {}) => (write(folder, saying(text)), start([], options))
    await publish('good')
    return { gallery, folder, file, start, publish }
  }

  test.each(['SIGKILL', 'SIGHUP'])('after %s', async signal => {
    const { gallery, publish } = await published()
    const { code } = await publish('wrong', { onStart: killer(gallery, signal) })
    expect([code, (await publish('good')).code, said(gallery)]).toEqual([
      signal === 'SIGHUP' ? 1 : null,
      0,
      ['good', 'good']
    ])
  })

  test.for(Array.from({ length: Number(process.env.OVERLAPS ?? 3) }))('after two runs at once (%#)', async () => {
    const { gallery, folder, start, publish } = await published()
    write(folder, saying('wrong'))
    meet(gallery)
    const both = await Promise.all(['p', 'q'].map(only => start(['--only', only])))
    expect(both.map(({ stdout }) => stdout).join()).toContain('warning: Another publish ran at the same time')
    expect([(await publish('good')).code, said(gallery)]).toEqual([0, ['good', 'good']])
  })

  test('a command that was killed while it held the lock on the receipt does not block the next', async () => {
    const { gallery, file, publish } = await published()
    writeFileSync(join(dirname(file), '.r.json.lock-killed'), '')
    expect(await publish('new')).toMatchObject({ code: 0, stdout: expect.not.stringContaining('warning: Another') })
    expect({ said: said(gallery), files: readdirSync(dirname(file)) }).toEqual({
      said: ['new', 'new'],
      files: ['r.json']
    })
  })

  test('after a run that started and ended within another', async () => {
    const { gallery, folder, start, publish } = await published()
    write(folder, saying('wrong'))
    gallery.failFirst(1, POST, async () => void (await start(['--only', 'q'])))
    expect((await start(['--only', 'p'])).stdout).toContain('warning: Another publish ran at the same time')
    expect([(await publish('good')).code, said(gallery)]).toEqual([0, ['good', 'good']])
  })

  test('nothing is posted if the receipt cannot be rewritten', async () => {
    const { gallery, file, publish } = await published()
    const before = readFileSync(file, 'utf8')
    // A folder stands where the new text would be written first.
    const { code, stdout } = await publish('wrong', { onStart: ({ pid }) => mkdirSync(`${file}.${pid}.tmp`) })
    expect([code, said(gallery), readFileSync(file, 'utf8')]).toEqual([1, ['good', 'good'], before])
    expect(stdout).toContain('Nothing is posted')
  })
})
