import { describe, expect, test } from 'vitest'
import { FITS_LIMITS } from '../../src/fits/limits.js'
import { empty, fitsFile, hashesOf, image, lightCurve, raw, scan, table } from '../support/fits.js'
import { sha256 } from '../support/project.js'

const FILE = fitsFile(image(), lightCurve())

test.each([1, 79, 2880, 5000])('finds the HDUs in chunks of %i bytes', chunkBytes => {
  expect(scan(FILE, { chunkBytes })).toEqual({
    hdus: [
      { index: 0, cards: expect.stringMatching(/^SIMPLE/), dataStart: 2880, dataBytes: 4800 },
      { index: 1, cards: expect.stringMatching(/^XTENSION/), dataStart: 11520, dataBytes: 400 }
    ]
  })
})

test('sizes a heap and random groups', () => {
  const heap = { ...table({ A: [1] }, { PCOUNT: 3000 }), data: Buffer.alloc(3008) }
  const cards = { BITPIX: -32, NAXIS: 3, NAXIS1: 0, NAXIS2: 3, NAXIS3: 4, GROUPS: true, PCOUNT: 2, GCOUNT: 100 }
  const { hdus, ...problems } = scan(fitsFile({ cards, data: Buffer.alloc(5600) }, heap, image()))
  expect([hdus.map(hdu => hdu.dataBytes), problems]).toEqual([[5600, 3008, 4800], {}])
})

test('keeps no comments, and takes no key that starts with END for the end', () => {
  const { hdus } = scan(fitsFile(empty({ H: raw('HISTORY made here', 'COMMENT = x'), ENDTIME: 5 })))
  expect(hdus[0].cards.match(/\b[A-Z]{4,}/g)).toEqual(['SIMPLE', 'BITPIX', 'NAXIS', 'ENDTIME'])
})

const ERRORS = [
  ['cut in its data', FILE.subarray(0, 4000), 'is cut short: HDU 0 needs 4,800 bytes of data, and has 1,120.'],
  ['cut at the end of a block', FILE.subarray(0, 5760), 'is cut short: HDU 0 needs'],
  ['cut after a header', FILE.subarray(0, 11520), 'is cut short: HDU 1 needs 400 bytes of data, and has 0.'],
  ['cut in its first header', FILE.subarray(0, 200), 'is cut short: the header of HDU 0'],
  ['cut in the first word of a header', FILE.subarray(0, 8643), 'is cut short: the header of HDU 1'],
  ['that is empty', Buffer.alloc(0), 'is not FITS'],
  ['that is a web page', Buffer.from('<html>'.repeat(900)), 'is not FITS'],
  ['with an odd BITPIX', fitsFile(image({ BITPIX: 12 })), 'HDU 0 has an impossible BITPIX, "12"'],
  ['with a negative axis', fitsFile(image({ NAXIS1: -4 })), 'impossible NAXIS1'],
  ['with too many axes', fitsFile(image({ NAXIS: 1000 })), 'impossible NAXIS,'],
  ['with an axis missing', fitsFile(image({ NAXIS: 3 })), 'has no NAXIS3'],
  ['with a negative heap', fitsFile(lightCurve({ PCOUNT: -400 })), 'HDU 1 has an impossible PCOUNT'],
  ['with vast axes', fitsFile(image({ NAXIS1: 1e15, NAXIS2: 1e15 })), 'more data than a file can hold']
]
const WARNINGS = [
  ['without its last padding', FILE.subarray(0, 11920), 'lacks the padding'],
  ['without the padding of its only header', fitsFile(empty()).subarray(0, 320), 'lacks the padding'],
  ['with a line break at its end', Buffer.concat([FILE, Buffer.from('\n')]), 'has 1 byte after its last HDU'],
  ['with blocks of zeros at its end', Buffer.concat([FILE, Buffer.alloc(5760)]), 'has 5,760 bytes after']
]

describe.each([
  ['error', ERRORS],
  ['warning', WARNINGS]
])('gives one %s, and hashes every byte, for a file', (severity, cases) => {
  test.each(cases)('%s', (_, bytes, message) => {
    expect(scan(bytes)).toEqual({ hdus: expect.any(Array), [severity]: expect.stringContaining(message) })
    expect(hashesOf(bytes, 1000).sha256).toBe(sha256(bytes))
  })
})

// Around 30 further cards, the date makes the header a block longer.
test.each([0, 29, 30, 31])('with %i cards, the hash of the content is that of the file without its date', count => {
  const fileWith = cards => fitsFile(image({ A: raw(...Array(count).fill('COMMENT')), ...cards }), lightCurve(cards))
  const [dated, plain] = [fileWith({ DATE: '2021-01-01', CHECKSUM: 'x' }), fileWith({})]
  expect(hashesOf(dated, 777)).toEqual({ sha256: sha256(dated), contentSha256: sha256(plain) })
  expect(hashesOf(plain).contentSha256).toBe(sha256(plain))
})

test("hashes what is written in a header's padding", () => {
  const bytes = Buffer.from(FILE)
  bytes.write('stowaway', 2800)
  expect(hashesOf(bytes, 777).contentSha256).toBe(sha256(bytes))
})

test('a file with too many HDUs gets a warning, and is still checked to its end', () => {
  const bytes = fitsFile(...Array(FITS_LIMITS.hdus + 1).fill(empty()), image())
  const { hdus, ...problems } = scan(bytes)
  expect([hdus.length, problems]).toEqual([FITS_LIMITS.hdus, { warning: expect.stringContaining('too many headers') }])
  expect(scan(bytes.subarray(0, -2880)).error).toContain(`HDU ${FITS_LIMITS.hdus + 1} needs`)
})

test('a header with too many cards gets a warning, and the next HDU is found', () => {
  const { hdus, ...problems } = scan(
    fitsFile(image({ A: raw(...Array(FITS_LIMITS.headerCards).fill('A       = 1')) }), image())
  )
  expect(hdus.map(hdu => hdu.cards.length / 80)).toEqual([FITS_LIMITS.headerCards, 7])
  expect(problems).toEqual({ warning: expect.stringContaining('more than 20,000 cards in HDU 0') })
})
