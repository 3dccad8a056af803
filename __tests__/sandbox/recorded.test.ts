import { describe, expect, test } from 'vitest'
import { sandboxToken } from '../../src/sandbox/tokens.js'
import { runProject, startGallery, TOKEN } from '../support/gallery.js'
import { fits, png, recorded } from '../support/project.js'
import { comparable, replay } from '../support/recordings.js'

const CASES = recorded('exchanges')

const TOKENS = {
  'expired token': sandboxToken({ exp: 1 }),
  'expired token on a look-up': sandboxToken({ exp: 1 }),
  'bad token': 'bad',
  'token without the role': sandboxToken({ roles: 'general' })
}

/** The stand-in for Drupal in this recording did not copy the HTML image into its replies. The real one does. */
const withoutHtml = json =>
  JSON.parse(JSON.stringify(json, (key, value) => (/rendered_html/.test(key) ? undefined : value)))

test('the sandbox answers every recorded exchange as the real dispatcher did', async () => {
  const { url } = await startGallery({ linkBase: 'http://gallery.internal.example/mmoda/gallery' })
  for (const { case: name, exchanges } of CASES) {
    for (const { status, content_type, json, text, ...request } of exchanges) {
      const reply = await replay(url, request, TOKENS[name])
      const content = text ? await reply.text() : withoutHtml(comparable(await reply.json()))
      expect([reply.status, reply.headers.get('content-type'), content], name).toEqual([
        status,
        content_type,
        text ?? comparable(json)
      ])
    }
  }
})

describe('our client sends what the Python client sent', () => {
  const FILES = {
    'image.png': png(),
    'first.fits': fits(),
    'second.fits': fits(),
    'lc.fits': fits(),
    'obs.yaml': 'a: 1'
  }
  const LINK = 'https://github.com/example/notebooks/blob/0123456789abcdef0123456789abcdef01234567/analysis.ipynb'
  const OAO = 'src_name: OAO 1657-415, instrument: isgri'
  const AT = 'RA: 255.20369, DEC: -41.65596'

  test.each([
    [
      'image with a validated source',
      `products: {name: a, product_title: very nice title, ${OAO}, ${AT}, product_type: isgri_image, validate_source: true, e1_kev: 20, e2_kev: 40,
        T1: 2003-03-15T23:27:40, T2: 2023-03-16T00:03:12, gallery_image_path: image.png, fits_file_path: [first.fits, second.fits]}`
    ],
    [
      'light curve naming an observation that does not exist',
      `products: {name: a, product_title: OAO 1657-415, ${OAO}, ${AT}, product_type: isgri_lc, validate_source: true, e1_kev: 28.0, e2_kev: 50.0,
        observation_id: OAO 1657-415_2021-02-01T00:00:00_2021-02-27T23:59:59, produced_by: "${LINK}", gallery_image_path: image.png, fits_file_path: lc.fits}`
    ],
    [
      'create under a product_id',
      `products: {product_id: 996b954bac4a4bf8, product_title: OAO 1657-415, ${OAO}, RA: 263, DEC: -24.7456}`
    ],
    [
      'new source, new observation with obsids and an attachment',
      `products: {product_id: new-source, src_name: GX 1+4, instrument: isgri, product_type: isgri_spectrum, validate_source: true,
        insert_new_source: true, apply_fields_source_resolution: true, in_evidence: true, T1: 2022-08-25T01:00:00, T2: 2022-08-26T02:00:00,
        obsid: [19600010008, 19600010009], yaml_file_path: obs.yaml}`
    ],
    [
      'source that does not resolve, forced',
      `products: {product_id: forced, src_name: Krab, instrument: isgri, product_type: isgri_lc, validate_source: true,
        insert_new_source: true, force_insert_not_valid_new_source: true}`
    ],
    ['unknown field', 'products: {product_id: unknown-field, fields: {e3_kev: 1}, gallery_image_path: image.png}'],
    [
      'create or update an observation by title',
      'observations: {title: Rev. 2542, T1: 2022-08-25T01:00:00, T2: 2022-08-27T02:00:00, obsid: 19600010008, yaml_file_path: obs.yaml}'
    ],
    ['delete', 'products: {product_id: forced, delete: true}']
  ])('%s', async (name, manifest) => {
    const gallery = await startGallery()
    await runProject({ 'gallery.yml': manifest, ...FILES }, gallery)
    const {
      path,
      form,
      files = {}
    } = CASES.find(each => each.case === name).exchanges.find(({ method }) => method === 'POST')
    // By design, every product gets an id and a permalink, in_evidence goes only when it is written, and new sources
    // are created beforehand.
    const kept = Object.entries(form).filter(([key]) => !/_list$|^insert_new_source$/.test(key))
    const expected = {
      ...Object.fromEntries(kept),
      token: TOKEN,
      in_evidence: form.in_evidence === '1' ? '1' : undefined
    }
    if (path === '/post_product_to_gallery') {
      expected.product_id ??= expect.stringMatching(/^[\da-f]{16}$/)
      expected.produced_by ??= expect.stringMatching(/gallery.yml$/)
    }
    // A picture's name gets its hash.
    const img = files.img && expect.stringMatching(files.img.replace('.png', '_[\\da-f]{12}.png'))
    const writes = gallery.writes().filter(write => write.path !== '/post_astro_entity_to_gallery')
    expect(writes).toEqual([{ method: 'POST', path, form: expected, files: { ...files, img } }])
  })

  test('refresh a source from the resolver', async () => {
    const gallery = await startGallery()
    gallery.store.sources.length = 0
    const manifest = 'products: {name: a, src_name: Crab, validate_source: true, insert_new_source: true}'
    await runProject({ 'gallery.yml': manifest }, gallery)
    const [{ path, form }] = CASES.find(each => each.case === 'refresh a source from the resolver').exchanges
    expect(gallery.writes()[1]).toMatchObject({ path, form: { ...form, token: TOKEN } })
  })
})
