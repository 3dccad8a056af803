import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { fromRoot, ROOT } from '../__tests__/support/project.js'
import { setUpRunner } from '../__tests__/support/runner.js'
import { python, runTool } from './python.js'

const example = (...paths) => Object.fromEntries(paths.map(path => [path, fromRoot(`examples/${path}`)]))

test('a sweep that papermill executes is published, until one notebook fails', async () => {
  const { run, gallery, workspace } = await setUpRunner(example('sweep.yml', 'notebooks/light-curve.ipynb'))
  mkdirSync(join(workspace, 'executed'))
  const execute = async source => {
    const parameters = ['-p', 'source', source, '-p', 'e1_kev', '28.0', '-p', 'e2_kev', '40']
    return (
      await runTool('papermill', ['notebooks/light-curve.ipynb', `executed/${source}.ipynb`, ...parameters], {
        cwd: workspace
      })
    ).code
  }
  const publish = () => run({ inputs: { manifest: 'sweep.yml' } })

  expect([await execute('Crab'), await execute('GX 1+4')]).toEqual([0, 0])
  const { statuses, products } = await publish()
  expect(statuses).toEqual(['created', 'created'])
  expect(gallery.product(products[1].product_id)).toMatchObject({
    title: 'GX 1+4, 28.0-40 keV (synthetic)',
    observation: { start: '2021-01-31T23:58:50' }
  })
  const [picture, html] = gallery.bytesOf(products[1].product_id)
  expect([picture.toString('latin1', 1, 4), html.toString()]).toEqual([
    'PNG',
    expect.stringContaining('Mean rate of GX 1+4')
  ])

  gallery.requests.length = 0
  expect(await execute('42')).toBe(1)
  expect((await publish()).errors[0]).toMatch(/executed\/42.ipynb failed in cell.*TypeError/)
  expect(gallery.writes()).toEqual([])
})

test("the examples' notebook makes the files that their manifest publishes", async () => {
  const { run, workspace } = await setUpRunner(example('gallery.yml', 'notebooks/synthetic.ipynb'))
  await runTool('papermill', ['notebooks/synthetic.ipynb', 'executed.ipynb', '--cwd', 'notebooks'], { cwd: workspace })
  expect(await run()).toMatchObject({ statuses: ['created', 'created', 'created'], warnings: [] })
})

test("astropy finds the examples' FITS files valid, and marked as synthetic", async () => {
  const script = `
import glob
from astropy.io import fits
for path in glob.glob("*.fits"):
    with fits.open(path) as hdus:
        hdus.verify("exception")
        print(hdus[0].header["COMMENT"])`
  expect((await python(['-c', script], { cwd: join(ROOT, 'examples/out') })).match(/SYNTHETIC/g)).toHaveLength(3)
})
