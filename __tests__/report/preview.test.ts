import { randomBytes } from 'node:crypto'
import { decode, encode } from 'fast-png'
import { describe, expect, test } from 'vitest'
import { Embedder } from '../../src/report/embedding.js'
import { thumbnail } from '../../src/report/thumbnail.js'
import { pageOf, runProject, startGallery } from '../support/gallery.js'
import { png } from '../support/project.js'

const MIB = 1024 ** 2

const titlesOn = page => [...page.matchAll(/class="caption"><b>(.*?)</g)].map(([, title]) => title)

test('failures, deletions and warnings come first, and the rest in natural order', async () => {
  const products = [
    { name: 'lc-10' },
    { name: 'lc-2' },
    { name: 'warned', RA: 1 },
    { name: 'lc-1' },
    { name: 'gone', delete: true },
    { name: 'wrong', RA: 400, DEC: 0 }
  ]
  const { report } = await runProject({ 'gallery.yml': { defaults: { html_image: '<p>a</p>' }, products } })
  expect(titlesOn(pageOf(report))).toEqual(['wrong', 'gone', 'warned', 'lc-1', 'lc-2', 'lc-10'])
})

test('values that the manifest gives are shown unmarked, and its time bin has no unit', async () => {
  const products = { name: 'p', RA: '05h34m30s', DEC: -5, e1_kev: '1 MeV', time_bin: 0, T1: 59242, T2: 59242.5 }
  const page = pageOf(
    (await runProject({ 'gallery.yml': { products } }, await startGallery(), { mode: 'plan' })).report
  )
  expect(page).toMatch(/<dd>RA 83.625°, DEC -5°<\/dd>[^]*<dd>from 1000 keV<\/dd>.*Time bin<\/dt><dd>0<\/dd>/)
  expect(page).toContain('<small>2021-01-27 to 2021-01-28</small>')
})

describe('a thumbnail', () => {
  const [width, height] = [400, 200]
  /** A picture whose column 101 has other samples than the rest. */
  const withLine = (ground, line, options = {}) => {
    const samples = Array.from({ length: width * height }, (_, pixel) => (pixel % width === 101 ? line : ground)).flat()
    const data = options.depth === 16 ? Uint16Array.from(samples) : Uint8Array.from(samples)
    return Buffer.from(encode({ width, height, data, channels: ground.length, ...options }))
  }
  const palette = [
    [255, 255, 255],
    [0, 0, 255]
  ]

  test.each([
    ['RGB', withLine([255, 255, 255], [255, 0, 0]), [255, 128, 128]],
    ['a clear ground', withLine([0, 0, 0, 0], [0, 255, 0, 255]), [128, 255, 128]],
    ['grey', withLine([255], [0]), [128, 128, 128]],
    ['16 bits of grey and alpha', withLine([0, 0], [0, 65535], { depth: 16 }), [128, 128, 128]],
    ['a palette', withLine([0], [1], { palette }), [128, 128, 255]]
  ])('keeps a line of one pixel, on white: %s', (_, picture, colour) => {
    const small = decode(thumbnail(picture, MIB))
    expect([small.width, small.height]).toEqual([200, 100])
    expect([...small.data.subarray(49 * 3, 52 * 3)]).toEqual([255, 255, 255, ...colour, 255, 255, 255])
  })

  test('shrinks until it fits, but not beyond recognition', () => {
    const noise = Buffer.from(encode({ width: 800, height: 600, channels: 3, data: randomBytes(800 * 600 * 3) }))
    expect(thumbnail(noise, 40_000).length).toSatisfy(bytes => bytes > 20_000 && bytes <= 40_000)
    expect(thumbnail(noise, 1000)).toBeUndefined()
  })

  test('is not made of a damaged picture, or of one too large to decode', () => {
    const huge = png()
    huge.writeUInt32BE(100_000, 16)
    expect([thumbnail(png().subarray(0, 500), MIB), thumbnail(huge, MIB)]).toEqual([undefined, undefined])
  })
})

describe('the room on the page', () => {
  const file = (name, size, bytes = png()) => ({ name, content: { label: name, size, bytes } })
  const outcome = embedded => (embedded.whyNot ? 'left out' : embedded.isReduced ? 'reduced' : 'whole')

  test('goes to every picture: the small stay whole, and the large are reduced', () => {
    const pictures = [...Array(8).keys()].map(n => file('a.png', n < 2 ? MIB : 15 * MIB))
    const embedder = new Embedder(pictures)
    expect(pictures.map(picture => outcome(embedder.embed(picture)))).toEqual([
      ...Array(2).fill('whole'),
      ...Array(6).fill('reduced')
    ])
  })

  test('is kept for the pictures, however many plots come before them', () => {
    const picture = file('a.png', 15 * MIB)
    const embedder = new Embedder([picture])
    const files = [...Array(6).fill(file('a.html', 16 * MIB)), picture]
    expect(files.map(each => outcome(embedder.embed(each)))).toEqual([...Array(5).fill('whole'), 'left out', 'whole'])
  })

  test('takes pictures that cannot be reduced while it lasts', () => {
    const pictures = Array.from({ length: 12 }, () => file('a.jpg', 12 * MIB, Buffer.from('JPEG')))
    const embedder = new Embedder(pictures)
    const outcomes = pictures.map(picture => outcome(embedder.embed(picture)))
    expect(outcomes.sort()).toEqual([...Array(4).fill('left out'), ...Array(8).fill('whole')])
  })
})
