import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { describeWithTimes } from '../../src/fits/describe.js'
import { readImage } from '../../src/reduce/image.js'
import { readLightCurve } from '../../src/reduce/lightcurve.js'
import { readSpectrum } from '../../src/reduce/spectrum.js'
import {
  catalogue,
  fitsFile,
  image,
  lightCurve,
  raw,
  response,
  skyImage,
  source,
  sourceOf,
  spectrum,
  table
} from '../support/fits.js'

const file = (label, hdu) => sourceOf(fitsFile(hdu), { label })
const flags = (...values) => ({ type: 'L', values })
const limitsOf = ({ points }) => [...points()].map(({ limit }) => limit && Number(limit.toFixed(3)))

/** Gives the numbers with the warnings. */
async function read(reader, from, others = []) {
  const warnings = []
  return { ...(await reader(from, others, message => warnings.push(message))), warnings }
}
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

  const days = (...values) => ({ unit: 'd', values })
  const STEP = 100 / 86_400
  const MJDS = days(59_000, 59_000 + STEP, 59_000 + 2 * STEP)
  const PAIRS = days(...[0, 1, 2].map(row => [2_459_001, -0.5 + row * STEP]))
  const DATED = [
    'Time since 2020-05-30 23:59:10 UTC (s)',
    [0, 100, 200],
    '2020-05-30T23:59:10',
    '2020-05-31T00:04:10',
    100
  ]
  const IN_TT = [
    'Time since 2020-05-30 23:58:50 UTC (s)',
    [0.816, 100.816, 200.816],
    '2020-05-30T23:58:50',
    '2020-05-31T00:02:10'
  ]
  test.each([
    ["oda_api's MJD, with TIMEDEL in days", MJDS, { TIMEDEL: STEP }, DATED],
    ['MJD, with a TIMEDEL that fits only as seconds', MJDS, { TIMEDEL: 100 }, DATED],
    ['MJD, with a TSTART of no stated unit', MJDS, { TIMEDEL: STEP, MJDREF: 0, TSTART: 59_000, TSTOP: 59_001 }, DATED],
    ['the unit MJD', { ...MJDS, unit: 'MJD' }, { TIMEDEL: 100, TIMEUNIT: 's' }, DATED],
    ['JD in two doubles', PAIRS, { JDREF: 0, TIMEDEL: STEP }, DATED],
    ['JD that says nothing', days(...PAIRS.values), { TIMEDEL: STEP }, DATED],
    ['a time system of its own', PAIRS, { JDREF: 0, TIMESYS: 'UTC', TCTYP1: 'TT' }, IN_TT],
    [
      "TESS's unit",
      { unit: 'BJD - 2457000, days', values: [0, 1, 2].map(row => 2000.5 + row * STEP) },
      { TIMESYS: 'TDB' },
      IN_TT
    ],
    ['seconds from a reference', [0, 100, 200], { MJDREF: 59_000, TIMEDEL: 100 }, DATED],
    [
      'days from nothing',
      days(0, 5, 10),
      { TIMEDEL: 1 },
      ['Time from the first bin (d)', [0, 5, 10], undefined, undefined, 86_400]
    ],
    ['no unit', [59_000, 59_001, 59_002], { TIMEDEL: 1 }, ['Time', [58_999.5, 59_000.5, 59_001.5]]],
    ['an unknown unit', { unit: 'orbits', values: [1, 2, 3] }, { MJDREF: 59_000 }, ['Time (orbits)', [1, 2, 3]]]
  ])(
    'with times in %s has an axis and fields that agree',
    async (_, TIME, cards, [xTitle, starts, start, end, timeBin]) => {
      const from = source(table({ TIME, RATE: [1, 2, 3] }, cards))
      const [curve, fields] = [await readLightCurve(from), await describeWithTimes(from)]
      expect([curve.xTitle, rounded(curve).map(([from]) => from)]).toEqual([xTitle, starts])
      expect([fields.start, fields.end, fields.timeBin]).toEqual([start, end, timeBin])
    }
  )

  test('keeps the microseconds of two doubles', async () => {
    const TIME = days([2_459_001, 0.25], [2_459_001, 0.25 + 5e-6 / 86_400])
    const [first, second] = (await readLightCurve(source(table({ TIME, RATE: [1, 2] }, { JDREF: 0 })))).points()
    expect(second.from - first.from).toBeCloseTo(5e-6, 10)
  })

  test.each([{ QUALITY: [0, 128, 0] }, { SAP_QUALITY: [0, 1, 0] }, { QUALITY: flags(false, true, false) }])(
    'leaves out the rows of %j',
    async columns => {
      const curve = await readLightCurve(source(table({ TIME: [1, 2, 3], FLUX: [5, 0, 6], ...columns })))
      expect([rounded(curve).map(point => point[2]), curve.notes]).toEqual([
        [5, 6],
        ['Not shown: 1 bin flagged as bad']
      ])
    }
  )

  test.each([
    [{ FLUX: [5, 30], IS_UL: flags(false, true) }],
    [{ FLUX: [5, 2], FLUX_UL: [8, 30], IS_UL: flags(false, true) }],
    [{ FLUX: [5, NaN], FLUX_UL: [8, 30] }]
  ])('finds the upper limit in %j', async columns => {
    const curve = await readLightCurve(source(table({ TIME: [1, 2], ...columns })))
    expect([limitsOf(curve), curve.notes]).toEqual([[undefined, 30], ['Arrows: upper limits']])
  })

  test('of magnitudes shows one filter', async () => {
    const FILTER = { type: 'A', values: ['g', 'r', 'g'] }
    const curve = await readLightCurve(
      source(table({ TIME: [1, 2, 3], MAG: [15, 12, 16], MAGERR: [0.1, 0.2, 0.3], FILTER }))
    )
    expect(rounded(curve).map(point => point.slice(2))).toEqual([
      [15, 0.1],
      [16, 0.3]
    ])
    expect(curve).toMatchObject({ scale: 'reversed', yTitle: 'Magnitude', notes: ['Band g, the first of 2'] })
  })

  test.each([
    ['count/s', 'cts / sec', 2],
    ['Jy', 'mJy', 0]
  ])('in %s with errors in %s has bars of %d', async (unit, errorUnit, error) => {
    const columns = { TIME: [1], FLUX: { unit, values: [5] }, ERROR: { unit: errorUnit, values: [2] } }
    expect(rounded(await readLightCurve(source(table(columns))))[0][3]).toBe(error)
  })
})

