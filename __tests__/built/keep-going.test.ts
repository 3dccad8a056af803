import { expect, test } from 'vitest'
import { startGallery } from '../support/gallery.js'
import { runCli } from '../support/processes.js'
import { fits, repositoryWith } from '../support/project.js'
import { setUpRunner } from '../support/runner.js'

const entry = (id, keys = {}) => ({ product_id: id, product_title: id, fits_file_path: `${id}.fits`, ...keys })
const PRODUCTS = [entry('a'), entry('b'), entry('c')]
const FILES = { 'a.fits': fits('a'), 'b.fits': fits('b'), 'c.fits': fits('c') }
const BROKEN = { ...FILES, 'b.fits': 'not FITS' }

test('the command and the action take it, and a run without it mentions it', async () => {
  const project = { 'gallery.yml': { products: PRODUCTS }, ...BROKEN }
  const [gallery, folder] = [await startGallery(), repositoryWith(project)]
  const publish = (...flags) => runCli(folder, ['publish', '--dispatcher-url', gallery.url, ...flags])
  expect([(await publish()).stdout, gallery.writes()]).toEqual([
    expect.stringContaining('With keep-going, the 2 other products would be published.'),
    []
  ])
  expect([(await publish('--keep-going')).code, gallery.store.products.length]).toEqual([1, 2])
  const { run } = await setUpRunner(project)
  expect(await run({ inputs: { 'keep-going': 'true' } })).toMatchObject({
    code: 1,
    statuses: ['created', 'failed', 'created']
  })
})
