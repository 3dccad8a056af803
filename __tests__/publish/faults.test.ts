import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { oneProduct, POST, runProject, startGallery, TOKEN } from '../support/gallery.js'
import { fits, folderWith, LIGHT_CURVE, png } from '../support/project.js'

const answer =
  (status, body = '', headers = {}) =>
  () => ({ status, body, headers })
const drupal = detail => answer(500, { error_message: 'issue', drupal_helper_error_message: detail })
const many = (count, keys = () => ({})) => ({
  'gallery.yml': { products: Array.from({ length: count }, (_, n) => ({ name: `p${n}`, ...keys(n) })) }
})

async function publishThrough(times, fault, { project = LIGHT_CURVE, ...options } = {}) {
  const gallery = await startGallery()
  gallery.failFirst(times, POST, fault)
  return { gallery, ...(await runProject(project, gallery, options)) }
}

describe.concurrent('temporary faults are retried', () => {
  test.each([
    ...[429, 502, 503, 504].map(status => [status, answer(status)]),
    [
      'an unreachable Drupal',
      drupal("HTTPConnectionPool(host='drupal', port=80): Max retries exceeded with url: /node")
    ],
    ['a cut connection', (_, __, response) => void response.destroy()]
  ])('%s', async (_, fault) => {
    const { statuses, gallery } = await publishThrough(2, fault)
    expect([statuses, gallery.writes().length, gallery.store.products.length]).toEqual([['created'], 3, 1])
  })

  test('up to retries, with pauses that grow and vary', async () => {
    const { statuses, errors, log } = await publishThrough(9, answer(503, '<h1>Maintenance</h1>'), {
      settings: { retries: 2, backoffMs: 400 }
    })
    expect([statuses, errors]).toEqual([
      ['failed'],
      [expect.stringContaining('answered 503: Maintenance. Tried 3 times.')]
    ])
    expect(log.slice(0, 2)).toEqual([
      expect.stringMatching(/Retry 1 of 2 in 0\.[234] s/),
      expect.stringMatching(/Retry 2 of 2 in 0\.[4-8] s/)
    ])
  })

  test('after Retry-After, unless that is too long to wait', async () => {
    expect((await publishThrough(1, answer(429, '', { 'retry-after': '1' }))).log[0]).toContain('in 1.0 s')
    const tomorrow = new Date(Date.now() + 86_400_000).toUTCString()
    expect((await publishThrough(1, answer(429, '', { 'retry-after': tomorrow }))).statuses).toEqual(['failed'])
  })

  test('a refused connection fails a publish, and leaves a preview unchecked, without trying for each product', async () => {
    const gallery = await startGallery()
    await gallery.close()
    const refused = [expect.stringMatching(/ECONNREFUSED.*Tried 5 times/)]
    const preview = await runProject(many(50), gallery, { mode: 'plan' })
    expect(preview).toMatchObject({ errors: [], warnings: refused, statuses: Array(50).fill('unchecked') })
    expect(preview.log.length).toBeLessThanOrEqual(4 * 4)
    expect((await runProject(many(1), gallery)).errors).toEqual(refused)
  })

  test('a publish does not guess whether a product is new when its look-up fails', async () => {
    const gallery = await startGallery()
    gallery.failFirst(1, '/get_data_product_list_with_conditions', answer(503))
    const { errors } = await runProject(many(60), gallery, { settings: { retries: 0 } })
    expect([errors, gallery.writes()]).toEqual([[expect.stringContaining('Could not look up the product')], []])
  })

  test('a gallery that stays down stops the run', async () => {
    const { statuses, errors } = await publishThrough(Infinity, answer(503), {
      project: many(30),
      settings: { concurrency: 1, retries: 0 }
    })
    expect([statuses.filter(status => status === 'skipped').length, errors[0]]).toEqual([
      10,
      expect.stringContaining('outage')
    ])
  })
})

