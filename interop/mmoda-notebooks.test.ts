import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { startGallery } from '../__tests__/support/gallery.js'
import { cell, notebook } from '../__tests__/support/notebooks.js'
import { built, runCli, runProcess } from '../__tests__/support/processes.js'
import { commit, folderWith, fromRoot, repositoryWith, ROOT, tempFolder, write } from '../__tests__/support/project.js'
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

const term = name => `# http://odahub.io/ontology#${name}`
const SPECTRUM = unrun(
  [
    `src_name = "Mrk 421"  ${term('AstrophysicalObject')}
RA = 166.113808  ${term('PointOfInterestRA')}
DEC: float = 38.208833  ${term('PointOfInterestDEC')}
T1 = "2017-03-06T13:26:48.000"  ${term('StartTime')}
T2 = "2017-06-06T15:32:27.000"  ${term('EndTime')}
Emin = 0.5  ${term('Energy_TeV')} ; oda:label "Minimal energy"
Emax = 20.  ${term('Energy_TeV')}`,
    'parameters'
  ],
  [
    `import numpy as np, matplotlib.pyplot as plt
from astropy.io import fits
from astropy.table import Table
from oda_api.data_products import BinaryProduct, ImageDataProduct, ODAAstropyTable, PictureProduct
energy = np.linspace(Emin, Emax, 3)
plt.loglog(energy, energy**-2); plt.savefig("Spectrum.png")
fits.PrimaryHDU(np.full((2, 2), -1, "i4")).writeto("sky.fits")
bin_image = PictureProduct.from_file("Spectrum.png")
points = ODAAstropyTable(Table({"E": energy, "N": [3, 2, 1]}, units={"E": "TeV"}, meta={"RA_OBJ": RA, "DEC_OBJ": DEC}))`
  ],
  [
    `png = bin_image  ${term('ODAPictureProduct')}
table = points  ${term('ODAAstropyTable')}
events = BinaryProduct.from_file("sky.fits")  ${term('ODABinaryProduct')}
sky = "sky.fits"
image = ImageDataProduct.from_fits_file("sky.fits")  ${term('Image')}`,
    'outputs'
  ]
)

test.each(['notebooks', '.'])(
  'init, the commands that it prints and publish give a full product from %s/',
  async place => {
    const failing = unrun(['raise RuntimeError'], ['picture = "a.png"', 'outputs'])
    const folder = repositoryWith({
      'mmoda.yaml': `notebook_path: ${place}\nfilename_pattern: "(test_)?[A-Z].*"`,
      'environment.yml': 'name: base\n# dependencies:',
      'requirements.txt': 'matplotlib',
      [`${place}/Spectrum.ipynb`]: SPECTRUM,
      [`${place}/test_Spectrum.ipynb`]: failing,
      [`${place}/draft.ipynb`]: failing
    })
    const advice = (await runCli(folder, ['init'])).stdout
    const [install, ...commands] = advice.match(/(?<=^ {4}).*/gm)
    // The virtual environment has these already.
    expect(install).toBe('pip install papermill ipykernel nb2workflow oda-api -r requirements.txt')
    write(folder, { '.gitignore': /\.gitignore:\n\n([^]*?)\n\n/.exec(advice)[1] })
    commit(folder)
    const script = [`mmoda-gallery() { "${process.execPath}" "${built('dist/cli/index.js')}" "$@"; }`, ...commands]
    const env = { PATH: `${BIN}:${process.env.PATH}`, HOME: tempFolder(), ...OFFLINE }
    const ran = await runProcess('bash', ['-ec', script.join('\n')], { cwd: folder, env })
    expect(ran.code, ran.stdout + ran.stderr).toBe(0)
    expect(readFileSync(join(folder, 'preview.html'), 'utf8')).toContain('data:image/png')
    expect((await runProcess('git', ['status', '--porcelain'], { cwd: folder, env })).stdout).toBe('')

    const gallery = await startGallery()
    const { code, stdout, stderr } = await runCli(folder, ['publish', '--json', '--dispatcher-url', gallery.url])
    expect(code, stderr).toBe(0)
    const [{ product_id: id }, ...others] = JSON.parse(stdout)
    expect([gallery.product(id), others]).toMatchObject([
      {
        title: 'Mrk 421, 0.5–20 TeV',
        sources: [{ title: 'Mrk 421' }],
        fields: { ra: 166.113808, dec: 38.208833, e1_kev: 5e8, e2_kev: 2e10 },
        image: [{ name: expect.stringMatching(/^Spectrum_[\da-f]{12}\.png$/) }],
        fits: [{ name: 'table.fits' }, { name: 'events.fits' }, { name: 'sky.fits' }]
      },
      []
    ])
    expect(gallery.writes().filter(({ form }) => form.T1)).toEqual([])
    const [, table, events, sky] = gallery.bytesOf(id)
    expect(events).toEqual(sky)
    const read =
      'from astropy.table import Table; t = Table.read("t.fits"); print(t.as_array(), t["E"].unit, t.meta["RA_OBJ"])'
    const printed = await python(['-c', read], { cwd: folderWith({ 't.fits': table }) })
    expect(printed.replaceAll(' ', '').trim()).toBe('[(0.5,3)(10.25,2)(20.,1)]TeV166.113808')
  }
)

test('a kernel that is killed in the last cell, and a figure that is saved after it was shown, are noticed', async () => {
  const { run, workspace } = await setUpRunner({
    'gallery.yml': 'products: {name: p, executed_notebook: out.ipynb, gallery_image_path: p.png}',
    'in.ipynb': unrun(
      ['import matplotlib.pyplot as plt\nplt.plot([1, 3, 2]); plt.show(); plt.savefig("p.png")'],
      ['import os, signal, time\ntime.sleep(1); os.kill(os.getpid(), signal.SIGKILL)']
    )
  })
  await runTool('papermill', ['in.ipynb', 'out.ipynb'], { cwd: workspace, env: OFFLINE })
  expect(await run()).toMatchObject({
    errors: [expect.stringContaining('its kernel died')],
    warnings: [expect.stringContaining('all one colour')]
  })
})

test('the line that the error gives for a pickled product works', async () => {
  const manifest = name => `products: {product_id: p, executed_notebook: a_output.ipynb, fits_file_scrap: ${name}}`
  const { run, gallery, workspace } = await setUpRunner({ 'gallery.yml': manifest('image') })
  const code = `import numpy as np
from oda_api.data_products import ImageDataProduct, NumpyDataUnit
sky = ImageDataProduct(NumpyDataUnit(np.ones((2, 2)), hdu_type="primary"))`
  const execute = async outputs => {
    const folder = write(tempFolder(), { 'a.ipynb': unrun([code], [outputs, 'outputs']) })
    await runTool('nbrun', ['a.ipynb'], { cwd: folder, env: OFFLINE })
    write(workspace, { 'a_output.ipynb': readFileSync(join(folder, 'a_output.ipynb')) })
  }
  await execute('image = sky')
  const [, line, name] = /cell with: (.*) and name (\w+) here/.exec((await run()).errors[0])
  await execute(`image = sky\n${line}`)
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
