import { describe, expect, test } from 'vitest'
import { POST, startSeries, textOf } from '../support/gallery.js'
import { p, skipping } from '../support/series.js'

const BARNARD = { product_id: 'a', product_type: 'isgri_lc', src_name: "Barnard's Star", insert_new_source: true }

describe('an update without a title keeps it exactly', () => {
  test('when it was made from the sources', async () => {
    const { run, store } = await startSeries()
    for (let round = 0; round < 3; round++) expect((await run([BARNARD])).warnings).toEqual([])
    expect(store.products).toMatchObject([{ title: "Barnard's Star_isgri_lc" }])
  })

  test('when a curator wrote it, and a preview does not show it if the product is private', async () => {
    const { run, store } = await startSeries()
    const title = 'A &amp; B <i>"secret"</i>'
    await run([BARNARD])
    Object.assign(store.products[0], { title, isPrivate: true })
    const { report } = await run([BARNARD], { mode: 'plan' })
    expect(JSON.stringify(report) + textOf(report)).not.toContain('secret')
    await run([BARNARD])
    expect(store.products[0].title).toBe(title)
  })

  test('when a lost answer makes the first post be repeated', async () => {
    const { run, store, gallery } = await startSeries()
    gallery.failFirst(1, POST, (_, serve) => serve().then(() => ({ status: 504, body: '' })))
    expect([(await run([BARNARD])).statuses, store.products]).toMatchObject([
      ['created'],
      [{ title: "Barnard's Star_isgri_lc" }]
    ])
  })
})

test('a new product is named after its source as the manifest has it', async () => {
  const { run, store } = await startSeries()
  await run([{ name: 'p', src_name: 'M 1', product_type: 'isgri_lc' }])
  expect(store.products).toMatchObject([{ title: 'M 1_isgri_lc', sources: [{ title: 'Crab' }] }])
})

describe('where the gallery also lists the ids that contain one', () => {
  const crab = (n, keys = {}) => ({ product_id: `crab-${n}`, src_name: 'Crab', ...keys })

  test('crab-10 is no duplicate of crab-1', async () => {
    const { run } = await startSeries({ productFilter: 'contains' })
    await run([crab(10), crab(11), { product_id: 'old-crab-1' }])
    for (const mode of ['publish', 'plan', 'publish']) {
      expect((await run([crab(1, { product_title: 'Crab' })], { mode, previous: undefined })).warnings).toEqual([])
    }
  })

  test('a real duplicate is still reported', async () => {
    const { run, store } = await startSeries({ productFilter: 'contains' })
    await run([crab(1), crab(10)])
    store.products.push({ ...store.findProducts('crab-1')[0], nid: 99 })
    expect((await run([crab(1), crab(10)])).warnings).toEqual([
      expect.stringMatching(/2 products with the id crab-1 \(nodes 99, \d\)/)
    ])
  })

  test("crab-1 does not get crab-10's title", async () => {
    const { run, gallery } = await startSeries({ productFilter: 'contains' })
    await run([crab(10, { product_title: 'A & B' })])
    await run([crab(1)])
    expect(gallery.product('crab-1').title).toBe('Crab')
  })
})

test('a product that the dispatcher posts twice is reported by the next run', async () => {
  const { run } = await startSeries({ doublesNextNode: true })
  const products = [{ product_id: 'p', product_title: 't' }]
  await run(products)
  expect((await run(products)).warnings).toEqual([expect.stringContaining('lists 2 products with the id p')])
})

test('a made-up title that no longer fits the product is reported', async () => {
  const { run } = await skipping()
  const of = src_name => [{ product_id: 'p', src_name, product_type: 'isgri_lc' }]
  const isReported = async name => (await run(of(name))).notices.join().includes('The title stays "Crab_isgri_lc"')
  expect([await isReported('Crab'), await isReported('M 1'), await isReported('Orion')]).toEqual([false, false, true])
})

test("a new product's title is not escaped by a repeated post, although a longer id is listed in its place", async () => {
  const { run, gallery } = await startSeries({ productFilter: 'contains' })
  await run([p({ product_id: 'p1' })])
  gallery.failFirst(1, POST, (_, serve) => serve().then(() => ({ status: 504, body: '' })))
  await run([{ product_id: 'p', src_name: "Barnard's Star", insert_new_source: true }])
  expect(gallery.product('p').title).toBe("Barnard's Star")
})