describe('lasting faults are not', () => {
  test.each([
    ['too large', answer(413)],
    ['500 Internal Server Error', answer(500, '<!doctype html><title>500 Internal Server Error</title>')],
    ['validation failed', drupal('Unprocessable Entity: validation failed. Connection refused')],
    ['an empty reply', answer(200)],
    ['an HTML page (Sign in)', answer(200, '<html>Sign in</html>')],
    ['cut short', answer(200, '{"_links": {"self"')],
    ['an unexpected structure', answer(200, {})],
    ['an unexpected structure', answer(200, { nid: [{ value: 1 }], _links: { self: { href: 'javascript:x' } } })]
  ])('%#: %s', async (cause, fault) => {
    const { statuses, errors, gallery } = await publishThrough(1, fault)
    expect([statuses, errors, gallery.writes().length]).toEqual([['failed'], [expect.stringContaining(cause)], 1])
  })

  test.each([
    '/get_list_terms',
    '/get_parents_term',
    '/get_astro_entity_info_by_source_name',
    '/get_data_product_list_with_conditions'
  ])('a reply of another shape from %s stops a publish', async path => {
    const gallery = await startGallery()
    gallery.failFirst(9, path, answer(200, { surprise: 1 }))
    const { errors } = await runProject(LIGHT_CURVE, gallery)
    expect([errors, gallery.writes()]).toEqual([[expect.stringContaining('an unexpected structure')], []])
  })

  test('a 403 stops the run', async () => {
    const { statuses } = await publishThrough(1, answer(403, 'The token provided is expired.'), {
      project: many(3, () => ({ T1: 59000, T2: 59001 })),
      settings: { concurrency: 1 }
    })
    expect(statuses).toEqual(['failed', 'skipped', 'skipped'])
  })

  test('a redirect is not followed', async () => {
    const elsewhere = await startGallery()
    const { errors } = await publishThrough(1, answer(307, '', { location: `${elsewhere.url}${POST}?token=${TOKEN}` }))
    expect([errors, elsewhere.requests]).toEqual([[expect.stringContaining('redirects (307)')], []])
  })

  test('a token that the server repeats is hidden', async () => {
    const { errors, log } = await publishThrough(9, answer(503, `${'x'.repeat(500)} ${TOKEN}`), {
      settings: { retries: 1 }
    })
    expect([...errors, ...log].join()).toContain('x ***')
    expect([...errors, ...log].join()).not.toContain('eyJ')
  })
})

describe('after a lost answer', () => {
  const patient = { settings: { watchMs: 3000 } }
  const late = then => (_, serve, response) => {
    setTimeout(200).then(serve)
    return then(response)
  }

  test.each([
    ['a 504', late(answer(504)), {}],
    ['a cut connection', late(response => void response.destroy()), {}],
    [
      'a reply cut short',
      late(response => {
        response.writeHead(200, { 'content-length': 99 }).write('{', () => response.destroy())
        return 'silence'
      }),
      {}
    ],
    ['a time-out', late(() => 'silence'), { timeoutMs: 1500 }]
  ])('%s: the product is watched for, and its files are not sent again', async (_, fault, settings) => {
    const { statuses, gallery, products, receipt } = await publishThrough(1, fault, {
      settings: { ...patient.settings, ...settings, retries: 0 }
    })
    expect([statuses, gallery.store.products.length, gallery.store.files.length]).toEqual([['created'], 1, 2])
    expect(gallery.bytesOf(products[0].id)).toEqual([png(), fits()])
    expect(receipt.products[0].files.map(({ file_id }) => file_id)).toEqual(['1', '2'])
  })

  test.each([502, 200])('those that wait on its new source are held back (%i)', async status => {
    const project = many(4, () => ({ src_name: 'New', insert_new_source: true }))
    const { gallery } = await publishThrough(1, late(answer(status)), { project, ...patient })
    expect(gallery.store.products.map(({ sources }) => sources[0].nid)).toEqual([5, 5, 5, 5])
  })

  test('an update, which cannot be seen, is sent again in full', async () => {
    const { gallery, products } = await publishThrough(0, undefined)
    gallery.failFirst(1, POST, answer(504))
    expect((await runProject({ ...LIGHT_CURVE, 'out/lc.png': png('new') }, gallery)).statuses).toEqual(['updated'])
    expect(gallery.bytesOf(products[0].id)[0]).toEqual(png('new'))
  })

  test('two products with one id are reported, then and on later runs', async () => {
    const gallery = await startGallery()
    gallery.failFirst(1, POST, async (_, serve) => {
      await serve()
      gallery.store.products.push({ ...gallery.store.products[0], nid: 99 })
      return { status: 502, body: '' }
    })
    const duplicates = [expect.stringContaining('lists 2 products with the id')]
    expect((await runProject(LIGHT_CURVE, gallery)).warnings).toEqual(duplicates)
    expect((await runProject(LIGHT_CURVE, gallery, { mode: 'plan' })).warnings).toEqual(duplicates)
  })

  test('a deletion that went through counts as one', async () => {
    const { gallery } = await publishThrough(0, undefined, { project: many(1) })
    gallery.failFirst(1, '/delete_product_to_gallery', (_, serve) => serve().then(answer(504)))
    expect(
      (
        await runProject(
          many(1, () => ({ delete: true })),
          gallery
        )
      ).statuses
    ).toEqual(['deleted'])
  })
})

