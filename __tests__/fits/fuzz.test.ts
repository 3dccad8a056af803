import fc from 'fast-check'
import { expect, test } from 'vitest'
import { InputError } from '../../src/common/problems.js'
import { draw } from '../../src/draw/index.js'
import { chooseHdu } from '../../src/fits/choose.js'
import { describeWithTimes } from '../../src/fits/describe.js'
import { headerOf } from '../../src/fits/hdu.js'
import { containsPosition } from '../../src/fits/position.js'
import { inMemory } from '../../src/workspace/content.js'
import { catalogue, fitsFile, hashesOf, lightCurve, raw, response, scan, skyImage, spectrum } from '../support/fits.js'
import { sha256 } from '../support/project.js'

const MAKERS = [
  cards => [skyImage(cards)],
  cards => [skyImage({ CTYPE1: 'GLON-AIT', CTYPE2: 'GLAT-AIT', ...cards }, { type: 'I' })],
  cards => [lightCurve(cards)],
  cards => [
    lightCurve(
      { MJDREF: undefined, TIMEUNIT: undefined, ...cards },
      {
        TIME: {
          unit: 'd',
          values: [
            [2459001, 0],
            [2459001, 0.1]
          ]
        }
      }
    )
  ],
  cards => [skyImage({ IMATYPE: 'SIGNIFICANCE', ...cards }), catalogue([['Crab', 83.6, 22, 9]], cards)],
  cards => [spectrum(cards), response()],
  cards => [spectrum(), response(cards)]
]
const KEYS = `BITPIX NAXIS NAXIS1 NAXIS2 PCOUNT GCOUNT XTENSION TFIELDS TFORM1 TFORM2 TTYPE2 TUNIT1 TSCAL1 TSCAL2 TZERO1
  TZERO2 BSCALE BZERO BLANK CRVAL1 CRVAL2 CRPIX1 CDELT1 CDELT2 CROTA2 CD1_1 LONPOLE MJDREF TSTART TSTOP TIMEDEL TIMEZERO
  TIMEPIXR TIMESYS EXPOSURE E_MAX BUNIT HDUCLAS1 DATE-OBS AREASCAL POISSERR EQUINOX NAXIS3 TFORM3`.split(/\s+/)
const VALUES = [
  0,
  1,
  -1,
  2,
  0.5,
  90,
  999,
  1e9,
  1e18,
  1e99,
  1e308,
  -1e308,
  1e-99,
  5e-324,
  true,
  '',
  '0D',
  '9999999999E',
  '1PE(9)',
  '<&\0'
]

const value = fc.oneof(
  fc.constantFrom(...VALUES, undefined),
  fc.string().map(text => raw(text))
)
const mutant = fc
  .record({
    make: fc.constantFrom(...MAKERS),
    cards: fc.dictionary(fc.constantFrom(...KEYS), value, { maxKeys: 3 }),
    flips: fc.array(fc.tuple(fc.nat(14_400), fc.nat(255)), { maxLength: 8 }),
    length: fc.option(fc.nat(14_400), { nil: undefined })
  })
  .map(({ make, cards, flips, length }) => {
    const bytes = fitsFile(...make(cards))
    for (const [place, byte] of flips) bytes[place % bytes.length] = byte
    return bytes.subarray(0, length)
  })

test('a mutated file scans alike in chunks of any size, and its HDUs lie within it', () => {
  fc.assert(
    fc.property(mutant, fc.integer({ min: 1, max: 6000 }), (bytes, chunkBytes) => {
      const result = scan(bytes, { chunkBytes })
      expect(result).toEqual(scan(bytes))
      expect(hashesOf(bytes, chunkBytes).sha256).toBe(sha256(bytes))
      const beyond = result.hdus.filter(hdu => hdu.dataBytes > 0 && hdu.dataStart + hdu.dataBytes > bytes.length)
      expect(result.error ? [] : beyond).toEqual([])
    }),
    { numRuns: 1000 }
  )
})

test('a mutated file that scans is described, and is drawn or refused with a reason', async () => {
  await fc.assert(
    fc.asyncProperty(mutant, async bytes => {
      const { hdus, error } = scan(bytes)
      fc.pre(!error)
      const hdu = chooseHdu(hdus)
      const source = { content: inMemory('a.fits', bytes), isGzip: false, hdus, hdu }
      const numbers = Object.values(await describeWithTimes(source)).filter(field => typeof field === 'number')
      expect(numbers.filter(number => !Number.isFinite(number))).toEqual([])
      expect([true, false, undefined]).toContain(containsPosition(headerOf(hdu), [83, 22]))
      await draw(source, { title: 'A' }).then(
        png => expect(png.toString('latin1', 1, 4)).toBe('PNG'),
        failure => expect(failure).toBeInstanceOf(InputError)
      )
    }),
    { numRuns: 150 }
  )
})
