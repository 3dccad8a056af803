import { encode } from 'fast-png'
import { expect, test } from 'vitest'
import { oneProduct, runProject } from './support/gallery.js'
import { fixture, png } from './support/project.js'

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
    isWarned ? [expect.stringMatching(/all one colour.*savefig after show/)] : []
  ])
})
