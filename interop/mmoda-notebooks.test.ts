import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'js-yaml'
import { expect, test } from 'vitest'
import { cell, notebook } from '../__tests__/support/notebooks.js'
import { runCli, runProcess } from '../__tests__/support/processes.js'
import { fromRoot, ROOT, tempFolder, write } from '../__tests__/support/project.js'
import { setUpRunner } from '../__tests__/support/runner.js'
import { PLOT_ADVICE } from '../src/notebook/plot-advice.js'
import { BIN, python, runTool } from './python.js'

const OFFLINE = { PYTHONPATH: join(ROOT, 'interop/offline'), PYTHONDONTWRITEBYTECODE: '1', SENTRY_URL: '' }
const KERNEL = { kernelspec: { name: 'python3', display_name: 'Python 3', language: 'python' } }
const unrun = (...cells) =>
  notebook(
    cells.map(([source, ...tags], n) => cell(source, [], tags, { id: `c${n}`, execution_count: null })),
    KERNEL
  )

const WORKFLOW = [
  ['src_name = "Crab"  # http://odahub.io/ontology#AstrophysicalObject\nRA = 83.633\nDEC: float = 22.', 'parameters'],
  [
    `import numpy as np, matplotlib.pyplot as plt
from astropy.io import fits
from oda_api.data_products import BinaryProduct, ImageDataProduct, PictureProduct
plt.plot([1, 3, 2]); plt.savefig("curve.png")
fits.PrimaryHDU(np.full((2, 2), -1, "i4")).writeto("sky.fits")
plot = PictureProduct.from_file("curve.png")`
  ]
]
const OUTPUTS =
  'picture = plot\nevents = BinaryProduct.from_file("sky.fits")\nsky = "sky.fits"\nimage = ImageDataProduct.from_fits_file("sky.fits")'

test('what init writes runs an MMODA notebook through nbrun, and publishes it', async () => {
  const { run, gallery, workspace } = await setUpRunner({
    'mmoda/curve.ipynb': unrun(...WORKFLOW, [OUTPUTS, 'outputs'])
  })
  await runCli(workspace, ['init'])
  const { steps } = load(readFileSync(join(workspace, '.github/workflows/gallery.yml'), 'utf8')).jobs.gallery
  const env = { PATH: `${BIN}:${process.env.PATH}`, HOME: tempFolder(), ...OFFLINE }
  const ran = await runProcess('bash', ['-ec', steps.at(-2).run], { cwd: workspace, env })
  expect(ran.code, ran.stderr).toBe(0)

  const { products, warnings } = await run()
  expect([products[0].status, warnings]).toEqual(['created', []])
  const id = products[0].product_id
  expect(gallery.product(id)).toMatchObject({
    sources: [{ title: 'Crab' }],
    fields: { ra: 83.633, dec: 22 },
    image: [{ name: 'curve.png' }],
    fits: [{ name: 'events.fits' }, { name: 'sky.fits' }]
  })
  expect(gallery.bytesOf(id)[1]).toEqual(gallery.bytesOf(id)[2])
})

test('the line that the error gives for a pickled product works', async () => {
  const manifest = name => `products: {product_id: p, executed_notebook: a_output.ipynb, fits_file_scrap: ${name}}`
  const { run, gallery, workspace } = await setUpRunner({ 'gallery.yml': manifest('image') })
  const execute = async outputs => {
    const folder = write(tempFolder(), { 'a.ipynb': unrun(...WORKFLOW, [outputs, 'outputs']) })
    await runTool('nbrun', ['a.ipynb'], { cwd: folder, env: OFFLINE })
    write(workspace, { 'a_output.ipynb': readFileSync(join(folder, 'a_output.ipynb')) })
  }
  await execute(OUTPUTS)
  const [, line, name] = /cell with: (.*) and name (\w+) here/.exec((await run()).errors[0])
  await execute(`${OUTPUTS}\n${line}`)
  write(workspace, { 'gallery.yml': manifest(name) })
  expect([(await run()).statuses, gallery.product('p').fits]).toMatchObject([['created'], [{ name: 'image.fits' }]])
})

test("bokeh's show, plotly's connected renderer and the lines of advice all give pages that are accepted", async () => {
  const advice = library => PLOT_ADVICE[library].split('with: ')[1]
  const cells = [
    ['from bokeh.plotting import figure, output_notebook, show\nimport plotly.graph_objects as go\noutput_notebook()'],
    ['p = figure(); p.line([1, 2], [3, 4]); show(p)', 'a'],
    [advice('bokeh'), 'b'],
    ['fig = go.Figure(go.Scatter(y=[1, 2])); fig.show(renderer="notebook_connected")', 'c'],
    [advice('plotly'), 'd'],
    ['import sys; sys.exit(0)']
  ]
  const products = [...'abcd'].map(name => ({ name, executed_notebook: 'out.ipynb', html_image_cell: name }))
  const { run, workspace } = await setUpRunner({ 'gallery.yml': { products }, 'in.ipynb': unrun(...cells) })
  expect((await runTool('papermill', ['in.ipynb', 'out.ipynb'], { cwd: workspace, env: OFFLINE })).code).toBe(0)
  expect(await run()).toMatchObject({ statuses: Array(4).fill('created'), warnings: [] })
})

test("what oda_api's plot_tools write is published, and a second run of them sends only bokeh's pages", async () => {
  const common = { instrument: 'isgri', src_name: 'Crab' }
  const products = ['image', 'lc', 'spectrum'].map(kind => ({
    ...common,
    product_id: kind,
    product_type: `isgri_${kind}`,
    gallery_image_path: `out/${kind}/*_image.png`,
    fits_file_path: `out/${kind}/*.fits`,
    html_image_path: `out/${kind}/page.html`
  }))
  const { run, gallery, workspace } = await setUpRunner({
    'gallery.yml': { products },
    'make.py': fromRoot('interop/plot_tools.py')
  })
  const release = async runId => {
    await python(['make.py'], { cwd: workspace, env: OFFLINE })
    gallery.requests.length = 0
    return run({ runId, inputs: { 'skip-unchanged': 'true' } })
  }
  expect(await release(1)).toMatchObject({ statuses: ['created', 'created', 'created'], warnings: [] })
  const { fits, renderedHtml } = gallery.product('image')
  expect(readFileSync(renderedHtml.path, 'utf8')).toContain(`sites/default/files/${fits[0].name}"`)
  expect(gallery.product('spectrum').fits).toHaveLength(3)

  expect((await release(2)).statuses).toEqual(['unchanged', 'updated', 'updated'])
  expect(gallery.writes().map(({ files }) => Object.keys(files))).toEqual([['html_file'], ['html_file']])
})
