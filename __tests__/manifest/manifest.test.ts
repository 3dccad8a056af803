import { truncateSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { oneProduct, runProject } from '../support/gallery.js'
import { fits, folderWith, png } from '../support/project.js'

const FILES = { 'out/a.png': png(), 'out/a.fits': fits() }
const plan = (manifest, files = {}) => runProject({ 'gallery.yml': manifest, ...FILES, ...files })

const CLEAN = `defaults:
  instrument: isgri
  in_evidence: true
products:
  - name: η Car
    product_id: 0123456789012e34
    src_name: [OAO 1657-415]
    obsid: 00123
    T1: 2021-02-01T00:00:00
    T2: 2021-02-02T00:00:00
    DEC: -0.5
    e1_kev: 28.0
    fits_file_path: [out/a.fits]
`
const utf16 = text => Buffer.from(text, 'utf16le')

describe('as typed', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16 LE': utf16(`\ufeff${CLEAN}`),
      'UTF-16 BE': utf16(`\ufeff${CLEAN}`).swap16(),
      'UTF-16 without a mark': utf16(CLEAN),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'document markers': `---\n${CLEAN}...\n`,
      'other spellings of keys': CLEAN.replace('DEC', 'Dec')
        .replace('e1_kev', 'E1_keV')
        .replace('product_id', 'product-id')
        .replace('products', 'Products')
        .replace('src_name', 'src_names'),
      yes: CLEAN.replace('true', 'yes'),
      True: CLEAN.replace('true', '"True"'),
      'quoted numbers': CLEAN.replace('28.0', '"28.0"').replace('-0.5', "'-0.5'"),
      'stray spaces': CLEAN.replace('isgri', '" isgri "')
        .replace('η Car', 'η\u00a0Car\u200b')
        .replace('28.0', '28.0   ')
        .replace('OAO ', 'OAO   '),
      backslashes: CLEAN.replace('out/a', '.\\out\\a'),
      'one value for a list': CLEAN.replace(/[[\]]/g, '').replace('  - name', '    name'),
      'the minus sign': CLEAN.replace('-0.5', '−00:30:00').replace('1657-415', '1657−415'),
      anchors: `x-shared: &shared {Dec: 50, E1_keV: 1, obsid: 00123}\n${CLEAN.replace('obsid: 00123', '<<: *shared')}`,
      JSON: `{\n\t"defaults": {"instrument": "isgri", "in_evidence": true},\n\t"products": [{"name": "\\u03b7 Car",
\t"product_id": 0123456789012e34, "src_name": "OAO 1657-415", "obsid": 00123, "T1": "2021-02-01", "T2": "2021-02-02",
\t"DEC": -0.5, "e1_kev": 28.0, "fits_file_path": "out\\\\a.fits"}]}`
    })
  )('%s', async (_, manifest) => {
    const { products, errors } = await plan(manifest)
    expect(errors).toEqual([])
    expect(products).toMatchObject([{ name: 'η Car', files: [{ name: 'a.fits' }] }])
    expect(products[0].form).toEqual({
      content_type: 'data_product',
      product_id: '0123456789012e34',
      instrument: 'isgri',
      src_name: 'OAO 1657-415',
      T1: '2021-02-01T00:00:00',
      T2: '2021-02-02T00:00:00',
      obsid: '00123',
      in_evidence: '1',
      DEC: '-0.5',
      e1_kev: '28.0',
      produced_by: expect.stringMatching(/gallery.yml$/)
    })
  })
})

test.each([
  ['28.0 keV', '28.0'],
  ['28KEV', '28'],
  ['1.1 MeV', '1100'],
  ['1e-1 TeV', '100000000'],
  ['300 eV', '0.3']
])('the energy %s is %s keV', async (written, kev) => {
  expect((await plan(oneProduct(`e1_kev: ${written}`))).products[0].form.e1_kev).toBe(kev)
})

