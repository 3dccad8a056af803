// Histories after which a run once said that the gallery was up to date, although it was not.
import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { distrust } from '../src/receipt/records.js'
import { fitsFile, lightCurve } from './support/fits.js'
import { POST, startSeries, textOf } from './support/gallery.js'
import { fits, png, sha256 } from './support/project.js'

const CLEAN = { errors: [], warnings: [] }
const MARCH = { T1: '2022-03-01', T2: '2022-03-02' }
const JULY = { T1: '2023-07-01', T2: '2023-07-09' }
const p = (keys = {}) => ({ product_id: 'p', product_title: 'P', ...keys })
const q = (keys = {}) => ({ product_id: 'q', product_title: 'Q', ...keys })
const listing = (observations, products = []) => JSON.stringify({ observations, products })
const warned = (...texts) => ({ errors: [], warnings: texts.map(text => expect.stringContaining(text)) })
const skipping = (site = {}) => startSeries(site, { skipUnchanged: true })

/** A receipt as the releases wrote it that knew none of these keys. */
const older = receipt =>
  JSON.parse(
    JSON.stringify(receipt, (key, value) => (['stored_name', 'set_by_others'].includes(key) ? undefined : value))
  )

describe('files of one name', () => {
  const ids = Array.from({ length: 40 }, (_, n) => `s${n}`)
  const sweep = ids.map(id => ({ product_id: id, product_title: id, gallery_image_path: `${id}/plot.png` }))
  const files = Object.fromEntries(ids.map(id => [`${id}/plot.png`, png(id)]))
  const shown = gallery => ids.map(id => sha256(gallery.bytesOf(id)[0]))
  const OWN = ids.map(id => sha256(png(id)))

  test.each([false, true])('each reach their product, in parallel (Drupal notices: %s)', async noticesOverwrite => {
    const { run, gallery } = await skipping({ noticesOverwrite })
    const { posts, ...result } = await run(sweep, { files })
    expect([result, shown(gallery), gallery.mostInFlight]).toMatchObject([CLEAN, OWN, 4])
    for (const post of posts) expect(post.files.img).toMatch(/^plot_[\da-f]{12}\.png$/)
    expect((await run(sweep, { files })).posts).toEqual([])
  })

  test('also from runs at once that each see only their own', async () => {
    const { run, gallery } = await skipping()
    const own = id => ({ files: { [`${id}/plot.png`]: png(id) }, settings: { only: [id] } })
    await Promise.all(ids.map(id => run(sweep, own(id))))
    expect(shown(gallery)).toEqual(OWN)
  })

  test('keep the name if they are the same file, as a response must for its spectra', async () => {
    const { run, gallery } = await skipping({ noticesOverwrite: true })
    const products = ids.slice(0, 4).map(id => ({ product_id: id, product_title: id, fits_file_path: 'rmf.fits' }))
    const { posts, errors } = await run(products, { files: { 'rmf.fits': fits() } })
    expect([errors, [...new Set(posts.map(post => post.files.fits_file_0))]]).toEqual([[], ['rmf.fits']])
    expect(gallery.bytesOf('s3')).toEqual([fits()])
  })

  test("a name that Drupal's suffix would give to another file is not left to chance", async () => {
    const { run } = await skipping()
    const products = [p({ gallery_image_path: 'a.png' }), q({ gallery_image_path: 'a_0.png' })]
    const { posts } = await run(products, { files: { 'a.png': png('a'), 'a_0.png': png('b') } })
    expect(posts.map(post => post.files.img).sort()).not.toEqual(['a.png', 'a_0.png'])
  })

  test('keep the name if they are of one product, or under only if the receipt shows that it is its own', async () => {
    const { run } = await skipping()
    const products = [p({ fits_file_path: ['a.fits', 'a_2021.fits'] }), q({ fits_file_path: 'b.fits' })]
    for (const only of [[], ['p']]) {
      const files = { 'a.fits': fits(`a${only}`), 'a_2021.fits': fits('2021'), 'b.fits': fits() }
      const { posts } = await run(products, { files, settings: { only } })
      expect(Object.values(posts.find(({ form }) => form.product_id === 'p').files)).toEqual(['a.fits', 'a_2021.fits'])
    }
  })

  test('that an earlier release may have mixed up are sent once more, and no others', async () => {
    const { run, gallery } = await skipping()
    const products = sweep.slice(0, 3).map((keys, n) => ({ ...keys, fits_file_path: [`${n}.fits`, 'rmf.fits'] }))
    const all = { ...files, '0.fits': fits('0'), '1.fits': fits('1'), '2.fits': fits('2'), 'rmf.fits': fits() }
    const previous = older((await run(products, { files: all })).receipt)
    gallery.product('s2').image[0].path = gallery.product('s0').image[0].path
    const sent = async options =>
      (await run(products, { files: all, ...options })).posts.map(post => Object.keys(post.files))
    expect(await sent({ previous, settings: { only: ['s0', 's1'] } })).toEqual([['img'], ['img']])
    expect([await sent(), await sent()]).toEqual([[['img']], []])
    expect(gallery.bytesOf('s2')[0]).toEqual(png('s2'))
  })
})

