import { describe, expect, test } from 'vitest'
import { startSeries } from './support/gallery.js'

const MAY = { T1: '2020-05-01', T2: '2020-05-02' }
const JUNE = { T1: '2020-06-01', T2: '2020-06-02' }
const two = keys => ['a', 'b'].map(product_id => ({ product_id, ...keys }))
const listing = (observations, products) => JSON.stringify({ observations, products })
const warnsOf = text => ({ errors: [], warnings: expect.arrayContaining([expect.stringContaining(text)]) })
const CLEAN = { errors: [], warnings: [] }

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
  expect(await run(listing({ title: 'o', ...MAY }, two(MAY)))).toMatchObject(warnsOf('is there twice'))
})
