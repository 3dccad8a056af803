import { expect, test } from 'vitest'
import { fitsFile, lightCurve, response, spectrum } from '../support/fits.js'
import { startSeries } from '../support/gallery.js'

const ENTRY = { product_id: 'p', from_fits: 'a.fits', fits_file_path: 'rmf.fits' }
const FILES = { 'a.fits': fitsFile(spectrum({ DATE: '2020-01-01' })), 'rmf.fits': fitsFile(response()) }
const isDrawn = ({ products }) => products[0].files[0].draw === undefined

async function published() {
  const series = await startSeries({}, { skipUnchanged: true })
  await series.run([ENTRY], { files: FILES })
  const again = ({ keys = {}, files = {}, ...options } = {}) =>
    series.run([{ ...ENTRY, ...keys }], { files: { ...FILES, ...files }, ...options })
  return { ...series, again }
}

test.each([
  ['nothing', {}, false],
  ['the date of writing', { files: { 'a.fits': fitsFile(spectrum({ DATE: '2021-01-01' })) } }, false],
  ['a field that it does not show', { keys: { additional_information: 'more' } }, false],
  ['the title', { keys: { product_title: 'Other' } }, true],
  ['the response', { files: { 'rmf.fits': fitsFile(response({}, { start: 3 })) } }, true],
  ['the data', { files: { 'a.fits': fitsFile(lightCurve()) } }, true],
  ['nothing, but a page shows it', { showsPictures: 'all' }, true],
  ['nothing, and a page shows only the changed products', { showsPictures: 'changed' }, false],
  [
    'a field, and a page shows the product',
    { keys: { additional_information: 'more' }, showsPictures: 'changed' },
    true
  ]
])('when %s has changed, whether the picture is drawn again', async (_, change, expected) => {
  expect(isDrawn(await (await published()).again(change))).toBe(expected)
})

test('a picture that was not drawn is drawn after all if the gallery has lost it', async () => {
  const { again, gallery } = await published()
  const before = gallery.bytesOf('p')
  gallery.store.products.length = 0
  expect([(await again()).statuses, gallery.bytesOf('p')]).toEqual([['created'], before])
})
