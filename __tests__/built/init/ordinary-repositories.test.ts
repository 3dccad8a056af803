// Repositories that were not written with the gallery in mind: a paper's notebooks, loose figures, an oda_api script.
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'js-yaml'
import { describe, expect, test } from 'vitest'
import { pageOf, runProject, startGallery } from '../../support/gallery.js'
import { cell, notebook, picture, shown } from '../../support/notebooks.js'
import { runCli } from '../../support/processes.js'
import { accepted, git, png, repositoryWith, ROOT, sha256, tempFolder, write } from '../../support/project.js'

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
  test('gives a draft for each, with the nearest heading as its title, and is not run', async () => {
    const { products, folder, workflow } = await init('wrong-title')
    expect(products.map(({ product_title }) => product_title)).toEqual([
      ...['Calibrator 3C 48', 'Outburst of Cyg X-1', 'Figure 2: spectrum of Cyg X-1', 'Sanity check'],
      ...['Import the usual packages', 'd v2']
    ])
    expect(workflow).not.toContain('papermill')
    const gallery = await startGallery()
    expect(await runProject(folder, gallery)).toMatchObject({ errors: [], warnings: [], products: [] })
    expect(gallery.requests).toEqual([])
  })

  test('that saves ten figures becomes ten products by deleting ten lines and writing one', async () => {
    const numbers = Array.from({ length: 10 }, (_, n) => n + 1)
    const cells = numbers.flatMap(n => [
      markdown(`## Figure ${n}`),
      drawing(`plt.savefig("figs/${n}.png")`, `inline ${n}`)
    ])
    const figures = Object.fromEntries(numbers.map(n => [`figs/${n}.png`, png(`saved ${n}`)]))
    const { folder, manifest, products } = await init(undefined, { 'paper.ipynb': notebook(cells), ...figures })
    expect(products.map(entry => Object.keys(entry).length)).toEqual(Array(10).fill(5))
    expect(manifest.match(/# src_name:/g)).toHaveLength(1)

    write(folder, { 'gallery.yml': accepted(manifest).replace('# src_name:', 'src_name: Cyg X-1') })
    const gallery = await startGallery()
    const published = await runProject(folder, gallery)
    expect(published).toMatchObject({ errors: [], warnings: [] })
    expect(published.products.map(({ id }) => gallery.product(id))).toMatchObject(
      numbers.map(n => ({
        title: `Figure ${n}`,
        sources: [{ title: 'Cyg X-1' }],
        image: [{ sha256: sha256(png(`saved ${n}`)) }],
        fields: { produced_by: expect.stringMatching(/paper.ipynb$/) }
      }))
    )
  })

  test.each([
    ['by the end of its path', [drawing('plt.savefig(folder + "a.png", dpi=300)', 'a')]],
    ['through os.path.join', [drawing('plt.savefig(os.path.join(folder, "a.png"))', 'a')]],
    ['as a PDF that was converted', [drawing('plt.savefig("figs/a.pdf")', 'a')]],
    ['in two formats', [drawing('plt.savefig("figs/a.pdf"); plt.savefig("figs/a.png")', 'a')]],
    ['in the next cell', [drawing('fig = plot()', 'a'), cell('fig.savefig("figs/a.png")')]]
  ])('gives one draft for a figure that it saves %s', async (_, cells) => {
    const { products } = await init(undefined, { 'a.ipynb': notebook(cells), 'figs/a.png': png() })
    expect(products).toMatchObject([{ name: 'figs/a.png', notebook: 'a.ipynb', gallery_image_path: 'figs/a.png' }])
  })

  test.each([
    ['in another folder', [drawing('plt.savefig("a.pdf")', 'a')]],
    ['whose name is only partly known', [drawing('plt.savefig(f"{name}.png")', 'a')]],
    [
      'that is saved under a later heading',
      [drawing('plot()', 'a'), markdown('# Next'), cell('fig.savefig("figs/a.png")')]
    ]
  ])('keeps its stored picture apart from a file %s', async (_, cells) => {
    const { products } = await init(undefined, { 'a.ipynb': notebook(cells), 'figs/a.png': png(), 'x.png': png() })
    expect(products).toMatchObject([{ gallery_image_cell: '1' }, { name: 'figs/a.png' }, { name: 'x.png' }])
  })

  test('keeps its draft if another notebook saves the same file', async () => {
    const saving = notebook([drawing('plt.savefig("f.png")', 'a')])
    const { products } = await init(undefined, { 'a.ipynb': saving, 'b.ipynb': saving, 'f.png': png() })
    expect(products).toMatchObject([
      { name: 'f.png', notebook: 'a.ipynb' },
      { name: 'f.png (2)', notebook: 'b.ipynb' }
    ])
  })

  test("names a draft after a cell's position only if the cell has no id, tag or saved file", async () => {
    const cells = [
      { ...drawing('# gallery: best', 'a'), id: 'unused' },
      { ...drawing('a()', 'b', 'c'), id: 'ab12' },
      cell('b()', [picture(png('d'))], ['flare']),
      drawing('plt.savefig("not-committed.pdf")', 'e'),
      drawing('c()', 'f'),
      cell('oops', [{ output_type: 'error', ename: 'NameError', evalue: 'oops' }]),
      cell('later()', [], [], { execution_count: null })
    ]
    const { folder, manifest, products } = await init(undefined, { 'a.ipynb': notebook(cells) })
    const names = ['best', 'ab12-1', 'ab12-2', 'flare', 'not-committed.pdf', '5']
    expect(products.map(({ name }) => name)).toEqual(names.map(name => `a/${name}`))

    const gallery = await startGallery()
    const published = await runProject(write(folder, { 'gallery.yml': accepted(manifest) }), gallery)
    expect(published.products.flatMap(({ id }) => gallery.bytesOf(id))).toEqual([...'abcdef'].map(png))
  })

  test('loses only real Markdown from a heading', async () => {
    const titles = {
      '# Spectrum of Sgr A*': 'Spectrum of Sgr A*',
      '# M87* and **Cyg X-1** and Sgr A*': 'M87* and Cyg X-1 and Sgr A*',
      '# [O III] map of [NGC 1068](https://example.org)': '[O III] map of NGC 1068',
      '## The `obs_id` of 4U_1700_377 & co ##': 'The obs_id of 4U_1700_377 & co',
      '# First\n\nThe $\\gamma$-ray flare of $M_*$ and $R_*$\n---\n```\n# a comment\n```':
        'The $\\gamma$-ray flare of $M_*$ and $R_*$',
      '<center><h1>Timing\n<b>analysis</b></h1></center>': 'Timing analysis',
      [`# Large\n![](data:image/png;base64,${'A'.repeat(12e6)})`]: 'Large',
      '# E < 10 keV, at ~5 to ~8 sigma': 'E < 10 keV, at ~5 to ~8 sigma'
    }
    const cells = Object.keys(titles).flatMap(source => [markdown(source), drawing('plot()', 'a')])
    const { products } = await init(undefined, { 'a.ipynb': notebook(cells) })
    expect(products.map(({ product_title }) => product_title)).toEqual(Object.values(titles))
  })
})