describe('a fault names its file, line and cause', () => {
  test.each([
    ['T1: 03/04/2021\nT2: 2021-05-01', 3, 'ambiguous'],
    ['RA: 1\nRA: 2', 4, 'Duplicate key "RA": it is already set on line 3'],
    ['DEC: 1\nDec: 2', 4, 'already set on line 3, as DEC'],
    ['prodcut_type: isgri_lc', 3, 'Did you mean product_type?'],
    ['title: Crab', 3, 'Did you mean product_title?'],
    ['colour: red', 3, 'put it under fields'],
    ['token: abc', 3, 'never goes in a manifest'],
    ['T1: 2021-02-02\nT2: 2021-02-01', 3, 'is after T2'],
    ['T2: 2021-02-01', 3, 'T2 is set without T1'],
    ['observation_time_format: MJD\nT1: 2021-02-01\nT2: 60000', 4, 'T1 is written as ISOT'],
    ['e1_kev: 40\ne2_kev: 28', 3, 'is above e2_kev'],
    ['e1_kev: 28,5', 3, 'not a number'],
    ['e1_kev: -1', 3, 'negative'],
    ['e1_kev: 1 meV', 3, 'millielectronvolts'],
    ['e1_kev: 1 MeV\ne2_kev: 200 keV', 3, '(1000) is above e2_kev'],
    ['time_bin: 1 keV', 3, 'not a number'],
    ['time_bin: .nan', 3, 'NaN'],
    ['time_bin: 1e999', 3, 'not a finite number'],
    ['RA: 400', 3, 'out of range'],
    [`product_title: ${'é'.repeat(256)}`, 3, '256 characters'],
    [`src_name: ${'a'.repeat(200)}, ${'b'.repeat(200)}`, 2, 'Write a product_title'],
    ['product_title: “Crab”', 3, 'curly quotes'],
    ['product_title: {a}', 3, 'put the text in quotes'],
    ['src_name: None', 3, 'None is Python'],
    ['src_name: ["Crab, Vela", Orion]', 3, 'holds a comma'],
    ['src_name:\n  -Crab\n  -Orion', 3, 'a list that became text'],
    [`src_name: "['Crab']"`, 3, 'a list that became text'],
    ['tstart: 2021-02-01', 3, 'Did you mean T1?'],
    ['name: q', 3, 'Start each product with "- "'],
    ['product_title: ${{ github.ref_name }}', 3, 'works in a workflow'],
    ['product_title: [preliminary] Crab', 3, 'starts with [ or { in quotes'],
    ['fits_file_path: out/a.fits, out/b.fits', 3, 'as a list'],
    ['html_image_path: out/a.png', 3, 'is not HTML'],
    ['src_name: NaN', 3, 'NaN'],
    ['src_name: [Crab, null]', 3, 'is null'],
    ['fields: {note: bright, flaring}', 3, '"flaring" is inside { } but has no value'],
    ['fits_file_path: out/a{1..12}.fits', 3, 'has a range'],
    ['in_evidence: maybe', 3, 'neither true nor false'],
    ...['Rev #12', 'a/b', 'what?', '100%', 'All'].map(title => [`observation_id: "${title}"`, 3, 'would misread']),
    ...['a#1', 'b?2', 'a/b', 'all', '..'].map(id => [`product_id: "${id}"`, 3, 'would misread']),
    ['id_params: {}', 3, 'mapping of parameters'],
    ['html_image: out/lc.html', 3, 'Use html_image_path'],
    ['html_image: <p>a</p>\nhtml_image_path: gallery.yml', 3, 'Keep one'],
    ['fields:\n  Ra: 1', 4, 'Write RA as a key of the product, outside fields'],
    ['fields: {token: x}', 3, 'reserved'],
    ...['Content-Type', 'job_id', 'sentry_dsn', 'disp_conf'].map(name => [`fields: {${name}: x}`, 3, 'reserved']),
    ['fields: {a: [1, 2]}', 3, 'single value'],
    ['fields: {a: 1, A: 2}', 3, 'Duplicate key'],
    ['fields: {a: NaN}', 3, 'NaN'],
    ['fits_file_path: []', 3, 'empty'],
    ['fits_file_path: *.fits', 3, 'starts with * in quotes'],
    ['fits_file_path: "out\\a.fits"', 3, 'backslash starts an escape'],
    ['fits_file_path: "out\\lc.fits"', 3, 'backslash starts an escape'],
    ['product_title: Crab: a flare', 3, 'in quotes'],
    ['product_title: !!python/str a', 3, 'not supported'],
    ['product_title: ${parameters.x}', 3, 'Add executed_notebook'],
    ['gallery_image_cell: plot', 3, 'Add executed_notebook']
  ])('%j', async (keys, line, cause) => {
    const { errors } = await plan(oneProduct(keys))
    expect(errors).toEqual([expect.stringContaining(cause)])
    expect(errors[0]).toMatch(new RegExp(`^gallery.yml:${line}: error`))
  })

  test.each([
    [
      'a legacy code page',
      Buffer.from(oneProduct('product_title: Périastre'), 'latin1'),
      ':3: error: This line is not UTF-8'
    ],
    ['tabs', 'products:\n\t- name: a', ':2: error: Not valid YAML or JSON'],
    [
      'no-break spaces',
      'products:\n  - name:\u00a0a\n    RA: 1',
      ':3: error: Not valid YAML or JSON: bad indentation of a sequence entry. The file has no-break'
    ],
    ['a second document', 'products: []\n---\nproducts: []', ':3: error: A second YAML document'],
    ['no content', '# nothing', ':1: error: The manifest is empty'],
    ['no name', 'products:\n  - RA: 1', ':2: error: This product has no name'],
    ['products by name', 'products:\n  a: {RA: 1}', ':2: error: Unknown key "a". Products are a list'],
    ['a mistyped top key', 'product: []', ':1: error: Unknown key "product". Did you mean products?'],
    ['a dispatcher', 'dispatcher-url: https://example.org\nproducts: []', ':1: error: Unknown key "dispatcher-url"'],
    [
      'an observation twice',
      'observations:\n- title: a\n- title: a',
      ':3: error: [a] The observation "a" is also listed at gallery.yml:2'
    ]
  ])('%s', async (_, manifest, message) => {
    expect((await plan(manifest)).errors).toEqual([expect.stringContaining(`gallery.yml${message}`)])
  })

  test('two periods for one observation get a warning', async () => {
    const { warnings } = await plan(
      'defaults: {observation_id: a, T2: 60000}\nproducts:\n- {name: a, T1: 59000}\n- {name: b, T1: 59001}'
    )
    expect(warnings).toEqual([expect.stringMatching(/^gallery.yml:4: .*can have only one/)])
  })

  test('all come together, and one in the defaults comes once', async () => {
    const { errors } = await plan(
      'defaults: {RA: 999}\nproducts:\n- {name: a, DEC: 99}\n- {name: b, fits_file_path: none.fits}'
    )
    expect(errors.map(error => error.split(' "')[0])).toEqual([
      'gallery.yml:1: error: [a, b] RA:',
      'gallery.yml:3: error: [a] DEC:',
      'gallery.yml:4: error: [b] fits_file_path: no file matches'
    ])
  })

  test.each([
    ['product_title: Flare #2', 'starts a comment'],
    ['additional_information: "$\\nu F$"', '\\nu is not read as LaTeX'],
    ['produced_by: notebooks/lc.ipynb', 'not a web address'],

    ['RA: 12:30:00', 'Only one of RA and DEC'],
    ['T1: 2021-02-01\nT2: 2021-02-01', 'For a whole day']
  ])('%j gets a warning', async (keys, message) => {
    expect((await plan(oneProduct(keys))).warnings).toEqual([expect.stringContaining(message)])
  })
})

