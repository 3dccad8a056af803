// Other manifests, other people and curators write to the same gallery, and a repository may change its name.
import { describe, expect, test } from 'vitest'
import { fitsFile, lightCurve } from '../support/fits.js'
import { runProject, startGallery, startSeries } from '../support/gallery.js'
import { folderWith, png, repositoryWith, write } from '../support/project.js'
import { CLEAN } from '../support/series.js'

const curve = mark => fitsFile(lightCurve({ OBS_ID: mark }))
const FROM_FITS = { from_fits: 'out/*.fits', gallery_image_path: null }

describe.each([
  ['a checkout', repositoryWith],
  ['a folder without git', folderWith]
])('two manifests in %s', (_, make) => {
  const paper = (name, manifest, file = 'lc.fits') => ({
    [`papers/${name}/gallery.yml`]: manifest,
    ...(file && { [`papers/${name}/out/${file}`]: curve(name) })
  })
  const plan = (files, manifest = 'papers/a/gallery.yml') => runProject(make(files), undefined, { manifest })
  const products = FROM_FITS

  test('that give two files one id are stopped, with advice that works', async () => {
    const [gallery, folder] = [await startGallery(), make({ ...paper('a', { products }), ...paper('b', { products }) })]
    const publish = name => runProject(folder, gallery, { manifest: `papers/${name}/gallery.yml` })
    const { errors } = await publish('b')
    expect([errors, gallery.writes()]).toEqual([
      [expect.stringMatching(/papers\/b\/gallery.yml and papers\/a\/gallery.yml give the same id .*out\/lc.fits/)],
      []
    ])
    write(folder, paper('b', { namespace: /"namespace: (.*?)"/.exec(errors[0])[1], products }))
    const both = [await publish('a'), await publish('b')]
    expect(both).toMatchObject([CLEAN, CLEAN])
    expect(both.map(({ products }) => gallery.bytesOf(products[0].id))).toEqual([[curve('a')], [curve('b')]])
  })

  test.each([
    ['copied', 'copied'],
    ['astro/survey', undefined]
  ])('are also stopped if their namespaces are written, and the same: %s, %s', async (own, other) => {
    const files = { ...paper('a', { namespace: own, products }), ...paper('b', { namespace: other, products }) }
    expect((await plan(files)).errors).toEqual([expect.stringContaining('give the same id to different files')])
  })

  test('are also compared through defaults, includes and other file names', async () => {
    const other = {
      'papers/b/figures.yaml': { include: 'parts/*.yml' },
      'papers/b/parts/a.yml': { defaults: { from_fits: '../out/lc.fits[RATE]' }, products: [{}] },
      'papers/b/out/lc.fits': curve('b')
    }
    expect((await plan({ ...paper('a', { products }), ...other })).errors).toEqual([
      expect.stringContaining('and papers/b/figures.yaml give the same id')
    ])
  })

  test.each([
    ["the other's files are not made yet", products, products],
    ['both write one name', { ...products, name: 'lc' }, { name: 'lc' }],
    ['both write one template', ...Array(2).fill({ ...products, name: '${fits.OBJECT}' })]
  ])('get a warning when %s, which a namespace or an id ends', async (_, own, other) => {
    const withOwn = manifest => plan({ ...paper('a', manifest), ...paper('b', { products: other }, '') })
    expect(await withOwn({ products: own })).toMatchObject({
      errors: [],
      warnings: [expect.stringMatching(/and papers\/b\/gallery.yml may give the same id.*namespace: astro\/survey"/)]
    })
    expect(await withOwn({ namespace: 'astro/survey', products: own })).toMatchObject(CLEAN)
    expect(await withOwn({ products: { ...own, product_id: 'lc' } })).toMatchObject(CLEAN)
  })

  test.each([
    ['there is no other', {}],
    ["the other's files have other names", paper('b', { products }, 'other.fits')],
    ['the other has a namespace', paper('b', { namespace: 'b', products })],
    [
      'the other is a part of a third',
      { ...paper('b', { products }), 'c.yml': { namespace: 'c', include: 'papers/b/*.yml' } }
    ],
    ['the other is in the same folder', { 'papers/a/more.yml': { products } }],
    ['the other includes this one', { 'gallery.yml': { include: 'papers/a/gallery.yml' } }],
    ['the other is no manifest', { 'a.yml': 'products: [', 'b.yml': 'include: missing.yml', 'c.yml': 'products: 3' }]
  ])('are quiet when %s', async (_, other) => {
    expect(await plan({ ...paper('a', { products }), ...other })).toMatchObject(CLEAN)
  })

  test('are quiet when one manifest includes both', async () => {
    const files = {
      ...paper('a', { products }),
      ...paper('b', { products }),
      'gallery.yml': { include: 'papers/*/*.yml' }
    }
    expect(await plan(files, 'gallery.yml')).toMatchObject(CLEAN)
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

  test('a run also stops if an older receipt does not show the old namespace, but not for another kind of id', async () => {
    const { run } = await startSeries()
    const previous = (await run([{ name: 'a', produced_by: 'https://doi.example/1' }])).receipt
    delete previous.products[0].namespace
    expect((await run(products, { ...renamed, previous })).errors).toEqual([
      expect.stringContaining('OLD-OWNER/OLD-REPO')
    ])
    await run([{ name: 'b', id_params: { b: 1 } }], { previous: undefined })
    expect((await run([{ name: 'b' }])).errors).toEqual([])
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
    const warnings = [expect.stringContaining('has been deleted on the gallery')]
    expect(await again({ mode: 'plan' })).toMatchObject({ statuses: ['would-create'], warnings })
    expect((await again({ mode: 'plan', token: undefined })).notices.join()).toContain('deleted or hidden')
    expect((await again({ files: {} })).statuses).toEqual(['failed'])
    expect([await again(), await again()]).toMatchObject([{ statuses: ['created'], warnings }, CLEAN])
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
