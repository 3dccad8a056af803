import { expect, test } from 'vitest'
import { renderMarkdown } from '../src/report/markdown.js'
import { fitsFile, lightCurve } from './support/fits.js'
import { pageOf, runProject, startGallery, textOf } from './support/gallery.js'
import { startGitHub } from './support/github.js'
import { runAction } from './support/processes.js'
import { repositoryWith } from './support/project.js'

const numbers = length => Array.from({ length }, (_, n) => n + 1)
/** Product n is on line n + 1. */
const manifest = (length, keysOf) => ({
  'gallery.yml': `products:\n${numbers(length)
    .map(n => `  - { name: p${n}, ${keysOf(n)} }\n`)
    .join('')}`
})
const SWAPPED = manifest(200, () => 'e1_kev: 9, e2_kev: 3')
const SAID_ONCE =
  'gallery.yml:2: error: [200 products: p1, p2, p3 and 197 more] e1_kev (9) is above e2_kev (3). Are they swapped? ' +
  'The same at lines 3, 4, 5, 6, 7, 8, 9, 10 and 191 more.'

test('a problem of 200 entries is said once in the terminal and the comment', async () => {
  const { report, errors } = await runProject(SWAPPED)
  expect(errors).toEqual([SAID_ONCE])
  const comment = renderMarkdown(report, { maxBytes: 65_000, links: [], elsewhere: '' })
  expect([textOf(report), comment].map(text => text.match(/swapped/g).length)).toEqual([1, 1])
  expect(pageOf(report)).toContain('<code>gallery.yml:201</code> e1_kev (9)')
})

test('and is one annotation, at its first line', async () => {
  const { errors } = await runAction(repositoryWith(SWAPPED), {
    gallery: await startGallery(),
    github: await startGitHub()
  })
  expect(errors).toEqual([`::error file=gallery.yml,line=2::${SAID_ONCE.replace(' error:', '')}`])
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
