import { expect, test } from 'vitest'
import { renderMarkdown } from '../src/report/markdown.js'
import { fitsFile, lightCurve } from './support/fits.js'
import { pageOf, runProject, startGallery, textOf } from './support/gallery.js'
import { startGitHub } from './support/github.js'
import { runAction, runCli } from './support/processes.js'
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

test('the instruments of the gallery are listed once, with the first error that needs them', async () => {
  const project = manifest(30, n => (n > 20 ? '' : `instrument: camera${n}`))
  const { report, errors } = await runProject(project, await startGallery(), { mode: 'plan' })
  expect([errors.length, errors[0]]).toEqual([20, expect.stringContaining('"camera1". The gallery has: isgri, jemx,')])
  for (const text of [textOf(report), pageOf(report)]) expect(text.match(/isgri, jemx,/g)).toHaveLength(1)
})

test('plan --brief gives one line for each product, in natural order, and then the problems', async () => {
  const keys = 'instrument: isgri, product_type: isgri_lc, T1: 2021-02-01, T2: 2021-02-03, html_image: <br>'
  const folder = repositoryWith(manifest(200, n => (n % 10 === 2 ? `${keys}, src_name: Crab` : keys)))
  const flags = ['--brief', '--dispatcher-url', (await startGallery()).url]
  const { code, stdout } = await runCli(folder, ['plan', ...flags])
  const lines = stdout.trimEnd().split('\n')
  expect([code, ...lines.slice(0, 2), ...lines.slice(199)]).toEqual([
    1,
    'failed        p1    isgri_lc             2021-02-01 to 2021-02-03',
    'would-create  p2    Crab_isgri_lc  Crab  2021-02-01 to 2021-02-03',
    expect.stringMatching(/^failed +p200 /),
    '',
    expect.stringContaining('error: [180 products: p1, p3, p4 and 177 more] A light curve needs a source'),
    expect.stringContaining('180 failed, 20 to create')
  ])
  expect(await runCli(folder, ['publish', ...flags])).toMatchObject({ code: 2, stdout: '' })
})