describe('a product depends on the times of its observation', () => {
  const first = [p(MARCH), q({ ...MARCH, observation_id: 'Rev 1' })]
  const moved = listing({ title: 'Rev 1', ...JULY }, [p(MARCH), q({ observation_id: 'Rev 1' })])
  const starts = gallery => ['p', 'q'].map(id => gallery.product(id).observation.start.slice(0, 10))

  test('so it is posted when that moves, and the preview says why', async () => {
    const { run, gallery } = await skipping()
    await run(first)
    expect(textOf((await run(moved, { mode: 'plan' })).report)).toMatch(/no changes, but its observation/)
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
    expect(await run(moved, { settings: { only: ['q'] } })).toMatchObject(warned('"Rev 1" also moves p'))
    expect([await run(moved), starts(gallery)]).toMatchObject([CLEAN, [MARCH.T1, JULY.T1]])
  })

  test('so it moves to its own times when the title is dropped', async () => {
    const { run, gallery } = await skipping()
    await run([p({ ...MARCH, observation_id: 'test observation' })])
    expect(await run([p(MARCH)])).toMatchObject({ ...CLEAN, statuses: ['updated'] })
    expect(gallery.product('p').observation.start).toBe('2022-03-01T00:00:00')
  })

  describe.each([true, false])('where the look-up lists bare observations: %s', listsBareObservations => {
    test.each([true, false])('times that may be ignored are reported at every run (receipt: %s)', async hasReceipt => {
      const { run } = await skipping({ listsBareObservations })
      await run(listing({ title: 'Rev. 1500', ...MARCH }))
      for (const options of [hasReceipt ? {} : { previous: undefined }, {}, {}]) {
        const { receipt, ...result } = await run([p({ observation_id: 'Rev. 1500', ...JULY })], options)
        expect([result, receipt.products[0].fields.T1]).toMatchObject([warned('keeps its times'), undefined])
      }
    })

    test('times that the post has set are not, even after the product was elsewhere for a while', async () => {
      const { run } = await skipping({ listsBareObservations })
      const titled = [p({ observation_id: 'Rev 1', ...JULY })]
      for (const products of [titled, [p(MARCH)], titled]) expect(await run(products)).toMatchObject(CLEAN)
      expect((await run(titled)).posts).toEqual([])
    })
  })

  test.each([true, false])("an older receipt's times are no proof (it knows the observation: %s)", async knowsIt => {
    const { run } = await skipping()
    await run(listing({ title: 'Rev 1', ...MARCH }))
    const products = [p({ observation_id: 'Rev 1', ...JULY })]
    const previous = older((await run(products)).receipt)
    Object.assign(previous.products[0].fields, { T1: `${JULY.T1}T00:00:00`, T2: `${JULY.T2}T00:00:00` })
    if (!knowsIt) previous.observations = []
    expect(await run(products, { previous })).toMatchObject(
      warned(`keeps its times, ${knowsIt ? MARCH.T1 : 'whatever'}`)
    )
  })
})

