import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Problems } from '../../src/common/problems.js'
import { pythonJson } from '../../src/common/python.js'
import { idParams } from '../../src/manifest/id-params.js'
import { parseTree } from '../../src/manifest/parse.js'
import { idFromName } from '../../src/product/id.js'
import { odaId } from '../../src/product/oda-id.js'
import { oneProduct, runProject } from '../support/gallery.js'
import { recorded, sha256 } from '../support/project.js'

const idOf = text => odaId(idParams.read(parseTree(text, 'test', new Problems())))
const ids = async (manifest, options = {}) =>
  (await runProject({ 'gallery.yml': manifest }, undefined, options)).products.map(({ id }) => id)

describe('id_params', () => {
  test.each(recorded('oda-api-product-ids'))('$params_json is $product_id', async ({ params_json, product_id }) => {
    expect(await ids(`products:\n  - id_params: ${params_json}`)).toEqual([product_id])
  })

  test.each([
    ['{a: True, b: no, c: ~}', '{"a": true, "b": false}'],
    ['{obsid: 00123, t: 2021-02-01}', '{"obsid": "00123", "t": "2021-02-01"}'],
    ['{a: 0123456789012e34}', '{"a": "0123456789012e34"}'],
    ['{a: 1e-5, b: .5, c: 28., d: +7, e: −2.5}', '{"a": 0.00001, "b": 0.5, "c": 28.0, "d": 7, "e": -2.5}'],
    ['{a: !!str 28}', '{"a": "28"}']
  ])('%s is %s', (yaml, json) => expect(idOf(yaml)).toBe(idOf(json)))

  test.each([
    [1e16, '1e+16'],
    [1e15, '1000000000000000.0'],
    [0.0001, '0.0001'],
    [1.5e-5, '1.5e-05'],
    [1e-100, '1e-100'],
    [-0, '-0.0'],
    ['\x7f😀', '"\\u007f\\ud83d\\ude00"']
  ])('Python writes %j as %s', (value, text) => expect(pythonJson(value)).toBe(text))

  test('a float reads back as itself, and never as an integer', () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), value => {
        expect(Number(pythonJson(value))).toBe(value)
        expect(pythonJson(value)).toMatch(/[.e]/)
      })
    )
  })

  test('neither the order of keys nor a top-level null matters', () => {
    const mapping = fc.dictionary(
      fc.stringMatching(/^[a-z]{1,6}$/),
      fc.oneof(fc.integer(), fc.string(), fc.array(fc.boolean())),
      { minKeys: 1 }
    )
    fc.assert(
      fc.property(mapping, params => {
        const shuffled = { UNSET: null, ...Object.fromEntries(Object.entries(params).reverse()) }
        expect(idOf(JSON.stringify(shuffled))).toBe(idOf(JSON.stringify(params)))
      })
    )
  })
})

describe('names', () => {
  test('the id of a name never changes', async () => {
    expect(await ids('namespace: samples/integral\nproducts: [{name: galactic-centre-mosaic}]')).toEqual([
      '1b4cd422d7b78419'
    ])
    expect(await ids(oneProduct('product_title: Anything'))).toEqual([sha256('astro/survey\np').slice(0, 16)])
  })

  test('composed and decomposed text give one id', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'grapheme' }), fc.string({ unit: 'grapheme' }), (namespace, name) => {
        const expected = sha256(`${namespace}\n${name}`.normalize('NFC')).slice(0, 16)
        expect(idFromName(namespace.normalize('NFD'), name.normalize('NFD'))).toBe(expected)
      })
    )
  })

  test('without a namespace or a remote, the error says what to add', async () => {
    const { errors } = await runProject({ 'gallery.yml': oneProduct('') }, undefined, {
      origin: { revisionOf: () => undefined, problems: new Problems() }
    })
    expect(errors).toEqual([expect.stringMatching(/^gallery.yml:1: .*add "namespace: owner\/repo"/)])
  })
})

test('product_id wins over id_params, which wins over the name', async () => {
  const both = await runProject({ 'gallery.yml': oneProduct('product_id: written\nid_params: {e1_kev: 28.0}') })
  expect([both.products[0].id, both.warnings]).toEqual(['written', [expect.stringContaining('id_params is not used')]])
  expect(await ids(oneProduct('id_params: {e1_kev: 28.0}'))).toEqual(['7e882aa2ed239660'])
})

describe('collisions', () => {
  test('name both entries', async () => {
    const { errors, statuses } = await runProject({
      'gallery.yml': 'products:\n- {name: a, product_id: x}\n- {name: b, product_id: X}'
    })
    expect(errors).toEqual([expect.stringContaining('"a" (gallery.yml:2) and "b" (gallery.yml:3) have the same id')])
    expect(errors[0]).not.toContain('anagram')
    expect(statuses).toEqual(['failed', 'failed'])
  })

  test("say when oda_api's anagrams are the cause", async () => {
    const { errors } = await runProject({
      'gallery.yml': 'products:\n- id_params: {rev: 2542}\n- id_params: {rev: 2524}'
    })
    expect(errors).toEqual([expect.stringContaining('anagrams')])
  })

  test('count even when only one of the two is selected', async () => {
    const manifest = 'products:\n- {name: a, product_id: x}\n- {name: b, product_id: x}'
    expect((await runProject({ 'gallery.yml': manifest }, undefined, { settings: { only: ['a'] } })).statuses).toEqual([
      'failed'
    ])
  })
})

test('entries without a name whose ids collide are named by their title or line', async () => {
  const { errors } = await runProject({
    'gallery.yml': 'products:\n- {product_id: x1, product_title: Crab}\n- {product_id: x1}'
  })
  expect(errors).toEqual([
    expect.stringContaining('[x1] "Crab" (gallery.yml:2) and the entry (gallery.yml:3) have the same id')
  ])
})
