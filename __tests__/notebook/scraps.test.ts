import { createHash } from 'node:crypto'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { runProject, startGallery, TOKEN } from '../support/gallery.js'
import { cell, notebook, planNotebook, scrap, shown } from '../support/notebooks.js'
import { fits, png, sha256 } from '../support/project.js'

// Bytes whose base64 differs between the two alphabets.
const DATA = fits(Buffer.from([0xfb, 0xff, 0xfe]))
const binary = (bytes, name = null) =>
  JSON.stringify({ name, data: bytes.toString('base64url'), md5: createHash('md5').update(bytes).digest('hex') })
const pictureProduct = more =>
  JSON.stringify({ img_type: 'png', b64data: png().toString('base64url'), name: null, ...more })
const file = (name, path, bytes) => [scrap(name, path), scrap(`${name}_content`, bytes.toString('base64'))]
const display = (name, data) => shown(data, { scrapbook: { name, data: false, display: true } })
const plan = (keys, outputs, files) => planNotebook(keys, [cell('x', outputs)], {}, files)

test.each([
  ['gallery_image_scrap', [scrap('x', pictureProduct({ filename: 'curve.png' }))], 'curve.png', png()],
  ['gallery_image_scrap', [scrap('x', pictureProduct())], 'x.png', png()],
  ['gallery_image_scrap', file('x', '/tmp/nb2w/out/a.png', png()), 'a.png', png()],
  ['gallery_image_scrap', [display('x', { 'image/png': png().toString('base64') })], 'x.png', png()],
  ['fits_file_scrap', [scrap('x', binary(DATA))], 'x.fits', DATA],
  ['fits_file_scrap', [scrap('x', binary(DATA, 'Crab 2.5'))], 'Crab 2.5.fits', DATA],
  ['fits_file_scrap', [scrap('x', binary(gzipSync(DATA)))], 'x.fits.gz', gzipSync(DATA)],
  ['fits_file_scrap', [scrap('x', binary(Buffer.from('circle(1,2,3)'), '../a.reg'))], 'a.reg', 'circle(1,2,3)'],
  ['fits_file_scrap', file('x', 'sky.fits', DATA), 'sky.fits', DATA],
  ['html_image_scrap', file('x', 'a.html', Buffer.from('<p>é</p>')), 'a.html', '<p>é</p>'],
  ['html_image_scrap', [scrap('x', '<p>a</p>')], 'x.html', '<p>a</p>'],
  ['html_image_scrap', [scrap('x', JSON.stringify({ name: null, value: '<p>a</p>' }))], 'x.html', '<p>a</p>'],
  ['html_image_scrap', [display('x', { 'text/html': ['<p>', 'a</p>'] })], 'x.html', '<p>a</p>']
])('%#: %s', async (key, outputs, name, bytes) => {
  expect(await plan({ [key]: 'x' }, outputs)).toMatchObject({ errors: [], files: [{ name, sha256: sha256(bytes) }] })
})

test('scraps follow the files of fits_file_path', async () => {
  const keys = { fits_file_scrap: ['b', 'a'], fits_file_path: 'z.fits' }
  const { files } = await plan(keys, [scrap('a', binary(DATA)), scrap('b', binary(DATA))], { 'z.fits': DATA })
  expect(files.map(({ name }) => name)).toEqual(['z.fits', 'b.fits', 'a.fits'])
})

test.each([
  [[scrap('x', JSON.stringify({ data_unit_list: [{ binarys: 'gASV' }] }))], 'x.write_fits_file("x.fits")'],
  [[scrap('x', JSON.stringify({ binary: 'gASV', ascii: null }))], 'Pickles are never opened'],
  [[scrap('x', binary(DATA).replace(/"md5":"../, '"md5":"zz'))], 'MD5 sum does not match'],
  [[scrap('xs', 'a')], 'has no scrap "x". Did you mean xs?'],
  [[scrap('x', 'sky.fits')], 'is only the text "sky.fits"'],
  [[scrap('x', 'sky.fits'), scrap('x_url', 'file:///cache')], 'too large for nbrun'],
  [[scrap('x', 2.5)], 'holds no file'],
  [[scrap('x', 'UEFSMQ==', 'pandas')], 'is a pandas table'],
  [file('x', 'sky.fits', Buffer.from('<html>')), 'is not FITS'],
  [file('x', 'sky.fits', Buffer.alloc(0)), 'is empty'],
  [file('x', 'sky.fits', fits(TOKEN)), 'holds an access token']
])('%#: a scrap that cannot be published says why', async (outputs, message) => {
  expect((await plan({ fits_file_scrap: 'x' }, outputs)).errors).toEqual([expect.stringContaining(message)])
})

test.each([{ html_image_scrap: 'x' }, { html_image: '${scraps.x}' }, { html_image: ' ' }])(
  'empty HTML in %j is none',
  async keys => {
    expect(await plan(keys, [scrap('x', '')])).toMatchObject({
      errors: [],
      files: [],
      notices: [expect.stringContaining('no HTML image')]
    })
  }
)

test('a sweep with more pictures than are kept in memory arrives whole', async () => {
  const pictures = ['a', 'b', 'c'].map(mark => png(mark.repeat(7 * 1024 ** 2)))
  const notebooks = pictures.map((bytes, n) => [
    `${n}.ipynb`,
    notebook([cell('', [scrap('n', n), ...file('x', 'a.png', bytes)])])
  ])
  const products = { executed_notebook: '*.ipynb', product_id: 'p${scraps.n}', gallery_image_scrap: 'x' }
  const gallery = await startGallery()
  await runProject({ 'gallery.yml': { products }, ...Object.fromEntries(notebooks) }, gallery)
  expect(['p0', 'p1', 'p2'].map(id => gallery.product(id).image[0].sha256)).toEqual(pictures.map(sha256))
})
