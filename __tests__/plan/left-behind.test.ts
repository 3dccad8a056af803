import { describe, expect, test } from 'vitest'
import { markUnconfirmed } from '../../src/receipt/records.js'
import { POST } from '../support/gallery.js'
import { CLEAN, FIRST_LISTING, listing, MARCH, p, skipping, warned } from '../support/series.js'

describe('a value that is left behind', () => {
  test('is reported for as long as it is there, with advice that works', async () => {
    const { run, store } = await skipping()
    const observation = { title: 'Rev 1', ...MARCH }
    await run(listing({ ...observation, obsid: [111, 222] }, [p({ time_bin: 10 })]))
    for (let round = 0; round < 3; round++) {
      const { receipt, ...result } = await run(listing(observation, [{ product_id: 'p' }]))
      expect(result.warnings.toSorted()).toEqual([
        expect.stringMatching(/gallery: obsid\. .*remove it from the observation's page on the gallery/),
        expect.stringMatching(/gallery: product_title\. .*Write the one/),
        expect.stringMatching(/gallery: time_bin\. .*under clear/)
      ])
      expect(receipt.products[0].fields.time_bin).toBe('10')
    }
    delete store.observations.at(-1).obsids
    const mended = listing(observation, [p({ clear: 'time_bin' })])
    expect([await run(mended), await run(mended)]).toMatchObject([CLEAN, { ...CLEAN, posts: [] }])
  })

  test('is not taken for the one that the receipt has, after a post that may have changed it', async () => {
    const { run, gallery } = await skipping()
    await run([p({ time_bin: 1, instrument: 'isgri' })])
    gallery.failFirst(1, POST, (_, serve) => serve().then(() => ({ status: 200, body: '' })))
    await run([p({ time_bin: 2, instrument: 'jemx' })])
    expect(await run([p()])).toMatchObject(warned('instrument, time_bin'))
    await run([p({ time_bin: 1, instrument: 'isgri' })])
    expect(gallery.product('p')).toMatchObject({ instrument: 'isgri', fields: { time_bin: 1 } })
  })

  test("is told from a curator's", async () => {
    const { run, gallery } = await skipping()
    await run([p()])
    gallery.product('p').fields.time_bin = 5
    expect(await run([p({ e1_kev: 1 })])).toMatchObject(CLEAN)
    const { warnings, notices } = await run([p({ e1_kev: 1 })], { previous: undefined })
    expect([warnings, notices.join()]).toEqual([[], expect.stringContaining('also holds time_bin')])
  })
})

test.each(['plan', 'publish'])(
  'an obsid that moves from a product to its observation is not left behind (%s)',
  async mode => {
    const { run } = await skipping()
    await run([p({ observation_id: 'Rev 1', ...MARCH, obsid: 1 })])
    const moved = listing({ title: 'Rev 1', ...MARCH, obsid: 1 }, [p({ observation_id: 'Rev 1' })])
    expect(await run(moved, { mode })).toMatchObject(warned(FIRST_LISTING))
  }
)

test.each([
  ['time_bin', keys => [p(keys)], { time_bin: 1 }],
  ['object_type', keys => JSON.stringify({ sources: { name: 'New', ...keys } }), { object_type: 'GRB' }]
])('%s, which only a lost run has set, is named in a notice', async (key, manifest, values) => {
  const { run } = await skipping()
  const { receipt } = await run(manifest({}))
  await run(manifest(values))
  const { notices } = await run(manifest({}), { previous: markUnconfirmed(receipt) })
  expect(notices.join()).toContain(`also holds ${key}, which the manifest does not give`)
})

test('a source is left behind if src_name becomes an empty list', async () => {
  const { run } = await skipping()
  await run([p({ src_name: 'Crab' })])
  expect(await run([p({ src_name: [] })])).toMatchObject(warned('still on the gallery: src_name'))
})
