import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { runProject, startGallery, TOKEN } from '../__tests__/support/gallery.js'
import { fits, folderWith, fromRoot, png, write } from '../__tests__/support/project.js'
import { setUpRunner } from '../__tests__/support/runner.js'
import { mjdToUtc } from '../src/common/mjd.js'
import { python } from './python.js'

test('the action updates a product that oda_api posted, through id_params', async () => {
  const manifest = `products:
  - id_params: {instrument: isgri, E1_keV: 28.0, rev_num: "2542", source: η Car, unused: null}
    product_title: From the action
    T1: 2021-02-01
    T2: 2021-02-27 23:59:59
    fits_file_path: new.fits`
  const { run, gallery, workspace } = await setUpRunner({
    'gallery.yml': manifest,
    'a.png': png(),
    'old.fits': fits('old'),
    'new.fits': fits('new')
  })
  const script = `
import sys
from oda_api.gallery_api import GalleryDispatcherAPI
gallery = GalleryDispatcherAPI(url=sys.argv[1])
product_id = gallery.calculate_param_dict_id(dict(instrument="isgri", E1_keV=28.0, rev_num="2542", source="η Car", unused=None))
gallery.post_data_product_to_gallery(
    product_id=product_id, product_title="From Python", token=sys.argv[2], instrument="isgri", product_type="isgri_lc",
    src_name="GX 1+4", validate_source=True, insert_new_source=True, T1="2021-02-01T00:00:00", T2="2021-02-27T23:59:59",
    gallery_image_path="a.png", fits_file_path="old.fits")
print(product_id)`
  const id = (await python(['-c', script, gallery.url, TOKEN], { cwd: workspace })).trim()
  const { observation } = gallery.product(id)
  expect(gallery.bytesOf(id)).toEqual([png(), fits('old')])

  expect((await run()).products).toMatchObject([{ product_id: id, status: 'updated' }])
  expect(gallery.store.products).toMatchObject([
    { title: 'From the action', sources: [{ title: 'GX 1+4' }], observation }
  ])
  expect(gallery.bytesOf(id)).toEqual([png(), fits('new')])
})

