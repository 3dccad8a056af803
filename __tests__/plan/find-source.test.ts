import { describe, expect, test } from 'vitest'
import { CLEAN, p, q, skipping } from '../support/series.js'

describe.each(['contains', 'exact'])('before a source is created, with a filter that is %s', sourceFilter => {
  const resolverDown = ({ path }) => (path === '/resolve_name' ? { status: 200, body: {} } : undefined)
  async function withSources() {
    const series = await skipping({ sourceFilter })
    const { store } = series
    store.create(store.sources, 'M 31', { aliases: ['NGC   224'] })
    store.create(store.sources, 'Far', { aliases: ['PGC    77', 'IC   10'] })
    store.create(store.sources, 'UGC 77', { aliases: [] })
    store.create(store.sources, 'Near', { aliases: ['IC   1', 'UGC 7'] })
    const linked = async (src_name, options = {}) => {
      const { warnings, errors } = await series.run([p({ src_name, insert_new_source: true })], options)
      return [series.gallery.product('p').sources[0].title, ...errors, ...warnings]
    }
    return { ...series, linked }
  }

  test.each([
    ['NGC 224', 'M 31'],
    ['Andromeda', 'M 31'],
    ['NGC1952', 'Crab'],
    ['m1', 'Crab'],
    ['PGC77', 'Far'],
    ['IC 1', 'Near'],
    ['UGC 7 7', 'UGC 7 7']
  ])('%s is found to be %s', async (name, title) => {
    expect(await (await withSources()).linked(name)).toEqual([title])
  })

  test('an outage of the resolvers is a warning, and only if the gallery alone cannot tell', async () => {
    const { linked, gallery } = await withSources()
    gallery.fault = resolverDown
    expect(await linked('NGC 224')).toEqual(['M 31'])
    expect(await linked('New')).toEqual(['New', expect.stringMatching(/"New" under another name.*resolvers are down/)])
  })

  test('a listed one is looked for in the same way', async () => {
    const { errors } = await (await withSources()).run(JSON.stringify({ sources: { name: 'Andromeda' } }))
    expect(errors).toEqual([expect.stringContaining('has this source as "M 31"')])
  })

  test('two names of one new source make one', async () => {
    const { run, gallery } = await withSources()
    const products = [p({ src_name: 'Cyg X-1' }), q({ src_name: 'HD 226868' })]
    for (let round = 0; round < 2; round++) {
      expect(await run(products.map(keys => ({ ...keys, insert_new_source: true })))).toMatchObject(CLEAN)
      expect(gallery.product('q').sources).toEqual(gallery.product('p').sources)
    }
  })
})
