// Other manifests, other people and curators write to the same gallery, and a repository may change its name.
import { describe, expect, test } from 'vitest'
import { fitsFile, lightCurve } from '../support/fits.js'
import { runProject, startGallery, startSeries } from '../support/gallery.js'
import { commit, png, repositoryWith, write } from '../support/project.js'
import { CLEAN, warned } from '../support/series.js'

const curve = mark => fitsFile(lightCurve({ OBS_ID: mark }))
const FROM_FITS = { from_fits: 'out/*.fits', gallery_image_path: null }

describe('two manifests', () => {
  const paper = (name, manifest, file = 'lc.fits') => ({
    [`papers/${name}/gallery.yml`]: manifest,
    ...(file && { [`papers/${name}/out/${file}`]: curve(name) })
  })
  const products = FROM_FITS
  async function inRepository(files) {
    const [gallery, folder] = [await startGallery(), repositoryWith(files)]
    return { gallery, folder, run: (manifest, options = {}) => runProject(folder, gallery, { manifest, ...options }) }
  }
  /** A preview that finds the manifest's products on the gallery, and has no receipt to account for them. */
  async function plan(files, manifest = 'papers/a/gallery.yml') {
    const { run } = await inRepository(files)
    expect(await run(manifest)).toMatchObject(CLEAN)
    return run(manifest, { mode: 'plan' })
  }
  const [A, B] = ['papers/a/gallery.yml', 'papers/b/gallery.yml']
  const BOTH = { ...paper('a', { products }), ...paper('b', { products }) }

  test('that give two files one id: the second is stopped, with advice that works', async () => {
    const { gallery, folder, run } = await inRepository(BOTH)
    const first = await run(A)
    gallery.requests.length = 0
    const errors = [
      expect.stringMatching(/out\/lc.fits.*papers\/b\/gallery.yml and papers\/a\/gallery.yml give the same id/)
    ]
    expect(await run(B, { mode: 'plan', token: undefined })).toMatchObject({ errors })
    const stopped = await run(B)
    expect(await run(B, { previous: stopped.receipt })).toMatchObject({ errors })
    expect(gallery.writes()).toEqual([])

    commit(folder, paper('b', { namespace: /"namespace: (.*?)"/.exec(stopped.errors[0])[1], products }))
    const both = [await run(A, { previous: first.receipt }), await run(B)]
    expect(both).toMatchObject([CLEAN, CLEAN])
    expect(both.map(({ products }) => gallery.bytesOf(products[0].id))).toEqual([[curve('a')], [curve('b')]])
  })

  test("one cannot delete the other's product", async () => {
    const { run } = await inRepository({ ...BOTH, ...paper('b', { products: { ...products, delete: true } }) })
    await run(A)
    expect(await run(B)).toMatchObject({ statuses: ['failed'], errors: [expect.stringContaining('give the same id')] })
  })

  test('whose jobs each write their own file to one path get a warning if the titles differ', async () => {
    const manifest = { products: { ...products, product_title: '${fits.OBS_ID}' } }
    const { run, folder } = await inRepository({ 'isgri.yml': manifest, 'jemx.yml': manifest })
    write(folder, { 'out/lc.fits': curve('isgri') })
    await run('isgri.yml')
    write(folder, { 'out/lc.fits': curve('jemx') })
    expect(await run('jemx.yml', { mode: 'plan' })).toMatchObject(warned('may give the same id'))
  })

  test('with keep-going, the products that do not clash are published', async () => {
    const { gallery, run } = await inRepository({ ...BOTH, 'papers/b/out/own.fits': curve('own') })
    const [{ id }] = (await run(A)).products
    expect(await run(B, { settings: { keepGoing: true } })).toMatchObject({ statuses: ['failed', 'created'] })
    expect(gallery.bytesOf(id)).toEqual([curve('a')])
  })

  test('are not compared offline, or while the receipt accounts for the product', async () => {
    const titled = paper('a', { products: { ...products, product_title: 'A' } })
    const { gallery, folder, run } = await inRepository({ ...BOTH, ...titled })
    const { receipt: previous } = await run(A)
    expect(await run(A, { previous })).toMatchObject(CLEAN)
    expect(await runProject(folder, undefined, { manifest: B })).toMatchObject(CLEAN)
    gallery.store.products[0].title = 'B'
    expect((await run(A, { previous })).errors).toEqual([expect.stringContaining('give the same id')])
  })

  test('in one folder that write one name get a warning, in the preview too', async () => {
    const manifest = name => ({ products: { name: 'crab', product_title: name, fits_file_path: `${name}.fits` } })
    const files = name => ({ [`${name}.yml`]: manifest(name), [`${name}.fits`]: curve(name) })
    const { run } = await inRepository({ ...files('isgri'), ...files('jemx') })
    const { receipt: previous } = await run('isgri.yml')
    for (const mode of ['plan', 'publish']) {
      expect(await run('jemx.yml', { mode })).toMatchObject(warned('"namespace: astro/survey/jemx"'))
    }
    expect(await run('isgri.yml', { previous })).toMatchObject(warned('isgri.yml and jemx.yml may give the same id'))
  })

  test.each([
    ['copied', 'copied'],
    ['astro/survey', undefined]
  ])('are also stopped if their namespaces are written, and the same: %s, %s', async (own, other) => {
    const files = { ...paper('a', { namespace: own, products }), ...paper('b', { namespace: other, products }) }
    expect((await plan(files)).errors).toEqual([expect.stringContaining('give the same id to different files')])
  })

  test.each([
    ['figures.yaml', { defaults: {} }],
    ['figures.yaml', {}]
  ])('are also compared through defaults and includes, in %s', async (name, keys) => {
    const other = {
      [`papers/b/${name}`]: { include: 'parts/*.yml', ...keys },
      'papers/b/parts/a.yml': { defaults: { from_fits: '../out/lc.fits[RATE]' }, products: [{}] },
      'papers/b/out/lc.fits': curve('b')
    }
    expect((await plan({ ...paper('a', { products }), ...other })).errors).toEqual([
      expect.stringContaining(`and papers/b/${name} give the same id`)
    ])
  })

  test.each([
    ["the other's files are not made yet", products, products, {}],
    ["the other's file is in Git LFS", products, products, { 'papers/b/out/lc.fits': 'version https://git-lfs.' }],
    ['both write one name', { ...products, name: 'lc' }, { name: 'lc' }, {}],
    ['both write one template', ...Array(2).fill({ ...products, name: '${fits.OBJECT}' }), {}]
  ])('get a warning when %s, which a namespace or an id ends', async (_, own, other, files) => {
    const withOwn = manifest => plan({ ...paper('a', manifest), ...paper('b', { products: other }, ''), ...files })
    expect(await withOwn({ products: own })).toMatchObject({
      errors: [],
      warnings: [expect.stringMatching(/and papers\/b\/gallery.yml may give the same id.*namespace: astro\/survey"/)]
    })
    expect(await withOwn({ namespace: 'astro/survey', products: own })).toMatchObject(CLEAN)
    expect(await withOwn({ products: { ...own, product_id: 'lc' } })).toMatchObject(CLEAN)
  })

  test.each([
    ["the other's files have other names", paper('b', { products }, 'other.fits')],
    ['the other has a namespace', paper('b', { namespace: 'b', products })],
    [
      'the other is a part of a third',
      { ...paper('b', { products }), 'c.yml': { namespace: 'c', include: 'papers/b/*.yml' } }
    ],
    ['the other is a part of a file that only includes', { ...paper('b', { products }), 'all.yml': { include: B } }],
    ['the other publishes the same file', { 'papers/a/more.yml': { products } }],
    ['the other includes this one', { 'gallery.yml': { include: A } }],
    ['the other is no manifest', { 'a.yml': 'products: [', 'b.yml': 'include: missing.yml', 'c.yml': 'products: 3' }],
    ['the other is over the limit of bytes', paper('b', `${JSON.stringify({ products })} #${'-'.repeat(4 << 20)}`)]
  ])('are quiet when %s', async (_, other) => {
    expect(await plan({ ...paper('a', { products }), ...other })).toMatchObject(CLEAN)
  })

  test('are quiet when one manifest includes both', async () => {
    expect(await plan({ ...BOTH, 'gallery.yml': { include: 'papers/*/*.yml' } }, 'gallery.yml')).toMatchObject(CLEAN)
  })
})

describe('after the repository is renamed', () => {
  const products = [{ name: 'a', product_title: 'A' }]
  const renamed = { repository: 'team/survey' }
  const withNamespace = namespace => JSON.stringify({ namespace, products })

  test.each([
    ['this release', record => delete record.fields.produced_by],
    ['an earlier release', record => delete record.namespace],
    [
      'an earlier release on GitLab',
      record => {
        delete record.namespace
        record.fields.produced_by = record.fields.produced_by.replace('astro/survey', 'Astro/Survey/-')
      }
    ]
  ])('every run stops until the old namespace is written, with a receipt of %s', async (_, change) => {
    const { run, store } = await startSeries()
    const previous = (await run(products)).receipt
    change(previous.products[0])
    for (const options of [{ previous, mode: 'plan' }, { previous }, { settings: { keepGoing: true, only: ['a'] } }]) {
      expect(await run(products, { ...renamed, ...options })).toMatchObject({
        posts: [],
        errors: [expect.stringMatching(/write "namespace: astro\/survey" at the top.*write "namespace: team\/survey"/)]
      })
    }
    expect(await run(withNamespace('astro/survey'), renamed)).toMatchObject({ ...CLEAN, statuses: ['updated'] })
    expect(store.products).toHaveLength(1)
  })

  test.each([
    ['the new namespace', withNamespace('team/survey')],
    ['a product_id', [{ name: 'a', product_id: 'a' }]],
    ['id_params', [{ name: 'a', id_params: { a: 1 } }]]
  ])('writing %s makes new products', async (_, manifest) => {
    const { run } = await startSeries()
    await run(products)
    expect(await run(manifest, renamed)).toMatchObject({ errors: [], statuses: ['created'] })
  })
})

describe('an entry that keeps its name and gets another id', () => {
  async function published(keys, isOlder = true) {
    const series = await startSeries()
    const { receipt: previous, products } = await series.run([{ name: 'a', ...keys }])
    if (isOlder) delete previous.products[0].namespace
    return { ...series, previous, id: products[0].id }
  }

  test.each([
    ['id_params is removed', { id_params: { a: 1 } }, {}],
    ['the repository is renamed', { produced_by: 'https://doi.example/1' }, { repository: 'team/survey' }]
  ])('stops the run if an older receipt does not show why (%s), with advice that works', async (_, keys, options) => {
    const { run, store, previous, id } = await published(keys)
    const { errors, posts } = await run([{ name: 'a' }], { previous, ...options })
    expect({ errors, posts }).toEqual({ errors: [expect.stringContaining(`has changed from ${id} to`)], posts: [] })
    const product_id = /"product_id: (.*?)"/.exec(errors[0])[1]
    expect(await run([{ name: 'a', product_id }], options)).toMatchObject({ ...CLEAN, statuses: ['updated'] })
    expect(store.products).toHaveLength(1)
  })

  test.each([
    ['the receipt records no namespace', { id_params: { a: 1 } }, false],
    ['the id cannot have come from a name', { product_id: 'written' }, true]
  ])('is a new product if %s, and the warning gives the old id', async (_, keys, isOlder) => {
    const { run, previous, id } = await published(keys, isOlder)
    expect(await run([{ name: 'a' }], { previous })).toMatchObject({ ...warned(`a (id ${id})`), statuses: ['created'] })
  })
})

describe('a file whose name changes only in letter case', () => {
  const publish = (run, path, keys = {}) =>
    run([{ ...FROM_FITS, from_fits: path, ...keys }], { files: { [path]: curve('a') } })

  test.each([
    ['Out/Image.fits', 'updated'],
    ['out/image.fits', 'created']
  ])('stops the run, and the name %s then makes it %s', async (name, status) => {
    const { run } = await startSeries()
    await publish(run, 'Out/Image.fits')
    expect(await publish(run, 'out/image.fits')).toMatchObject({
      posts: [],
      errors: [expect.stringContaining(`name: "${name}"`)]
    })
    expect(await publish(run, 'out/image.fits', { name })).toMatchObject({ errors: [], statuses: [status] })
  })

  test('is another product if the first is still listed, also under only', async () => {
    const { run } = await startSeries()
    await run([FROM_FITS], { files: { 'out/A.fits': curve('A') } })
    const files = { 'out/A.fits': curve('A'), 'out/a.fits': curve('a') }
    expect(await run([FROM_FITS], { files, settings: { only: ['out/a.fits'] } })).toMatchObject(CLEAN)
  })
})

describe("somebody else's observation", () => {
  const TIMES = { T1: '2021-02-01', T2: '2021-02-03' }
  const OVERWRITES = "overwrites its times for every product that links it, other people's too, and erases its text"
  const listing = title =>
    JSON.stringify({ observations: { title, ...TIMES }, products: { name: 'a', observation_id: 'REV. 900' } })
  async function withTheirs(site = {}) {
    const series = await startSeries(site)
    const content = { start: '2020-01-01T00:00:00', end: '2020-01-02T00:00:00', body: 'From a curator' }
    return { ...series, theirs: series.store.create(series.store.observations, 'Rev. 900', content) }
  }

  test.each(['Rev. 900', 'rev. 900'])(
    'listed as %s gets a warning in the preview and the first publish',
    async title => {
      const { run, theirs } = await withTheirs()
      for (const mode of ['plan', 'publish']) {
        expect((await run(listing(title), { mode })).warnings).toEqual([expect.stringContaining(OVERWRITES)])
      }
      expect([theirs, await run(listing(title))]).toMatchObject([{ start: '2021-02-01T00:00:00', body: '' }, CLEAN])
    }
  )

  test.each([{}, { mode: 'plan' }, { mode: 'plan', token: undefined }])(
    'that the gallery cannot show gets one notice (%j)',
    async options => {
      const { run } = await withTheirs({ listsBareObservations: false })
      const { warnings, notices } = await run(
        JSON.stringify({ observations: [{ title: 'Rev. 900' }, { title: 'b' }] }),
        options
      )
      expect([warnings, notices.filter(text => text.includes(OVERWRITES))]).toEqual([
        [],
        [expect.stringContaining('called "Rev. 900", "b"')]
      ])
    }
  )

  test('is left as it is by a product, and no message advises listing it without saying what that does', async () => {
    const { run, theirs } = await withTheirs()
    const messages = []
    for (const obsid of [1, 2]) {
      const { warnings, notices } = await run([{ name: 'a', observation_id: 'Rev. 900', ...TIMES, obsid }])
      messages.push(...warnings, ...notices)
    }
    expect(messages.filter(text => text.includes('under observations'))).toEqual(
      Array(3).fill(expect.stringContaining(OVERWRITES))
    )
    expect(theirs).toMatchObject({ start: '2020-01-01T00:00:00', body: 'From a curator' })
  })
})

describe('a product that a curator', () => {
  const products = [{ product_id: 'a', product_title: 'A', gallery_image_path: 'a.png' }]
  async function published() {
    const series = await startSeries()
    const again = (options = {}) => series.run(products, { files: { 'a.png': png() }, ...options })
    await again()
    return { ...series, again }
  }

  test('has deleted is created again with a warning, also after a run that failed', async () => {
    const { again, store } = await published()
    store.products.length = 0
    const warnings = [expect.stringContaining('has been deleted or hidden on the gallery')]
    expect(await again({ mode: 'plan' })).toMatchObject({ statuses: ['would-create'], warnings })
    expect((await again({ mode: 'plan', token: undefined })).notices.join()).toContain('deleted or hidden')
    expect((await again({ files: {} })).statuses).toEqual(['failed'])
    expect([await again(), await again()]).toMatchObject([{ statuses: ['created'], warnings }, CLEAN])
  })

  test('has hidden is not said to be deleted where the listing omits hidden products', async () => {
    const { again, store } = await published()
    store.site.listsHidden = false
    store.products[0].isUnpublished = true
    expect(await again({ mode: 'plan' })).toMatchObject(warned('deleted or hidden'))
    expect(await again()).toMatchObject({ ...warned('has hidden it'), statuses: ['updated'] })
  })

  test('has hidden is said to be so, whether it is posted, skipped or previewed', async () => {
    const { again, store } = await published()
    store.products[0].isUnpublished = true
    expect(await again()).toMatchObject({ statuses: ['updated'], warnings: [expect.stringContaining('has hidden it')] })
    for (const options of [{ mode: 'plan' }, { settings: { skipUnchanged: true } }]) {
      expect((await again(options)).notices.join()).toContain('hidden from visitors')
    }
  })
})
