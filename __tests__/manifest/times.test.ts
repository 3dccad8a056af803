import fc from 'fast-check'
import { expect, test } from 'vitest'
import { mjdToUtc } from '../../src/common/mjd.js'
import { readTime } from '../../src/manifest/times.js'
import { recorded } from '../support/project.js'

const seconds = utc => Date.parse(`${utc}Z`) / 1000

test.each(recorded('mjd-to-utc'))('MJD $mjd_tt is $utc', ({ mjd_tt, utc }) => {
  expect(readTime(String(mjd_tt))).toEqual({ utc, format: 'MJD' })
})

test.each([
  ['2021-02-01T03:04:05.999', '2021-02-01T03:04:05'],
  ['2021-02-01 03:04:05', '2021-02-01T03:04:05'],
  ['2021-2-1 3:04', '2021-02-01T03:04:00'],
  ['2021-02-01', '2021-02-01T00:00:00'],
  ['2021/02/01', '2021-02-01T00:00:00'],
  ['2021-02-01t03:04:05z', '2021-02-01T03:04:05'],
  ['2021-02-01 03:04:05 UTC', '2021-02-01T03:04:05'],
  ['2021-01-01T00:30:00+01:00', '2020-12-31T23:30:00'],
  ['2021-02-01T20:00:00 −0530', '2021-02-02T01:30:00'],
  ['2016-12-31T23:59:60', '2016-12-31T23:59:59'],
  ...[
    '1 Feb 2021 12:00',
    'February 1st, 2021, 12:00 UTC',
    '01-FEB-2021 12:00',
    '2021 Feb. 1 12:00',
    '2021-Feb-01T12:00'
  ].map(text => [text, '2021-02-01T12:00:00']),
  ...['2021-032T12:00:00', '2021:032:12:00:00.000', '20210201T120000Z'].map(text => [text, '2021-02-01T12:00:00']),
  ['2020-366', '2020-12-31T00:00:00'],
  ['1 Sept 2021', '2021-09-01T00:00:00'],
  ['MJD 60000', '2023-02-24T23:58:50'],
  ['57754.000794', '2016-12-31T23:59:59']
])('%s is %s', (written, utc) => expect(readTime(written).utc).toBe(utc))

test.each([
  ['03/04/2021', 'ambiguous'],
  ['03.04.2021 10:00', 'ambiguous'],
  ['2021-02-30', 'not a valid date or time'],
  ['2021-02-01T24:00:00', 'not a valid date or time'],
  ['2021-02-01T10:00:00 CET', 'not a time'],
  ['2021-02-01-05', 'not a time'],
  ['2021-366', 'not a time'],
  ['1 Feb 21', 'not a time'],
  ['1 Feb 2021 1:00 PM', 'not a time'],
  ['30 Feb 2021', 'not a valid date or time'],
  ['2021', 'not an MJD'],
  ['20210201', 'not an MJD'],
  ['2459242.5', 'JD - 2400000.5'],
  ['NaN', 'not a finite number']
])('%s is refused: %s', (written, cause) => expect(() => readTime(written)).toThrow(cause))

test('an instant reads the same in every zone', () => {
  const instant = fc.date({ min: new Date('1980-01-01'), max: new Date('2090-01-01'), noInvalidDate: true })
  fc.assert(
    fc.property(instant, fc.integer({ min: -720, max: 840 }), fc.constantFrom('T', ' '), (date, offset, separator) => {
      const local = new Date(date.getTime() + offset * 60_000).toISOString().slice(0, 23).replace('T', separator)
      const zone = (offset < 0 ? '-' : '+') + new Date(Math.abs(offset) * 60_000).toISOString().slice(11, 16)
      expect(readTime(local + zone).utc).toBe(date.toISOString().slice(0, 19))
    })
  )
})

test('MJDs keep their order, and lie 42 to 70 s ahead of UTC', () => {
  fc.assert(
    fc.property(
      fc.double({ min: 41_318, max: 88_000, noNaN: true }),
      fc.double({ min: 0.0001, max: 50, noNaN: true }),
      (mjd, step) => {
        const ahead = (mjd - 40_587) * 86_400 - seconds(mjdToUtc(mjd))
        expect(ahead).toBeGreaterThan(42)
        expect(ahead).toBeLessThan(70.2)
        expect(seconds(mjdToUtc(mjd + step))).toBeGreaterThan(seconds(mjdToUtc(mjd)))
      }
    )
  )
})
