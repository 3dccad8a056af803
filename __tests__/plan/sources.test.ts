import { describe, expect, test } from 'vitest'
import { POST, startSeries, textOf } from '../support/gallery.js'
import { CLEAN, p, skipping, warned } from '../support/series.js'

const SOURCE_POST = '/post_astro_entity_to_gallery'
const INSERT = { insert_new_source: true }
const VALIDATE = { validate_source: true, ...INSERT }
const product = (src_name, keys = {}, product_id = 'a') => ({ product_id, product_type: 'isgri_lc', src_name, ...keys })

/** A gallery with just these sources, each a title followed by its aliases. */
async function withSources(sources, site = {}) {
  const series = await startSeries(site)
  const { store } = series
  store.sources.length = 0
  for (const [title, ...aliases] of sources) store.create(store.sources, title, { aliases })
  const titles = nodes => nodes?.map(({ title }) => title)
  return {
    ...series,
    linked: (id = 'a') => titles(series.gallery.product(id).sources),
    all: () => titles(store.sources)
  }
}

describe.each(['contains', 'exact'])('with a filter that is %s', sourceFilter => {
  test.each([
    ['a name inside another', [['Mrk 421']], product('Mrk 42', INSERT), 'Mrk 42', 2],
    ['a title behind a longer one', [['Mrk 421'], ['Mrk 42']], product('Mrk 42'), 'Mrk 42', 2],
    ['a title behind an alias', [['Other', 'GX 99'], ['GX 99']], product('GX 99'), 'GX 99', 2],
    ['an alias behind a longer name', [['M 101'], ['Crab', 'M 1', 'NGC 1952']], product('M 1', INSERT), 'Crab', 2],
    ["another of the resolver's names as a title", [['Crab']], product('Crab Nebula', VALIDATE), 'Crab', 1],
    [
      "another of the resolver's names as an alias",
      [['Tau A', 'NGC 1952']],
      product('Crab Nebula', VALIDATE),
      'Tau A',
      1
    ],
    ['other spaces and letter case', [['GRB 221009A']], product('grb221009a', INSERT), 'GRB 221009A', 1],
    ['a title that listings escape', [["Barnard's Star"]], product("Barnard's Star", INSERT), "Barnard's Star", 1],
    ['an alias of a title with a comma', [['A, B', 'AB 1']], product('AB 1'), 'A, B', 1]
  ])('%s', async (_, sources, entry, expected, count) => {
    const { run, linked, all } = await withSources(sources, { sourceFilter })
    for (const status of ['created', 'updated']) {
      expect(await run([entry])).toMatchObject({ statuses: [status], errors: [], warnings: [] })
      expect([linked(), all().length]).toEqual([[expected], count])
    }
  })

  test('a name that is only inside another is not on the gallery', async () => {
    const { run } = await withSources([['Mrk 421']], { sourceFilter })
    expect(await run([product('Mrk 42')])).toMatchObject({
      warnings: [expect.stringContaining('"Mrk 42" is not on the gallery')],
      errors: [expect.stringContaining('all of its sources were left out')],
      posts: []
    })
  })

  test('spellings of one new source share it, with or without the flags', async () => {
    const { run, linked, store } = await withSources([], { sourceFilter })
    const entries = [product('Cyg_X-1', VALIDATE), product('cyg x-1', INSERT, 'b'), product('HD 226868', {}, 'c')]
    expect((await run(entries)).warnings).toEqual([])
    expect(['a', 'b', 'c'].map(linked)).toEqual(Array(3).fill(['Cyg X-1']))
    expect(store.sources).toMatchObject([{ aliases: ['Cyg X-1', 'HD 226868'], ra: 299.59032, objectType: 'HXB' }])
  })

  test('a shared alias that cannot be seen goes to the source that the preview names', async () => {
    const { run, linked, all } = await withSources([['Crab'], ['One', 'GX 99'], ['Two', 'GX 99']], { sourceFilter })
    await run([product('Crab')])
    expect(textOf((await run([product('GX 99', INSERT)], { mode: 'plan' })).report)).toContain('GX 99 → One')
    expect((await run([product('GX 99', INSERT)])).warnings).toEqual([])
    expect([linked(), all().length]).toEqual([['One'], 3])
  })
})

test.each([
  [
    'an alias',
    [
      ['One', 'GX 99'],
      ['Two', 'X', 'GX 99']
    ],
    product('GX 99', INSERT),
    '"One", "Two"'
  ],
  ["the resolver's names", [['M 1'], ['NGC 1952']], product('Crab Nebula', VALIDATE), '"M 1", "NGC 1952"']
])('sources that share %s are refused, with the candidates', async (_, sources, entry, candidates) => {
  const { errors, posts } = await (await withSources(sources)).run([entry])
  expect([errors, posts]).toEqual([
    [expect.stringContaining(`could be any of these on the gallery: ${candidates}.`)],
    []
  ])
})