describe('new sources and observations are created once', () => {
  const PERIOD = { T1: '2021-01-01', T2: '2021-01-02' }

  test.each([
    ['a source', () => ({ src_name: 'New', insert_new_source: true }), 1, 0],
    [
      'a source under two of its names',
      n => ({ src_name: ['M 1', 'NGC 1952'][n % 2], insert_new_source: true, validate_source: true }),
      1,
      0
    ],
    ['a period', () => PERIOD, 0, 1],
    ['a title', () => ({ observation_id: 'Rev. 1', ...PERIOD }), 0, 1],
    [
      'a title whose times only the last product has',
      n => [{ observation_id: 'Rev. 1' }, PERIOD][n === 7 ? 2 : n % 2] ?? { observation_id: 'Rev. 1', ...PERIOD },
      0,
      1
    ]
  ])('%s', async (_, keys, sources, observations) => {
    const gallery = await startGallery({ latencyMs: 20 })
    gallery.store.sources.length = gallery.store.observations.length = 0
    let [posting, mostPosting] = [0, 0]
    gallery.fault = ({ path }, serve) => {
      if (path === POST) mostPosting = Math.max(mostPosting, ++posting)
      return serve().finally(() => path === POST && posting--)
    }
    const { warnings, statuses } = await runProject(many(8, keys), gallery)
    expect([warnings, new Set(statuses)]).toEqual([[], new Set(['created'])])
    expect([gallery.store.sources.length, gallery.store.observations.length]).toEqual([sources, observations])
    expect(mostPosting).toBeGreaterThan(1)
  })

  test('when the first post fails, the next goes alone', async () => {
    const gallery = await startGallery({ latencyMs: 20 })
    gallery.failFirst(2, POST, answer(413))
    const { statuses } = await runProject(
      many(6, () => PERIOD),
      gallery
    )
    expect([statuses.filter(status => status === 'created').length, gallery.store.observations.length]).toEqual([4, 2])
  })
})

describe('a file that changes during the run', () => {
  test('is noticed, even with its size and time kept', async () => {
    const folder = folderWith({
      'gallery.yml': 'products: [{name: a}, {name: b, fits_file_path: a.fits}]',
      'a.fits': fits('old')
    })
    const path = join(folder, 'a.fits')
    utimesSync(path, 1, 1)
    const change = async () => {
      await setTimeout(20)
      writeFileSync(path, fits('new'))
      utimesSync(path, 1, 1)
    }
    const { statuses, errors } = await publishThrough(1, change, { project: folder, settings: { concurrency: 1 } })
    expect([statuses, errors]).toEqual([
      ['created', 'failed'],
      [expect.stringContaining('a.fits changed during the run')]
    ])
  })

  test('while it is being uploaded is never stored', async () => {
    const folder = folderWith({ 'gallery.yml': oneProduct('fits_file_path: a.fits'), 'a.fits': fits('old', 10_000) })
    const onUpload = ({ request }) =>
      request.method === 'POST' && setImmediate(() => writeFileSync(join(folder, 'a.fits'), 'SIMPLE', { flag: 'r+' }))
    subscribe('undici:client:sendHeaders', onUpload)
    const { errors, gallery } = await publishThrough(0, undefined, { project: folder })
    unsubscribe('undici:client:sendHeaders', onUpload)
    expect([errors, gallery.writes()]).toEqual([[expect.stringContaining('a.fits changed during the run')], []])
  })
})
