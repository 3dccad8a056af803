import { statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { decode } from 'fast-png'
import { describe, expect, test } from 'vitest'
import { binImage } from '../src/draw/binning.js'
import { drawImage } from '../src/draw/image.js'
import { draw } from '../src/draw/index.js'
import { readLightCurve } from '../src/draw/lightcurve.js'
import { plot } from '../src/draw/plot.js'
import { readSpectrum } from '../src/draw/spectrum.js'
import { stretchFor } from '../src/draw/stretch.js'
import { FITS_LIMITS } from '../src/fits/limits.js'
import { InputError } from '../src/problems.js'
import { inMemory, stampOf } from '../src/workspace/content.js'
import { empty, fitsFile, image, lightCurve, response, skyImage, sourceOf, spectrum, table } from './support/fits.js'
import { tempFolder } from './support/project.js'

const source = (...hdus) => sourceOf(fitsFile(...hdus))
const drawn = (from, title = 'Crab') => draw(from, { title, responses: [] })
const textsOf = ({ parts }) => [...parts.join('').matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text)

function colours(png) {
  const { data, width } = decode(png)
  return (x, y) => Buffer.from(data.subarray((y * width + x) * 4, (y * width + x) * 4 + 3)).toString('hex')
}

describe('an image', () => {
  test('has its first pixel at the bottom left, and blank pixels blank', async () => {
    const pixel = (x, y) =>
      [
        [9, 1],
        [1, -1]
      ][y][x]
    const at = colours(await drawn(source(image({ BLANK: -1 }, { width: 2, height: 2, type: 'I', pixel }))))
    const [yellow, purple, white] = ['fde725', '440154', 'ffffff']
    expect([at(200, 500), at(500, 500), at(200, 150), at(500, 150)]).toEqual([yellow, purple, purple, white])
  })

  test.each([
    [{}, '85° 84° 83° 82° Right ascension (J2000)'],
    [{ CRVAL1: 0 }, '2° 1° 0° 359° 358° Right ascension'],
    [{ CROTA2: 90 }, '23° 22° 21° Declination'],
    [{ CTYPE1: 'GLON-CAR', CTYPE2: 'GLAT-CAR', CRVAL1: 0, CRVAL2: 0, CDELT1: -9, CDELT2: 6 }, '120° 60° 0° 300° 240°'],
    [{ CTYPE1: 'GLON-AIT', CTYPE2: 'GLAT-AIT', CRVAL1: 0, CRVAL2: 0, CDELT1: -9, CDELT2: 6 }, '120° 60° 0° 300° 240°'],
    [{ CTYPE1: 'RA---XYZ' }, '10 20 30 40 x (pixel)'],
    [{}, 'Pixel value (count/s)'],
    [{ IMATYPE: 'SIGNIFICANCE' }, 'Significance (σ)']
  ])('with %j is labelled %s', async (cards, labels) => {
    expect(textsOf(await drawImage(source(skyImage(cards)))).join(' ')).toContain(labels)
  })

  test('is binned to means of the scaled pixels that are not blank', async () => {
    const pixel = (x, y) => (x + y === 0 || (x === 4 && y === 2) ? NaN : x + 10 * y)
    const { values } = await binImage(
      source(image({ BSCALE: 3, BZERO: 1 }, { width: 5, height: 3, pixel })),
      [5, 3],
      [3, 2]
    )
    expect([...values]).toEqual([23, 23.5, 28, 62.5, 68.5, NaN])
  })

  test('keeps its contrast beside a wild pixel', () => {
    const { shareOf } = stretchFor(Float64Array.from({ length: 1000 }, (_, index) => (index ? index % 10 : 1e30)))
    expect(shareOf(9) - shareOf(0)).toBeGreaterThan(0.2)
  })
})

describe('a picture', () => {
  test('of many bins keeps a burst of one at its height', async () => {
    const TIME = Array.from({ length: 20_000 }, (_, bin) => bin * 10)
    const curve = source(
      lightCurve(
        { MJDREF: undefined, TIMEUNIT: 's', TIMEDEL: 10 },
        { TIME, RATE: TIME.map(time => (time === 50_000 ? 100 : 1)), ERROR: undefined }
      )
    )
    const at = colours(await drawn(curve))
    expect(Array.from({ length: 800 }, (_, x) => at(x, 85))).toContain('1f5fa8')
    expect(plot(await readLightCurve(curve)).parts.join('').length).toBeLessThan(100_000)
  })

  test('of a spectrum has log axes', async () => {
    const texts = textsOf(plot(await readSpectrum(source(spectrum()), [source(response())])))
    expect(texts.join(' ')).toBe('20 50 100 200 Energy (keV) 0.5 1 2 5 Rate (count/s/keV)')
  })

  test('is the same from memory, from disk and from gzip, also when drawn at once', async () => {
    const bytes = fitsFile(empty(), skyImage({}, { width: 700, height: 300, type: 'D' }))
    const onDisk = content => {
      const path = join(tempFolder(), 'a.fits')
      writeFileSync(path, content)
      const stamp = stampOf(statSync(path, { bigint: true }))
      return { ...sourceOf(content), content: { label: 'a.fits', path, realPath: path, size: content.length, stamp } }
    }
    const sources = [sourceOf(bytes), onDisk(bytes), onDisk(gzipSync(bytes, { level: 0 }))]
    const pictures = await Promise.all(sources.map(each => drawn(each)))
    expect(new Set(pictures.map(png => png.toString('hex'))).size).toBe(1)

    writeFileSync(sources[2].content.path, 'other')
    await expect(drawn(sources[2])).rejects.toThrow('changed during the run')
  })

  test.each(['</text><rect/> & "b" \0\ud800', 'W'.repeat(5000), 'A long title. '.repeat(7)])(
    'shows title %# within its margins',
    async title => {
      const at = colours(await drawn(source(lightCurve()), title))
      const inked = Array.from({ length: 800 }, (_, x) => x).filter(x => at(x, 36) !== 'ffffff')
      expect([inked.length > 20, inked[0] > 15, inked.at(-1) < 785]).toEqual([true, true, true])
    }
  )

  const rows = FITS_LIMITS.rows + 1
  const tooLong = {
    ...table({ RATE: { type: 'B', values: [1] } }, { EXTNAME: 'RATE', TIMEDEL: 1, NAXIS2: rows }),
    data: Buffer.alloc(rows)
  }
  const packed = gzipSync(fitsFile(skyImage()))
  test.each([
    ['a tile-compressed image in HDU 1', source(table({ COMPRESSED_DATA: [1] }, { ZIMAGE: true }))],
    ['an event list', source(table({ TIME: [1], PI: [2] }, { EXTNAME: 'EVENTS' }))],
    ['a response', source(response())],
    ['no image, light curve or spectrum', source(empty())],
    ['only blank pixels', source(image({}, { pixel: () => NaN }))],
    ['no values to draw', source(spectrum({ QUALITY: 1 }))],
    ['no rows', source(lightCurve({}, { TIME: [] }))],
    ['type II', source(table({ CHANNEL: [[1, 2]], COUNTS: [[3, 4]] }))],
    ['an ASCII table', source(lightCurve({ XTENSION: 'TABLE' }))],
    ['no plain numbers in the column RATE', source(lightCurve({ TFORM2: '4A' }))],
    ['wider than its rows', source(lightCurve({ TFORM2: '900E' }))],
    ['too large or too small', source(lightCurve({ TSCAL2: 1e200 }))],
    ['at most 1,000,000', source(tooLong)],
    ['incomplete gzip', { ...sourceOf(packed), content: inMemory('a', packed.subarray(0, 200)) }]
  ])('is refused with the reason: %s', async (reason, from) => {
    const error = await drawn(from).catch(failure => failure)
    expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(reason)])
  })
})
