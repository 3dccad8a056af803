import { describe, expect, test } from 'vitest'
import { renderMarkdown } from '../../src/report/markdown.js'
import { pageOf, runProject, startSeries, textOf } from '../support/gallery.js'

const SOURCE_POST = '/post_astro_entity_to_gallery'
const BURST = { name: 'GRB 261201A', RA: '12h03m10s', DEC: -4.51, object_type: 'GRB', link: 'https://example.org/c' }
const product = (src_name, keys = {}, product_id = 'a') => ({ product_id, product_type: 'isgri_lc', src_name, ...keys })

async function setUp(settings = {}) {
  const { gallery, store, run } = await startSeries({}, settings)
  const publish = async (sources, products = [], options = {}) => {
    const result = await run(JSON.stringify({ sources, products }, null, 1), options)
    const listed = result.report.items.filter(({ kind }) => kind === 'source')
    return { ...result, sources: listed.map(({ name, status }) => `${status} ${name}`) }
  }
  return { gallery, store, publish, titled: title => store.sources.filter(source => source.title === title) }
}

describe('a listed source', () => {
  test('is created once, before the product that names it, and then updated', async () => {
    const { gallery, publish, titled } = await setUp()
    const products = [product('GRB_261201A', { validate_source: true, apply_fields_source_resolution: true })]
    const first = await publish([BURST], products)
    expect(first).toMatchObject({ sources: ['created GRB 261201A'], statuses: ['created'], warnings: [] })
    const stored = { ra: '180.79166667', dec: '-4.51', objectType: 'GRB', link: BURST.link }
    expect([titled(BURST.name), gallery.product('a').sources]).toMatchObject([[stored], [stored]])
    expect(gallery.product('a').fields).toMatchObject({ ra: 180.79166667, dec: -4.51 })
    expect(first.receipt.sources).toMatchObject([{ title: BURST.name, nid: String(titled(BURST.name)[0].nid) }])

    const second = await publish([{ ...BURST, DEC: -4.6 }], products, { previous: undefined })
    expect([second.sources, titled(BURST.name)]).toMatchObject([['updated GRB 261201A'], [{ dec: '-4.6' }]])
  })

  test.each([
    ['with a token', {}, 'would-create'],
    ['without one', { token: '' }, 'would-create'],
    ['offline', { mode: 'offline' }, 'would-save']
  ])('counts as existing in a preview %s, which shows its position', async (_, options, status) => {
    const { publish } = await setUp()
    const { report, ...result } = await publish([BURST], [product(BURST.name)], { mode: 'plan', ...options })
    expect(result).toMatchObject({ sources: [`${status} GRB 261201A`], errors: [], warnings: [], posts: [] })
    const markdown = renderMarkdown(report, { maxBytes: 9000, links: [], elsewhere: '' })
    for (const text of [textOf(report), pageOf(report), markdown]) expect(text).toContain('180.79166667')
  })

  test('takes what the resolver knows, then what is given, and answers to its other names', async () => {
    const { gallery, publish, titled } = await setUp()
    const sources = [{ name: 'Cyg X-1', resolve: true, object_type: 'BH' }]
    const { warnings } = await publish(sources, [product('HD 226868', { insert_new_source: true })])
    expect([warnings, titled('HD 226868')]).toEqual([[], []])
    expect(gallery.product('a').sources).toMatchObject([{ title: 'Cyg X-1', ra: 299.59032, objectType: 'BH' }])
  })

  test("gives a product its own position, rather than the resolver's", async () => {
    const { gallery, publish } = await setUp()
    const products = [product('Cyg X-1', { validate_source: true, apply_fields_source_resolution: true })]
    await publish([{ name: 'Cyg X-1', resolve: true, RA: 1, DEC: 2 }], products)
    expect(gallery.product('a').fields).toMatchObject({ ra: 1, dec: 2 })
  })

  test('is not mistaken for one whose name contains it', async () => {
    const { gallery, publish } = await setUp()
    await publish([{ name: 'Mrk 421', resolve: true }])
    const { sources, warnings } = await publish([{ name: 'Mrk 42', resolve: true }], [product('Mrk 42')])
    expect([sources, warnings, gallery.product('a').sources]).toMatchObject([
      ['created Mrk 42'],
      [],
      [{ ra: 178.42404 }]
    ])
  })

  test.each([1, 2])('is there once when the answer to post %i is lost', async lost => {
    const { gallery, publish, titled } = await setUp()
    let posts = 0
    gallery.fault = async ({ path }, serve, response) => {
      if (path === SOURCE_POST && ++posts === lost) await serve().then(() => response.destroy())
    }
    expect([(await publish([BURST])).errors, titled(BURST.name)]).toMatchObject([[], [{ dec: '-4.51' }]])
  })

  test('fails, and holds back its products, if the gallery has doubled it', async () => {
    const { store, publish } = await setUp()
    store.site.doublesNextNode = true
    const { errors, statuses } = await publish([BURST], [product(BURST.name)])
    expect([errors, statuses]).toEqual([[expect.stringContaining('twice')], ['skipped']])
  })

  test('fails if the resolver goes down after the plan, even with an older position', async () => {
    const { gallery, publish } = await setUp()
    await publish([{ name: 'Vela X-1', RA: 1, DEC: 2 }])
    gallery.fault = ({ path }, serve) => {
      const keepOld = async () => ({
        ...(await serve()),
        body: { ...(await serve()).body, field_source_ra: [{ value: 1 }] }
      })
      return path === SOURCE_POST ? keepOld() : undefined
    }
    expect((await publish([{ name: 'Vela X-1', resolve: true }])).errors).toEqual([
      expect.stringContaining('resolvers are down')
    ])
  })

  test('warns of a value that the gallery dropped, or that is no longer sent', async () => {
    const { gallery, publish } = await setUp()
    await publish([BURST])
    gallery.fault = async ({ path }, serve) =>
      path === SOURCE_POST ? { status: 200, body: { ...(await serve()).body, field_link: [] } } : undefined
    expect((await publish([{ ...BURST, object_type: null }])).warnings).toEqual([
      expect.stringContaining('still on the gallery: object_type'),
      expect.stringMatching(/gallery.yml:8: .*dropped the field src_portal_link/)
    ])
  })

  test('is left alone while it is unchanged and still there', async () => {
    const { store, publish } = await setUp({ skipUnchanged: true })
    const products = [product(BURST.name)]
    await publish([BURST], products)
    expect(await publish([BURST], products)).toMatchObject({ sources: ['unchanged GRB 261201A'], posts: [] })
    const moved = [{ ...BURST, RA: 1 }]
    expect(await publish(moved, products)).toMatchObject({ sources: ['updated GRB 261201A'], statuses: ['unchanged'] })
    store.sources.pop()
    expect(await publish(moved, products)).toMatchObject({ sources: ['created GRB 261201A'], statuses: ['updated'] })
  })

  test('is posted under only just if a chosen product uses it', async () => {
    const { publish } = await setUp()
    const products = [product(BURST.name), product('Other', {}, 'b')]
    const { sources } = await publish([BURST, { name: 'Other' }], products, { settings: { only: ['a'] } })
    expect(sources).toEqual(['created GRB 261201A'])
    const nameless = await publish([{ nam: BURST.name }], products, { settings: { only: ['a'] } })
    expect([nameless.errors, nameless.posts]).toEqual([[expect.stringContaining('"nam"')], []])
  })
})

