import { describe, expect, test } from 'vitest'
import { sandboxToken } from '../../src/sandbox/tokens.js'
import { oneProduct, POST, runProject, startGallery, TOKEN } from '../support/gallery.js'
import { fits, LIGHT_CURVE, png } from '../support/project.js'
import { p, skipping } from '../support/series.js'

async function publish(manifest, options = {}, files = {}) {
  const gallery = await startGallery()
  return { gallery, ...(await runProject({ 'gallery.yml': manifest, ...files }, gallery, options)) }
}
const inHours = hours => Math.floor(Date.now() / 1000 + hours * 3600)

describe('publishing', () => {
  test('creates, then updates under the same id, with every byte intact', async () => {
    const gallery = await startGallery()
    const binary = fits(Buffer.from('\r\n--\0\xff', 'latin1'), 200)
    const project = { ...LIGHT_CURVE, 'out/η "2".fits': binary }
    const first = await runProject(project, gallery)
    const second = await runProject(
      { ...project, 'gallery.yml': project['gallery.yml'].replace('Crab light', 'New') },
      gallery
    )

    expect([first.statuses, second.statuses, second.warnings]).toEqual([['created'], ['updated'], []])
    expect(gallery.store.products).toMatchObject([{ title: 'New curve', fits: [{}, { name: 'η %222%22_0.fits' }] }])
    expect(Buffer.concat(gallery.bytesOf(first.products[0].id)).equals(Buffer.concat([png(), fits(), binary]))).toBe(
      true
    )
  })

  test('keeps line ends in a field, and leaves in_evidence to the curator', async () => {
    const { gallery } = await publish(oneProduct('additional_information: |\n  one\n  two'))
    expect(gallery.writes()[0].form.additional_information).toBe('one\ntwo')
    expect(gallery.writes()[0].form).not.toHaveProperty('in_evidence')
  })

  test('posts observations before the products that name them', async () => {
    const manifest = `${oneProduct('observation_id: Rev. 2542')}observations: {title: Rev. 2542, T1: 59242.156853982, T2: 59243, obsid: [1, 2]}`
    const { gallery, warnings, observations } = await publish(manifest)
    expect([warnings, observations[0].status]).toEqual([[], 'saved'])
    expect(gallery.store.products[0].observation).toMatchObject({
      title: 'Rev. 2542',
      start: '2021-01-28T03:44:43',
      obsids: ['1', '2']
    })
  })

  test('a product waits for the observation with its times, also under only', async () => {
    const project = {
      'gallery.yml':
        'observations: {title: o, T1: 59000, T2: 59001}\nproducts: [{name: a, T1: 59000, T2: 59001}, {name: b}]'
    }
    const gallery = await startGallery()
    gallery.failFirst(1, '/post_observation_to_gallery', () => ({ status: 413, body: '' }))
    expect((await runProject(project, gallery)).statuses).toEqual(['skipped', 'created'])
    const { products } = await runProject(project, gallery, { settings: { only: ['a'] } })
    expect(gallery.product(products[0].id).observation.title).toBe('o')
  })

  test('deletes only what is marked, and every copy of it', async () => {
    const { gallery, products } = await publish('products: [{name: a}, {name: b}]')
    gallery.store.products.push({ ...gallery.product(products[0].id), nid: 99 })
    const deletion = { 'gallery.yml': 'products: [{name: a, delete: true}]' }
    expect((await runProject(deletion, gallery, { mode: 'plan' })).statuses).toEqual(['would-delete'])
    expect((await runProject(deletion, gallery)).statuses).toEqual(['deleted'])
    expect((await runProject(deletion, gallery)).statuses).toEqual(['absent'])
    expect(gallery.store.products.map(({ fields }) => fields.product_id)).toEqual([products[1].id])
  })

  test("a failed post gives the server's reason, and does not stop the others", async () => {
    const { statuses, errors, gallery } = await publish('products:\n- {name: a, fields: {e3_kev: 1}}\n- {name: b}')
    expect([statuses, gallery.writes().length]).toEqual([['failed', 'created'], 2])
    expect(errors).toEqual([expect.stringMatching(/^gallery.yml:2: .*Field field_e3_kev is unknown/)])
  })

  test('one faulty product stops all before the first write', async () => {
    const { statuses, gallery } = await publish(
      'observations: {title: o}\nproducts: [{name: a}, {name: b, fits_file_path: none.fits}]'
    )
    expect([statuses, gallery.writes()]).toEqual([['skipped', 'failed'], []])
  })

  test('links use the public address, not the internal one', async () => {
    const gallery = await startGallery({ linkBase: 'http://internal.example/drupal' })
    const settings = { galleryUrl: 'http://127.0.0.1:9/gallery' }
    const urls = async mode =>
      (await runProject(LIGHT_CURVE, gallery, { settings, mode })).products.map(({ url }) => url)
    expect(await urls('publish')).toEqual(['http://127.0.0.1:9/gallery/data-products/crab-light-curve-6'])
    expect(await urls('plan')).toEqual(['http://127.0.0.1:9/gallery/node/6'])
  })

  test('only picks products by name or glob, with their observations, and ignores the files of the rest', async () => {
    const manifest = `observations: [{title: one}, {title: two}]
products: [{name: lc/a, observation_id: one}, {name: lc/b}, {name: map, fits_file_path: none.fits, observation_id: two}]`
    const { report } = await publish(manifest, { settings: { only: ['lc*'] } })
    expect(report.items.map(({ name, status }) => `${status} ${name}`)).toEqual([
      'saved one',
      'created lc/a',
      'created lc/b'
    ])
    expect((await publish(manifest, { settings: { only: ['mab'] } })).errors).toEqual([
      expect.stringContaining('Did you mean map?')
    ])
  })

  test('a private product counts as updated', async () => {
    const { gallery } = await publish(oneProduct(''))
    Object.assign(gallery.store.products[0], { isPrivate: true })
    const statusIn = async mode => (await runProject({ 'gallery.yml': oneProduct('') }, gallery, { mode })).statuses[0]
    expect([await statusIn('plan'), await statusIn('publish')]).toEqual(['would-update', 'updated'])
  })

  test('makes each distinct look-up once, and never more requests at a time than concurrency', async () => {
    const gallery = await startGallery({ latencyMs: 10 })
    const products = Array.from({ length: 12 }, (_, n) => ({ name: `p${n}`, src_name: ['Crab', 'Orion'][n % 2] }))
    const defaults = { instrument: 'isgri', product_type: 'isgri_lc', validate_source: true }
    await runProject({ 'gallery.yml': { defaults, products } }, gallery, { settings: { concurrency: 3 } })
    const lookups = gallery.requests
      .slice(0, gallery.requests.indexOf(gallery.writes()[0]))
      .map(request => JSON.stringify(request))
    expect([lookups.length, new Set(lookups).size, gallery.mostInFlight]).toEqual([19, 19, 3])
    expect(gallery.requests.filter(({ path, form }) => form.token && /resolve|astro_entity/.test(path))).toEqual([])
  })

  test('a large publish looks each product up, and so reports a duplicate', async () => {
    const gallery = await startGallery()
    const ids = Array.from({ length: 60 }, (_, n) => `p${n}`)
    const publishAll = (chosen, previous = undefined) => {
      const products = chosen.map(product_id => ({ product_id, product_title: product_id }))
      return runProject({ 'gallery.yml': { products } }, gallery, { previous })
    }
    await publishAll(ids.filter((_, n) => n % 2))
    const mixed = await publishAll(ids)
    expect(mixed.statuses).toEqual(ids.map((_, n) => (n % 2 ? 'updated' : 'created')))
    gallery.store.products.push({ ...gallery.product('p50'), nid: 999, changed: 0 })
    for (const previous of [mixed.receipt, undefined]) {
      expect(await publishAll(ids, previous)).toMatchObject({
        statuses: Array(60).fill('updated'),
        warnings: [expect.stringContaining('lists 2 products with the id p50')]
      })
    }
  })
})

