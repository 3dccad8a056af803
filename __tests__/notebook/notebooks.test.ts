import { describe, expect, test } from 'vitest'
import { oneProduct, runProject, startGallery } from '../support/gallery.js'
import { fixture, fromRoot } from '../support/project.js'

const executed = name => fixture(`notebooks/${name}.ipynb`)
const SWEEP = {
  'gallery.yml': fromRoot('examples/sweep.yml'),
  'executed/crab.ipynb': executed('crab'),
  'executed/vela.ipynb': executed('vela')
}

/** Plans the keys, from line 3, over the Crab notebook as changed by `edit`. */
function plan(keys, edit = undefined) {
  const notebook = JSON.parse(executed('crab').toString())
  edit?.(notebook)
  const manifest = `products:\n  - executed_notebook: a.ipynb\n${keys.replace(/^/gm, '    ')}`
  return runProject({ 'gallery.yml': manifest, 'a.ipynb': edit ? notebook : executed('crab') })
}

describe('a sweep', () => {
  test('gives one product for each notebook, with its picture and HTML', async () => {
    const gallery = await startGallery()
    const { products, statuses } = await runProject(SWEEP, gallery)
    expect(statuses).toEqual(['created', 'created'])
    expect(gallery.product(products[1].id)).toMatchObject({
      title: 'Vela X-1, 20-60.5 keV (synthetic)',
      sources: [{ title: 'Vela X-1' }],
      observation: { start: '2021-01-31T23:58:50', end: '2021-02-10T11:58:50' },
      fields: { e2_kev: 60.5, produced_by: expect.stringMatching(/notebooks\/light-curve.ipynb$/) }
    })
    const { cells } = JSON.parse(executed('vela').toString())
    const output = (tag, type) => cells.find(cell => cell.metadata.tags.includes(tag)).outputs[0].data[type]
    expect(gallery.bytesOf(products[1].id)).toEqual([
      Buffer.from(output('plot', 'image/png'), 'base64'),
      Buffer.from(output('summary', 'text/html').join(''))
    ])
  })

  test('with a failed notebook writes nothing, and names the cell', async () => {
    const gallery = await startGallery()
    const { errors, statuses } = await runProject({ ...SWEEP, 'executed/failed.ipynb': executed('failed') }, gallery)
    expect(errors[0]).toMatch(
      /^gallery.yml:6: .*executed\/failed.ipynb failed in cell \d \(In \[3\], "import matplotlib.*TypeError/
    )
    expect([statuses, gallery.writes()]).toEqual([['skipped', 'failed', 'skipped'], []])
  })

  test('can be published around a failed notebook with only', async () => {
    const project = { ...SWEEP, 'executed/failed.ipynb': executed('failed') }
    expect((await runProject(project, await startGallery(), { settings: { only: ['*Crab'] } })).statuses).toEqual([
      'created'
    ])
  })

  test('whose name does not vary says how to make it', async () => {
    const { errors } = await runProject({
      ...SWEEP,
      'gallery.yml': 'products: [{name: same, executed_notebook: executed/*}]'
    })
    expect(errors).toEqual([
      expect.stringMatching(/from executed\/crab.ipynb.*from executed\/vela.ipynb.*\$\{parameters.X\}/)
    ])
  })
})

describe('references', () => {
  test('alone in a value keep their type, so that 28.0 is not 28', async () => {
    const { products } = await plan('id_params:\n  e1_kev: ${parameters.e1_kev}')
    expect(products[0].id).toBe('7e882aa2ed239660')
  })

  test('reach lists and nested values, and are not expanded twice', async () => {
    const keys =
      'name: a\nsrc_name: ${parameters.all}\nRA: ${parameters.at.ra}\nproduct_title: ${parameters.odd} $${scraps.x} ${\\rm x}$'
    const { products } = await plan(keys, ({ metadata }) => {
      metadata.papermill.parameters = { all: ['Crab', 'Orion'], at: { ra: 1.5 }, odd: '${scraps.start}' }
    })
    expect(products[0].form).toMatchObject({
      src_name: 'Crab,Orion',
      RA: '1.5',
      product_title: '${scraps.start} ${scraps.x} ${\\rm x}$'
    })
  })

  test.each([
    [
      'name: ${parameters.sorce}',
      'Did you mean parameters.source? It has: parameters.e1_kev, parameters.e2_kev, parameters.source, scraps.start, scraps.stop'
    ],
    ['name: a ${{ parameters.source }}', 'mistyped'],
    ['name: a ${parameters.source', 'mistyped'],
    ['name: ${params.source}', 'has no ${params.source}'],
    ['name: ${parameters.constructor}', 'has no ${parameters.constructor}'],
    [
      'name: a\ngallery_image_cell: plt',
      'Did you mean plot? Its tags and comments are: parameters, injected-parameters, plot, summary'
    ],
    ['name: a\ngallery_image_cell: summary', 'has no outputs of type image/png']
  ])('%j is an error', async (keys, message) =>
    expect((await plan(keys)).errors).toEqual([expect.stringContaining(message)])
  )
})

// cells[2] is the one that papermill injected. It is not counted, so cells[3] is cell 3.
test.each([
  ['marked failed', notebook => (notebook.metadata.papermill.exception = true), 'marked as failed'],
  ['killed', notebook => (notebook.cells[4].metadata.papermill.status = 'running'), 'stopped at cell 4'],
  [
    'run by nbconvert with errors allowed',
    notebook => notebook.cells[3].outputs.push({ output_type: 'error', ename: 'E', evalue: 'v' }),
    'failed in cell 3'
  ],
  [
    'never run',
    notebook => notebook.cells.forEach(cell => Object.assign(cell, { outputs: [], execution_count: null })),
    'not been executed'
  ],
  [
    'half run',
    notebook => Object.assign(notebook.cells[5], { outputs: [], execution_count: null }),
    'stopped at cell 5'
  ],
  ['not a notebook', notebook => delete notebook.cells, 'not a Jupyter notebook']
])('a notebook that is %s is refused', async (_, edit, message) => {
  expect((await plan('name: a', edit)).errors).toEqual([expect.stringContaining(message)])
})

test('NaN, which Python writes into JSON, is an error only where it is used', async () => {
  const notebook = executed('crab')
    .toString()
    .replace('"e2_kev": 40', '"e2_kev": NaN')
    .replace(/"duration": [\d.]+/, '"duration": -Infinity')
  const planWith = key =>
    runProject({
      'gallery.yml': oneProduct(`executed_notebook: a.ipynb\ne1_kev: \${parameters.${key}}`),
      'a.ipynb': notebook
    })
  expect((await planWith('e1_kev')).errors).toEqual([])
  expect((await planWith('e2_kev')).errors).toEqual([expect.stringContaining('"NaN" is not a finite number')])
})

test('a notebook with large outputs is read whole', async () => {
  const html = '"\\'.repeat(3_000_000)
  const { products } = await plan(
    'name: a\nhtml_image_cell: summary',
    ({ cells }) => (cells.at(-1).outputs[0].data['text/html'] = html)
  )
  expect(products[0].files[0].content.size).toBe(html.length)
})