describe.concurrent('init', () => {
  test('runs a notebook that has parameters, and the first preview gives the command for it', async () => {
    const cells = [cell('a = 1', [], ['parameters']), drawing('debug()', 'a'), cell('# gallery: result')]
    const { products, folder } = await init(undefined, { 'a.ipynb': notebook(cells) })
    expect(products).toMatchObject([
      { draft: true, executed_notebook: 'executed/a.ipynb', gallery_image_cell: '2' },
      { draft: true, executed_notebook: 'executed/a.ipynb', gallery_image_cell: 'result' }
    ])
    const { report } = await runProject(folder, undefined, { showsPictures: 'all' })
    expect(pageOf(report)).toContain('papermill a.ipynb executed/a.ipynb')
  })

  test('names a script that posts through oda_api, and writes only drafts', async () => {
    const { products, stdout, manifest } = await init('oda-api-loop', {
      'lc.ipynb': notebook([
        cell('src_name = "Crab"', [], ['parameters']),
        cell('f(src_name); p = "a.png"', [], ['outputs'])
      ]),
      'notes.py': '# gallery.post_data_product_to_gallery()',
      'post.ipynb': notebook([cell('gallery.post_data_product_to_gallery(product_id=id)')])
    })
    const warning = /oda_api, in post.ipynb, upload.py\.[^]*docs\/from-oda-api.md#keeping-existing-ids/
    expect(products.map(({ draft }) => draft)).toEqual([true, true])
    for (const text of [stdout, manifest]) expect(text).toMatch(warning)
  })

  test('takes an output called good_fit_png as the picture', async () => {
    expect((await init('png-by-variable')).products).toMatchObject([{ gallery_image_scrap: 'good_fit_png' }])
  })

  test('finds a FITS file by its content', async () => {
    expect((await init('img-suffix', { 'disk.img': 'no FITS' })).products).toMatchObject([{ from_fits: 'sky.img' }])
  })

  test('offers a committed figure, in a draft that works once it is accepted', async () => {
    const { folder, manifest, products } = await init('figures-only')
    expect(products).toMatchObject([{ draft: true, gallery_image_path: 'fig1.png' }])
    write(folder, { 'gallery.yml': accepted(manifest) })
    expect(await runProject(folder, await startGallery())).toMatchObject({ errors: [], statuses: ['created'] })
  })

  test('prints the PDFs, pickles and notebooks that it leaves out', async () => {
    const svg = notebook([cell('plot()', [shown({ 'image/svg+xml': '<svg/>' })])])
    const { stdout } = await init('pdf-only', { 'b.ipynb': svg, 'fig2.pdf': '%PDF', 'lc.pkl': '' })
    expect(stdout.match(/^Left out.*/gm)).toEqual([
      expect.stringMatching(/notebooks that give no PNG.*: a.ipynb and 1 more/),
      expect.stringMatching(/PDF.*needs a PNG.*: fig2.pdf/),
      expect.stringMatching(/pickles.*: lc.pkl/)
    ])
  })

  test('prints lines that work when they are pasted into .gitignore', async () => {
    const { folder, stdout } = await init('png-by-variable', { 'b.ipynb': notebook([cell('plt.savefig("b.png")')]) })
    write(folder, { '.gitignore': /\.gitignore:\n\n([^]*?)\n\n/.exec(stdout)[1] })
    const leftovers = ['a_output.ipynb', 'a_output.html', 'cwl.output.json', 'executed/b.ipynb', 'preview.html']
    expect(git(folder, 'check-ignore', ...leftovers, 'a.ipynb', 'fit_output.fits').split('\n')).toEqual(leftovers)
  })
})
