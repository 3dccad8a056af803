import { encode } from 'fast-png'
import { expect, test } from 'vitest'
import { oneProduct, runProject, startSeries } from '../support/gallery.js'
import { fits, fixture, png } from '../support/project.js'

function flat(pixel, change = undefined) {
  const [width, height] = [300, 200]
  const data = Uint8Array.from({ length: width * height * pixel.length }, (_, index) => pixel[index % pixel.length])
  if (change) data[data.length - 2] ^= 1
  return Buffer.from(encode({ width, height, data, channels: pixel.length }))
}

test.each([
  ['white', 'a.png', flat([255, 255, 255, 255]), true],
  ['blue', 'a.png', flat([0, 0, 200]), true],
  ['white', 'a.jpg', fixture('pictures/blank.jpg'), true],
  ['one other pixel', 'a.png', flat([255, 255, 255], true), false],
  ['a plot', 'a.png', png(), false],
  ['a dot', 'a.jpg', fixture('pictures/dot.jpg'), false]
])('%s in %s', async (_, name, bytes, isWarned) => {
  const { errors, warnings } = await runProject({
    'gallery.yml': oneProduct(`gallery_image_path: ${name}`),
    [name]: bytes
  })
  expect([errors, warnings]).toEqual([
    [],
    isWarned ? [expect.stringMatching(/all one colour.*savefig saves an empty figure if it is called after show/)] : []
  ])
})

test('a product with nothing to show gets a warning only while it is new', async () => {
  const { run } = await startSeries()
  const products = [
    { name: 'bare', src_name: 'Crab' },
    { name: 'data', fits_file_path: 'a.fits' },
    { name: 'page', html_image: '<p>a</p>' },
    { name: 'withdrawn', delete: true }
  ]
  const warned = async (options = {}) => (await run(products, { files: { 'a.fits': fits() }, ...options })).withoutFiles
  const warning = [expect.stringMatching(/\[bare\] .* no picture, data file or HTML/)]
  expect([await warned({ mode: 'offline' }), await warned()]).toEqual([warning, warning])
  expect([await warned({ mode: 'offline' }), await warned({ previous: undefined })]).toEqual([[], []])
})

test('a file that is missing is not reported twice', async () => {
  const { errors, withoutFiles } = await runProject({ 'gallery.yml': oneProduct('gallery_image_path: a.png') })
  expect([errors.length, withoutFiles]).toEqual([1, []])
})
