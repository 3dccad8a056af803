import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { withHash } from '../../src/product/stored-names.js'
import { empty, fitsFile, table } from '../support/fits.js'
import { POST, startSeries, textOf } from '../support/gallery.js'
import { fits, png, sha256 } from '../support/project.js'
import { CLEAN, older, p, q, skipping } from '../support/series.js'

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
    expect(notices.join()).toContain('an earlier release of this tool renamed or may have mixed up a file')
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

test("after a spectrum's update its response is sent under its own name, and stored with a suffix", async () => {
  const { run, gallery } = await skipping()
  const products = [{ product_id: 'p', fits_file_path: ['spectrum.fits', 'rmf.fits'] }]
  for (const OBS_ID of ['1', '2']) {
    const files = {
      'spectrum.fits': fitsFile(table({ COUNTS: [1] }, { RESPFILE: 'rmf.fits', OBS_ID })),
      'rmf.fits': fits()
    }
    expect(await run(products, { files })).toMatchObject({ ...CLEAN, posts: [{ files: { fits_file_1: 'rmf.fits' } }] })
  }
  expect(gallery.product('p').fits[1].name).toBe('rmf_0.fits')
})

test('a name with a hash is no longer than the limit of 240 bytes', async () => {
  const name = `${'n'.repeat(236)}.png`
  const { posts } = await (
    await startSeries()
  ).run([{ name: 'p', gallery_image_path: name }], { files: { [name]: png() } })
  expect(Object.values(posts[0].files)).toEqual([`${'n'.repeat(223)}_${sha256(png()).slice(0, 12)}.png`])
})

test('the same holds if the last dot is far from the end', () => {
  expect(withHash(`v1.${'n'.repeat(237)}`, sha256('a'))).toHaveLength(240)
})