describe('sources and policies', () => {
  const LC = 'product_type: isgri_lc\n'

  test.each([
    ['src_name: Crab, Orion', ['Crab', 'Orion'], undefined],
    ['src_name: OAO_1657-415\nvalidate_source: true\ninsert_new_source: true', ['OAO 1657-415'], undefined],
    ['src_name: M 1', ['Crab'], undefined],
    ['src_name: [Crab, Mrk 421]', ['Crab'], '"Mrk 421" is not on the gallery'],
    ['src_name: Krab\ninsert_new_source: true', ['Krab'], undefined],
    ['src_name: [Crab, Krab]\nvalidate_source: true\ninsert_new_source: true', ['Crab'], '"Krab" does not resolve'],
    ['src_name: Cyg_X-1\nvalidate_source: true\ninsert_new_source: true', ['Cyg X-1'], undefined],
    [
      'src_name: [Crab, Krab]\nvalidate_source: true\nforce_insert_not_valid_new_source: true',
      ['Crab'],
      '"Krab" is not on the gallery'
    ]
  ])('%j', async (keys, expected, warning) => {
    const { gallery, warnings } = await publish(oneProduct(LC + keys))
    expect(gallery.store.products[0].sources.map(({ title }) => title)).toEqual(expected)
    expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : [])
  })

  test.each([
    [LC, 'A light curve needs a source'],
    ['product_type: JEMX1_Spectrum', 'A spectrum needs a source'],
    [`${LC}src_name: Krab\nvalidate_source: true`, 'all of its sources were left out: Krab'],
    [`${LC}src_name: Vela X-1`, 'all of its sources were left out: Vela X-1']
  ])('%j is refused', async (keys, message) => {
    const { gallery, errors } = await publish(oneProduct(keys))
    expect([errors, gallery.writes()]).toEqual([[expect.stringContaining(message)], []])
  })

  test("the kind comes from the type's parents, and from its ending only when the gallery cannot be asked", async () => {
    const gallery = await startGallery()
    gallery.fault = ({ path, form }) =>
      path === '/get_parents_term' ? { status: 200, body: form.term === 'spectral_fit' ? ['spectrum'] : [] } : undefined
    const project = {
      'gallery.yml': 'products: [{name: a, product_type: spectral_fit}, {name: b, product_type: isgri_lc}, {name: c}]'
    }
    expect((await runProject(project, gallery, { mode: 'plan' })).statuses).toEqual([
      'failed',
      'would-create',
      'would-create'
    ])
    expect((await runProject(project)).statuses).toEqual(['unchecked', 'failed', 'unchecked'])
  })

  test.each([
    ['Crab', '83.6324'],
    ['[Crab, Krab]', '1'],
    ['GRB161203A', '1']
  ])('apply_fields_source_resolution with %s gives RA %s', async (sources, ra) => {
    const { products } = await publish(
      oneProduct(`src_name: ${sources}\nRA: 1\nDEC: 2\nvalidate_source: true\napply_fields_source_resolution: true`)
    )
    expect(products[0].form.RA).toBe(ra)
  })

  test.each([
    {},
    { message: 'Crab could not be resolved: <html>503 Service Unavailable' },
    { message: 'Crab could not be resolved: Too Many Requests' },
    { name: 'Crab', message: 'Crab could not be resolved: Too Many Requests' },
    { name: 'Crab', message: 'Crab could not be resolved: 404 Not Found' },
    { name: 'Crab', message: 'Crab could not be resolved: *** Connection refused ***' },
    // The first resolver does not know it, and the second cannot be reached.
    { name: 'Crab', message: 'Crab could not be resolved' }
  ])('a resolver that answers %j is down', async body => {
    const gallery = await startGallery()
    const project = { 'gallery.yml': oneProduct(`${LC}src_name: Crab\nvalidate_source: true`) }
    gallery.failFirst(5, '/resolve_name', () => ({ status: 200, body }))
    expect(await runProject(project, gallery)).toMatchObject({
      statuses: ['skipped'],
      warnings: [],
      errors: [expect.stringContaining('resolvers are down')]
    })
    gallery.failFirst(4, '/resolve_name', () => ({ status: 200, body }))
    expect(await runProject(project, gallery)).toMatchObject({ statuses: ['created'], warnings: [] })
  })
})

