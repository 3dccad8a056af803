import { expect, test } from 'vitest'
import { runProject, startSeries } from '../support/gallery.js'
import { cell, notebook, picture, planNotebook, scrap, shown } from '../support/notebooks.js'
import { png } from '../support/project.js'

const TITLED = { name: 'a', executed_notebook: 'a.ipynb', product_title: '${parameters.title}' }
const withParameters = code => notebook([cell(code, [], ['parameters'])])
const TEXT = JSON.stringify(withParameters('title = "Güdel"'))

test.each([
  ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(TEXT, 'utf16le').swap16()],
  ['UTF-8 that shows a replacement character', JSON.stringify(withParameters('title = "Güdel" # \ufffd'))]
])('a notebook in %s is read', async (_, bytes) => {
  const result = await runProject({ 'gallery.yml': { products: TITLED }, 'a.ipynb': bytes })
  expect(result).toMatchObject({ errors: [], products: [{ title: 'Güdel' }] })
})

test('a notebook in a legacy code page is refused with that cause', async () => {
  const { errors } = await runProject({ 'gallery.yml': { products: TITLED }, 'a.ipynb': Buffer.from(TEXT, 'latin1') })
  expect(errors).toEqual([expect.stringContaining('a.ipynb is not UTF-8')])
})

test('a committed notebook in a legacy code page gives its picture, but not its HTML', async () => {
  const cells = [cell('plot() # Güdel', [picture(png())]), cell('table()', [shown({ 'text/html': '<p>Güdel</p>' })])]
  const files = { 'a.ipynb': Buffer.from(JSON.stringify(notebook(cells)), 'latin1') }
  const { run, gallery } = await startSeries()
  const publish = keys => run([{ product_id: 'p', notebook: 'a.ipynb', ...keys }], { files })
  expect(await publish({ gallery_image_cell: 1 })).toMatchObject({ errors: [], warnings: [] })
  expect(gallery.bytesOf('p')).toEqual([png()])
  expect((await publish({ html_image_cell: 2 })).errors).toEqual([expect.stringContaining('a.ipynb is not UTF-8')])
})

test.each(['"', "'''"])('a string of 12 MB in %s is read', async quote => {
  const code = `title = "Crab"\ndata = ${quote}€${'x'.repeat(12e6)}${quote}`
  const result = await planNotebook({ product_title: '${parameters.title}' }, [cell(code, [], ['parameters'])])
  expect(result).toMatchObject({ errors: [], title: 'Crab' })
})

const DEEP = '['.repeat(100_000) + ']'.repeat(100_000)

test.each([
  ['millions of escapes', withParameters(`title = "${'\\n'.repeat(6e6)}"`), {}],
  ['a deeply nested default', withParameters(`title = ${DEEP}`), {}],
  [
    'a deeply nested scrap',
    JSON.stringify(notebook([cell('', [scrap('x', 7777)])])).replace('7777', DEEP),
    { product_title: '${scraps.x}' }
  ]
])('a notebook with %s fails only its own product, and is named', async (_, content, keys) => {
  const { run } = await startSeries({}, { keepGoing: true })
  const { statuses, errors } = await run([{ ...TITLED, ...keys }, { name: 'b' }], { files: { 'a.ipynb': content } })
  expect({ statuses, errors }).toEqual({
    statuses: ['failed', 'created'],
    errors: [expect.stringContaining('a.ipynb')]
  })
})

test.each([
  ['lc_output.ipynb', 'gallery.yml', 'To make it, run this: nbrun lc.ipynb'],
  [
    'out/lc.ipynb',
    'paper/gallery.yml',
    'run this in paper/: mkdir -p out && papermill lc.ipynb out/lc.ipynb --cwd . --kernel python3'
  ]
])('the error for a missing %s gives the command that makes it', async (executed_notebook, manifest, command) => {
  const products = { name: 'a', notebook: 'lc.ipynb', executed_notebook }
  const files = { [manifest]: { products }, [manifest.replace('gallery.yml', 'lc.ipynb')]: notebook([]) }
  expect((await runProject(files, undefined, { manifest })).errors).toEqual([expect.stringContaining(command)])
})
