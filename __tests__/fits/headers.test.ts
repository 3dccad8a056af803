import { describe, expect, test } from 'vitest'
import { cardValue, chooseHdu, namingHdu } from '../../src/fits/choose.js'
import { describeFits } from '../../src/fits/describe.js'
import { spellInstrument } from '../../src/fits/instruments.js'
import { headerOf } from '../../src/fits/hdu.js'
import { containsPosition } from '../../src/fits/position.js'
import { mayBeSameSource } from '../../src/fits/source-name.js'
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
} from '../support/fits.js'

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

  test("is that of the product's source, while the one that gives names stays the first", () => {
    const hdus = hdusOf(...['Cyg X-1', 'Cygnus X-3', 'Cyg X-3', 'GX 339-4'].map(OBJECT => spectrum({ OBJECT })))
    const sources = [['cyg_x-3'], ['Orion', 'GX339-4'], ['Cygnus X-1'], ['Orion'], []]
    expect(sources.map(names => chooseHdu(hdus, undefined, names).index)).toEqual([3, 4, 1, 1, 1])
    expect([chooseHdu(hdus, '2', ['GX 339-4']).index, namingHdu(hdus).index]).toEqual([2, 1])
  })

  test.each([
    ['an image after a dummy', [image({}, { width: 1, height: 1 }), image()], 1, 0],
    ['magnitudes after their finding chart', [image(), table({ TIME: [1], MAG: [9] })], 1, 0]
  ])('may be %s, but names never come from that', (_, parts, chosen, naming) => {
    expect([chooseHdu(hdusOf(...parts)).index, namingHdu(hdusOf(...parts)).index]).toEqual([chosen, naming])
  })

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
    ...['SPECTRUM', 'ToO', 'PARTIAL', 'data', '00001', 'NEW_1', 'coinc_event:89', 'a.fits', 'ra252.6 dec-44.4'].map(
      OBJECT => [{ OBJECT }, 'source', undefined]
    ),
    ...['3C 273', 'G21.5-0.9', 'RAFGL 2591', '[KRL2007b] 12'].map(OBJECT => [{ OBJECT }, 'source', OBJECT]),
    [{ OBJECT: 'SPECTRUM', NAME: 'Vela' }, 'source', 'Vela'],
    [{ RA_OBJ: undefined, RA_TARG: 187.28, DEC_TARG: 2.05 }, 'ra', 187.28],
    [{ RA_OBJ: undefined, RA_TARG: 187.28, DEC_TARG: 2.05, OBJECT: 'CSC' }, 'ra', undefined],
    [{ RA_OBJ: 30, DEC_OBJ: -15, INSTRUME: 'GBM' }, 'ra', undefined],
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
  const IN_UTC = { MJDREF: 59000, TIMEUNIT: 's', TSTART: 0, TSTOP: 100 }
  const DATES = { 'DATE-OBS': '2020-01-01T10:00:00', 'DATE-END': '2020-01-02T00:00:00' }
  test.each([
    [SECONDS, '2017-09-04T00:00:30'],
    [{ ...SECONDS, MJDREF: undefined, MJDREFI: 58000, MJDREFF: 0.5 }, '2017-09-04T12:00:30'],
    [{ ...SECONDS, TSTART: undefined, TSTARTI: 100, TSTARTF: 0.5 }, '2017-09-04T00:00:31'],
    [{ ...SECONDS, TIMEZERO: 3 }, '2017-09-04T00:00:33'],
    [{ ...SECONDS, TIMEZERO: 864000 }, '2017-09-14T00:00:30'],
    [{ ...SECONDS, TIMEZERO: 864400, TSTART: 864100, TSTOP: 864900 }, '2017-09-14T00:00:30'],
    [{ ...SECONDS, TIMESYS: undefined }, '2017-09-04T00:01:40'],
    [{ ...SECONDS, TIMESYS: undefined, MJDREF: 58000.00080074074 }, '2017-09-04T00:01:40'],
    [
      { ...SECONDS, TIMESYS: undefined, MJDREF: 55927.00076601852, TSTART: 210302299, TSTOP: 3e8 },
      '2018-08-31T01:18:16'
    ],
    [{ BJDREFI: 2457000, BJDREFF: 0, TIMEUNIT: 'd', TIMESYS: 'TDB', TSTART: 1400, TSTOP: 1419 }, '2018-10-08T11:58:50'],
    [{ BJDREFI: 2457000, TIMEUNIT: 'd', TSTART: 1400, TSTOP: 1419, ...DATES }, '2020-01-01T10:00:00'],
    [
      { CREATOR: 'lcurve (xronos6.0)', MJDREFI: 55197, TIMEUNIT: 'd', TSTART: 17000.5, TSTOP: 17001 },
      '2014-12-09T12:00:00'
    ],
    [{ CREATOR: 'lcurve (xronos5.22)', TIMEUNIT: 'd', TSTART: 17000.5, TSTOP: 17001 }, '2014-12-09T12:00:00'],
    [{ TIMESYS: 'TJD', TIMEUNIT: 'd', TSTART: 17000.5, TSTOP: 17001 }, '2014-12-09T12:00:00'],
    [{ ...DATES, TIMESYS: 'TT', TELESCOP: 'GLAST', 'MJD-OBS': 58849.4, 'MJD-END': 58850 }, '2020-01-01T10:00:00'],
    [{ 'DATE-OBS': '2020-01-01T10:00:00Z', 'DATE-END': '2020-01-02T00:00:00Z', TIMESYS: 'TDB' }, '2020-01-01T10:00:00'],
    [{ ...DATES, TIMESYS: 'TT', TELESCOP: 'XMM' }, '2020-01-01T10:00:00'],
    [
      { ...DATES, TIMESYS: 'TT', 'DATE-END': raw("DATE-END= '2020-01-02T00:00:00' / [UTC] end") },
      '2020-01-01T10:00:00'
    ],
    [{ ...DATES, TIMESYS: 'TT', WCSAXES: 2 }, undefined],
    [{ ...SECONDS, TIMESYS: 'LOCAL' }, undefined],
    [{ ...IN_UTC, TIMEOFFS: 60 }, '2020-05-31T00:01:00'],
    [{ ...IN_UTC, TIMEOFFS: 60, TIMEZERO: 0 }, '2020-05-31T00:01:00'],
    [{ ...IN_UTC, TIMEOFFS: 60, TIMEZERO: 60 }, '2020-05-31T00:01:00'],
    [{ ...IN_UTC, TIMEOFFS: 60, TIMEZERO: 30 }, undefined],
    [{ ...IN_UTC, TIMEZERO: '60' }, undefined],
    [{ ...IN_UTC, TIME_OFF: 60 }, undefined],
    [{ ...IN_UTC, MJDREFD: 0.5 }, undefined],
    [{ ...IN_UTC, TIME_OFF: 0 }, '2020-05-31T00:00:00'],
    [{ ...DATES, TIMEUNIT: 's', TSTART: 0, TSTOP: 100 }, undefined],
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
  test.each([
    ['its reference point', { CRPIX1: 10 }, [83.633, 22.0145]],
    ['its target', { RA_OBJ: 85.7, DEC_OBJ: 23.4 }, [85.7, 23.4]],
    ['its target just beyond the edge', { RA_OBJ: 83, DEC_OBJ: 24 }, [83, 24]],
    ['not a target that is far away', { RA_OBJ: 83.633, DEC_OBJ: 26 }, [83.633, 22.0145]],
    ['not a target on the other side of the sky', { RA_OBJ: 263.633, DEC_OBJ: -22 }, [83.633, 22.0145]],
    ['its target if its projection is unknown', { RA_OBJ: 9, DEC_OBJ: 9, PV2_1: 1 }, [9, 9]],
    ['none for a reference point in a corner, if its projection is unknown', { CRPIX1: 1, CRPIX2: 1, PV2_1: 1 }, []],
    [
      'the centre of a cut-out',
      { CTYPE1: 'RA---CAR', CTYPE2: 'DEC--CAR', CRVAL2: 0, CRPIX2: -204.5, RA_TARG: 9, DEC_TARG: 9 },
      [83.633, 22]
    ],
    ['its Galactic centre', { ...GALACTIC, CRVAL1: 0, CRVAL2: 0 }, [266.405, -28.9362]],
    ['none for the whole sky', { CTYPE1: 'RA---AIT', CTYPE2: 'DEC--AIT', CRVAL2: 0, CDELT1: -8, CDELT2: 5 }, []],
    ['none in B1950', { EQUINOX: 1950 }, []],
    ['none for a cut-out whose projection is unknown', { CRPIX1: 900, PV2_1: 1 }, []]
  ])("an image's position is %s", (_, cards, position) => {
    const { ra, dec } = described(skyImage(cards))
    expect(ra === undefined ? [] : [ra, dec].map(angle => Number(angle.toFixed(4)))).toEqual(position)
  })

  test('the NAME of a map or a table is no source', () => {
    expect(
      [image({ NAME: 'nHit-5' }), table({ A: [1] }, { NAME: 'OBS_INDEX' })].map(hdu => described(hdu).source)
    ).toEqual([undefined, undefined])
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
    ...[
      { PV2_1: 0.5 },
      { PROJP1: 1 },
      { CROTA1: 30 },
      { PC1_3: 1 },
      { A_ORDER: 2 },
      { CPDIS1: 'TPD' },
      { LONGPOLE: 90 }
    ].map(cards => [cards, [83.6, 22], undefined]),
    [{ PC01_01: 0, PC01_02: 1, PC02_01: 1, PC02_02: 0 }, [83.6, 23.9], true],
    [{ PC001001: 0, PC001002: 1, PC002001: 1, PC002002: 0 }, [85.6, 22], false],
    [{ CTYPE1: 'RA---XYZ', CTYPE2: 'DEC--XYZ' }, [83.6, 22], undefined]
  ])('whether an image with %j contains %j is %s', (cards, [ra, dec], answer) => {
    expect(containsPosition(headerOf(hdusOf(skyImage(cards))[0]), [ra, dec])).toBe(answer)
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

test.each([
  ['Cyg X-1', 'CYGNUS_X1', true],
  ['Crab', 'CrabNebula', true],
  ['Crab', 'Crab Nebula', true],
  ['M1', 'MESSIER 001', true],
  ['Mrk 421', 'Mkn421', true],
  ['4U 1700-37', 'H 1700-377', true],
  ['GRB 090217', 'GRB090217206', true],
  ['Cyg X-1', 'Cyg X-10', false],
  ['Cyg X-3', 'Cen X-3', false],
  ['M3', 'M31', false],
  ['M 42', 'Mrk 42', false],
  ['GX 5-1', 'GX 5+1', false],
  ['PSR J0737-3039A', 'PSR J0737-3039B', false],
  ['PSR J0737-3039A', 'J0737-3039', true],
  ['N 49', 'NGC 49', false],
  ['SN 2011f', 'SN 2011fe', false],
  ['M 42', 'Messier 42', true],
  ['A2029', 'Abell 2029', true],
  ['Vela', 'Vela X-1', false],
  ['GRB 221009A', 'GRB 221009B', false],
  ['IGR J17464-3213', 'IGR J17464-2811', false],
  ['4U 1700-37', '4U 1700+37', false]
])('whether %s may be %s is %s', (one, other, answer) => {
  expect([mayBeSameSource(one, other), mayBeSameSource(other, one)]).toEqual([answer, answer])
})

describe('in a file of several sources', () => {
  const named = (NAME, RA_OBJ = undefined) => lightCurve({ OBJECT: undefined, NAME, RA_OBJ, DEC_OBJ: RA_OBJ })
  const primary = empty({ OBJECT: 'Cyg X-3', RA_OBJ: 308, DEC_OBJ: 41 })

  test("an HDU's own NAME comes before the primary one's OBJECT", () => {
    const hdus = hdusOf(primary, named('Cyg X-1', 10), named(undefined), named('Cyg X-3', 20))
    expect(describeFits(hdus, hdus[1])).toMatchObject({ source: 'Cyg X-1', ra: 10 })
    expect(describeFits(hdus, chooseHdu(hdus, undefined, ['Cyg X-3']))).toMatchObject({ source: 'Cyg X-3', ra: 20 })
    expect(namingHdu(hdus).index).toBe(1)
  })

  test("only the primary one's source inherits its position", () => {
    expect(['Cyg X-1', 'Cygnus X-3'].map(name => described(primary, named(name)).ra)).toEqual([undefined, 308])
  })
})

test.each([
  [9, undefined],
  [0.1, 83.633]
])('a Mollweide map with pixels of %d degrees has the RA %s', (size, ra) => {
  expect(described(skyImage({ CTYPE1: 'RA---MOL', CTYPE2: 'DEC--MOL', CDELT1: -size, CDELT2: size })).ra).toBe(ra)
})
