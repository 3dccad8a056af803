import { statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { decode } from 'fast-png'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../src/common/problems.js'
import { paintImage } from '../../src/draw/image.js'
import { draw } from '../../src/draw/index.js'
import { plot } from '../../src/draw/plot.js'
import { stretchFor } from '../../src/draw/stretch.js'
import { FITS_LIMITS } from '../../src/fits/limits.js'
import { reduce } from '../../src/reduce/index.js'
import { inMemory, stampOf } from '../../src/workspace/content.js'
import {
  catalogue,
  empty,
  fitsFile,
  image,
  lightCurve,
  response,
  skyImage,
  source,
  sourceOf,
  spectrum,
  table
} from '../support/fits.js'
import { tempFolder } from '../support/project.js'

const drawn = (from, title = 'Crab') => draw(from, { title })
async function figureOf(from, ...others) {
  const numbers = await reduce(from, others, message => expect.fail(message))
  return 'points' in numbers ? plot(numbers) : paintImage(numbers)
}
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
    [{ EQUINOX: 1950 }, 'Right ascension (B1950)'],
    [{ EQUINOX: 2010.5 }, 'Declination (J2010.5)'],
    [{ RADESYS: 'FK4' }, 'Declination (B1950)'],
    [{}, 'Pixel value (count/s)'],
    [{ IMATYPE: 'SIGNIFICANCE' }, 'Significance (σ)']
  ])('with %j is labelled %s', async (cards, labels) => {
    expect(textsOf(await figureOf(source(skyImage(cards)))).join(' ')).toContain(labels)
  })

  const noise = (x, y) => (((x * 7919 + y * y * 104_729) % 401) - 200) / 120
  const withPeak = cards =>
    source(
      skyImage(cards, { width: 200, height: 200, pixel: (x, y) => (x === 100 && y === 100 ? 268.3 : noise(x, y)) })
    )

  test('says that its colour bar is cut, and gives the peak', async () => {
    expect((await figureOf(withPeak({ IMATYPE: 'SIGNIFICANCE' }))).notes).toEqual([
      'Colour bar cut at 10σ; the peak is 268σ'
    ])
    expect((await figureOf(withPeak({}))).notes).toEqual(['Colour bar cut at 1.67; the peak is 268'])
    expect((await figureOf(source(skyImage()))).notes).toEqual([])
  })

  test('of significance has dark noise and a bright source', async () => {
    const at = colours(await drawn(withPeak({ IMATYPE: 'SIGNIFICANCE' })))
    const row = Array.from({ length: 200 }, (_, x) => parseInt(at(150 + x, 110).slice(0, 2), 16))
    expect([row.filter(red => red < 40).length > 190, at(387, 320)]).toEqual([true, 'fcffa4'])
  })

  test('names its sources where there is room, within the image and apart from each other', async () => {
    const crowd = Array.from({ length: 9 }, (_, index) => [`S${index}`, 83.633, 22.0145, 50 - index])
    const figure = await figureOf(source(skyImage()), source(catalogue([...crowd, ['At the <edge>', 81.55, 22, 4]])))
    expect(textsOf(figure).slice(0, 7)).toEqual(['S0', 'S1', 'S2', 'S3', 'S4', 'S5', 'At the &#60;edge&#62;'])
    expect(figure.notes).toEqual(['Circles: catalogue sources above 3σ', 'No room for 3 names'])
    expect(figure.parts.join('')).toContain('<circle cx="386" cy="257"')
  })

  test('keeps its contrast beside a wild pixel', () => {
    const { fractionOf } = stretchFor(
      Float64Array.from({ length: 1000 }, (_, index) => (index ? index % 10 : 1e30)),
      false
    )
    expect(fractionOf(9) - fractionOf(0)).toBeGreaterThan(0.2)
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
    expect((await figureOf(curve)).parts.join('').length).toBeLessThan(100_000)
  })

  test('of magnitudes has the brightest at the top', async () => {
    const { parts } = await figureOf(source(table({ TIME: [1, 2], MAG: [10, 12] })))
    const heights = ['10.0', '12.0'].map(label =>
      Number(new RegExp(`([\\d.]+)\\)"[^>]*>${label}<`).exec(parts.join(''))[1])
    )
    expect(heights[0]).toBeLessThan(heights[1])
  })

  test('shows an upper limit as an arrow, and not as a point', async () => {
    const IS_UL = { type: 'L', values: [false, true, false] }
    const at = colours(await drawn(source(table({ TIME: [1, 2, 3], FLUX: [1, 9, 2], IS_UL }))))
    const row = y => Array.from({ length: 800 }, (_, x) => at(x, y))
    expect([row(79).includes('1f5fa8'), row(86).includes('6b7785')]).toEqual([false, true])
  })

  test('is given up when the run is stopped', async () => {
    const stopper = new AbortController()
    const packed = sourceOf(gzipSync(fitsFile(image({}, { width: 1000, height: 1000, type: 'B', pixel: x => x % 7 }))))
    const drawing = drawn({ ...packed, stop: stopper.signal })
    setImmediate(() => stopper.abort('stopped'))
    await expect(drawing).rejects.toBe('stopped')
  })

  test('of a spectrum has log axes', async () => {
    const texts = textsOf(await figureOf(source(spectrum()), source(response())))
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
    ['is 7 everywhere', source(image({}, { pixel: () => 7 }))],
    ['a dummy image of 1 × 1 pixels', source(image({}, { width: 1, height: 1 }), table({ TIME: [1], Energy: [2] }))],
    ['a HEALPix map', source(table({ PROB: [1] }, { PIXTYPE: 'HEALPIX' }))],
    ['a catalogue', source(catalogue([['Crab', 83, 22, 9]]))],
    ['several times in each row', source(table({ TIME: [[1, 2, 3]], RATE: [[1, 2, 3]] }))],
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
