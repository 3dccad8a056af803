import { describe, expect, test } from 'vitest'
import { affects } from '../../src/receipt/difference.js'
import { startSeries, textOf } from '../support/gallery.js'
import { CLEAN, FIRST_LISTING, JULY, listing, MARCH, p, q, skipping, warned } from '../support/series.js'

const MAY = { T1: '2020-05-01', T2: '2020-05-02' }
const JUNE = { T1: '2020-06-01', T2: '2020-06-02' }
const two = keys => ['a', 'b'].map(product_id => ({ product_id, ...keys }))
const warnsOf = text => ({ errors: [], warnings: expect.arrayContaining([expect.stringContaining(text)]) })

describe('a + in the title', () => {
  const title = 'GX 1+4_2020-05-01T00:00:00_2020-05-02T00:00:00'

  test.each([{}, MAY])('links the observation that exists (%j)', async times => {
    const { run, store } = await startSeries()
    const observation = store.create(store.observations, title, {})
    for (let round = 0; round < 2; round++) {
      expect(await run(two({ observation_id: title, ...times }))).toMatchObject(CLEAN)
    }
    expect([store.products.map(product => product.observation), store.observations.length]).toEqual([
      [observation, observation],
      2
    ])
  })

  test.each([
    ['by a product', two({ observation_id: 'GRS 1915+105 2020', ...MAY })],
    ['under observations', listing({ title: 'GRS 1915+105 2020', ...MAY }, [])]
  ])('cannot be created %s, and the error suggests a title', async (_, manifest) => {
    const { errors, posts } = await (await startSeries()).run(manifest)
    expect([errors[0], posts]).toEqual([expect.stringContaining('Call it "GRS 1915p105 2020"'), []])
  })
})

describe("when the gallery's time zone is not the dispatcher's", () => {
  test('products with the times of a listed observation are linked to it, and the shift is reported', async () => {
    const { run, store } = await startSeries({ zoneHours: 1 }, { skipUnchanged: true })
    for (let round = 0; round < 2; round++) {
      expect((await run(listing({ title: 'Rev. 1', ...MAY }, two(MAY)))).warnings).toEqual([
        expect.stringContaining('shifted, as 2020-05-01T01:00:00 to 2020-05-02T01:00:00')
      ])
    }
    expect([store.products.map(({ observation }) => observation.title), store.observations.length]).toEqual([
      ['Rev. 1', 'Rev. 1'],
      2
    ])
  })

  test('a period that moves to another node is reported, from run to run and within one', async () => {
    const { run } = await startSeries({ zoneHours: 1 })
    await run([{ name: 'p', ...MAY }])
    expect(await run([{ name: 'p', ...MAY }])).toMatchObject(warnsOf('moved from node 5 to node 7'))
    expect(await run(two(JUNE))).toMatchObject(warnsOf('time zone'))
  })
})

describe.each([true, false])('a title alone, where the look-up lists bare observations: %j', listsBareObservations => {
  test.each([true, false])(
    'that is unknown leaves the old link, which every run reports (receipt: %j)',
    async hasReceipt => {
      const { run } = await startSeries({ listsBareObservations }, { skipUnchanged: true })
      await run([{ name: 'p', ...MAY }])
      for (let round = 0; round < 2; round++) {
        const { warnings } = await run(
          [{ name: 'p', observation_id: 'Rev. 9999' }],
          hasReceipt ? {} : { previous: undefined }
        )
        expect(warnings).toEqual([expect.stringContaining('"Rev. 9999": it was not found, so the old link stays')])
      }
    }
  )

  test('that is known gets no warning', async () => {
    const { run, store } = await startSeries({ listsBareObservations })
    await run([{ name: 'p', ...MAY }])
    for (let round = 0; round < 2; round++) {
      expect(await run([{ name: 'p', observation_id: 'test observation' }])).toMatchObject(CLEAN)
    }
    expect(store.products[0].observation.title).toBe('test observation')
  })
})

test('a preview warns of an unknown title', async () => {
  const { run } = await startSeries()
  expect(await run([{ name: 'p', observation_id: 'Rev. 9999' }], { mode: 'plan' })).toMatchObject(
    warnsOf('was not found')
  )
})

describe('an observation keeps its times', () => {
  test('so new ones for its title are reported until the manifest lists it', async () => {
    const { run, store } = await startSeries({}, { skipUnchanged: true })
    expect(await run(two({ observation_id: 'o', ...MAY }))).toMatchObject(CLEAN)
    const moved = two({ observation_id: 'o', ...JUNE })
    for (let round = 0; round < 2; round++) {
      expect(await run(moved)).toMatchObject(warnsOf('with the times 2020-05-01'))
    }
    const listed = listing({ title: 'o', ...JUNE }, moved)
    expect([await run(listed), await run(listed)]).toMatchObject([warnsOf('overwrites its times'), CLEAN])
    expect(store.products[0].observation.start).toBe('2020-06-01T00:00:00')
  })

  test.each(['o', 'test observation'])('so each run has one notice and one post a product (%s)', async title => {
    const { run } = await startSeries({ listsBareObservations: false })
    for (const options of [{}, {}, { previous: undefined }]) {
      const { posts, notices, ...result } = await run(two({ observation_id: title, ...MAY }), options)
      expect([result, posts.length, notices.filter(text => text.includes('observation'))]).toMatchObject([
        CLEAN,
        2,
        [expect.stringMatching(`^notice: .*not checked against those of "${title}"`)]
      ])
    }
  })

  test('so two periods for one title are reported', async () => {
    const products = [MAY, JUNE].map((times, n) => ({ name: `p${n}`, observation_id: 'o', ...times }))
    expect(await (await startSeries()).run(products)).toMatchObject(warnsOf('is also given the period 2020-05-01'))
  })

  test('so times on the product of a listed one without any are reported', async () => {
    const { run } = await startSeries()
    expect(await run(listing({ title: 'o' }, two({ observation_id: 'o', ...MAY })))).toMatchObject(
      warnsOf('are ignored here')
    )
  })
})

