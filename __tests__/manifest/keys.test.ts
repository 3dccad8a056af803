import { expect, test, vi } from 'vitest'
import { FIELD_NAMES } from '../../src/gallery/fields.js'
import { PRODUCT_KEYS } from '../../src/manifest/keys.js'
import { runProject, startGallery } from '../support/gallery.js'
import { png } from '../support/project.js'

test.each(FIELD_NAMES)('the field %s reaches the gallery', async name => {
  const gallery = await startGallery()
  await runProject({ 'gallery.yml': { products: { product_id: 'p', [name]: 12 } } }, gallery)
  expect(String(gallery.product('p').fields[name.toLowerCase()])).toBe('12')
})

const OTHER_KEYS = Object.keys(PRODUCT_KEYS).filter(key => !FIELD_NAMES.includes(key))
const VALUES = ['a.png', true, 59_000, 'ISOT', { a: 1 }, '<p>a</p>']
const SURROUNDINGS = [{}, { src_name: 'Krab', validate_source: true }, { src_name: 'Krab' }, { T1: 59_000, T2: 59_001 }]

// A key that is accepted and then ignored would lose its value without a word.
test.each(OTHER_KEYS)('the key %s has an effect', async key => {
  const gallery = await startGallery()
  const plan = async keys => {
    const project = { 'gallery.yml': { products: { name: 'p', ...keys } }, 'a.png': png() }
    const { products, errors, warnings } = await runProject(project, gallery, { mode: 'plan' })
    return JSON.stringify([products.map(({ id, form, files }) => [id, form, files.length]), errors, warnings])
  }
  const isAccepted = value => {
    const at = { file: '', line: 1 }
    const scalar = text => ({ kind: 'scalar', text: String(text), plain: true, at })
    const mapping = { kind: 'mapping', pairs: [{ key: 'a', value: scalar(1), at }], at }
    try {
      return PRODUCT_KEYS[key].read(typeof value === 'object' ? mapping : scalar(value)) !== undefined
    } catch {
      return false
    }
  }
  const value = VALUES.find(isAccepted)
  const differs = await Promise.all(
    SURROUNDINGS.map(async keys => (await plan({ ...keys, [key]: value })) !== (await plan(keys)))
  )
  expect([value !== undefined, differs.includes(true)]).toEqual([true, true])
})

test('a key that a later release adds leaves manifests valid that use its name for a further field', async () => {
  vi.resetModules()
  const { FIELDS } = await import('../../src/gallery/fields.js')
  FIELDS.exposure = FIELDS.time_bin
  const later = await import('../support/gallery.js')
  const products = [
    { name: 'a', exposure: 1 },
    { name: 'b', fields: { exposure: 2 } },
    { name: 'c', clear: ['exposure', 'exposures'] }
  ]
  const result = await later.runProject({ 'gallery.yml': { products } })
  vi.resetModules()
  expect(result).toMatchObject({
    errors: [],
    products: [{}, { form: { exposure: '2' } }, { form: { exposure: '', exposures: '' } }]
  })
})
