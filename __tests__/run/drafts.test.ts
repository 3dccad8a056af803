import { expect, test } from 'vitest'
import { LIMITS } from '../../src/common/limits.js'
import { renderMarkdown } from '../../src/report/markdown.js'
import { productsOutput } from '../../src/report/summary.js'
import { fitsFile, lightCurve } from '../support/fits.js'
import { pageOf, runProject, startSeries, textOf } from '../support/gallery.js'
import { cell, notebook } from '../support/notebooks.js'
import { png } from '../support/project.js'
import { CLEAN, MARCH, p, q, warned } from '../support/series.js'

const PAGE = { mode: 'plan', showsPictures: 'all' }
const draft = keys => ({ name: 'sketch', draft: true, ...keys })
const curve = mark => fitsFile(lightCurve({ OBS_ID: mark }))

test('a draft is not looked up, posted or deleted, makes nothing, and is not in the outputs or the receipt', async () => {
  const { run, gallery, store } = await startSeries()
  await run([q()])
  const drafts = [draft({ src_name: 'New', insert_new_source: true, ...MARCH }), q({ draft: true, delete: true })]
  for (const options of [PAGE, { previous: undefined }]) {
    const { report, receipt, errors } = await run([p(), ...drafts], { ...options, previous: undefined })
    expect(errors).toEqual([])
    expect(productsOutput(report).map(({ name }) => name)).toEqual(['p'])
    expect(JSON.stringify([receipt, gallery.requests.map(({ form }) => ({ ...form, token: '' }))])).not.toMatch(
      /sketch|New|"q"|2022/
    )
  }
  expect(store.products.map(({ title }) => title)).toEqual(['Q', 'P'])
})

test('the page shows drafts after the real changes, and the other reports only count them', async () => {
  const manifest =
    'products:\n  - name: sketch\n    draft: true\n    product_title: A first try\n    gallery_image_path: a.png\n  - name: real'
  const { report } = await (await startSeries()).run(manifest, { ...PAGE, files: { 'a.png': png() } })
  const [real, sketch] = pageOf(report).match(/<details class="item[^]*?<\/summary>/g)
  expect(real).toContain('real')
  for (const part of [png().toString('base64'), 'A first try', 'sketch', 'gallery.yml:2']) {
    expect(sketch).toContain(part)
  }
  for (const text of [textOf(report), renderMarkdown(report, { maxBytes: 9000, links: [], elsewhere: '' })]) {
    expect(text).toContain('1 to create, 1 draft')
    expect(text).not.toMatch(/sketch|first try/)
  }
})

test.each([
  ['no file matches', { gallery_image_path: 'missing.png' }],
  ['Unknown key', { titel: 'A' }],
  ['needs a source', { product_type: 'isgri_lc' }],
  ['is not FITS', { from_fits: 'bad.fits' }],
  ['outside the workspace', { from_fits: '../a.fits' }],
  ['is not a Jupyter notebook', { executed_notebook: 'bad.fits' }]
])("a draft's problem (%s) is on its card, and fails no run", async (problem, keys) => {
  const { run } = await startSeries()
  const [products, files] = [[p(), draft({ ...keys, product_id: 'p' })], { 'bad.fits': 'text' }]
  const { report, ...preview } = await run(products, { ...PAGE, files })
  expect(preview).toMatchObject(CLEAN)
  expect(pageOf(report)).toMatch(new RegExp(`1 error</span>[^]*${problem}`))
  expect(await run(products, { files })).toMatchObject({ ...CLEAN, statuses: ['created'], report: { failed: false } })
})

test.each([{}, PAGE])('a run with nothing but drafts passes, and says how to accept one (%j)', async options => {
  const { report, ...result } = await (
    await startSeries()
  ).run('{defaults: {draft: true}, products: [{name: a}, {name: b}]}', options)
  expect(result).toMatchObject({ ...CLEAN, posts: [] })
  expect(textOf(report)).toMatch(/2 drafts\. .*delete its line "draft: true"/)
})

test.each([{}, PAGE])('a draft holds back one file of a pattern, even a broken one (%j)', async options => {
  const files = { 'a.fits': curve('a'), 'b.fits': curve('b'), 'c.fits': 'half written' }
  const held = ['b.fits', 'c.fits'].map(from_fits => ({ from_fits, draft: true }))
  const { products, errors, report } = await (
    await startSeries()
  ).run([{ from_fits: '*.fits' }, ...held], { files, ...options })
  expect({ names: products.map(({ name }) => name), errors }).toEqual({ names: ['a.fits'], errors: [] })
  expect(report.draftCount).toBe(2)
})

test.each([{}, PAGE])(
  "an entry accepts one file of a draft's pattern, and the others are counted (%j)",
  async options => {
    const files = { 'a.fits': curve('a'), 'b.fits': curve('b'), 'c.fits': curve('c') }
    const manifest = [{ from_fits: '*.fits', draft: true }, { from_fits: 'b.fits' }]
    const { products, report } = await (await startSeries()).run(manifest, { files, ...options })
    expect({ products, draftCount: report.draftCount }).toMatchObject({ products: [{ name: 'b.fits' }], draftCount: 2 })
  }
)

test('a published product that becomes a draft stays on the gallery, as if it had left the manifest', async () => {
  const { run, store } = await startSeries()
  await run([p()])
  expect(await run([p({ draft: true })])).toMatchObject({ ...warned('No longer in the manifest'), posts: [] })
  expect(await run([p({ draft: false })])).toMatchObject({ ...CLEAN, statuses: ['updated'] })
  expect(store.products).toHaveLength(1)
})

test('a value of draft that is neither true nor false is an error, and deletes nothing', async () => {
  const { errors, posts } = await (await startSeries()).run([p({ draft: 'maybe', delete: true })])
  expect({ errors, posts }).toEqual({ errors: [expect.stringContaining('draft: ')], posts: [] })
})

test('a notebook can decide that its product is a draft', async () => {
  const files = { 'a.ipynb': notebook([cell('rough = True', [], ['parameters'])]) }
  const result = await (
    await startSeries()
  ).run([p({ executed_notebook: 'a.ipynb', draft: '${parameters.rough}' })], { files })
  expect(result).toMatchObject({ ...CLEAN, posts: [], report: { draftCount: 1 } })
})

test('a further field may still be called draft', async () => {
  const products = [p({ fields: { draft: 1 } }), q({ clear: 'draft' })]
  expect((await runProject({ 'gallery.yml': { products } })).products).toMatchObject([
    { form: { draft: '1' } },
    { form: { draft: '' } }
  ])
})

test('drafts do not count towards the limit of products', async () => {
  const manifest = `products:\n- {name: a}\n${'- {draft: true}\n'.repeat(LIMITS.products)}`
  expect(await runProject({ 'gallery.yml': manifest })).toMatchObject({ errors: [], products: [{ name: 'a' }] })
})
