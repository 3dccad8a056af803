// Curators delete and rename things on the gallery. The receipt is believed unless a look-up contradicts it.
import { describe, expect, test } from 'vitest'
import { textOf } from '../support/gallery.js'
import { CLEAN, JULY, listing, MARCH, p, q, skipping, warned } from '../support/series.js'

const QUIET = { ...CLEAN, posts: [] }
const REV = { title: 'Rev 1', ...MARCH }
const NAMED = { observation_id: 'Rev 1' }

describe.each([true, false])('where the look-up shows observations without attachments: %s', listsBareObservations => {
  async function published(manifest, site = {}, options = {}) {
    const series = await skipping({ listsBareObservations, ...site })
    const again = (more = {}) => series.run(manifest, { ...options, ...more })
    expect(await again()).toMatchObject(CLEAN)
    return { ...series, again }
  }

  test.each([
    ['has only times', [p(MARCH), q(MARCH)]],
    ['has a title and times', [p({ ...NAMED, ...MARCH }), q({ ...NAMED, ...MARCH })]],
    ['names a listed observation', listing(REV, [p(NAMED), q(MARCH)])]
  ])('a product that %s is skipped until its observation is deleted, and then linked again', async (_, manifest) => {
    const { again, store, gallery } = await published(manifest)
    store.observations[1].body = 'From a curator'
    expect([await again({ mode: 'plan' }), await again()]).toMatchObject([QUIET, QUIET])
    expect(store.observations[1].body).toBe('From a curator')

    store.observations.pop()
    expect(textOf((await again({ mode: 'plan' })).report)).toContain('the gallery no longer shows its observation')
    expect(await again()).toMatchObject({ ...CLEAN, statuses: ['updated', 'updated'] })
    expect(store.observations).toMatchObject([{}, { start: '2022-03-01T00:00:00' }])
    for (const id of ['p', 'q']) expect(gallery.product(id).observation).toBe(store.observations[1])
    expect(await again()).toMatchObject(QUIET)
  })

  test('a listing without revolutions is no evidence, but missing attachments are', async () => {
    const bare = await published([p(MARCH)], { listsRevolutions: false })
    expect(await bare.again()).toMatchObject(QUIET)

    const manifest = listing({ ...REV, yaml_file_path: 'a.yaml' }, [p(NAMED)])
    const { again, store } = await published(manifest, { listsRevolutions: false }, { files: { 'a.yaml': 'a: 1' } })
    store.observations.pop()
    expect(await again()).toMatchObject(CLEAN)
    expect(store.observations[1].attachments).toHaveLength(1)
    expect(store.products[0].observation).toBe(store.observations[1])
  })

  test('a listed observation without times, and so without a revolution, is not saved again', async () => {
    const { again } = await published(listing({ title: 'Rev 1' }, [p(NAMED)]))
    expect(await again()).toMatchObject({ ...CLEAN, observations: [{ status: 'unchanged' }] })
  })

  test.each([
    ['a title', NAMED],
    ['times', MARCH]
  ])(
    'a reply shows the deletion of a listed observation that had no products yet, to products with %s',
    async (_, keys) => {
      const { run, store } = await published(listing({ ...REV, obsid: 7 }))
      store.observations.pop()
      const manifest = listing({ ...REV, obsid: 7 }, [p(keys), q(keys)])
      expect((await run(manifest)).warnings).not.toEqual([])
      expect(await run(manifest)).toMatchObject(CLEAN)
      expect(store.observations).toMatchObject([{}, { obsids: ['7'] }])
      expect(store.products.map(({ observation }) => observation)).toEqual(Array(2).fill(store.observations[1]))
    }
  )

  test("products that name somebody else's observation are quiet once a publish has linked it, until it is deleted", async () => {
    const { run, store } = await skipping({ listsBareObservations })
    const theirs = { observation_id: 'test observation' }
    await run([p(), q()])
    expect(await run([p(theirs), q()])).toMatchObject(CLEAN)
    const both = [p(theirs), q(theirs)]
    for (const options of [{ mode: 'plan' }, {}, { mode: 'plan' }]) {
      expect(await run(both, options)).toMatchObject(CLEAN)
    }
    expect(await run(both)).toMatchObject(QUIET)

    store.observations.length = 0
    for (const mode of ['plan', 'publish']) {
      const { notices, ...result } = await run(both, { mode })
      expect(result).toMatchObject(CLEAN)
      expect(notices.join()).toContain('a curator may have deleted it. To create it, add T1 and T2.')
    }
  })

  test('a product that names an observation without times, and so without a revolution, gets no warning', async () => {
    const { run, store } = await skipping({ listsBareObservations })
    store.create(store.observations, 'Rev 1', {})
    for (const options of [{}, { mode: 'plan' }, { settings: { skipUnchanged: false } }, {}]) {
      expect(await run([p(NAMED)], options)).toMatchObject(CLEAN)
    }
  })

  test('the advice for a missing observation with a + in its title creates it', async () => {
    const { run, gallery } = await skipping({ listsBareObservations })
    const { warnings } = await run([p({ observation_id: 'GX 1+4' })])
    const [, observation_id] = /add T1 and T2, and call it "(.*)"/.exec(warnings.join())
    expect(await run([p({ observation_id, ...MARCH })])).toMatchObject(CLEAN)
    expect(gallery.product('p').observation.title).toBe('GX 1p4')
  })

  test('a product that names a deleted observation, whose times the receipt has, is warned in every run', async () => {
    const { run, store } = await published([p({ ...NAMED, ...MARCH })])
    store.observations.pop()
    for (const mode of ['plan', 'publish', 'publish']) {
      expect((await run([p(NAMED)], { mode })).warnings).toEqual([expect.stringContaining('not found')])
    }
  })

  test('a product that a curator has unlinked is linked again, and its observation is left alone', async () => {
    const { again, gallery } = await published(listing(REV, [p(NAMED), q(NAMED)]))
    delete gallery.product('p').observation
    expect(await again()).toMatchObject({
      ...CLEAN,
      observations: [{ status: 'unchanged' }],
      statuses: ['updated', 'unchanged']
    })
  })
})

