import { expect, test } from 'vitest'
import { changeTexts } from '../../src/report/changes.js'
import { oneProduct, POST, runProject, startSeries, textOf } from '../support/gallery.js'
import { fits, png } from '../support/project.js'

const files = { 'a.png': png(), 'a.fits': fits() }
const WHOLE = {
  product_id: 'p',
  instrument: 'isgri',
  product_type: 'isgri_image',
  src_name: 'Crab',
  observation_id: 'test observation',
  time_bin: 10,
  gallery_image_path: 'a.png',
  fits_file_path: 'a.fits',
  html_image: '<p>plot</p>'
}
const PARTS = ['instrument', 'type', 'sources', 'observation', 'image', 'fits', 'html', 'renderedHtml']
const held = product => [...PARTS.filter(part => product[part]), ...Object.keys(product.fields)]

async function published(keys = {}) {
  const series = await startSeries({}, { skipUnchanged: true })
  await series.run([{ ...WHOLE, ...keys }], { files })
  return series
}

test.each([
  ['time_bin', 'time_bin', ['time_bin']],
  ['Time-Bin', 'time_bin', ['time_bin']],
  ['produced_by', '', ['produced_by']],
  ['instrument', 'instrument', ['instrument']],
  ['product_type', 'product_type', ['type']],
  ['src_name', 'src_name', ['sources']],
  ['T1', 'observation_id', ['observation']],
  ['gallery_image_path', 'gallery_image_path', ['image']],
  ['fits_file_path', 'fits_file_path', ['fits']],
  ['html_image_path', 'html_image', ['html', 'renderedHtml']]
])('clear: %s removes that and nothing else', async (key, setBy, removed) => {
  const { run, gallery } = await published()
  const before = held(gallery.product('p'))
  const rest = Object.fromEntries(Object.entries(WHOLE).filter(([name]) => name !== setBy))
  expect(await run([{ ...rest, clear: [key] }], { files })).toMatchObject({ statuses: ['updated'], warnings: [] })
  expect(held(gallery.product('p'))).toEqual(before.filter(part => !removed.includes(part)))
  expect((await run([{ ...rest, clear: [key] }], { files })).statuses).toEqual(['unchanged'])
})

test('a further field is cleared by its name, and the preview says what goes', async () => {
  const { run } = await published()
  const { products, report } = await run(
    [{ product_id: 'p', clear: ['mission', 'fields.e3_kev', 'src_name', 'fits_file_path'] }],
    { mode: 'plan' }
  )
  expect(products[0].form).toMatchObject({ mission: '', e3_kev: '' })
  expect(changeTexts(products[0])).toEqual([
    'mission: cleared',
    'e3_kev: cleared',
    'src_name: cleared',
    'a.fits: removed'
  ])
  expect(textOf(report)).toMatch(/clears +src_name, fits_file_path, mission, e3_kev/)
})

test.each([
  ['time_bin: 1\nclear: time_bin', 'time_bin is both set (line 3) and cleared'],
  ['html_image: <p>a</p>\nclear: html_image_path', 'html_image is both set'],
  ['observation_id: o\nclear: [T1, T2]', 'observation_id is both set'],
  ['notebook: a.ipynb\nclear: produced_by', 'notebook is both set'],
  ['fields: {Mission: x}\nclear: mission', 'Mission is both set'],
  ['product_type: isgri_lc\nclear: src_name', 'A light curve needs a source (src_name), so src_name cannot be cleared'],
  ['RA: null\nclear: product_title', 'must have a title'],
  ['RA: null\nclear: in_evidence', 'Write in_evidence: false'],
  ['RA: null\nclear: name', 'cannot be cleared'],
  ['RA: null\nclear: time_bn', 'Did you mean time_bin?'],
  ['RA: null\nclear: token', 'reserved']
])('%j is an error', async (keys, message) => {
  const { errors } = await runProject({ 'gallery.yml': oneProduct(keys) })
  expect([errors, errors[0]]).toEqual([[expect.stringContaining(message)], expect.stringMatching(/^gallery.yml:4: /)])
})

test('the type that the receipt knows keeps its policy', async () => {
  const { run } = await published({ product_type: 'isgri_lc' })
  expect((await run([{ product_id: 'p', clear: 'src_name' }])).errors).toEqual([
    expect.stringContaining('cannot be cleared')
  ])
  expect((await run([{ product_id: 'p', clear: ['src_name', 'product_type'] }])).errors).toEqual([])
})

test.each(['time_bin', 'instrument'])('a reply that still holds %s fails the product', async key => {
  const { run, gallery } = await startSeries()
  let reply
  gallery.fault = async ({ path }, serve) => (path === POST ? (reply ??= await serve()) : undefined)
  await run([WHOLE], { files })
  expect((await run([{ product_id: 'p', clear: key }])).errors).toEqual([expect.stringContaining('did not clear')])
})