test('an observation that the dispatcher posts twice shows in the links to it', async () => {
  const { run } = await startSeries({ doublesNextNode: true })
  expect(await run(listing({ title: 'o', ...MAY }, two(MAY)))).toMatchObject(warnsOf('the gallery has it twice'))
})

describe('a product depends on the times of its observation', () => {
  const first = [p(MARCH), q({ ...MARCH, observation_id: 'Rev 1' })]
  const moved = listing({ title: 'Rev 1', ...JULY }, [p(MARCH), q({ observation_id: 'Rev 1' })])
  const starts = gallery => ['p', 'q'].map(id => gallery.product(id).observation.start.slice(0, 10))

  test('so it is posted when that moves, and the preview says why', async () => {
    const { run, gallery } = await skipping()
    await run(first)
    expect(textOf((await run(moved, { mode: 'plan' })).report)).toMatch(/no changes, but the times of its observation/)
    expect((await run(moved)).statuses).toEqual(['updated', 'updated'])
    expect([starts(gallery), (await run(moved)).posts]).toEqual([[MARCH.T1, JULY.T1], []])
  })

  test('also if only the reply shows that it is that observation', async () => {
    const { run, gallery } = await skipping()
    const january = p({ T1: '2020-01-01', T2: '2020-01-02' })
    await run([january])
    await run(listing({ title: 'test observation', ...JULY }, [january]))
    expect(gallery.product('p').observation.start).toBe('2020-01-01T00:00:00')
  })

  test('so a run that moves it without posting the product says so, and the next one mends it', async () => {
    const { run, gallery } = await skipping()
    await run(first)
    expect(await run(moved, { settings: { only: ['q'] } })).toMatchObject(
      warned('"Rev 1" also changes the times or the observation link of p', FIRST_LISTING)
    )
    expect([await run(moved), starts(gallery)]).toMatchObject([CLEAN, [MARCH.T1, JULY.T1]])
  })

  test('so it moves to its own times when the title is dropped', async () => {
    const { run, gallery } = await skipping()
    await run([p({ ...MARCH, observation_id: 'test observation' })])
    expect(await run([p(MARCH)])).toMatchObject({ ...CLEAN, statuses: ['updated'] })
    expect(gallery.product('p').observation.start).toBe('2022-03-01T00:00:00')
  })

  describe.each([true, false])('where the look-up lists bare observations: %s', listsBareObservations => {
    test('other times than the receipt has are reported at every run, until they are left out', async () => {
      const { run } = await skipping({ listsBareObservations })
      await run(listing({ title: 'Rev. 1500', ...MARCH }))
      for (let round = 0; round < 2; round++) {
        expect(await run([p({ observation_id: 'Rev. 1500', ...JULY })])).toMatchObject(warned(`times ${MARCH.T1}`))
      }
      expect(await run([p({ observation_id: 'Rev. 1500' })])).toMatchObject(CLEAN)
    })

    test('times that the post has set are not, even after the product was elsewhere for a while', async () => {
      const { run } = await skipping({ listsBareObservations })
      const titled = [p({ observation_id: 'Rev 1', ...JULY })]
      for (const products of [titled, [p(MARCH)], titled]) expect(await run(products)).toMatchObject(CLEAN)
      expect((await run(titled)).posts).toEqual([])
    })
  })

  test("an older receipt shows an observation's times only in its products", async () => {
    const { run } = await skipping()
    const previous = { ...(await run([p({ observation_id: 'Rev 1', ...MARCH })])).receipt, observations: [] }
    for (const options of [{ previous }, {}]) {
      expect(await run([p({ observation_id: 'Rev 1', ...JULY })], options)).toMatchObject(warned(`times ${MARCH.T1}`))
    }
  })
})

test.each([
  ['obsid', version => ({ obsid: version })],
  ['yaml_file_path', version => ({ yaml_file_path: `${version}.yaml` })]
])("a product's new %s, which its observation ignores, is reported until that is listed", async (key, keys) => {
  const { run } = await skipping()
  const files = { '1.yaml': 'a: 1', '2.yaml': 'a: 2' }
  const link = { observation_id: 'Rev 1', ...MARCH }
  expect(await run([p({ ...link, ...keys(1) })], { files })).toMatchObject(CLEAN)
  for (let round = 0; round < 2; round++) {
    expect(await run([p({ ...link, ...keys(2) })], { files })).toMatchObject(warned(`${key} has changed`))
  }
  expect(await run(listing({ title: 'Rev 1', ...MARCH, ...keys(2) }, [p(link)]), { files })).toMatchObject(
    warned(FIRST_LISTING)
  )
})

test('replacing an observation affects a product that names it in other letter case', () => {
  const isAffectedBy = affects({ fields: { observation_id: 'rev 1' }, observation_nid: '7' })
  expect(['Rev 1', 'Rev 2'].map(title => isAffectedBy({ title, nid: '8' }))).toEqual([true, false])
})
