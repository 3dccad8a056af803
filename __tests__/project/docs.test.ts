import { existsSync, readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import Ajv from 'ajv'
import { load } from 'js-yaml'
import { describe, expect, test } from 'vitest'
import { GENERATED } from '../../scripts/reference.js'
import { readSettings } from '../../src/common/settings.js'
import { VERSION } from '../../src/common/version.js'
import { MANIFEST_KEYS, OBSERVATION_KEYS, PRODUCT_KEYS, SOURCE_KEYS } from '../../src/manifest/keys.js'
import { manifestSchema } from '../../src/manifest/schema.js'
import { INSTRUMENTS, PRODUCT_TYPES } from '../../src/sandbox/catalogue.js'
import { fitsFile, lightCurve, response, spectrum } from '../support/fits.js'
import { runProject, startGallery } from '../support/gallery.js'
import { cell, notebook, scrap } from '../support/notebooks.js'
import { ACTION } from '../support/processes.js'
import { fits, fixture, fromRoot, png, ROOT } from '../support/project.js'
import { actionErrors, workflowErrors } from '../support/workflows.js'

const read = path => fromRoot(path).toString()
const inFolder = (folder, ending) =>
  readdirSync(join(ROOT, folder))
    .filter(name => name.endsWith(ending))
    .map(name => `${folder}/${name}`)
const PAGES = ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', 'SECURITY.md', ...inFolder('docs', '.md')]
const MANIFESTS = PAGES.flatMap(
  page =>
    read(page)
      .match(/(?<=```yaml\n)# gallery.yml\n[^`]*/g)
      ?.map(text => [page, text]) ?? []
)
const fitsSchema = new Ajv({ allowUnionTypes: true, allowMatchingProperties: true }).compile(
  JSON.parse(manifestSchema())
)

describe('the manual', () => {
  const file = (key, name, bytes) => [scrap(key, name), scrap(`${key}_content`, bytes.toString('base64'))]
  const SPECTRUM = { 'out/spectrum.fits': fitsFile(spectrum()), 'out/response.fits': fitsFile(response()) }
  const FILES = {
    ...Object.fromEntries(['lc', 'image', 'crab', 'lc_image'].map(name => [`out/${name}.png`, png()])),
    'out/lc.fits': fitsFile(lightCurve({ OBJECT: 'OAO 1657-415', TSTART: 7703, TSTOP: 7704 })),
    'curve_output.ipynb': notebook([
      cell('src_name = "Crab"', [], ['parameters']),
      cell('', [...file('picture', 'curve.png', png()), ...file('data', 'curve.fits', fits())])
    ]),
    'out/lc.html': '<p>plot</p>',
    'out/crab.product.json': { name: 'crab', src_name: 'Crab', gallery_image_path: 'crab.png' },
    'products.json': [{ product_id: 'crab-2300', gallery_image_path: 'out/lc.png' }],
    'executed/crab.ipynb': fixture('notebooks/crab.ipynb')
  }

  test.each(MANIFESTS)('a manifest in %s publishes without a warning, and fits the schema', async (_, text) => {
    const { errors, warnings, statuses } = await runProject(
      { ...FILES, ...(text.includes('response') && SPECTRUM), 'gallery.yml': text },
      await startGallery()
    )
    expect([errors, warnings, statuses[0], fitsSchema(load(text))]).toEqual([[], [], 'created', true])
  })

  test("the README's manifest gives a full product for each FITS file of the examples", async () => {
    const files = Object.fromEntries(inFolder('examples/out', '.fits').map(path => [path.slice(9), fromRoot(path)]))
    const gallery = await startGallery()
    const { errors, warnings, notices } = await runProject({ ...files, 'gallery.yml': MANIFESTS[0][1] }, gallery)
    expect([MANIFESTS[0][0], errors, warnings, notices]).toEqual(['README.md', [], [], []])
    const number = expect.any(Number)
    const full = (type, title) => ({
      ...{ type, instrument: 'isgri', sources: [{ title }], image: [{}], fits: [{}] },
      observation: { start: expect.any(String) },
      fields: { ra: number, dec: number, e1_kev: number, e2_kev: number }
    })
    expect(gallery.store.products.toSorted((a, b) => a.type.localeCompare(b.type))).toMatchObject([
      full('isgri_image', 'Crab'),
      full('isgri_lc', 'OAO 1657-415'),
      full('isgri_spectrum', 'Cyg X-1')
    ])
  })

  test("the README's inputs have the defaults of action.yml", () => {
    const rows = [...read('README.md').matchAll(/^\| `([\w-]+)` \| (?:`(.+?)` )?\|/gm)]
    expect(rows.length).toBeGreaterThan(4)
    for (const [, name, value] of rows) expect(ACTION.inputs[name].default, name).toBe(value)
  })

  test('its tables of inputs and outputs match action.yml', () => {
    const [, inputs, outputs] = read('docs/reference.md').split(/^## /m)
    const rows = section => [
      ...section.split(/\n\n(?!\| (?:In|Out)put)/)[0].matchAll(/^\| `([\w-]+)` \| (?:`([^`]+)` \|)?/gm)
    ]
    expect(rows(inputs).map(([, name, value]) => [name, value])).toEqual(
      Object.entries(ACTION.inputs).map(([name, input]) => [name, input.default])
    )
    expect(rows(outputs).map(([, name]) => name)).toEqual(Object.keys(ACTION.outputs))
  })

  test.each(Object.keys(GENERATED))('the options in %s are as they are declared', path => {
    expect(read(path)).toBe(GENERATED[path](read(path)))
  })

  test('it has every key', () => {
    const missing = (keys, page) => Object.keys(keys).filter(key => !read(page).includes(`\`${key}\``))
    expect(missing({ ...MANIFEST_KEYS, ...PRODUCT_KEYS }, 'docs/manifest.md')).toEqual([])
    expect(missing({ ...SOURCE_KEYS, ...OBSERVATION_KEYS }, 'docs/sources.md')).toEqual([])
  })

  test("it lists the sandbox's instruments and product types", async () => {
    const termsOf = key =>
      new RegExp(`^\\| \`${key}\` \\|(.*)`, 'm')
        .exec(read('docs/reference.md'))[1]
        .match(/\w+(?=`)/g)
        .flatMap(term =>
          key === 'product_type' && INSTRUMENTS.includes(term)
            ? ['image', 'spectrum', 'lc'].map(kind => `${term}_${kind}`)
            : term
        )
    expect(termsOf('instrument')).toEqual(INSTRUMENTS)
    expect(termsOf('product_type')).toEqual([...PRODUCT_TYPES.keys()])
  })

  test.each(PAGES)('the links in %s lead somewhere', page => {
    const targets = read(page).match(/(?<=\]\()(?!https?:)[^)]+/g) ?? []
    const isDead = target => {
      const [file, anchor] = target.split('#')
      const path = file ? join(dirname(page), file) : page
      const headings = () =>
        read(path)
          .match(/(?<=^#+ ).*/gm)
          .map(heading =>
            heading
              .toLowerCase()
              .replace(/[^\w -]/g, '')
              .replaceAll(' ', '-')
          )
      return !existsSync(join(ROOT, path)) || (anchor && !headings().includes(anchor))
    }
    expect(targets.filter(isDead)).toEqual([])
  })
})

test("the changelog starts with this version's section", () => {
  expect(/^## (.*)/m.exec(read('CHANGELOG.md'))[1]).toBe(VERSION)
})

describe('the schema', () => {
  test('is committed as it is generated', () => expect(read('gallery.schema.json')).toBe(manifestSchema()))

  test.each([
    [read('examples/gallery.yml'), true],
    [read('examples/sweep.yml'), true],
    ['{x-a: 1, products: {Product-ID: a, E1_keV: "28", src_names: [a], RA: null}}', true],
    ['products: [{name: a, prodcut_type: b}]', false],
    ['products: [{name: a, e1_kev: -1}]', false],
    ['products: [{name: a, Dec: [1]}]', false]
  ])('%#: accepts what the reader accepts', (text, isValid) => expect(fitsSchema(load(text))).toBe(isValid))
})

describe("GitHub's parser", () => {
  test('accepts action.yml, whose defaults are those of the command', () => {
    expect([actionErrors(read('action.yml')), ACTION.runs.using]).toEqual([[], 'node24'])
    expect(readSettings(name => ACTION.inputs[name].default ?? '')).toEqual(readSettings(() => ''))
  })

  test.each([...inFolder('examples/workflows', '.yml'), ...inFolder('.github/workflows', '.yml')])(
    'accepts %s',
    async path => {
      expect(await workflowErrors(read(path))).toEqual([])
      const { jobs, permissions, concurrency } = load(read(path))
      const uses = Object.values(jobs)
        .flatMap(({ steps }) => steps)
        .filter(step => step.uses?.includes('mmoda-gallery-action'))
      expect(uses.flatMap(step => Object.keys(step.with)).filter(name => !(name in ACTION.inputs))).toEqual([])
      expect([permissions, concurrency.group]).toEqual([expect.any(Object), expect.any(String)])
    }
  )

  test("accepts the README's workflow, which installs what it runs and asks for its permissions", async () => {
    const [text] = read('README.md').match(/(?<=```yaml\n)# .github\/workflows[^`]*/)
    expect(await workflowErrors(text)).toEqual([])
    expect(load(text).permissions).toEqual({ contents: 'read', actions: 'read', 'pull-requests': 'write' })
    expect(text).toMatch(/pip install papermill[^]*run: .*papermill /)
  })

  test('is strict enough to be worth asking', async () => {
    expect(await workflowErrors('on: push\njobs: {a: {runs-on: x, stesp: []}}')).not.toEqual([])
    expect(actionErrors(read('action.yml').replace('main:', 'mian:'))).not.toEqual([])
  })
})