test('two names of one source link it once', async () => {
  const { run, linked } = await withSources([['Crab', 'M 1']])
  expect([(await run([product(['M 1', 'Crab'])])).warnings, linked()]).toEqual([[], ['Crab']])
})

test('a preview names a new source, and says when it cannot tell without a token', async () => {
  const { run } = await withSources([['Mrk 421']])
  const { report, posts } = await run([product('Mrk 42', INSERT)], { mode: 'plan' })
  expect([textOf(report), posts]).toEqual([expect.stringMatching(/would-create source Mrk 42[^]*Mrk 42 \(new\)/), []])
  const blind = await run([product('Mrk 42')], { mode: 'plan', token: undefined })
  expect([blind.errors, blind.report.unchecked.join()]).toEqual([[], expect.stringContaining('another spelling')])
})

test.each([
  ['a known source', [['Other'], ['Crab']], 'Crab'],
  ['a hidden source', [['Mrk 421'], ['Mrk 42']], 'Mrk 42']
])('a reply that links another node instead of %s fails the product', async (_, sources, name) => {
  const { run, gallery, store } = await withSources(sources)
  const [wrong, right] = store.sources.map(({ nid }) => `/node/${nid}?`)
  gallery.failFirst(1, POST, async (_, serve) => ({
    status: 200,
    body: JSON.stringify((await serve()).body).replace(right, wrong)
  }))
  expect((await run([product(name)])).errors).toEqual([expect.stringContaining('linked other sources')])
})

test('an outage of the resolvers leaves a published product its sources', async () => {
  const { run, gallery, linked } = await withSources([['Crab'], ['Mrk 421']])
  const entry = product(['Crab', 'Mrk 421'], { validate_source: true })
  await run([entry])
  const body = { message: 'Mrk 421 could not be resolved: Too Many Requests' }
  gallery.fault = ({ form }) => (form.name === 'Mrk 421' ? { status: 200, body } : undefined)
  expect(await run([entry])).toMatchObject({
    errors: [expect.stringMatching(/down.*Tried 5 times/)],
    warnings: [],
    posts: []
  })
  expect(linked()).toEqual(['Crab', 'Mrk 421'])
})

describe('creating a source', () => {
  test('after a lost answer makes no second one, even while look-ups fail', async () => {
    const { run, gallery, all } = await withSources([])
    gallery.failFirst(1, SOURCE_POST, async (_, serve) => {
      await serve()
      gallery.failFirst(12, '/get_all_astro_entities', () => ({ status: 503, body: '' }))
      return { status: 504, body: '' }
    })
    const { statuses } = await run([product('Vela X-1', VALIDATE)], { settings: { retries: 15, backoffMs: 0 } })
    expect([statuses, all()]).toEqual([['created'], ['Vela X-1']])
  })

  test('that the resolver then fails to fill in is finished by the next run', async () => {
    const { run, gallery, store } = await withSources([])
    gallery.fault = async ({ form }, serve) => {
      if (!form.auto_update) return undefined
      const { body } = await serve()
      Object.assign(store.sources[0], { ra: undefined, aliases: [] })
      return { status: 200, body: { ...body, field_source_ra: undefined, field_alternative_names_long_str: undefined } }
    }
    const entries = [product('Vela X-1', VALIDATE)]
    expect(await run(entries)).toMatchObject({
      statuses: ['skipped'],
      errors: [expect.stringContaining('no position yet')]
    })
    gallery.fault = undefined
    expect([(await run(entries)).statuses, store.sources]).toMatchObject([['created'], [{ ra: 135.52859 }]])
    expect((await run(entries)).posts.map(({ path }) => path)).toEqual([POST])
  })

  test('that the dispatcher posts twice is reported', async () => {
    const { run, store } = await withSources([])
    store.site.doublesNextNode = true
    expect(await run([product('New', INSERT)])).toMatchObject({
      statuses: ['created'],
      warnings: [expect.stringContaining('has the source "New" twice')]
    })
  })
})

test('a source with a slash that resolves publishes, with a warning that it cannot be filled in', async () => {
  const { run, gallery } = await skipping()
  const body = { name: '3I/ATLAS', RA: 1, DEC: 2, message: '3I/ATLAS successfully resolved' }
  gallery.fault = ({ path }) => (path === '/resolve_name' ? { status: 200, body } : undefined)
  const products = [p({ src_name: '3I/ATLAS', insert_new_source: true, validate_source: true })]
  expect([await run(products), await run(products)]).toMatchObject([warned('cannot fill in'), { ...CLEAN, posts: [] }])
})

test('a product with a row for each of its sources is no duplicate of itself', async () => {
  const { run } = await startSeries({ listsEachSource: true })
  for (let round = 0; round < 2; round++) expect(await run([p({ src_name: ['Crab', 'Orion'] })])).toMatchObject(CLEAN)
})
