import { join } from 'node:path'
import { expect, test } from 'vitest'
import * as events from '../../support/events.js'
import { oneProduct } from '../../support/gallery.js'
import { commit, folderWith, git, repositoryWith, tempFolder, write } from '../../support/project.js'
import { setUpRunner } from '../../support/runner.js'

const FILES = { 'gallery.yml': oneProduct('notebook: "nb/η lc #1.ipynb"'), 'nb/η lc #1.ipynb': '{}' }
const PATH = 'nb/%CE%B7%20lc%20%231.ipynb'
const HOME = 'https://github.com/Astro/Survey'
const head = folder => git(folder, 'rev-parse', 'HEAD')

async function preview(workspace, { inputs = {}, ...options } = {}) {
  const { run } = await setUpRunner(workspace)
  const result = await run({ ...options, inputs: { 'dry-run': 'true', ...inputs } })
  return { ...result, link: /produced_by +(\S+)/.exec(result.stdout)?.[1] }
}

/** Fetches one commit and nothing else, as actions/checkout does. */
function shallowCheckout(origin, ref) {
  const folder = tempFolder()
  git(folder, 'init')
  git(folder, 'remote', 'add', 'origin', HOME)
  git(folder, 'fetch', '--depth=1', `file://${origin}`, ref)
  git(folder, 'checkout', 'FETCH_HEAD')
  return folder
}

test('an annotated tag links its commit, not the tag object', async () => {
  const origin = repositoryWith(FILES)
  git(origin, 'tag', '--annotate', 'v1.0', '--message', 'release')
  const { link } = await preview(shallowCheckout(origin, 'v1.0'), {
    env: { GITHUB_SHA: git(origin, 'rev-parse', 'v1.0') }
  })
  expect(link).toBe(`${HOME}/blob/${head(origin)}/${PATH}`)
})

test.each(['pull_request', 'pull_request_target'])(
  'a shallow merge checkout under %s links the head, in its repository',
  async name => {
    const origin = repositoryWith({})
    git(origin, 'checkout', '-b', 'topic')
    const topic = commit(origin, FILES)
    git(origin, 'checkout', 'main')
    git(origin, 'merge', '--no-ff', 'topic', '--message', 'merge')
    const { link } = await preview(shallowCheckout(origin, 'main'), {
      event: events.pullRequest({ name, from: events.FORK, head: topic })
    })
    expect(link).toBe(`https://github.com/${events.FORK}/blob/${topic}/${PATH}`)
  }
)

test('a checkout of another ref links what was checked out', async () => {
  const folder = repositoryWith(FILES)
  const { link } = await preview(folder, {
    event: events.pullRequest({ from: events.FORK }),
    env: { GITHUB_SHA: 'b'.repeat(40) }
  })
  expect(link).toBe(`${HOME}/blob/${head(folder)}/${PATH}`)
})

test('a checkout in a subfolder links, and annotates, from its own top', async () => {
  const workspace = tempFolder()
  const files = { ...FILES, 'gallery.yml': `${FILES['gallery.yml']}  - {name: q, RA: 999}` }
  const folder = repositoryWith(files, {
    folder: join(workspace, 'code'),
    remote: 'https://github.com/other/notebooks'
  })
  const { link, errors } = await preview(workspace, { inputs: { manifest: 'code/gallery.yml' } })
  expect(link).toBe(`https://github.com/other/notebooks/blob/${head(folder)}/${PATH}`)
  expect(errors).toEqual([expect.stringMatching(/^::error file=gallery.yml,line=4::/)])
})

test.each([
  ['a tag', events.tag({ head_commit: { id: 'c'.repeat(40) } }), `${HOME}/blob/${'c'.repeat(40)}`],
  ['a release', events.release('published'), `${HOME}/blob/${'f'.repeat(40)}`],
  [
    'a pull request',
    events.pullRequest({ from: events.FORK }),
    `https://github.com/${events.FORK}/blob/${'a'.repeat(40)}`
  ]
])('without .git, %s takes its commit from the event', async (_, event, expected) => {
  expect((await preview(folderWith(FILES), { event })).link).toBe(`${expected}/${PATH}`)
})

test('an Enterprise host is linked', async () => {
  const folder = repositoryWith(FILES, { remote: 'https://git.example/Astro/Survey' })
  const { link } = await preview(folder, { env: { GITHUB_SERVER_URL: 'https://git.example' } })
  expect(link).toBe(`https://git.example/Astro/Survey/blob/${head(folder)}/${PATH}`)
})

test("without a notebook the manifest is linked, or the commit's tree if it is generated", async () => {
  const folder = write(repositoryWith({ 'gallery.yml': oneProduct('') }), { 'generated.yml': oneProduct('') })
  expect((await preview(folder)).link).toBe(`${HOME}/blob/${head(folder)}/gallery.yml`)
  expect((await preview(folder, { inputs: { manifest: 'generated.yml' } })).link).toBe(`${HOME}/tree/${head(folder)}`)
})

test('a notebook that is not in the commit is an error, unless produced_by is written', async () => {
  const folder = write(repositoryWith({}), FILES)
  expect((await preview(folder)).errors).toEqual([expect.stringContaining('its link would be dead')])
  write(folder, { 'gallery.yml': `${FILES['gallery.yml']}    produced_by: https://doi.example/1` })
  expect(await preview(folder)).toMatchObject({ code: 0, link: 'https://doi.example/1' })
})
