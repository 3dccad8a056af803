// Repositories that were not written with the gallery in mind: a paper's notebooks, loose figures, an oda_api script.
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'js-yaml'
import { describe, expect, test } from 'vitest'
import { runProject, startGallery } from '../../support/gallery.js'
import { cell, notebook, picture, shown } from '../../support/notebooks.js'
import { runCli } from '../../support/processes.js'
import { fits, git, png, repositoryWith, ROOT, tempFolder, write } from '../../support/project.js'

/** @param example a folder of fixtures/init to start from */
async function init(example, files = {}) {
  const folder = tempFolder()
  if (example) cpSync(join(ROOT, '__tests__/fixtures/init', example), folder, { recursive: true })
  const { code, stdout, stderr } = await runCli(repositoryWith(files, { folder }), ['init'])
  expect(code, stderr).toBe(0)
  const read = path => readFileSync(join(folder, path), 'utf8')
  const [manifest, workflow] = [read('gallery.yml'), read('.github/workflows/gallery.yml')]
  return { folder, stdout, manifest, workflow, products: load(manifest).products ?? [] }
}

const markdown = source => ({ cell_type: 'markdown', source, metadata: {} })
const drawing = (source, ...marks) => cell(source, marks.map(png).map(picture))

describe.concurrent('a notebook that was committed with its pictures', () => {
  test('gives the last picture, offers the others, and is not run', async () => {
    const { products, manifest, workflow } = await init('two-pictures')
    expect(products).toEqual([{ name: 'a', notebook: 'a.ipynb', gallery_image_cell: 'dfa93a7a' }])
    expect(manifest).toContain('# gallery_image_cell: 44c2a0d4 # instead: cell 1')
    expect(workflow).not.toContain('papermill')
  })

  test('publishes as it is, without cell ids, and although later cells failed or never ran', async () => {
    const cells = [
      markdown('```\n# a comment\n```'),
      markdown('Figure 3\n\n## The **$\\gamma$-ray** flare of [Mrk 421](https://example.org)\n# Later'),
      drawing('first()', 'a'),
      drawing('table.write("lc.fits"); table.write("big.fits")', 'b', 'c'),
      cell('oops', [{ output_type: 'error', ename: 'NameError', evalue: 'oops' }]),
      cell('later()', [], [], { execution_count: null })
    ]
    const { folder, manifest, stdout } = await init(undefined, { 'fig3.ipynb': notebook(cells), 'lc.fits': fits() })
    expect(manifest.match(/(?<=gallery_image_cell: )\S+/g)).toEqual(['4[2]', '4[1]', "'3'"])
    expect(stdout).toContain(
      'Left out of fig3.ipynb: big.fits is written by the notebook, but is not in the repository.'
    )

    const gallery = await startGallery()
    const { errors, warnings, products } = await runProject(folder, gallery)
    expect([errors, warnings, gallery.bytesOf(products[0].id)]).toEqual([[], [], [png('c'), fits()]])
    expect(gallery.product(products[0].id).title).toBe('The gamma-ray flare of Mrk 421')
  })

  test('takes its title from a heading in HTML too, and says which pictures are only SVG', async () => {
    const cells = [
      markdown('<center><h1>Timing\n<b>analysis</b></h1></center>\n## Imports'),
      drawing('a()', 'a'),
      cell('b()', [shown({ 'image/svg+xml': '<svg/>' })])
    ]
    const { products, stdout } = await init(undefined, { 'a.ipynb': notebook(cells) })
    expect(products).toMatchObject([{ product_title: 'Timing analysis', gallery_image_cell: '2' }])
    expect(stdout).toMatch(/Left out of a.ipynb: the picture of cell 3 .*SVG.*Save a PNG/)
  })

  test('gives a marked cell rather than the last', async () => {
    const cells = [drawing('# gallery: best', 'a'), drawing('other()', 'b')]
    expect((await init(undefined, { 'a.ipynb': notebook(cells) })).products).toMatchObject([
      { gallery_image_cell: 'best' }
    ])
  })
})

describe.concurrent('init', () => {
  test('runs a notebook that has parameters, and prefers its marked cell to a stored picture', async () => {
    const cells = [cell('a = 1', [], ['parameters']), drawing('debug()', 'a'), cell('# gallery: result')]
    expect((await init(undefined, { 'a.ipynb': notebook(cells) })).products).toMatchObject([
      { executed_notebook: 'executed/a.ipynb', gallery_image_cell: 'result' }
    ])
  })

  test('names a script that posts through oda_api, and writes no entry that would duplicate its product', async () => {
    const { products, stdout, manifest } = await init('oda-api-loop', {
      'notes.py': '# gallery.post_data_product_to_gallery()',
      'post.ipynb': notebook([cell('gallery.post_data_product_to_gallery(product_id=id)')])
    })
    const warning = /oda_api, in post.ipynb, upload.py\.[^]*docs\/from-oda-api.md#keeping-existing-ids/
    expect([products, stdout, manifest]).toEqual([[], expect.stringMatching(warning), expect.stringMatching(warning)])
  })

  test('takes an output called good_fit_png as the picture', async () => {
    expect((await init('png-by-variable')).products).toMatchObject([{ gallery_image_scrap: 'good_fit_png' }])
  })

  test('finds a FITS file by its content', async () => {
    expect((await init('img-suffix', { 'disk.img': 'no FITS' })).products).toEqual([{ from_fits: 'sky.img' }])
  })

  test('offers a committed figure, in an entry that works once it is uncommented', async () => {
    const { folder, stdout, manifest, products } = await init('figures-only')
    expect([products, stdout]).toEqual([[], expect.stringMatching(/Left out as pictures.*fig1.png/)])
    write(folder, { 'gallery.yml': manifest.replace(/# (- name| {2}gallery_image_path)/g, '$1') })
    expect(await runProject(folder, await startGallery())).toMatchObject({ errors: [], statuses: ['created'] })
  })

  test('prints the PDFs, pickles and unclear outputs that it leaves out', async () => {
    const outputs = cell('curve = LightCurveDataProduct(x)\nresult = compute()', [], ['outputs'])
    const { stdout } = await init('pdf-only', { 'b.ipynb': notebook([outputs]), 'fig2.pdf': '%PDF', 'lc.pkl': '' })
    expect(stdout.match(/^Left out.*/gm)).toEqual([
      expect.stringMatching(/PDF.*save a PNG.*: fig2.pdf/),
      expect.stringMatching(/pickles.*: lc.pkl/),
      expect.stringMatching(/of a.ipynb: lc is a PDF.*Save a PNG as well/),
      expect.stringMatching(/of b.ipynb: curve is stored as a pickle/),
      expect.stringMatching(/of b.ipynb: init cannot tell what result holds/)
    ])
  })

  test('prints lines that work when they are pasted into .gitignore', async () => {
    const { folder, stdout } = await init('png-by-variable', { 'b.ipynb': notebook([cell('plt.savefig("b.png")')]) })
    write(folder, { '.gitignore': /\.gitignore:\n\n([^]*?)\n\n/.exec(stdout)[1] })
    const leftovers = ['a_output.ipynb', 'a_output.html', 'cwl.output.json', 'executed/b.ipynb', 'preview.html']
    expect(git(folder, 'check-ignore', ...leftovers, 'a.ipynb', 'fit_output.fits').split('\n')).toEqual(leftovers)
  })
})
