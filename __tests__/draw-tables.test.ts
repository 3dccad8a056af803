import { describe, expect, test } from 'vitest'
import { readLightCurve } from '../src/draw/lightcurve.js'
import { readSpectrum } from '../src/draw/spectrum.js'
import { fitsFile, lightCurve, response, sourceOf, spectrum, table } from './support/fits.js'

const source = (...hdus) => sourceOf(fitsFile(...hdus))
const rounded = ({ points }) =>
  [...points()].map(({ from, to, y, error }) => [from, to, y, error].map(value => Number(value.toFixed(3))))

describe('a light curve', () => {
  const UNDATED = { MJDREF: undefined, TIMEUNIT: 's', TIMEDEL: 10 }

  test('leaves gaps for blank and unexposed bins', async () => {
    const columns = {
      TIME: [5, 15, 25, 35, 45],
      RATE: [1, NaN, 3, -900, 5],
      ERROR: [1, 1, 1, 1, NaN],
      FRACEXP: [1, 1, 0, 1e-6, 1]
    }
    const curve = await readLightCurve(source(lightCurve(UNDATED, columns)))
    expect(rounded(curve)).toEqual([
      [0, 10, 1, 1],
      [40, 50, 5, 0]
    ])
    expect(curve).toMatchObject({
      xTitle: 'Time from the first bin (s)',
      notes: ['Not shown: 1 bin with almost no exposure']
    })
  })

  test('reads scaled and vector columns, RATE1, and times in a unit of their own', async () => {
    const columns = { TIME: { unit: 's', values: [0] }, RATE1: { type: 'I', values: [[4, 7]] }, ERROR1: [2] }
    const curve = await readLightCurve(
      source(table(columns, { TIMEUNIT: 'd', TIMEDEL: 0.5, TSCAL2: 0.5, TZERO2: 100 }))
    )
    expect([rounded(curve), curve.notes]).toEqual([[[0, 43200, 102, 2]], ['Band 1 of 2']])
  })

  test('needs no TIME column if its bins are even, and gives counts their errors', async () => {
    const curve = await readLightCurve(source(table({ COUNTS: [4, 9] }, { EXTNAME: 'RATE', TIMEDEL: 2 })))
    expect([rounded(curve), curve.yTitle]).toEqual([
      [
        [0, 2, 4, 2],
        [2, 4, 9, 3]
      ],
      'Counts per bin'
    ])
  })

  test('is timed in seconds from its start if short, and in MJD if long', async () => {
    const short = await readLightCurve(source(lightCurve()))
    expect([short.xTitle, rounded(short)[0][0]]).toEqual(['Time since 2021-01-29 23:58:50 UTC (s)', 0.816])
    const long = await readLightCurve(source(lightCurve({ TIMEZERO: 7000, TIMEPIXR: 0 }, { TIME: [0, 10] })))
    expect([long.xTitle, rounded(long)[1][0]]).toEqual(['Time (MJD, TT)', 58554])
  })
})

describe('a spectrum', () => {
  const file = (label, hdu) => sourceOf(fitsFile(hdu), { label })
  const [own, other] = [file('out/own.rmf.gz', response()), file('other.rmf', response({}, { start: 100 }))]

  test.each([
    ['its response', {}, [own], [20, 30, 6.4, 0.05]],
    ['a response in eV', {}, [file('a', response({}, { unit: 'eV', start: 2000, width: 1000 }))], [2, 3, 64, 0.5]],
    ['the response that it names', { RESPFILE: '../own.rmf' }, [other, own], [20, 30, 6.4, 0.05]],
    [
      'a response of all its DETCHANS',
      { DETCHANS: 32 },
      [file('a', response({}, { channels: 32 }))],
      [30, 40, 6.4, 0.05]
    ],
    ['no response', {}, [], [0.5, 1.5, 64, 0.5]],
    ['responses that disagree', {}, [other, own], [0.5, 1.5, 64, 0.5]],
    ['a response of another size', {}, [file('a', response({}, { channels: 8 }))], [0.5, 1.5, 64, 0.5]],
    ['a response of another instrument', {}, [file('a', response({ INSTRUME: 'JMX1' }))], [0.5, 1.5, 64, 0.5]],
    ['a damaged response', {}, [file('a', response({ TFORM2: '?' }))], [0.5, 1.5, 64, 0.5]]
  ])('with %s', async (_, cards, responses, first) => {
    const read = await readSpectrum(source(spectrum(cards)), responses)
    expect([rounded(read)[0], read.xTitle]).toEqual([first, first[0] === 0.5 ? 'Channel' : 'Energy (keV)'])
  })

  test('honours quality and grouping, and says what it leaves out', async () => {
    const columns = {
      CHANNEL: [1, 2, 3, 4, 5],
      COUNTS: [7, 9, 50, 0, 4],
      QUALITY: [0, 0, 5, 0, 0],
      GROUPING: [1, -1, 1, 1, 1]
    }
    const read = await readSpectrum(source(table(columns, { EXPOSURE: 2 })), [])
    expect(rounded(read)).toEqual([
      [0.5, 2.5, 4, 1],
      [4.5, 5.5, 2, 1]
    ])
    expect(read.notes).toEqual(['Not shown: 1 channel flagged as bad and 1 bin at or below zero'])
  })
})
