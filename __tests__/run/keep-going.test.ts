import { describe, expect, test } from 'vitest'
import { sandboxToken } from '../../src/sandbox/tokens.js'
import { POST, startSeries, textOf } from '../support/gallery.js'
import { fits } from '../support/project.js'

const entry = (id, keys = {}) => ({ product_id: id, product_title: id, fits_file_path: `${id}.fits`, ...keys })
const PRODUCTS = [entry('a'), entry('b'), entry('c')]
const FILES = { 'a.fits': fits('a'), 'b.fits': fits('b'), 'c.fits': fits('c') }
const BROKEN = { ...FILES, 'b.fits': 'not FITS' }
const going = () => startSeries({}, { keepGoing: true, skipUnchanged: true })

test('the products without an error are published, the run fails, and the next sends only what is missing', async () => {
  const { run } = await going()
  const first = await run(PRODUCTS, { files: BROKEN })
  expect([first.statuses, first.report.failed]).toEqual([['created', 'failed', 'created'], true])
  const { posts, report } = await run(PRODUCTS, { files: FILES })
  expect([posts.map(({ form }) => form.product_id), report.failed]).toEqual([['b'], false])
})

test('a failed product keeps its record, and is not said to be left behind', async () => {
  const { run } = await going()
  const { receipt } = await run(PRODUCTS, { files: FILES })
  const failed = await run(PRODUCTS, { files: BROKEN })
  expect([failed.warnings, failed.receipt.products[1]]).toEqual([[], { ...receipt.products[1], status: 'failed' }])
  expect((await run(PRODUCTS, { files: FILES })).posts).toEqual([])
})

test('a source or an observation that only failed products use is not created, and the preview says so', async () => {
  const { run, store } = await going()
  const manifest = JSON.stringify({
    defaults: { insert_new_source: true },
    sources: [{ name: 'Listed' }, { name: 'Unused' }],
    observations: [{ title: 'Rev 1', T1: 59000, T2: 59001 }],
    products: [
      entry('a', { src_name: 'Shared' }),
      entry('b', { src_name: 'Shared, Own, Listed', observation_id: 'Rev 1' })
    ]
  })
  const preview = textOf((await run(manifest, { files: BROKEN, mode: 'plan' })).report)
  expect(preview).toMatch(
    /skipped source Own[^]*A publish would go on with the 1 other product, and fail until 1 error is fixed/
  )
  await run(manifest, { files: BROKEN })
  expect([
    store.sources
      .slice(3)
      .map(({ title }) => title)
      .sort(),
    store.observations.length
  ]).toEqual([['Shared', 'Unused'], 1])
})

test('a product that counts on a failed one to create its observation is told that it is not linked', async () => {
  const { run } = await going()
  await run([entry('a', { T1: 58000, T2: 58001 })], { files: FILES })
  const products = [entry('a', { observation_id: 'o' }), entry('b', { observation_id: 'o', T1: 59000, T2: 59001 })]
  expect((await run(products, { files: BROKEN })).warnings).toEqual([expect.stringContaining('the old link stays')])
  expect((await run(products, { files: FILES })).statuses).toEqual(['updated', 'created'])
})

test.each([
  ["the manifest's syntax", 'products: [{name: a}', {}],
  ['a key that the manifest does not have', JSON.stringify({ prodcts: [], products: PRODUCTS }), {}],
  ['two entries with one id', [...PRODUCTS, entry('a')], {}],
  ['a listed source', JSON.stringify({ sources: { name: 'A', RA: 1 }, products: PRODUCTS }), {}],
  ['the token', PRODUCTS, { token: sandboxToken({ exp: 1 }) }],
  ['an outage', PRODUCTS, { outage: 'maintenance' }]
])('an error in %s stops everything', async (_, manifest, { outage, ...options }) => {
  const { run, store } = await going()
  store.site.outage = outage
  const { posts, report } = await run(manifest, { files: BROKEN, ...options })
  expect([posts, report.failed, textOf(report)]).toEqual([[], true, expect.not.stringContaining('keep-going')])
})

describe('a deletion', () => {
  const REPLACED = [{ product_id: 'a', delete: true }, entry('b')]
  const HELD_BACK = { statuses: ['skipped', 'failed'], warnings: [expect.stringMatching(/Not deleted.*"only"/)] }
  async function published() {
    const series = await going()
    await series.run([entry('a')], { files: FILES })
    return series
  }

  test('is held back if a product has an error, in the preview too, and only carries it out', async () => {
    const { run, gallery } = await published()
    for (const mode of ['plan', 'publish']) {
      expect(await run(REPLACED, { files: BROKEN, mode })).toMatchObject(HELD_BACK)
    }
    expect(gallery.product('a')).toBeDefined()
    expect((await run(REPLACED, { files: BROKEN, settings: { only: ['a'] } })).statuses).toEqual(['deleted'])
  })

  test('is held back even if the listing omits the product, which may only be hidden', async () => {
    const { run, store } = await published()
    store.site.listsHidden = false
    store.products[0].isUnpublished = true
    expect(await run(REPLACED, { files: BROKEN })).toMatchObject({ ...HELD_BACK, posts: [] })
  })

  test.each([true, false])("is held back if a product's post fails (keep-going: %s)", async keepGoing => {
    const { run, gallery } = await published()
    gallery.failFirst(1, POST, () => ({ status: 413, body: 'Too large' }))
    expect(await run(REPLACED, { files: FILES, settings: { keepGoing } })).toMatchObject(HELD_BACK)
    expect(gallery.product('a')).toBeDefined()
  })

  test('comes after all the posts', async () => {
    const { run } = await published()
    const { posts } = await run([...REPLACED, entry('c')], { files: FILES, settings: { concurrency: 1 } })
    expect(posts.map(({ form }) => form.product_id)).toEqual(['b', 'c', 'a'])
  })

  test('is not counted among the products that keep-going would publish', async () => {
    const { run } = await published()
    const { report } = await run([...REPLACED, entry('c')], { files: BROKEN, settings: { keepGoing: false } })
    expect(textOf(report)).toContain('With keep-going, the 1 other product would be published.')
  })
})