describe('instruments and types', () => {
  test("take the gallery's spelling", async () => {
    const { gallery, warnings } = await publish(oneProduct('instrument: ISGRI\nproduct_type: ISGRI_Image'))
    expect([gallery.store.products, warnings]).toMatchObject([[{ instrument: 'isgri', type: 'isgri_image' }], []])
  })

  test('that do not belong together get a warning', async () => {
    expect((await publish(oneProduct('instrument: jemx\nproduct_type: isgri_image'))).warnings).toEqual([
      expect.stringContaining('is a type of isgri')
    ])
    expect((await publish(oneProduct('instrument: jemx\nproduct_type: jemx1_image'))).warnings).toEqual([])
  })

  test('that are unknown are errors, and those that are missing get a notice, each with the valid ones', async () => {
    expect((await publish(oneProduct('instrument: isgr'))).errors).toEqual([
      expect.stringMatching(/:3: .*Did you mean isgri\? The gallery has: isgri, jemx,/)
    ])
    expect((await publish(oneProduct('instrument: jemx1\nproduct_title: A'))).notices).toEqual([
      expect.stringContaining('has: jemx1_image, jemx1_spectrum, jemx1_lc.')
    ])
  })
})

describe('what the gallery drops is reported', () => {
  test('an observation that it lacks', async () => {
    const { statuses, warnings } = await publish(oneProduct('observation_id: unknown'))
    expect([statuses, warnings]).toEqual([
      ['created'],
      [expect.stringMatching(/:3: .*dropped the observation "unknown"/)]
    ])
  })

  test.each([
    ['field_instrumentused', 'created', 'dropped the instrument "isgri"'],
    ['field_data_product_type', 'created', 'dropped the product type'],
    ['field_derived_from_observation', 'created', 'dropped the period'],
    ['field_produced_by', 'created', 'dropped the field produced_by'],
    ['field_describes_astro_entity', 'failed', 'the gallery stored this product without one'],
    ['field_fits_file', 'failed', 'shows 0 fits files of the 1 sent']
  ])('%s', async (field, status, message) => {
    const gallery = await startGallery()
    gallery.failFirst(1, POST, async (_, serve) => ({
      status: 200,
      body: JSON.stringify((await serve()).body, (key, value) => (key.endsWith(field) ? undefined : value))
    }))
    const { statuses, errors, warnings } = await runProject(LIGHT_CURVE, gallery)
    expect([statuses, status === 'failed' ? errors : warnings]).toEqual([[status], [expect.stringContaining(message)]])
  })
})