describe('a spectrum', () => {
  const [own, other] = [file('out/own.rmf.gz', response()), file('other.rmf', response({}, { start: 100 }))]
  const ofChannels = (columns, cards = {}) => {
    const CHANNEL = (columns.COUNTS ?? columns.RATE).map((_, row) => 100 + row)
    return read(readSpectrum, source(table({ CHANNEL, ...columns }, { EXPOSURE: 1, ...cards })))
  }

  test.each([
    ['its response', {}, [own], [20, 30, 6.4, 0.05], 'keV'],
    [
      'a response in eV',
      {},
      [file('a', response({}, { unit: 'eV', start: 2000, width: 1000 }))],
      [2, 3, 64, 0.5],
      'keV'
    ],
    ['energies of MeV', {}, [file('a', response({}, { start: 2000, width: 1000 }))], [2, 3, 64, 0.5], 'MeV'],
    [
      'energies of GeV',
      {},
      [file('a', response({}, { unit: 'MeV', start: 2000, width: 1000 }))],
      [2, 3, 64, 0.5],
      'GeV'
    ],
    ['energies of TeV', {}, [file('a', response({}, { unit: 'TeV', start: 2, width: 1 }))], [2, 3, 64, 0.5], 'TeV'],
    ['falling energies', {}, [file('a', response({}, { start: 180, width: -10 }))], [20, 30, 0.4, 0.05], 'keV'],
    ['the response that it names', { RESPFILE: '../own.rmf', INSTRUME: 'X' }, [other, own], [20, 30, 6.4, 0.05], 'keV'],
    [
      'a response of all its DETCHANS',
      { DETCHANS: 32 },
      [file('a', response({}, { channels: 32 }))],
      [30, 40, 6.4, 0.05],
      'keV'
    ],
    [
      "Chandra's other spelling",
      { TELESCOP: 'CHANDRA', DETNAM: 'ACIS-012367' },
      [file('a', response({ TELESCOP: 'CXC', DETNAM: 'ACIS-0123456789' }))],
      [20, 30, 6.4, 0.05],
      'keV'
    ]
  ])('with %s is drawn against energy', async (_, cards, responses, first, unit) => {
    const drawn = await read(readSpectrum, source(spectrum(cards)), responses)
    expect([rounded(drawn)[0], drawn.warnings]).toEqual([first, []])
    expect(drawn).toMatchObject({ xTitle: `Energy (${unit})`, yTitle: `Rate (count/s/${unit})` })
  })

  test.each([
    [undefined, []],
    ['other.rmf and out/own.rmf.gz give different energies', [other, own]],
    ['a has 8 channels, but the spectrum has 16', [file('a', response({}, { channels: 8 }))]],
    ['a has the INSTRUME "JMX1", but the spectrum has "IBIS"', [file('a', response({ INSTRUME: 'JMX1' }))]],
    ['a has its energies in "Angstrom"', [file('a', response({}, { unit: 'Angstrom' }))]],
    ['a is damaged', [file('a', response({ TFORM2: '?' }))]],
    ['a.arf has no EBOUNDS', [file('a.arf', table({ ENERG_LO: [1], SPECRESP: [1] }))]]
  ])('is drawn against channel, with the reason: %s', async (reason, responses) => {
    const drawn = await read(readSpectrum, source(spectrum()), responses)
    expect([rounded(drawn)[0], drawn.xTitle]).toEqual([[0.5, 1.5, 64, 0.5], 'Channel'])
    expect(drawn.warnings).toEqual(reason ? [expect.stringContaining(reason)] : [])
  })

  test('honours quality and grouping, and says what it leaves out', async () => {
    const columns = { COUNTS: [20, 16, 50, 16, NaN], QUALITY: [0, 0, 5, 0, 0], GROUPING: [1, -1, -1, -1, 1] }
    const drawn = await ofChannels(columns, { EXPOSURE: 2, BACKFILE: 'back.pi' })
    expect(rounded(drawn)).toEqual([
      [99.5, 101.5, 9, 1.5],
      [102.5, 103.5, 8, 2]
    ])
    expect(drawn.notes).toEqual(['Background not subtracted', 'Not shown: 1 channel flagged as bad, 1 empty channel'])
  })

  test('merges empty channels with the others, and ends in an upper limit', async () => {
    const drawn = await ofChannels({ COUNTS: [9, 4, 0, 0, 5, 0, 1] })
    expect(rounded(drawn)).toEqual([
      [99.5, 100.5, 9, 3],
      [100.5, 104.5, 2.25, 0.75],
      [104.5, 106.5, 0.5, 0.5]
    ])
    expect([limitsOf(drawn), drawn.notes]).toEqual([
      [undefined, undefined, 2.914],
      ['Faint channels merged (points ≥ 2σ)', 'Arrows: 2σ upper limits', 'Background not subtracted']
    ])
  })

  test('counts negative channels, and does not spoil a clear channel with a noisy one', async () => {
    const drawn = await ofChannels({ RATE: [-50, 10, -1, 7], STAT_ERR: [100, 1, 1, 1.5] })
    expect(rounded(drawn).map(point => point[2])).toEqual([-50, 10, 3])
    expect(limitsOf(drawn)).toEqual([200, undefined, undefined])
  })

  test.each([
    ['AREASCAL as a column', { COUNTS: [100], AREASCAL: [0.5] }, {}, [200, 20]],
    ['AREASCAL as a card', { COUNTS: [100] }, { AREASCAL: 4 }, [25, 2.5]],
    ['POISSERR', { COUNTS: [100], STAT_ERR: [1] }, { POISSERR: true }, [100, 10]],
    ['POISSERR for rates', { RATE: [25], STAT_ERR: [0] }, { POISSERR: true, EXPOSURE: 4 }, [25, 2.5]],
    ['errors of zero', { COUNTS: [100], STAT_ERR: [0] }, {}, [100, 10]],
    ["errors by Chandra's formula", { COUNTS: [100], STAT_ERR: [11.0374] }, {}, [100, 10]],
    ['its own errors', { COUNTS: [100], STAT_ERR: [20] }, { POISSERR: false }, [100, 20]],
    ['a boolean QUALITY', { COUNTS: [900, 100], QUALITY: flags(true, false) }, {}, [100, 10]]
  ])('honours %s', async (_, columns, cards, value) => {
    expect(rounded(await ofChannels(columns, cards)).map(point => point.slice(2))).toEqual([value])
  })

  test('has in each bin the sum of its channels, and each good channel in one bin', async () => {
    const channel = fc.record({
      RATE: fc.integer({ min: -5, max: 20 }),
      STAT_ERR: fc.integer({ min: 1, max: 9 }),
      QUALITY: fc.constantFrom(0, 0, 0, 0, 5),
      GROUPING: fc.constantFrom(1, 1, -1)
    })
    const property = fc.asyncProperty(fc.array(channel, { minLength: 1, maxLength: 60, size: 'max' }), async rows => {
      const columns = Object.fromEntries(Object.keys(rows[0]).map(key => [key, rows.map(row => row[key])]))
      const covered = [...(await ofChannels(columns)).points()].flatMap(({ from, to, y, error, limit }) => {
        const inside = rows.slice(from - 99.5, to - 99.5)
        expect(y * (to - from)).toBeCloseTo(
          inside.reduce((sum, { RATE }) => sum + RATE, 0),
          9
        )
        expect(limit === undefined ? y >= 2 * error - 1e-6 : limit > y).toBe(true)
        return inside
      })
      expect(covered).toEqual(rows.filter(({ QUALITY }) => !QUALITY))
    })
    await fc.assert(property, { seed: 1, numRuns: 200 })
  })
})