describe('a value that is left behind', () => {
  test('is reported for as long as it is there, with advice that works', async () => {
    const { run, store } = await skipping()
    const observation = { title: 'Rev 1', ...MARCH }
    await run(listing({ ...observation, obsid: [111, 222] }, [p({ time_bin: 10 })]))
    for (let round = 0; round < 3; round++) {
      const { receipt, ...result } = await run(listing(observation, [{ product_id: 'p' }]))
      expect(result.warnings.toSorted()).toEqual([
        expect.stringMatching(/gallery: obsid\. .*remove it on the gallery/),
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
    await run([p({ time_bin: 2, instrument: 'jemx', RA: 1, DEC: 2 })])
    expect(await run([p()])).toMatchObject(warned('instrument, time_bin, RA, DEC'))
    await run([p({ time_bin: 1, instrument: 'isgri', clear: ['RA', 'DEC'] })])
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
  expect(await run(listing({ title: 'Rev 1', ...MARCH, ...keys(2) }, [p(link)]), { files })).toMatchObject(CLEAN)
})

test.each(['plan', 'publish'])(
  'an obsid that moves from a product to its observation is not left behind (%s)',
  async mode => {
    const { run } = await skipping()
    await run([p({ observation_id: 'Rev 1', ...MARCH, obsid: 1 })])
    const moved = listing({ title: 'Rev 1', ...MARCH, obsid: 1 }, [p({ observation_id: 'Rev 1' })])
    expect(await run(moved, { mode })).toMatchObject(CLEAN)
  }
)

test('a made-up title that no longer fits the product is reported', async () => {
  const { run } = await skipping()
  const of = src_name => [{ product_id: 'p', src_name, product_type: 'isgri_lc' }]
  const isReported = async name => (await run(of(name))).notices.join().includes('The title stays "Crab_isgri_lc"')
  expect([await isReported('Crab'), await isReported('M 1'), await isReported('Orion')]).toEqual([false, false, true])
})

test('a product that only a killed run has posted is reported when it is no longer listed', async () => {
  const { run } = await skipping()
  let previous
  await run([p(), q()], { savePending: async receipt => void (previous = receipt) })
  expect(await run([p()], { previous })).toMatchObject(warned('may have left it on the gallery: q'))
})

test("a value that an overlapping run has set is not taken for a curator's", async () => {
  const { run } = await skipping()
  const before = (await run([p()])).receipt
  await run([p({ time_bin: 1 })])
  const { receipt } = await run([p({ product_title: 'Other' })], { previous: before })
  expect(await run([p()], { previous: distrust(receipt, before) })).toMatchObject(warned('gallery: time_bin'))
})

test("a source's value that only a lost run has set is reported", async () => {
  const { run } = await skipping()
  const listed = keys => JSON.stringify({ sources: { name: 'New', ...keys } })
  const { receipt } = await run(listed({}))
  await run(listed({ object_type: 'GRB' }))
  expect(await run(listed({}), { previous: distrust(receipt) })).toMatchObject(warned('gallery: object_type'))
})

test('files in another order are a change', async () => {
  const { run, gallery } = await skipping()
  const files = { 'a.fits': fits('a'), 'b.fits': fits('b') }
  await run([p({ fits_file_path: ['a.fits', 'b.fits'] })], { files })
  const swapped = [p({ fits_file_path: ['b.fits', 'a.fits'] })]
  expect(textOf((await run(swapped, { files, mode: 'plan' })).report)).toContain('b.fits: moved')
  await run(swapped, { files })
  expect(gallery.bytesOf('p')).toEqual([fits('b'), fits('a')])
})

test('a preview says why it would post a product without changes', async () => {
  const { run } = await startSeries()
  await run([p()])
  expect(textOf((await run([p()], { mode: 'plan' })).report)).toContain('no changes, but skip-unchanged is off')
})

test.each([
  ['this release', receipt => receipt],
  ['an earlier one', receipt => ((receipt.products[0].files[0].content_sha256 = sha256(fits())), older(receipt))]
])('a file that has been gzipped to suit its name is sent, with the receipt of %s', async (_, change) => {
  const { run, gallery } = await skipping()
  const products = [p({ fits_file_path: 'd.fits.gz' })]
  const { receipt } = await run(products, { files: { 'd.fits.gz': fits() } })
  await run(products, { files: { 'd.fits.gz': gzipSync(fits()) }, previous: change(receipt) })
  expect(gallery.bytesOf('p')).toEqual([gzipSync(fits())])
})

test.each([
  'load(`/sites/default/files/a.fits`); load(`/sites/default/files/b c.fits`)',
  'load(["/sites/default/files/%61.fits", "/sites/default/files/b%20c%2efits"])',
  'load("?url=%2Fsites%2Fdefault%2Ffiles%2Fa.fits&url=%2Fsites%2Fdefault%2Ffiles%2Fb%20c.fits")'
])('HTML that loads two files shows the new data of both: %s', async script => {
  const { run, gallery, store } = await skipping()
  for (const version of ['old', 'new']) {
    const files = { 'a.fits': fits(`a ${version}`), 'b c.fits': fits(`b ${version}`) }
    const products = [p({ fits_file_path: Object.keys(files), html_image: `<script>${script}</script>` })]
    expect(await run(products, { files })).toMatchObject(CLEAN)
    const html = decodeURIComponent(readFileSync(gallery.product('p').renderedHtml.path, 'utf8'))
    const loaded = html.match(/(?<=files\/).*?\.fits/g).map(name => store.files.find(file => file.name === name).sha256)
    expect(loaded).toEqual(Object.values(files).map(sha256))
  }
})

test('a colon in the name of a file, and a slash in that of a source, publish', async () => {
  const { run, gallery } = await skipping()
  const name = 'lc_2021-02-01T03:04:05.png'
  const products = [p({ gallery_image_path: name }), q({ src_name: '3I/ATLAS', insert_new_source: true })]
  expect(await run(products, { files: { [name]: png() } })).toMatchObject({
    ...CLEAN,
    statuses: ['created', 'created']
  })
  expect([gallery.product('p').image[0].name, gallery.product('q').sources[0].title]).toEqual([
    'lc_2021-02-01T03-04-05.png',
    '3I/ATLAS'
  ])
  expect(await run(products, { files: { [name]: png() } })).toMatchObject({ ...CLEAN, posts: [] })
})

test('a file that a pattern and an entry of its own both publish is reported, with advice that works', async () => {
  const { run } = await skipping()
  const files = { 'lc.fits': fitsFile(lightCurve()) }
  const both = keys => [
    { from_fits: '*.fits', name: '${fits.OBJECT}' },
    { from_fits: 'lc.fits', product_title: 'Special', ...keys }
  ]
  const { products, ...result } = await run(both({}), { files, mode: 'plan' })
  expect([result, products.map(({ name }) => name)]).toMatchObject([
    warned('give this entry name: "Crab"'),
    ['Crab', 'lc.fits']
  ])
  expect(await run(both({ name: 'Crab' }), { files })).toMatchObject({
    ...CLEAN,
    products: [{ title: 'Special', id: products[0].id }]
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

test("a new product's title is not escaped by a repeated post, although a longer id is listed in its place", async () => {
  const { run, gallery } = await startSeries({ productFilter: 'contains' })
  await run([p({ product_id: 'p1' })])
  gallery.failFirst(1, POST, (_, serve) => serve().then(() => ({ status: 504, body: '' })))
  await run([{ product_id: 'p', src_name: "Barnard's Star", insert_new_source: true }])
  expect(gallery.product('p').title).toBe("Barnard's Star")
})