describe('defaults', () => {
  test('a key replaces the default, and null removes it', async () => {
    const { products } = await plan(
      `defaults: {instrument: isgri, e1_kev: 20, fields: {a: 1}, html_image: <p>a</p>}
products:
  - {name: a}
  - {name: b, instrument: jemx1, e1_kev: null, fields: {b: x y}, html_image_path: page.html}`,
      { 'page.html': '<p>b</p>' }
    )
    expect(products[0].form).toMatchObject({ instrument: 'isgri', e1_kev: '20', a: '1' })
    expect(products[1].form).toMatchObject({ instrument: 'jemx1', b: 'x y' })
    expect([products[1].form.e1_kev, products[1].form.a]).toEqual([undefined, undefined])
    expect(products[1].files.map(({ name }) => name)).toEqual(['page.html'])
  })

  test('a product to delete needs none of their files', async () => {
    const { errors } = await plan(
      'defaults: {fits_file_path: gone.fits, executed_notebook: gone.ipynb}\nproducts: [{name: a, delete: yes}]'
    )
    expect(errors).toEqual([])
  })
})

describe('include', () => {
  test('takes a manifest, a list or one product, with paths relative to the file that names them', async () => {
    const { products, errors } = await plan(
      'namespace: n\ndefaults: {gallery_image_path: out/a.png, e1_kev: 1}\ninclude: [parts/*, parts/1.json]',
      {
        'parts/1.json': { name: 'one', fits_file_path: 'data/1.fits' },
        'parts/2.json': [{ name: 'two' }],
        'parts/3.yml': 'namespace: other\ndefaults: {e1_kev: 3}\nproducts: [{name: two}]',
        'parts/4.json': [],
        'parts/data/1.fits': fits()
      }
    )
    expect(errors).toEqual([])
    expect(
      products.map(({ name, form, files }) => [name, form.e1_kev, ...files.map(({ content }) => content.label)])
    ).toEqual([
      ['one', '1', 'out/a.png', 'parts/data/1.fits'],
      ['two', '1', 'out/a.png'],
      ['two', '3', 'out/a.png']
    ])
  })

  test('errors point into the included file', async () => {
    const { errors } = await plan('include: [a.json, b.json, c.json]', {
      'a.json': '{\n"name": "a",\n"RA": NaN}',
      'b.json': '[\n{'
    })
    expect(errors).toEqual([
      expect.stringMatching(/^a.json:3: .*NaN/),
      expect.stringMatching(/^b.json:\d: .*Not valid/),
      expect.stringMatching(/^gallery.yml:1: .*no file matches "c.json"/)
    ])
  })

  test('a path that does not start at the included file says where it does', async () => {
    const { errors } = await plan('include: out/p.json', {
      'out/p.json': { name: 'p', gallery_image_path: 'out/a.png' }
    })
    expect(errors).toEqual([expect.stringContaining('which is relative to out/')])
  })

  test('a cycle is an error', async () => {
    const { errors } = await plan('include: a.yml', { 'a.yml': '\ninclude: gallery.yml' })
    expect(errors).toEqual([expect.stringMatching(/^a.yml:2: .*cycle: gallery.yml → a.yml → gallery.yml/)])
  })
})