describe('an image', () => {
  const cube = (cards, ...planes) =>
    source(
      image(
        { NAXIS: 3, NAXIS2: 2, NAXIS3: planes.length, ...cards },
        { width: 2, height: 2 * planes.length, pixel: (x, y) => planes.flat()[2 * y + x] }
      )
    )
  const PLANES = [
    [0, 0, 0, NaN],
    [1, 2, NaN, NaN],
    [10, 20, 30, NaN]
  ]

  test.each([
    [{ BUNIT: 'count' }, [11, 22, 30, NaN], 'Sum of 3 planes'],
    [{ BUNIT: 'cm2 s' }, [1, 2, NaN, NaN], 'Plane 2 of 3']
  ])('that is a cube with %j shows %j', async (cards, values, note) => {
    const drawn = await read(readImage, cube(cards, ...PLANES))
    expect([[...drawn.values], drawn.notes]).toEqual([values, [note]])
  })

  test.each([
    [{ BSCALE: 3, BZERO: 1 }, [23, 23.5], 'Means of 2 × 2 pixels'],
    [{ IMATYPE: 'SIGNIFICANCE' }, [11, 13], 'Highest of 2 × 2 pixels']
  ])('that is large, with %j, starts with the blocks %j', async (cards, values, note) => {
    const pixel = (x, y) => (x + y === 0 || x > 3 ? NaN : x + 10 * y)
    const drawn = await read(readImage, source(image(cards, { width: 601, height: 601, pixel })))
    expect([[...drawn.values.slice(0, 3)], drawn.values.length, drawn.notes]).toEqual([
      [...values, NaN],
      301 ** 2,
      [note]
    ])
  })

  const SOURCES = [
    ['Faint', 83.633, 23.0145, 3.1],
    ['Unseen', 84, 22, 1],
    ['Crab', 83.633, 22.0145, 294],
    ['Far', 200, 0, 50]
  ]
  test.each([{}, { CTYPE1: 'GLON-TAN', CTYPE2: 'GLAT-TAN', CRVAL1: 184.5574, CRVAL2: -5.7844 }])(
    'with %j has the detected sources that are on it',
    async cards => {
      const { sources } = await read(readImage, source(skyImage(cards)), [source(catalogue(SOURCES))])
      expect(sources.map(({ name }) => name)).toEqual(['Crab', 'Faint'])
      expect(sources[0].pixel).toEqual([expect.closeTo(20.5, 2), expect.closeTo(15.5, 2)])
    }
  )

  test.each([
    [{ EQUINOX: 1950 }, {}, 'because it has no known J2000 or Galactic coordinates'],
    [{}, { FRAME: 'fk4' }, 'which does not give its positions in degrees and J2000'],
    [{}, { TUNIT2: 'rad' }, 'which does not give its positions in degrees and J2000']
  ])('with %j and a catalogue with %j marks nothing', async (cards, ofCatalogue, reason) => {
    const drawn = await read(readImage, source(skyImage(cards)), [file('cat.fits', catalogue(SOURCES, ofCatalogue))])
    expect(drawn).toMatchObject({ sources: [], warnings: [`is drawn without the sources of cat.fits, ${reason}.`] })
  })
})