test.each([
  [[{ name: 'Nope', resolve: true }], 'does not resolve'],
  [[{ ...BURST, DEC: 91 }], 'out of range'],
  [[{ name: 'A', RA: 1 }], 'both RA and DEC'],
  [[{ name: 'Orion' }], 'twice'],
  [[{ name: 'crab' }], 'has this source as "Crab"'],
  [[{ name: 'M 1', resolve: true }], 'has this source as "Crab"'],
  [[BURST, { name: 'grb_261201a' }], 'also listed at gallery.yml:3'],
  [[{ name: 'Cyg X-1', resolve: true }, { name: 'HD 226868' }], 'also listed'],
  [[{ RA: 1, DEC: 2 }], 'has no name'],
  [[{ title: 'A' }], 'Did you mean name?'],
  [[{ name: 'A, B' }], 'comma'],
  [[{ name: 'C/2020 F3' }], 'misread'],
  [[{ name: 'A', link: 'example.org' }], 'not a web address'],
  [['Crab'], 'A source']
])('%j is an error before any write', async (sources, cause) => {
  const { store, publish } = await setUp()
  store.create(store.sources, 'Orion', { aliases: [] })
  const { errors, posts } = await publish(sources, [product('Crab')])
  expect([errors, posts]).toEqual([[expect.stringContaining(cause)], []])
})

test('an included manifest may list sources', async () => {
  const { report } = await runProject({ 'gallery.yml': 'include: more.yml', 'more.yml': { sources: BURST } })
  expect(report).toMatchObject({ problems: [], items: [{ kind: 'source', name: BURST.name }] })
})
