import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import * as events from '../../support/events.js'
import { oneProduct } from '../../support/gallery.js'
import { fits, git, png, write } from '../../support/project.js'
import { setUpRunner } from '../../support/runner.js'

const SURVEY = {
  'gallery.yml': oneProduct('product_id: p\nfits_file_path: out/*.fits'),
  'out/a.fits': fits('checked out'),
  'out/z.fits': fits('z')
}
const inputs = { artifacts: 'part-*', 'artifacts-path': 'out' }

describe('artifacts', () => {
  test('lie over the workspace without changing it', async () => {
    const { run, github, gallery, workspace } = await setUpRunner(SURVEY)
    github.addArtifact('part-1', { 'a.fits': fits('a'), 'same.txt': 'same' })
    github.addArtifact('part-2', { 'b.fits': fits('b'), 'same.txt': 'same' })
    github.addArtifact('unrelated', { 'c.fits': fits('c') })
    expect((await run({ inputs })).statuses).toEqual(['created'])
    expect(gallery.bytesOf('p')).toEqual([fits('a'), fits('b'), fits('z')])
    expect([git(workspace, 'status', '--short'), readFileSync(join(workspace, 'out/a.fits'))]).toEqual([
      '',
      fits('checked out')
    ])
  })

  test('of this run need no permission, even when artifacts-run-id names it', async () => {
    const { run, github } = await setUpRunner(SURVEY)
    github.addArtifact('part-1', { 'a.fits': fits('a') })
    github.denied.push('actions')
    expect((await run({ runId: 500, inputs: { ...inputs, 'artifacts-run-id': '500' } })).statuses).toEqual(['created'])
  })

  test('can hold included manifests, whose errors point into them', async () => {
    const { run, github, gallery } = await setUpRunner({ 'gallery.yml': 'include: out/*/product.json' })
    const product = { product_id: 'found', gallery_image_path: 'plot.png' }
    github.addArtifact('part-1', { 'one/product.json': JSON.stringify(product), 'one/plot.png': png() })
    await run({ inputs })
    expect(gallery.bytesOf('found')).toEqual([png()])
    github.addArtifact('part-2', { 'two/product.json': '{\n"name": "two",\n"RA": 999}' })
    expect((await run({ inputs })).errors).toEqual([
      expect.stringMatching(/^::error file=out\/two\/product.json,line=3::/)
    ])
  })

  test("come from another run, but a fork's run only previews", async () => {
    const { run, github, gallery } = await setUpRunner(SURVEY)
    github.addArtifact('part-1', { 'a.fits': fits('fork') }, { runId: 98, fork: true })
    github.addArtifact('part-1', { 'a.fits': fits('earlier') }, { runId: 99 })
    expect((await run({ inputs: { ...inputs, 'artifacts-run-id': '98' } })).statuses).toEqual(['would-create'])
    expect((await run({ inputs: { ...inputs, 'artifacts-run-id': '99' } })).statuses).toEqual(['created'])
    expect(gallery.bytesOf('p')[0]).toEqual(fits('earlier'))
  })

  test('cannot put a file outside, or into .git', async () => {
    const { run, github } = await setUpRunner({
      'gallery.yml': oneProduct('fits_file_path: [../escaped.txt, .git/config]')
    })
    github.addArtifact('part-1', { '../../escaped.txt': 'x', '.git/config': 'x' })
    const { errors } = await run({ inputs: { artifacts: 'part-1' } })
    expect(errors).toEqual(['outside the workspace', 'inside .git'].map(text => expect.stringContaining(text)))
  })

  test.each([
    ['missing', github => github.addArtifact('other', {}), {}, 'none matches "part-*". The run has: other.'],
    [
      'damaged',
      github => github.addArtifact('part-1', { a: 'a' }, { digest: 'sha256:0' }),
      {},
      'digest does not match'
    ],
    [
      'at odds',
      github => ['1', '2'].map(n => github.addArtifact(`part-${n}`, { 'a.fits': n })),
      {},
      '"part-1" and "part-2" both hold a.fits'
    ],
    ['out of reach', github => github.denied.push('actions'), { 'artifacts-run-id': '99' }, '"actions: read"']
  ])('that are %s are an error before any write', async (_, arrange, more, message) => {
    const { run, github, gallery } = await setUpRunner(SURVEY)
    arrange(github)
    const { code, errors } = await run({ inputs: { ...inputs, ...more } })
    expect([code, errors, gallery.requests]).toEqual([1, [expect.stringContaining(message)], []])
  })
})

describe('previous-receipt', () => {
  const filesOfLastPost = gallery => Object.keys(gallery.writes().at(-1).files)

  test('auto finds the newest, so a publish spares files and a preview shows changes', async () => {
    const { run, github, gallery, workspace } = await setUpRunner()
    await run({ runId: 1 })
    write(workspace, { 'out/lc.png': png('second') })
    await run({ runId: 1, env: { GITHUB_RUN_ATTEMPT: '2' } })
    expect(filesOfLastPost(gallery)).toEqual(['img'])

    for (let n = 0; n < 150; n++) github.addArtifact(`later-${n}`, {}, { runId: 2 })
    write(workspace, { 'out/lc.fits': fits('third') })
    await run({ runId: 3, event: events.pullRequest() })
    expect(github.comments[0].body).toMatch(/\| update \|.*lc.fits: changed \|/)
    expect(github.comments[0].body).not.toContain('lc.png: changed')
  })

  test('is not buried by a run that read none and wrote nothing', async () => {
    const { run, github } = await setUpRunner()
    await run({ runId: 1 })
    await run({ runId: 2, inputs: { token: '', 'previous-receipt': 'none' } })
    expect(github.named('receipt').length).toBe(1)
    expect((await run({ runId: 3, inputs: { 'skip-unchanged': 'true' } })).statuses).toEqual(['unchanged'])
  })

  test('auto finds one that many artifacts have buried', async () => {
    const { run, github, gallery } = await setUpRunner()
    await run({ runId: 1 })
    for (let n = 0; n < 700; n++) github.addArtifact(`later-${n}`, {}, { runId: 2 })
    await run({ runId: 3 })
    expect(filesOfLastPost(gallery)).toEqual([])
  })

  test.each([{ fork: true }, { expired: true }, { digest: 'sha256:0' }])(
    'auto does not use one with %j',
    async change => {
      const { run, github, gallery } = await setUpRunner()
      await run({ runId: 1 })
      for (const artifact of github.artifacts) Object.assign(artifact, change)
      expect((await run({ runId: 2 })).statuses).toEqual(['updated'])
      expect(filesOfLastPost(gallery)).toEqual(['img', 'fits_file_0'])
    }
  )

  test('takes a path or none, and an unreadable one means a full upload', async () => {
    const { run, gallery, github } = await setUpRunner()
    const { outputs } = await run()
    for (const [choice, files] of [
      [outputs['receipt-path'], 0],
      ['none', 2],
      ['gallery.yml', 2],
      ['absent.json', 2]
    ]) {
      expect([(await run({ inputs: { 'previous-receipt': choice } })).code, filesOfLastPost(gallery).length]).toEqual([
        0,
        files
      ])
    }
    expect(new Set(github.named('receipt').map(({ name }) => name)).size).toBe(5)
  })
})