describe('units and names that are easily misread', () => {
  const noted = (key, value, unit) => ({ [key]: raw(`${key.padEnd(8)}= ${value} / [${unit}] a comment`) })
  const curve = (TIME, cards) => source(table({ TIME, RATE: [1, 2, 3] }, { EXTNAME: 'RATE', ...cards }))
  const MJDS = [59000, 59001, 59002]
  const [days, seconds] = [
    { unit: 'd', values: MJDS },
    { unit: 's', values: [0, 43200, 86400] }
  ]

  test.each([
    ['seconds beside days', days, noted('TIMEDEL', 1.5, 's'), 1.5],
    ['days beside seconds', seconds, noted('TIMEDEL', 0.5, 'd'), 43200],
    ['seconds beside no unit', MJDS, noted('TIMEDEL', 30, 's'), 30],
    ['the comment, if only that fits the rows', seconds, { TIMEUNIT: 's', ...noted('TIMEDEL', 0.5, 'd') }, 43200],
    ['TIMEUNIT, if only that fits the rows', days, { TIMEUNIT: 'd', ...noted('TIMEDEL', 1, 's') }, 86400],
    ['neither, if neither fits', days, { TIMEUNIT: 'd', ...noted('TIMEDEL', 30, 's') }, undefined],
    ['nothing beside MJDs without a unit', MJDS, { TIMEDEL: 1 }, undefined],
    ['seconds where OGIP implies them', [0, 10, 20], { TIMEDEL: 10 }, 10]
  ])('TIMEDEL is in %s', async (_, TIME, cards, timeBin) => {
    expect((await describeWithTimes(curve(TIME, cards))).timeBin).toBe(timeBin)
  })

  const inDays = { MJDREF: 59000, ...noted('TSTART', 1, 'd'), TSTOP: 2 }
  test.each([
    ['bins in seconds', days, noted('TIMEDEL', 30, 's'), '2020-05-30T23:59:45', '2020-06-02T00:00:15'],
    ['TSTART in days', seconds, inDays, '2020-06-01T00:00:00', '2020-06-02T00:00:00'],
    ['a disputed TSTART', seconds, { ...inDays, TIMEUNIT: 's' }, '2020-05-31T00:00:00', '2020-06-01T00:00:00'],
    [
      'TIMEZERO in days',
      seconds,
      { MJDREF: 59000, ...noted('TIMEZERO', 1, 'd') },
      '2020-06-01T00:00:00',
      '2020-06-02T00:00:00'
    ],
    ['TIMEOFFS', seconds, { MJDREF: 59000, TIMEOFFS: 60 }, '2020-05-31T00:01:00', '2020-06-01T00:01:00'],
    ['a shift of the TIME column that is not read', seconds, { MJDREF: 59000, TCRVL1: 60 }, undefined, undefined],
    [
      'DATE cards that span far more than the bins',
      days,
      { 'DATE-OBS': '2020-01-01T00:00:00', 'DATE-END': '2021-01-01T00:00:00' },
      '2020-05-31T00:00:00',
      '2020-06-02T00:00:00'
    ],
    ['TIMESYS = MJD', MJDS, { TIMESYS: 'MJD' }, '2020-05-31T00:00:00', '2020-06-02T00:00:00']
  ])('the period with %s', async (_, TIME, cards, start, end) => {
    expect(await describeWithTimes(curve(TIME, cards))).toMatchObject({ start, end })
  })

  test.each([{}, { MJDREF: 51910 }, { MJDREF: 51910, TSTART: 59000, TSTOP: 59002 }])(
    'MJDs without a unit are not seconds, with %j',
    async cards => {
      const drawn = await readLightCurve(curve(MJDS, cards))
      expect([drawn.xTitle, rounded(drawn)[0][0]]).toEqual(['Time', 59000])
      expect((await describeWithTimes(curve(MJDS, cards))).start).toBeUndefined()
    }
  )

  test.each([
    ['MeV', undefined, [1e5, 3e5]],
    ['eV', 'eV', [0.1, 0.3]],
    ['MeV', 'keV', [undefined, undefined]],
    ['Angstrom', undefined, [undefined, undefined]]
  ])('a band in [%s] with the EUNIT %s', async (unit, EUNIT, band) => {
    const cards = { EUNIT, ...noted('E_MIN', 100, unit), ...noted('E_MAX', 300, unit) }
    const { e1Kev, e2Kev } = await describeWithTimes(curve(days, cards))
    expect([e1Kev, e2Kev]).toEqual(band)
  })

  test.each(['mag', 'mag(AB)', 'ABmag'])('a FLUX in %s has a reversed axis', async unit => {
    const drawn = await readLightCurve(source(table({ TIME: [1], FLUX: { unit, values: [15] } })))
    expect([drawn.scale, drawn.yTitle.split(' ')[0]]).toEqual(['reversed', 'Magnitude'])
  })

  const bounds = (CHANNEL, E_MIN) =>
    file('a.rmf', table({ CHANNEL, E_MIN, E_MAX: E_MIN.map(low => low + 2) }, { EXTNAME: 'EBOUNDS' }))
  const rising = bounds([1, 2, 3], [10, 12, 14])
  const ofThree = (columns, cards = {}, others = [rising]) =>
    read(readSpectrum, source(table({ CHANNEL: [0, 1, 2], ...columns }, cards)), others)
  const heights = drawn => rounded(drawn).map(point => point[2])

  test('a response with junk for channel numbers is matched by row', async () => {
    const drawn = await ofThree({ COUNTS: [80, 60, 40] }, {}, [bounds([16384, -32768, 0], [10, 12, 14])])
    expect(heights(drawn)).toEqual([40, 30, 20])
  })

  test('rates without errors are all drawn, and claim no significance', async () => {
    const drawn = await ofThree({ RATE: [4, 0, -2] })
    expect([heights(drawn), limitsOf(drawn).filter(Boolean)]).toEqual([[2, 0, -1], []])
    expect(drawn).toMatchObject({ scale: 'linear', notes: ['No error bars: the file gives none'] })
  })

  test('channels whose energies touch are merged, whatever their numbers', async () => {
    expect(rounded(await ofThree({ CHANNEL: [0, 4, 8], COUNTS: [4, 0, 5] }))).toEqual([[10, 16, 1.5, 0.5]])
  })

  test.each([
    ['COUNTS', 'count/s', [rising], [4, 3, 2], 'Rate (count/s/keV)'],
    ['COUNTS', 'count s-1', [rising], [4, 3, 2], 'Rate (count s-1/keV)'],
    ['RATE', 'count/s/keV', [rising], [8, 6, 4], 'Rate (count/s/keV)'],
    ['RATE', 'ct / (MeV s)', [rising], [8, 6, 4], 'Rate (ct / (MeV s))'],
    ['COUNTS', 'count keV-1', [rising], [8, 6, 4], 'Counts (count keV-1)'],
    ['RATE', 'count/s/keV', [], [8, 6, 4], 'Rate (count/s/keV)']
  ])('%s in %s is divided by nothing twice', async (name, unit, others, values, yTitle) => {
    const drawn = await ofThree({ [name]: { unit, values: [8, 6, 4] }, STAT_ERR: [1, 1, 1] }, { EXPOSURE: 100 }, others)
    expect([heights(drawn), drawn.yTitle]).toEqual([values, yTitle])
  })

  test.each([
    [
      [3, 2, 1],
      [14, 12, 10]
    ],
    [
      [3, 2, 1, 0],
      [16, 14, 12, 10]
    ]
  ])('a response with the channels %j is matched by number', async (numbers, lows) => {
    const drawn = await ofThree({ COUNTS: [80, 60, 40] }, { DETCHANS: numbers.length }, [bounds(numbers, lows)])
    expect([rounded(drawn)[0][0], heights(drawn)]).toEqual([10, [40, 30, 20]])
  })
})