describe('a reply that differs from what was sent is reported', () => {
  /** Publishes, with the first reply from `path` changed by `edit`. */
  async function publishWithReply(manifest, edit, path = POST) {
    const gallery = await startGallery()
    gallery.failFirst(1, path, async (_, serve) => {
      const answer = await serve()
      edit(answer.body)
      return answer
    })
    return runProject({ 'gallery.yml': manifest, 'a.yaml': 'a: 1' }, gallery)
  }
  const links = (reply, field) => Object.entries(reply._links).find(([relation]) => relation.endsWith(field))[1]

  test.each([
    ['product_title: Crab', reply => (reply.title[0].value = 'Vela'), 'the title, and shows "Vela"'],
    ['src_name: [Crab, Orion]', reply => links(reply, 'astro_entity').pop(), '1 of the sources Crab, Orion'],
    ['RA: 1\nDEC: 2', reply => delete reply.field_dec, 'the field DEC'],
    ['e1_kev: 28.5', reply => (reply.field_e1_kev[0].value = 28), 'the value of e1_kev, and holds 28'],
    ['in_evidence: true', reply => (reply.field_in_evidence[0].value = false), 'the value of in_evidence'],
    ['detected_sources: a b', reply => (reply.field_detected_sources[0].value = 'a'), 'the value of detected_sources']
  ])('%s', async (keys, edit, message) => {
    expect((await publishWithReply(oneProduct(keys), edit)).warnings).toEqual([expect.stringContaining(message)])
  })

  test('but not for rounding, or for other line ends', async () => {
    const { warnings } = await publishWithReply(
      oneProduct('time_bin: 83.63308333\ndetected_sources: "a\\nb"'),
      reply => {
        reply.field_time_bin[0].value = 83.6331
        reply.field_detected_sources[0].value = 'a\r\nb'
      }
    )
    expect(warnings).toEqual([])
  })

  test.each([
    ['field_timerange', 'the times'],
    ['field_obsid', 'obsids'],
    ['field_attachments', 'attachments']
  ])("an observation's %s", async (field, what) => {
    const manifest = 'observations: {title: o, T1: 59000, T2: 59001, obsid: 1, yaml_file_path: a.yaml}'
    const { warnings } = await publishWithReply(manifest, reply => delete reply[field], '/post_observation_to_gallery')
    expect(warnings).toEqual([expect.stringContaining(`dropped ${what} of this observation`)])
  })
})

test('a listed row that shows another id is not the product', async () => {
  const gallery = await startGallery()
  const rows = [{ nid: '7', title: 'Another', product_id: 'crab-10' }]
  gallery.failFirst(2, '/get_data_product_list_with_conditions', () => ({ status: 200, body: rows }))
  const project = { 'gallery.yml': oneProduct('product_id: crab-1') }
  expect((await runProject(project, gallery, { mode: 'plan' })).statuses).toEqual(['would-create'])
})