describe('limits', () => {
  const levels = (count, line) =>
    ['x-0: &a0 [x]', ...Array.from({ length: count }, (_, n) => `x-${n + 1}: &a${n + 1} ${line(`*a${n}`)}`)].join('\n')
  const numbered = count => `products:\n${Array.from({ length: count }, (_, n) => `- name: p${n}`).join('\n')}`

  test.each([
    ['size', `#${'x'.repeat(16 * 1024 ** 2)}`, 'limit of 16 MiB'],
    ['depth', `products: ${'['.repeat(5000)}${']'.repeat(5000)}`, 'limit of 32 levels'],
    ['depth through aliases', levels(40, alias => `[${alias}]`), 'limit of 32 levels'],
    ['alias expansion', levels(12, alias => `[${Array(9).fill(alias)}]`), 'Aliases expand past the limit'],
    ['products', numbered(20_001), 'at most 20,000 products'],
    ['a field', oneProduct(`detected_sources: ${'é'.repeat(250_001)}`), 'detected_sources has 500,002 bytes']
  ])('%s', async (_, manifest, message) =>
    expect((await plan(manifest)).errors).toEqual([expect.stringContaining(message)])
  )

  test('parts', async () => {
    const files = Object.fromEntries(Array.from({ length: 1000 }, (_, n) => [`many/${n}.reg`, 'x']))
    expect((await plan(oneProduct('fits_file_path: many/*'), files)).errors).toEqual([
      expect.stringContaining('takes 1,000 parts')
    ])
  })

  test("a file's size", async () => {
    const folder = folderWith({ 'gallery.yml': oneProduct('fits_file_path: big.fits'), 'big.fits': '' })
    truncateSync(join(folder, 'big.fits'), 5 * 1024 ** 3)
    expect((await runProject(folder)).errors).toEqual([expect.stringContaining('5 GiB, over the limit of 4 GiB')])
  })

  test('10,000 products fit', async () => {
    const { products, errors } = await plan(numbered(10_000))
    expect([errors, new Set(products.map(({ id }) => id)).size]).toEqual([[], 10_000])
  })
})

test('gallery.yaml stands in for gallery.yml, but both are ambiguous', async () => {
  expect((await runProject({ 'gallery.yaml': oneProduct('') })).statuses).toEqual(['unchecked'])
  expect((await plan(oneProduct(''), { 'gallery.yaml': '' })).errors).toEqual([expect.stringContaining('both')])
})
