import { expect, test } from 'vitest'
import { startGallery } from '../support/gallery.js'
import { startGitHub } from '../support/github.js'
import { manifest, SAID_ONCE, SWAPPED } from '../support/problems.js'
import { runAction, runCli } from '../support/processes.js'
import { repositoryWith } from '../support/project.js'

test('and is one annotation, at its first line', async () => {
  const { errors } = await runAction(repositoryWith(SWAPPED), {
    gallery: await startGallery(),
    github: await startGitHub()
  })
  expect(errors).toEqual([`::error file=gallery.yml,line=2::${SAID_ONCE.replace(' error:', '')}`])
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
