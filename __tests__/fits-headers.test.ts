import { describe, expect, test } from 'vitest'
import { cardValue, chooseHdu } from '../src/fits/choose.js'
import { containsPosition, describeFits } from '../src/fits/describe.js'
import { spellInstrument } from '../src/fits/instruments.js'
import {
  empty,
  fitsFile,
  image,
  ISGRI,
  lightCurve,
  raw,
  response,
  scan,
  skyImage,
  sourceOf,
  spectrum,
  table
} from './support/fits.js'

const hdusOf = (...hdus) => scan(fitsFile(...hdus)).hdus
function described(...parts) {
  const { hdus, hdu } = sourceOf(fitsFile(...parts))
  return describeFits(hdus, hdu)
}

describe('cards', () => {
  const hdus = hdusOf(empty({ ORIGIN: 'ISDC', OBJECT: 'Vela' }), lightCurve({ BLANKED: raw('BLANKED =   / none') }))

  test.each([
    [["KEY     = 'it''s a / b  ' / comment"], "it's a / b", true],
    [["KEY     = '0012'"], '0012', true],
    [["KEY     = ''"], '', true],
    [['KEY     = 1.50D+03 / gain'], '1.50E+03', false],
    [['KEY     = 12345678901234567890'], '12345678901234567890', false],
    [['KEY     =                    F'], 'false', false],
    [["KEY     = 'one &'", "CONTINUE  'two &' / c", "CONTINUE  'three'"], 'one two three', true],
    [["KEY     = 'R&'", "OTHER   = 'x'"], 'R&', true],
    [['HIERARCH key = 7'], '7', false],
    [['KEY     = 1', 'KEY     = 2'], '1', false]
  ])('%j', (lines, text, isString) => {
    const own = hdusOf(empty({ KEY: raw(...lines) }))
    expect(cardValue(own, own[0], 'key')).toEqual({ text, isString })
  })

  test('come from the HDU, else from the primary one', () => {
    expect(['OBJECT', 'ORIGIN'].map(key => cardValue(hdus, hdus[1], key).text)).toEqual(['Crab', 'ISDC'])
  })

  test('an unknown or empty one is an error', () => {
    expect(() => cardValue(hdus, hdus[1], 'OBJEKT')).toThrow(
      /^has no card "OBJEKT".*Did you mean OBJECT\?.*TSTART.*ORIGIN/
    )
    expect(() => cardValue(hdus, hdus[1], 'BLANKED')).toThrow('has no value in its card BLANKED.')
  })
})

describe('the HDU', () => {
  const grouping = table({ MEMBER_POSITION: [2] }, { EXTNAME: 'GROUPING' })

  test.each([
    ['a significance map', [empty(), grouping, image(), image({ IMATYPE: 'SIGNIFICANCE' }), image()], 3],
    ['a light curve after a grouping table', [grouping, lightCurve()], 2],
    ['a spectrum, and not its map', [image(), spectrum()], 1],
    ['an image, and not its energy bounds', [response(), image()], 2],
    ['an unknown table', [grouping, table({ A: [1] })], 2],
    ['the only one', [empty()], 0]
  ])('with the science is %s', (_, parts, index) => expect(chooseHdu(hdusOf(...parts)).index).toBe(index))

  test('is chosen by its number or its name', () => {
    const hdus = hdusOf(grouping, lightCurve())
    expect(['0', '1', 'rate', 'Primary'].map(selector => chooseHdu(hdus, selector).index)).toEqual([0, 1, 2, 0])
    expect(() => chooseHdu(hdus, '3')).toThrow('has no HDU "3". Its HDUs are 0 (PRIMARY), 1 (GROUPING), 2 (RATE).')
    expect(() => chooseHdu(hdus, 'RATES')).toThrow('Did you mean RATE?')
  })
})