test("the manual's recipe moves the products of an oda_api loop, and finds those whose ids collide", async () => {
  const page = String(fromRoot('docs/from-oda-api.md'))
  const recipe = /(?<=```python\n)import json\n[^`]*/.exec(page)[0]
  const manifest = /(?<=```yaml\n)# gallery.yml\ninclude:[^`]*/.exec(page)[0]
  const gallery = await startGallery()
  const folder = folderWith({ 'gallery.yml': manifest, 'out/lc.png': png(), 'out/lc.fits': fits() })
  const start = `
import sys
import numpy
from pathlib import Path
from oda_api.gallery_api import GalleryDispatcherAPI
disp = GalleryDispatcherAPI(url=sys.argv[1])
`
  const loop = `
for revolution in [2524, 2542, *range(2600, 2608)]:
    disp.post_data_product_to_gallery(
        product_id=disp.calculate_param_dict_id(dict(revolution=revolution)), product_title=f"Crab in {revolution}",
        instrument="isgri", product_type="isgri_lc", src_name=numpy.array(["Crab", "GX 1+4"]), e1_kev=numpy.float32(28), observation_id=None, insert_new_source=True,
        T1="2021-02-01T00:00:00", T2="2021-02-27T23:59:59", html_image="<p>plot</p>",
        gallery_image_path=Path("out/lc.png"), fits_file_path=["out/lc.fits"], token=sys.argv[2])
`
  await python(['-c', start + loop, gallery.url, TOKEN], { cwd: folder })
  expect(gallery.store.products).toHaveLength(9)

  gallery.requests.length = 0
  await python(['-c', start + recipe.replace(/^# .*loop.*$/m, loop), gallery.url, TOKEN], { cwd: folder })
  const written = readFileSync(join(folder, 'products.json'), 'utf8')
  expect([gallery.writes(), written.includes(TOKEN)]).toEqual([[], false])
  expect((await runProject(folder, gallery)).errors).toEqual([
    expect.stringMatching(
      /"Crab in 2524" \(products.json:2\) and "Crab in 2542" \(products.json:\d+\) have the same id/
    )
  ])

  write(folder, { 'products.json': written.replace(/"product_id": "\w+"/, '"name": "Crab in 2524"') })
  const { errors, statuses } = await runProject(folder, gallery)
  expect([errors, statuses, gallery.store.products.length]).toEqual([[], ['created', ...Array(9).fill('updated')], 10])
})

test('2,000 random mappings get the same id from both', async () => {
  // Built as text, since JavaScript cannot tell 28 from 28.0.
  const string = fc
    .oneof(fc.string(), fc.string({ unit: 'binary', maxLength: 6 }))
    .map(text =>
      JSON.stringify(text).replace(/[^ -~]/g, unit => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    )
  const float = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(value => value.toExponential()),
    fc
      .tuple(fc.integer(), fc.nat(9999), fc.integer({ min: -20, max: 20 }))
      .map(([whole, part, power]) => `${whole}.${part}e${power}`),
    fc.integer().map(whole => `${whole}.0`)
  )
  const scalar = fc.oneof(string, float, fc.bigInt().map(String), fc.constantFrom('true', 'false', 'null'))
  const toMapping = pairs => `{${pairs.map(([key, value]) => `${key}: ${value}`).join(', ')}}`
  const pairs = value => fc.uniqueArray(fc.tuple(string, value), { selector: ([key]) => key, maxLength: 4 })
  const { value } = fc.letrec(tie => ({
    value: fc.oneof(
      { maxDepth: 3 },
      scalar,
      fc.array(tie('value'), { maxLength: 3 }).map(items => `[${items}]`),
      pairs(tie('value')).map(toMapping)
    )
  }))
  const mappings = fc
    .sample(pairs(value), { seed: 2542, numRuns: 2000 })
    .map((each, n) => toMapping([...each, ['"number of it"', `"${'x'.repeat(n)}"`]]))

  const folder = folderWith({
    'gallery.yml': `{"products": [${mappings.map(mapping => `{"id_params": ${mapping}}`).join(',\n')}]}`
  })
  const script = `
import json, sys
from oda_api.api import DispatcherAPI
for product in json.load(open(sys.argv[1]))["products"]:
    print(DispatcherAPI.calculate_param_dict_id(product["id_params"]))`
  const expected = (await python(['-c', script, join(folder, 'gallery.yml')])).trim().split('\n')
  const { products, errors } = await runProject(folder)
  expect([errors, expected.length]).toEqual([[], 2000])
  expect(products.map(({ id }) => id)).toEqual(expected)
})

test('MJDs convert as astropy converts them, also around each leap second', async () => {
  const random = fc
    .sample(fc.integer({ min: 4_131_800, max: 6_100_000 }), { seed: 59_242, numRuns: 1000 })
    .map(n => n / 100 + 0.001234)
  const newHalfYears = Array.from({ length: 92 }, (_, n) => Date.UTC(1972, 6 + 6 * n) / 86_400_000 + 40_587)
  const mjds = [
    ...random,
    ...newHalfYears.flatMap(mjd => Array.from({ length: 32 }, (_, n) => mjd + (40.5 + n) / 86_400))
  ]
  const script = `
import json, sys
from astropy.time import Time
from astropy.utils import iers
iers.conf.auto_download = False
print("\\n".join(Time(json.load(open("mjds.json")), format="mjd", scale="tt").utc.isot))`
  const expected = (await python(['-c', script], { cwd: folderWith({ 'mjds.json': mjds }) })).trim().split('\n')
  expect(mjds.map(mjdToUtc)).toEqual(expected.map(time => time.slice(0, 19).replace(/:60$/, ':59')))
})
