import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readDeclination, readRightAscension } from '../../src/manifest/coordinates.js'

test.each([
  ['05h34m31.9s', '83.63291667'],
  ['05:34:31.9', '83.63291667'],
  ['05 34 31.9', '83.63291667'],
  ['5h 34m 31.9s', '83.63291667'],
  ['83d37m58.5s', '83.63291667'],
  ['10:00', '150'],
  ['5.5h', '82.5'],
  ['00:00:00', '0'],
  ['83.6330', '83.6330'],
  ['83.633°', '83.633']
])('RA %s is %s', (written, degrees) => expect(readRightAscension(written)).toBe(degrees))

test.each([
  ['-00:30:00', '-0.5'],
  ['−00:30:00', '-0.5'],
  ['−41.65596', '-41.65596'],
  ['+22°00′52.2″', '22.0145'],
  [`+22° 00' 52.2"`, '22.0145'],
  ['22d00m52.2s', '22.0145'],
  ['+22.0145', '22.0145'],
  ['-00:00:00', '0']
])('DEC %s is %s', (written, degrees) => expect(readDeclination(written)).toBe(degrees))

test.each(['360.1', '-1', '25:00:00', '83:37:58', '05:61:00', '05:34:60'])('RA %s is out of range', written => {
  expect(() => readRightAscension(written)).toThrow('out of range')
})

test.each([
  ['90.01', 'out of range'],
  ['-90:00:01', 'out of range'],
  ['05h34m', 'in hours'],
  ['22,5', 'not an angle'],
  ['22.5:30', 'not an angle'],
  ['.nan', 'not a finite number']
])('DEC %s is refused: %s', (written, cause) => expect(() => readDeclination(written)).toThrow(cause))

test('sexagesimal angles read as the sum of their parts, whatever the notation', () => {
  const parts = fc.tuple(
    fc.nat(23),
    fc.nat(59),
    fc.nat(5999).map(hundredths => hundredths / 100)
  )
  fc.assert(
    fc.property(parts, fc.constantFrom('', '+', '-', '−'), fc.boolean(), ([whole, minutes, seconds], sign, colons) => {
      const size = whole + minutes / 60 + seconds / 3600
      const write = unit => (colons ? `${whole}:${minutes}:${seconds}` : `${whole}${unit}${minutes}m${seconds}s`)
      expect(Number(readRightAscension(write('h')))).toBeCloseTo(size * 15, 7)
      expect(Number(readDeclination(sign + write('d')))).toBeCloseTo(/[-−]/.test(sign) ? -size : size, 7)
    })
  )
})
