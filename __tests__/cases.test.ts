// Histories after which a run once said that the gallery was up to date, although it was not.
import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { distrust } from '../src/receipt/records.js'
import { empty, fitsFile, lightCurve, table } from './support/fits.js'
import { POST, startSeries, textOf } from './support/gallery.js'
import { fits, png, sha256 } from './support/project.js'

const CLEAN = { errors: [], warnings: [] }
const MARCH = { T1: '2022-03-01', T2: '2022-03-02' }
const JULY = { T1: '2023-07-01', T2: '2023-07-09' }
const p = (keys = {}) => ({ product_id: 'p', product_title: 'P', ...keys })
const q = (keys = {}) => ({ product_id: 'q', product_title: 'Q', ...keys })
const listing = (observations, products = []) => JSON.stringify({ observations, products })
const warned = (...texts) => ({ errors: [], warnings: texts.map(text => expect.stringContaining(text)) })
/** The receipt does not show who created an observation that only products have named, so listing it is warned of once. */
const FIRST_LISTING = 'erases its text'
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

  test.each(['a_0.fits', 'A.fits'])('%s collides with a.fits, by a suffix or by letter case', async other => {
    const { run } = await skipping()
    const products = [p({ fits_file_path: 'a.fits' }), q({ fits_file_path: other })]
    const { posts } = await run(products, { files: { 'a.fits': fits('a'), [other]: fits('b') } })
    for (const post of posts) expect(post.files.fits_file_0).toMatch(/_[\da-f]{12}\.fits$/)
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

describe('a file that another file of the product names', () => {
  const ids = ['a', 'b', 'c', 'd']
  const spectra = ids.map(id => ({ product_id: id, fits_file_path: [`${id}/spectrum.fits`, `${id}/rmf.fits*`] }))
  const filesFor = (cards = { RESPFILE: 'rmf.fits' }, rmf = 'rmf.fits', pack = bytes => bytes) =>
    Object.fromEntries(
      ids.flatMap(id => [
        [`${id}/spectrum.fits`, fitsFile(empty({ ...cards, OBS_ID: id }))],
        [`${id}/${rmf}`, pack(fits(id))]
      ])
    )
  const sentNames = posts => [...new Set(posts.map(post => post.files.fits_file_1))]
  const responses = gallery => ids.map(id => sha256(gallery.bytesOf(id)[1]))
  const OWN = ids.map(id => sha256(fits(id)))

  test.each(['RESPFILE', 'ANCRFILE', 'BACKFILE', 'CORRFILE'])('in %s keeps its name, and its bytes', async card => {
    const { run, gallery } = await skipping()
    const files = filesFor({ [card]: '../cal/rmf.fits[1]' })
    const { posts, ...result } = await run(spectra, { files })
    expect([result, sentNames(posts), responses(gallery)]).toMatchObject([CLEAN, ['rmf.fits'], OWN])
    expect((await run(spectra, { files })).posts).toEqual([])
  })

  test('keeps it under only, and when it has been gzipped', async () => {
    const files = filesFor(undefined, 'rmf.fits.gz', gzipSync)
    const { posts } = await (await skipping()).run(spectra, { files, settings: { only: ['a'] } })
    expect(sentNames(posts)).toEqual(['rmf.fits.gz'])
  })

  test('keeps it when a column names it, as in a type II spectrum', async () => {
    const files = filesFor()
    for (const id of ids) {
      files[`${id}/spectrum.fits`] = fitsFile(table({ RESPFILE: { type: 'A', values: ['rmf.fits'] } }))
    }
    expect(sentNames((await (await skipping()).run(spectra, { files })).posts)).toEqual(['rmf.fits'])
  })

  test('keeps it when an HTML image loads it, which gets a copy', async () => {
    const products = [{ ...spectra[0], html_image: '<a href="/sites/default/files/rmf.fits">' }]
    const { files } = (await (await skipping()).run(products, { files: filesFor() })).posts[0]
    expect([files.fits_file_1, files.fits_file_2]).toEqual(['rmf.fits', `rmf_${OWN[0].slice(0, 12)}.fits`])
  })

  test('holds up no post that sends the same bytes, or no files', async () => {
    const { run, gallery } = await startSeries()
    const errorsOf = async files => {
      const waiting = []
      // No post is answered until all four have come.
      gallery.failFirst(4, POST, () => new Promise(go => waiting.push(go) === 4 && waiting.forEach(each => each())))
      return (await run(spectra, { files })).errors
    }
    expect(await errorsOf(filesFor(undefined, 'rmf.fits', () => fits()))).toEqual([])
    await run(spectra, { files: filesFor() })
    expect(await errorsOf(filesFor())).toEqual([])
  })

  test('is sent again if an earlier release has renamed it', async () => {
    const { run, gallery } = await skipping()
    const files = filesFor()
    const previous = (await run(spectra, { files })).receipt
    previous.products[1].files[1].stored_name = 'rmf_0e12e54f14d8.fits'
    const { posts, notices, report } = await run(spectra, { files, previous })
    expect(textOf(report)).toContain('1 updated, 3 unchanged')
    expect([posts.length, sentNames(posts), responses(gallery)]).toEqual([1, ['rmf.fits'], OWN])
    expect(notices.join()).toContain('an earlier release renamed a file')
    expect((await run(spectra, { files })).posts).toEqual([])
  })
})

test('a picture is stored under a name with its hash, and one that has its old name is not sent again', async () => {
  const { run, gallery } = await startSeries()
  const [products, files] = [[p({ gallery_image_path: 'a.png' })], { 'a.png': png() }]
  const previous = (await run(products, { files })).receipt
  expect(gallery.product('p').image[0].name).toBe(`a_${sha256(png()).slice(0, 12)}.png`)
  previous.products[0].files[0].stored_name = 'a.png'
  expect((await run(products, { files, previous })).posts.map(post => post.files)).toEqual([{}])
})

test.each([
  ['the receipt knows', 'new', () => undefined],
  [
    'somebody else has put there',
    'old',
    (gallery, store) => (gallery.product('p').image = [store.addFile(store.files[0])])
  ]
])('a reply that still shows the file that %s is no update', async (_, picture, interfere) => {
  const { run, gallery, store } = await skipping()
  const products = [p({ gallery_image_path: 'a.png' })]
  await run(products, { files: { 'a.png': png('old') } })
  interfere(gallery, store)
  const { image } = gallery.product('p')
  // The gallery takes the post, and ignores its picture.
  Object.defineProperty(gallery.product('p'), 'image', { get: () => image, set: () => undefined })
  const { statuses, errors } = await run(products, {
    files: { 'a.png': png(picture) },
    settings: { skipUnchanged: false }
  })
  expect([statuses, errors]).toEqual([['failed'], [expect.stringContaining('still shows the old image file')]])
  if (picture === 'new') expect((await run(products, { files: { 'a.png': png('new') } })).statuses).toEqual(['failed'])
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
    expect(await run(moved, { settings: { only: ['q'] } })).toMatchObject(
      warned('"Rev 1" also moves or unlinks p', FIRST_LISTING)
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

test.each(['plan', 'publish'])(
  'an obsid that moves from a product to its observation is not left behind (%s)',
  async mode => {
    const { run } = await skipping()
    await run([p({ observation_id: 'Rev 1', ...MARCH, obsid: 1 })])
    const moved = listing({ title: 'Rev 1', ...MARCH, obsid: 1 }, [p({ observation_id: 'Rev 1' })])
    expect(await run(moved, { mode })).toMatchObject(warned(FIRST_LISTING))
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

test.each([
  ['time_bin', keys => [p(keys)], { time_bin: 1 }],
  ['object_type', keys => JSON.stringify({ sources: { name: 'New', ...keys } }), { object_type: 'GRB' }]
])('%s, which only a lost run has set, is named in a notice', async (key, manifest, values) => {
  const { run } = await skipping()
  const { receipt } = await run(manifest({}))
  await run(manifest(values))
  const { notices } = await run(manifest({}), { previous: distrust(receipt) })
  expect(notices.join()).toContain(`also holds ${key}, which the manifest does not give`)
})

test.each([
  ['unconfirmed', record => (record.unconfirmed = true), []],
  ['unknown_fields', record => (record.unknown_fields = ['time_bin']), []],
  ['an unconfirmed file', record => (record.files[0].unconfirmed = true), ['img']]
])('a doubt that an earlier release has recorded prevents one skip: %s', async (_, doubt, parts) => {
  const { run } = await skipping()
  const [products, files] = [[p({ gallery_image_path: 'a.png' }), q()], { 'a.png': png() }]
  const previous = (await run(products, { files })).receipt
  doubt(Object.assign(previous.products[0], { set_by_others: [] }))
  // The doubt also outlasts a run that leaves the product out.
  await run(products, { files, previous, settings: { only: ['q'] } })
  expect((await run(products, { files })).posts.map(post => Object.keys(post.files))).toEqual([parts])
  expect((await run(products, { files })).posts).toEqual([])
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
  const { run, gallery } = await startSeries()
  await run([p()])
  expect(textOf((await run([p()], { mode: 'plan' })).report)).toContain('no changes, but skip-unchanged is off')
  gallery.product('p').title = 'From a curator'
  expect(textOf((await run([p()], { mode: 'plan' })).report)).toContain('but the gallery shows another title')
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
    `lc_2021-02-01T03-04-05_${sha256(png()).slice(0, 12)}.png`,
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
