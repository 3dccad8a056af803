import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { oneProduct, POST, runProject, startGallery, startSeries, TOKEN } from '../support/gallery.js'
import { fits, png } from '../support/project.js'

function post({ url }, fields, files = []) {
  const body = new FormData()
  for (const [name, value] of Object.entries({ token: TOKEN, content_type: 'data_product', ...fields })) {
    body.append(name, value)
  }
  for (const [part, name, content] of files) body.append(part, new Blob([content]), name)
  return fetch(url + POST, { method: 'POST', body })
}

describe("the dispatcher's traps", () => {
  test('parallel posts race', async () => {
    const gallery = await startGallery({ latencyMs: 100 })
    const fields = {
      product_id: 'same',
      src_name: 'New',
      insert_new_source: 'True',
      T1: '2021-01-01T00:00:00',
      T2: '2021-01-02T00:00:00'
    }
    // Held until both have arrived, so that they race however busy the machine is.
    const arrived = []
    gallery.fault = () => new Promise(go => arrived.push(go) === 2 && arrived.forEach(release => release()))
    await Promise.all([post(gallery, fields), post(gallery, fields)])
    const { products, sources, observations } = gallery.store
    expect([products.length, sources.length - 3, observations.length - 1]).toEqual([2, 2, 2])
  })

  test('an id is not escaped', async () => {
    const gallery = await startGallery()
    for (const product_id of ['a#1', 'a#1', 'b', 'b?2']) await post(gallery, { product_id })
    expect(gallery.store.products.map(({ fields }) => fields.product_id)).toEqual(['a#1', 'a#1', 'b?2'])
  })

  test('an offset is ignored, half a period is dropped, and obsids count only at creation', async () => {
    const gallery = await startGallery()
    const period = { T1: '2021-01-01T00:00:00+05:00', T2: '2021-01-02T00:00:00+05:00' }
    await post(gallery, { product_id: 'a', ...period, obsid: '1' })
    await post(gallery, { product_id: 'b', ...period, obsid: '2' })
    await post(gallery, { product_id: 'c', T1: period.T1 })
    expect(gallery.product('b').observation).toMatchObject({ start: '2021-01-01T00:00:00', obsids: ['1'] })
    expect(gallery.product('c').observation).toBeUndefined()
  })

  test('a post blanks the body, keeps the first of two parts, and leaves files behind under suffixed names', async () => {
    const gallery = await startGallery()
    await post(gallery, { product_id: 'a' }, [['fits_file_0', 'a.fits', 'old']])
    gallery.product('a').body = 'From a curator'
    await post(gallery, { product_id: 'a' }, [
      ['fits_file_0', 'a.fits', 'first'],
      ['fits_file_0', 'b.fits', 'second']
    ])
    expect(gallery.product('a').body).toBe('')
    expect(gallery.store.files.map(({ name, path }) => [name, readFileSync(path, 'utf8')])).toEqual([
      ['a.fits', 'old'],
      ['a_0.fits', 'first']
    ])
  })

  test("Flask's limits hold", async () => {
    const gallery = await startGallery()
    const statusOf = async (...args) => (await post(gallery, ...args)).status
    expect(await statusOf({ detected_sources: 'x'.repeat(500_000) })).toBe(200)
    expect(await statusOf({ detected_sources: 'x'.repeat(500_001) })).toBe(413)
    expect(
      await statusOf(
        {},
        Array.from({ length: 999 }, (_, n) => [`fits_file_${n}`, 'a', 'a'])
      )
    ).toBe(413)
  })
})

test('the pages show what was posted, as text, with the HTML image in a sandboxed frame', async () => {
  const gallery = await startGallery()
  const keys =
    'product_title: <b>Crab</b>\ne1_kev: 28\ngallery_image_path: a.png\nfits_file_path: a.fits\nhtml_image: <script>plot()</script>'
  const { products } = await runProject({ 'gallery.yml': oneProduct(keys), 'a.png': png(), 'a.fits': fits() }, gallery)
  const get = path => fetch(new URL(path, gallery.url))
  const [home, page] = await Promise.all(['/', products[0].url].map(async path => (await get(path)).text()))

  expect(home).toContain('&lt;b&gt;Crab&lt;/b&gt;')
  expect(page).toContain('<dt>e1_kev</dt><dd>28</dd>')
  expect(page).toContain('sandbox="allow-scripts" loading="lazy" srcdoc="&lt;script&gt;plot()')
  expect(page).not.toContain('<script')
  expect(Buffer.from(await (await get(/<img [^>]*src="(.*?)"/.exec(page)[1])).arrayBuffer())).toEqual(png())
  expect((await get('/file/3')).headers.get('content-type')).toBe('application/octet-stream')
  expect((await get('/node/999')).status).toBe(404)
})

test('a stored file is public under its name, and a second file of that name is not found under it', async () => {
  const { run, gallery } = await startSeries()
  for (const version of ['first', 'second']) {
    await run([{ name: version, fits_file_path: 'a b.fits' }], { files: { 'a b.fits': fits(version) } })
  }
  const get = name => fetch(`${gallery.url}/sites/default/files/${name}`)
  expect(Buffer.from(await (await get('a%20b.fits')).arrayBuffer())).toEqual(fits('first'))
  expect((await get('other.fits')).status).toBe(404)
})
