import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import * as events from '../__tests__/support/events.js'
import { startGallery, TOKEN } from '../__tests__/support/gallery.js'
import { serviceEnvironment, startGitHub } from '../__tests__/support/github.js'
import {
  fits,
  folderWith,
  fromRoot,
  git,
  LIGHT_CURVE,
  png,
  repositoryWith,
  ROOT,
  tempFolder
} from '../__tests__/support/project.js'
import { runTool } from './python.js'

async function setUp() {
  const [gallery, github, folder] = [await startGallery(), await startGitHub(), tempFolder()]
  for (const path of ['action.yml', 'dist']) cpSync(join(ROOT, path), join(folder, path), { recursive: true })
  repositoryWith({ ...LIGHT_CURVE, '.github/workflows/gallery.yml': fromRoot('interop/act-workflow.yml') }, { folder })

  const act = async (name, payload) => {
    const args = [
      [name, '--eventpath', join(folderWith({ event: payload }), 'event')],
      ['--platform', 'ubuntu-latest=-self-hosted', '--action-offline-mode', '--container-daemon-socket', '-'],
      ['--no-cache-server', '--cache-server-addr', '127.0.0.1', '--artifact-server-addr', '127.0.0.1'],
      ['--secret', `ODA_TOKEN=${TOKEN}`, '--secret', 'GITHUB_TOKEN=ghs_test', '--var', `SANDBOX=${gallery.url}`],
      Object.entries(serviceEnvironment(github, 1)).flatMap(([key, value]) => ['--env', `${key}=${value}`])
    ]
    const { code, stdout, stderr } = await runTool('act', args.flat(), {
      cwd: folder,
      env: { ACT_DISABLE_VERSION_CHECK: '1' }
    })
    expect(code, stdout + stderr).toBe(0)
    expect(stdout + stderr).not.toContain(TOKEN)
    const [, dryRun, products] = /\| outputs (\w+) (.*)/.exec(stdout)
    return { dryRun, products: JSON.parse(products) }
  }
  return { gallery, github, folder, act, commit: git(folder, 'rev-parse', 'HEAD') }
}

test('act: a pull request gets a comment and a page, and publishes nothing', async () => {
  const { act, gallery, github, commit } = await setUp()
  const result = await act('pull_request', { number: 7, ...events.pullRequest({ head: commit }).payload })
  expect([result, gallery.writes()]).toMatchObject([{ dryRun: 'true', products: [{ status: 'would-create' }] }, []])
  expect(github.comments).toMatchObject([
    { issue: 7, body: expect.stringContaining(`/blob/${commit}/notebooks/lc.ipynb`) }
  ])
  expect(github.read(github.named('preview')[0], 'preview.html')).toContain(png().toString('base64'))
})

test('act: a tag publishes, and the next one finds its receipt', async () => {
  const { act, gallery, folder, commit } = await setUp()
  git(folder, 'tag', '--annotate', 'v1.0', '--message', 'release')
  const first = await act('push', { ref: 'refs/tags/v1.0' })
  expect(first).toMatchObject({ dryRun: 'false', products: [{ status: 'created' }] })
  const id = first.products[0].product_id
  expect([gallery.bytesOf(id), gallery.product(id).fields.produced_by]).toEqual([
    [png(), fits()],
    `https://github.com/Astro/Survey/blob/${commit}/notebooks/lc.ipynb`
  ])

  expect((await act('push', { ref: 'refs/tags/v1.0' })).products).toMatchObject([{ product_id: id, status: 'updated' }])
  expect(gallery.store.files).toHaveLength(2)
})

test('zizmor finds nothing in the workflows but actions named by tag', async () => {
  const config = join(folderWith({ 'zizmor.yml': { rules: { 'unpinned-uses': { disable: true } } } }), 'zizmor.yml')
  const workflows = [
    '.github',
    ...['preview', 'release', 'survey', 'renew-token'].map(name => `examples/workflows/${name}.yml`)
  ]
  const { code, stdout, stderr } = await runTool(
    'zizmor',
    ['--offline', '--config', config, 'action.yml', ...workflows],
    { cwd: ROOT }
  )
  expect(code, stdout + stderr).toBe(0)
})