describe('fields', () => {
  test('of a light curve', () => {
    expect(described(lightCurve())).toEqual({
      ...{ kind: 'lightcurve', instrument: 'isgri', source: 'Crab', ra: 83.633, dec: 22.0145 },
      ...{ start: '2021-01-29T23:58:50', end: '2021-01-30T05:58:50', e1Kev: 20, e2Kev: 40, timeBin: 864 },
      origins: {
        ...{ instrument: 'TELESCOP, INSTRUME, DETNAM', source: 'OBJECT', ra: 'RA_OBJ', dec: 'DEC_OBJ' },
        ...{ start: 'TSTART', end: 'TSTOP', e1Kev: 'E_MIN', e2Kev: 'E_MAX', timeBin: 'TIMEDEL' }
      }
    })
  })

  test('a response gives only its instrument', () => {
    const { origins, ...fields } = described(response({ OBJECT: 'Crab', E_MIN: 3, E_MAX: 30 }))
    expect([fields, Object.keys(origins)]).toEqual([{ kind: 'response', instrument: 'isgri' }, ['instrument']])
  })

  test.each([
    [{ INSTRUME: 'JMX2', DETNAM: 'NONE' }, 'instrument', 'jemx2'],
    [{ INSTRUME: 'JEM-X', DETNAM: undefined }, 'instrument', 'jemx'],
    [{ INSTRUME: 'SPI-ACS', DETNAM: undefined }, 'instrument', 'spi_acs'],
    [{ TELESCOP: undefined, INSTRUME: 'POLAR' }, 'instrument', 'polar'],
    [{ DETNAM: 'PICSIT' }, 'instrument', undefined],
    [{ INSTRUME: 'SPI', DETNAM: undefined }, 'instrument', undefined],
    [{ TELESCOP: 'SWIFT' }, 'instrument', undefined],
    [{ OBJECT: ' ', NAME: 'Vela' }, 'source', 'Vela'],
    [{ OBJECT: undefined, NAME: 'String' }, 'source', undefined],
    [{ RA_OBJ: 0, DEC_OBJ: 0 }, 'ra', undefined],
    [{ RA_OBJ: -10 }, 'ra', 350],
    [{ DEC_OBJ: 91 }, 'ra', undefined],
    [{ EQUINOX: 1950 }, 'ra', undefined],
    [{ E_MIN: 3.03999996185303 }, 'e1Kev', 3.04],
    [{ EUNIT: 'MeV' }, 'e2Kev', 40000],
    [{ EUNIT: 'channel' }, 'e2Kev', undefined],
    [{ E_MAX: 20 }, 'e1Kev', undefined],
    [{ TIMEDEL: 0.01157407 }, 'timeBin', 1000],
    [{ TIMEDEL: 0 }, 'timeBin', undefined]
  ])('with %j, %s is %s', (cards, field, value) => expect(described(lightCurve(cards))[field]).toBe(value))

  const SECONDS = { MJDREF: 58000, TIMESYS: 'TT', TSTART: 100, TSTOP: 900 }
  const DATES = { 'DATE-OBS': '2020-01-01T10:00:00', 'DATE-END': '2020-01-02T00:00:00' }
  test.each([
    [SECONDS, '2017-09-04T00:00:30'],
    [{ ...SECONDS, MJDREF: undefined, MJDREFI: 58000, MJDREFF: 0.5 }, '2017-09-04T12:00:30'],
    [{ ...SECONDS, TSTART: undefined, TSTARTI: 100, TSTARTF: 0.5 }, '2017-09-04T00:00:31'],
    [{ ...SECONDS, TIMEZERO: 3 }, '2017-09-04T00:00:33'],
    [{ ...SECONDS, TIMEZERO: 864000 }, '2017-09-14T00:00:30'],
    [{ ...SECONDS, TIMEZERO: 864400, TSTART: 864100, TSTOP: 864900 }, '2017-09-14T00:00:30'],
    [{ ...SECONDS, TIMESYS: undefined }, '2017-09-04T00:01:40'],
    [{ ...SECONDS, TIMESYS: 'LOCAL' }, undefined],
    [{ ...SECONDS, TIMEUNIT: 'orbits' }, undefined],
    [{ ...SECONDS, MJDREF: undefined }, undefined],
    [{ ...SECONDS, TSTOP: 100 }, undefined],
    [{ ...SECONDS, TSTOP: 1e300 }, undefined],
    [{ ...SECONDS, TSTART: 'Real', 'MJD-OBS': 58001, 'MJD-END': 58002 }, '2017-09-04T23:58:50'],
    [DATES, '2020-01-01T10:00:00'],
    [{ ...DATES, TIMESYS: 'TT' }, '2020-01-01T09:58:50'],
    [{ ...DATES, TIMESYS: 'TT', ...ISGRI }, '2020-01-01T10:00:00'],
    [{ ...DATES, 'DATE-OBS': '2020-01-01', 'TIME-OBS': '11:00:00' }, '2020-01-01T11:00:00'],
    [{ ...DATES, 'DATE-OBS': '2020-01-01' }, undefined],
    [{ ...DATES, 'DATE-OBS': '2019-02-30T00:00:00' }, undefined],
    [{ ...DATES, 'DATE-OBS': 'UTC_format' }, undefined]
  ])('with %j, the period starts at %s', (cards, start) => expect(described(image(cards)).start).toBe(start))

  const GALACTIC = { CTYPE1: 'GLON-CAR', CTYPE2: 'GLAT-CAR', CRVAL1: 184.56, CRVAL2: -5.78 }
  test("an image's reference point counts if it is equatorial and on the image", () => {
    expect(described(skyImage())).toMatchObject({ kind: 'image', ra: 83.633, origins: { ra: 'CRVAL1' } })
    expect([GALACTIC, { CRPIX1: 900 }].map(cards => described(skyImage(cards)).ra)).toEqual([undefined, undefined])
  })

  test.each([
    [{}, [85.6, 23.3], true],
    [{}, [83.6, 23.6], false],
    [{}, [263.633, -22.0145], false],
    [{ CRVAL1: 0.5 }, [359.5, 22], true],
    [GALACTIC, [83.633, 22.0145], true],
    [GALACTIC, [184.56, -5.78], false],
    [{ EQUINOX: 1950 }, [83.6, 22], undefined],
    [{ CDELT1: 0 }, [83.6, 22], undefined],
    [{ PV2_1: 0.5 }, [83.6, 22], undefined],
    [{ CTYPE1: 'RA---XYZ', CTYPE2: 'DEC--XYZ' }, [83.6, 22], undefined]
  ])('whether an image with %j contains %j is %s', (cards, [ra, dec], answer) => {
    expect(containsPosition(hdusOf(skyImage(cards))[0], ra, dec)).toBe(answer)
  })
})

test('instruments are spelled as people do', () => {
  const terms = ['jemx1', 'JEMX2', 'spi_acs', 'isgri', 'nustar_fpma', 'NuSTAR']
  expect(terms.map(spellInstrument)).toEqual(['JEM-X 1', 'JEM-X 2', 'SPI-ACS', 'ISGRI', 'NUSTAR FPMA', 'NuSTAR'])
})

test.each([
  [{ src_names: [1], ra: [1], dec: [1] }, {}, 'catalogue'],
  [{ NAME: [1], RA_OBJ: [1], DEC_OBJ: [1] }, {}, 'catalogue'],
  [{ NAME: [1], RA_OBJ: [1], DEC_OBJ: [1] }, { EXTNAME: 'GROUPING' }, undefined],
  [{ RA: [1], DEC: [1] }, {}, undefined],
  [{ TIME: [1], MAG: [1] }, {}, 'lightcurve']
])('a table of %j with %j is a %s', (columns, cards, kind) => expect(described(table(columns, cards)).kind).toBe(kind))