test('the warning to publish a moved product is not given for one that has left the manifest', async () => {
  const { run } = await skipping()
  await run(listing(REV, [p(MARCH), q(NAMED)]))
  const moved = () => run(listing({ ...REV, ...JULY }, [q(NAMED)]), { settings: { skipUnchanged: false } })
  expect([await moved(), await moved()]).toMatchObject([warned('No longer in the manifest'), CLEAN])
})

test('of two products that give one observation other times, the first is recorded, since it created it', async () => {
  const { run, store } = await skipping()
  const { receipt } = await run([p({ ...NAMED, ...MARCH }), q({ ...NAMED, ...JULY })])
  expect(store.observations[1].start).toBe('2022-03-01T00:00:00')
  expect(receipt.observations).toMatchObject([{ fields: { T1: '2022-03-01T00:00:00' } }])
})

describe('a source that the receipt has, and that is no longer found', () => {
  const VANISHED = 'A curator may have renamed or removed it'

  test.each([
    ['insert_new_source', [p({ src_name: 'New', insert_new_source: true })]],
    ['sources', JSON.stringify({ sources: { name: 'New' }, products: p({ src_name: 'New' }) })]
  ])('is created again by %s, with a warning in the preview and the publish', async (_, manifest) => {
    const { run, store } = await skipping()
    await run(manifest)
    store.sources.at(-1).title = 'Renamed'
    expect(await run(manifest, { mode: 'plan' })).toMatchObject(warned(VANISHED))
    const published = await run(manifest)
    expect(published).toMatchObject(warned(VANISHED))
    expect(textOf(published.report)).toContain('Gallery publish: 1 updated, 1 source.')
    expect(await run(manifest)).toMatchObject(QUIET)
  })

  test.each(['Crab', 'M 1'])(
    'and is named as %s gets that one warning, until the new title is written',
    async src_name => {
      const { run, store } = await skipping()
      await run([p({ src_name })])
      Object.assign(store.findSources('Crab')[0], { title: 'Renamed', aliases: [] })
      for (const mode of ['plan', 'publish', 'publish']) {
        expect(await run([p({ src_name })], { mode })).toMatchObject(warned(VANISHED))
      }
      expect(await run([p({ src_name: 'Renamed' })])).toMatchObject(CLEAN)
    }
  )

  test.each([
    [
      'it keeps its old title as an alias',
      ({ sources }) => Object.assign(sources.at(-1), { title: 'GRB 2', aliases: ['GRB 1'] }),
      'GRB 1'
    ],
    ['the manifest names another new source instead', ({ sources }) => sources.pop(), 'Other'],
    ['the gallery is down', ({ site }) => (site.outage = 'maintenance'), 'GRB 1']
  ])('is not reported if %s', async (_, change, src_name) => {
    const { run, store } = await skipping()
    await run([p({ src_name: 'GRB 1', insert_new_source: true })])
    change(store)
    const { warnings } = await run([p({ src_name, insert_new_source: true })], { mode: 'plan' })
    expect(warnings.join()).not.toContain(VANISHED)
  })
})
