import { expect, test } from 'vitest'
import { renderMarkdown } from '../../src/report/markdown.js'
import { fitsFile, lightCurve } from '../support/fits.js'
import { pageOf, runProject, startGallery, textOf } from '../support/gallery.js'
import { manifest, numbers, SAID_ONCE, SWAPPED } from '../support/problems.js'

test('a problem of 200 entries is said once in the terminal and the comment', async () => {
  const { report, errors } = await runProject(SWAPPED)
  expect(errors).toEqual([SAID_ONCE])
  const comment = renderMarkdown(report, { maxBytes: 65_000, links: [], elsewhere: '' })
  expect([textOf(report), comment].map(text => text.match(/swapped/g).length)).toEqual([1, 1])
  expect(pageOf(report)).toContain('<code>gallery.yml:201</code> e1_kev (9)')
})

test('a problem of a few entries is said at each of their lines', async () => {
  const { errors } = await runProject(manifest(3, () => 'e1_kev: 9, e2_kev: 3'))
  expect(errors.map(error => error.split(' e1_kev')[0])).toEqual(
    numbers(3).map(n => `gallery.yml:${n + 1}: error: [p${n}]`)
  )
})

test('messages that differ only in their file and its values are one problem', async () => {
  const files = numbers(12).map(n => [`out/lc_${n}.fits`, fitsFile(lightCurve({ E_MIN: 20 + n, E_MAX: 50 }))])
  const products = { from_fits: 'out/*.fits', src_name: 'Crab', e1_kev: 3, e2_kev: 10 }
  const { report, warnings } = await runProject({ 'gallery.yml': { products }, ...Object.fromEntries(files) })
  expect(warnings).toEqual([
    expect.stringMatching(
      /\[12 products: out\/lc_1.fits, out\/lc_2.fits, out\/lc_3.fits and 9 more\] .* out\/lc_1.fits has 21 to 50 keV.* Likewise for the others.$/
    )
  ])
  expect(pageOf(report)).toContain('out/lc_12.fits has 32 to 50 keV')
})

test.each([
  ['names', n => `src_name: GX ${n}+4`],
  ['written values', n => `RA: ${400 + n}, DEC: 0`]
])('problems with other %s each need their own fix, and stay apart', async (_, keysOf) => {
  const { errors, warnings } = await runProject(manifest(5, keysOf), await startGallery(), { mode: 'plan' })
  expect([...errors, ...warnings]).toHaveLength(5)
})

test('the instruments of the gallery are listed once, with the first error that needs them', async () => {
  const project = manifest(30, n => (n > 20 ? '' : `instrument: camera${n}`))
  const { report, errors } = await runProject(project, await startGallery(), { mode: 'plan' })
  expect([errors.length, errors[0]]).toEqual([20, expect.stringContaining('"camera1". The gallery has: isgri, jemx,')])
  for (const text of [textOf(report), pageOf(report)]) expect(text.match(/isgri, jemx,/g)).toHaveLength(1)
})