describe('the token', () => {
  const FLAWED = [
    [undefined, 'There is no token'],
    ['not-a-token', 'malformed'],
    [`Bearer ${TOKEN}`, 'malformed'],
    [sandboxToken({ exp: 1_600_000_000 }), 'expired on 2020-09-13 12:26 UTC'],
    [sandboxToken({ exp: '1600000000' }), 'expired on 2020-09-13 12:26 UTC'],
    [sandboxToken({ roles: 'general, other' }), 'lacks the role']
  ]

  test.each(FLAWED)('stops a publish before the first write, along with other problems (%#)', async (token, cause) => {
    const { errors, gallery } = await publish(oneProduct('RA: 999'), { token })
    expect(errors).toEqual([expect.stringContaining(cause), expect.stringContaining('RA')])
    expect(gallery.writes()).toEqual([])
  })

  test.each(FLAWED)('is left out of a preview, which says what it could not check (%#)', async (token, cause) => {
    const { errors, statuses, report, gallery, warnings, notices } = await publish(
      oneProduct('product_type: isgri_lc\nsrc_name: Crab'),
      { token, mode: 'plan' }
    )
    expect([errors, statuses, token ? warnings : notices]).toEqual([
      [],
      ['would-create'],
      [expect.stringContaining(cause)]
    ])
    expect(report.unchecked.join()).toMatch(/instruments.*endings.*private/)
    expect(gallery.requests.filter(({ form }) => 'token' in form)).toEqual([])
  })

  test.each([undefined, String(inHours(100)), 1e20])(
    'with the expiry %j is accepted, as the dispatcher does',
    async exp => {
      expect(await publish(oneProduct(''), { token: sandboxToken({ exp }) })).toMatchObject({
        statuses: ['created'],
        warnings: []
      })
    }
  )

  test('with under two days left gets a warning', async () => {
    const publishWith = hours =>
      publish(oneProduct(''), {
        token: sandboxToken({ exp: inHours(hours), roles: ['general', 'gallery contributor'] })
      })
    expect(await publishWith(47)).toMatchObject({
      statuses: ['created'],
      warnings: [expect.stringContaining('under two days')]
    })
    expect(await publishWith(49)).toMatchObject({ statuses: ['created'], warnings: [] })
  })

  test('that only the server can fault fails a publish and not a preview', async () => {
    const gallery = await startGallery()
    gallery.fault = ({ form }) => form.token && { status: 403, body: 'The token provided is not valid.' }
    const refusal = [expect.stringContaining('not valid')]
    expect(await runProject(LIGHT_CURVE, gallery, { mode: 'plan' })).toMatchObject({
      statuses: ['would-create'],
      errors: [],
      warnings: refusal
    })
    expect(await runProject(LIGHT_CURVE, gallery)).toMatchObject({ statuses: ['skipped'], errors: refusal })
  })
})

test('a dry run shows exactly what a publish then sends, and writes nothing', async () => {
  const gallery = await startGallery()
  const { products } = await runProject(LIGHT_CURVE, gallery, { mode: 'plan' })
  expect(gallery.writes()).toEqual([])
  await runProject(LIGHT_CURVE, gallery)
  expect(gallery.writes()[0].form).toEqual({ ...products[0].form, token: TOKEN })
  expect(gallery.store.files.map(({ sha256 }) => sha256)).toEqual(products[0].files.map(({ sha256 }) => sha256))
})

test.each([
  ['the receipt knows', 'new', () => undefined],
  [
    'somebody else has put there',
    'old',
    (gallery, store) => (gallery.product('p').image = [store.addFile(store.files[0])])
  ]
])('a reply that still shows the file that %s is no update', async (_, picture, interfere) => {
  const { run, gallery, store } = await skipping()
  const products = [p({ gallery_image_path: 'a.png' })]
  await run(products, { files: { 'a.png': png('old') } })
  interfere(gallery, store)
  const { image } = gallery.product('p')
  // The gallery takes the post, and ignores its picture.
  Object.defineProperty(gallery.product('p'), 'image', { get: () => image, set: () => undefined })
  const { statuses, errors } = await run(products, {
    files: { 'a.png': png(picture) },
    settings: { skipUnchanged: false }
  })
  expect([statuses, errors]).toEqual([['failed'], [expect.stringContaining('still shows the old image file')]])
  if (picture === 'new') expect((await run(products, { files: { 'a.png': png('new') } })).statuses).toEqual(['failed'])
})
