import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { renderMarkdown } from '../../src/report/markdown.js'
import { pageOf, POST, startSeries, textOf } from '../support/gallery.js'
import { fits, png, sha256 } from '../support/project.js'
import { older, p, q, skipping } from '../support/series.js'

const LATER = 'f'.repeat(40)
const ENTRY = {
  product_id: 'p',
  product_title: 'Crab',
  src_name: 'Crab',
  gallery_image_path: '*.png',
  fits_file_path: 'm.*'
}
const FILES = { '1_image.png': png(), 'm.fits': fits() }

/** A FITS file with one more card in each of its two headers. */
const withCard = card => {
  const primary = fits()
  primary.write(`${card.padEnd(80)}END`, primary.indexOf('END'))
  const extension = Buffer.from(primary)
  extension.write("XTENSION= 'IMAGE   '".padEnd(80))
  return Buffer.concat([primary, extension])
}
const gzippedAt = (time, bytes) => gzipSync(bytes).fill(time, 4, 8)

async function published(files = FILES, manifest = [ENTRY]) {
  const series = await startSeries({}, { skipUnchanged: true })
  const first = await series.run(manifest, { files })
  const again = (options = {}, changed = manifest) => series.run(changed, { files, commit: LATER, ...options })
  return { ...series, first, again }
}

test("at a new commit nothing is posted, and the curator's text stays", async () => {
  const { again, store, first } = await published()
  store.products[0].body = 'From a curator'
  const { statuses, posts, products, receipt } = await again()
  expect([statuses, posts, store.products[0].body, products[0].url]).toEqual([
    ['unchanged'],
    [],
    'From a curator',
    first.products[0].url
  ])
  expect(receipt.products).toEqual([{ ...first.receipt.products[0], status: 'unchanged' }])
})

test('it is off by default', async () => {
  expect((await (await published()).again({ settings: { skipUnchanged: false } })).statuses).toEqual(['updated'])
})

describe.each([
  ["a picture's name", { '1_image.png': png(), 'm.reg': 'a' }, { '2_image.png': png(), 'm.reg': 'a' }],
  [
    "gzip's header",
    { 'a.png': png(), 'm.reg.gz': gzippedAt(1, 'a') },
    { 'a.png': png(), 'm.reg.gz': gzippedAt(2, 'a') }
  ],
  ...['DATE    ', 'CHECKSUM', 'DATASUM '].map(key => [
    key,
    { 'a.png': png(), 'm.fits.gz': gzippedAt(1, withCard(`${key}= 'a'`)) },
    { 'a.png': png(), 'm.fits.gz': gzippedAt(2, withCard(`${key}= 'b'`)) }
  ])
])('%s does not count', (_, before, after) => {
  test('for the product', async () => {
    expect((await (await published(before)).again({ files: after })).statuses).toEqual(['unchanged'])
  })

  test('for the files to send, and the receipt keeps what the gallery holds', async () => {
    const { again, first } = await published(before)
    const { posts, receipt } = await again({ files: after, settings: { skipUnchanged: false } })
    expect([posts.map(({ files }) => files), receipt.products[0].files]).toEqual([
      [{}],
      first.receipt.products[0].files
    ])
  })
})

test.each([
  [
    'another card',
    { ...FILES, 'm.fits': withCard("DATE-OBS= 'a'") },
    { ...FILES, 'm.fits': withCard("DATE-OBS= 'b'") }
  ],
  [
    'data that look like a date card',
    { ...FILES, 'm.fits': fits("DATE    = 'a'") },
    { ...FILES, 'm.fits': fits("DATE    = 'b'") }
  ],
  ["a data file's name", FILES, { '1_image.png': png(), 'm.fit': fits() }]
])('%s counts', async (_, before, after) => {
  const { posts } = await (await published(before)).again({ files: after })
  expect(posts.map(({ files }) => Object.keys(files))).toEqual([['fits_file_0']])
})

test.each([
  ['a field', {}, { e1_kev: 1 }],
  ['the notebook', {}, { notebook: 'other.ipynb' }],
  [
    'the commit in a written link',
    { produced_by: `https://e.org/blob/${'a'.repeat(40)}/n` },
    { produced_by: `https://e.org/blob/${LATER}/n` }
  ]
])('a change of %s is posted', async (_, before, after) => {
  const { again } = await published(FILES, [{ ...ENTRY, ...before }])
  expect((await again({}, [{ ...ENTRY, ...after }])).statuses).toEqual(['updated'])
})

test.each([
  ['was deleted', store => (store.products.length = 0), 'created'],
  ['is another node', store => (store.products[0].nid = 99), 'updated'],
  ['has another title', store => (store.products[0].title = 'Other'), 'updated'],
  ['has a source that was made anew', store => (store.sources[0] = { ...store.sources[0], nid: 99 }), 'updated']
])('a product that %s on the gallery is posted', async (_, change, status) => {
  const { again, store, gallery } = await published()
  change(store)
  expect((await again()).statuses).toEqual([status])
  expect([gallery.product('p').title, gallery.bytesOf('p')]).toEqual(['Crab', [png(), fits()]])
})

test('going back after a post whose answer was lost is a change, even some runs later', async () => {
  const { again, gallery } = await published()
  gallery.failFirst(1, POST, (_, serve) => serve().then(() => ({ status: 200, body: '' })))
  expect((await again({ files: { ...FILES, 'm.fits': fits('new') } })).statuses).toEqual(['failed'])
  await again({ token: undefined })
  expect([(await again()).statuses, gallery.bytesOf('p')]).toEqual([['updated'], [png(), fits()]])
})

test('a receipt of the first release is enough', async () => {
  const { again, first } = await published()
  const older = (key, value) => (['sources', 'source_nids', 'content_sha256'].includes(key) ? undefined : value)
  const previous = JSON.parse(JSON.stringify(first.receipt, older))
  Object.assign(previous.products[0].fields, { insert_new_source: 'False', object_type_list: '["SNR"]' })
  expect((await again({ previous })).statuses).toEqual(['unchanged'])
})

test('a listed observation is left alone too, until it is gone', async () => {
  const manifest = JSON.stringify({
    observations: { title: 'o', T1: 59000, T2: 59001 },
    products: [{ ...ENTRY, observation_id: 'o' }]
  })
  const { again, store } = await published(FILES, manifest)
  expect(await again()).toMatchObject({ observations: [{ status: 'unchanged' }], statuses: ['unchanged'], posts: [] })
  store.observations.pop()
  expect(await again()).toMatchObject({ observations: [{ status: 'saved' }], statuses: ['updated'], warnings: [] })
  expect(store.products[0].observation).toBe(store.observations.at(-1))
})

test('a preview says so, and folds those products away', async () => {
  const { again } = await published()
  const { statuses, report } = await again({ mode: 'plan' }, [ENTRY, { name: 'new' }])
  expect(statuses).toEqual(['unchanged', 'would-create'])
  expect(renderMarkdown(report, { maxBytes: 9999, links: [], elsewhere: '' })).toMatch(
    /1 to create, 1 unchanged[^]*\| create \|[^]*<summary>1 unchanged<\/summary>\s+- \[Crab\]/
  )
  expect(pageOf(report)).toMatch(/<h2>1 unchanged<\/h2>[^]*Crab/)
})

test('a key that is dropped is a change', async () => {
  const { again } = await published(FILES, [{ ...ENTRY, time_bin: 1 }])
  expect((await again({}, [ENTRY])).statuses).toEqual(['updated'])
})

/** Lets the gallery store the next post, and changes its reply. */
const changeReply = (gallery, change) =>
  gallery.failFirst(1, POST, async (_, serve) => ({ status: 200, body: change((await serve()).body) }))

test('a value that the gallery dropped is not recorded, and neither is the one before it', async () => {
  for (const time_bin of [1, 2]) {
    const { again, gallery } = await published(FILES, [{ ...ENTRY, time_bin: 1 }])
    changeReply(gallery, body => ({ ...body, field_time_bin: [] }))
    expect((await again({}, [{ ...ENTRY, time_bin: 2 }])).warnings).toEqual([expect.stringContaining('dropped')])
    expect((await again({}, [{ ...ENTRY, time_bin }])).statuses).toEqual(['updated'])
  }
})

test('a product whose reply failed its checks is posted again', async () => {
  const { again, gallery } = await published(FILES, [{ ...ENTRY, instrument: 'isgri' }])
  const [entry, links] = [{ ...ENTRY, clear: 'instrument' }, { 'x/field_instrumentused': [{ href: 'term/1' }] }]
  changeReply(gallery, body => ({ ...body, _links: { ...body._links, ...links } }))
  expect([(await again({}, [entry])).statuses, (await again({}, [entry])).statuses]).toEqual([['failed'], ['updated']])
})

test('attachments are sent again when the observation is another node', async () => {
  const [files, entry] = [
    { ...FILES, 'a.yaml': 'a: 1' },
    { ...ENTRY, T1: 59000, T2: 59001, yaml_file_path: 'a.yaml' }
  ]
  const { again, store } = await published(files, [entry])
  store.observations.pop()
  const { posts } = await again({ settings: { skipUnchanged: false } })
  expect(posts.flatMap(post => Object.keys(post.files))).toEqual(['yaml_file_0'])
  expect(store.observations.at(-1).attachments).toHaveLength(1)
})

test('a listed source that was made anew is filled in again', async () => {
  const { again, store } = await published(FILES, JSON.stringify({ sources: { name: 'New', RA: 1, DEC: 2 } }))
  store.sources.pop()
  store.create(store.sources, 'New', { aliases: [] })
  await again()
  expect(store.sources.at(-1).ra).toBe('1')
})

test('a receipt of the first release is not enough for a source that another one hides', async () => {
  const { run, store } = await startSeries({}, { skipUnchanged: true })
  for (const title of ['Mrk 421', 'Mrk 42']) store.create(store.sources, title, { aliases: [] })
  const products = [{ product_id: 'p', product_title: 'P', src_name: 'Mrk 42' }]
  const previous = (await run(products)).receipt
  expect((await run(products)).statuses).toEqual(['unchanged'])
  delete previous.products[0].source_nids
  expect((await run(products, { previous })).statuses).toEqual(['updated'])
})

test('an id in other letter case is the same product', async () => {
  const { again, gallery } = await published()
  await again({}, [{ ...ENTRY, product_id: 'P', time_bin: 1 }])
  await again()
  expect(gallery.product('p').fields.product_id).toBe('p')
})

test.each([
  ['unconfirmed', record => (record.unconfirmed = true), []],
  ['unknown_fields', record => (record.unknown_fields = ['time_bin']), []],
  ['an unconfirmed file', record => (record.files[0].unconfirmed = true), ['img']]
])('a doubt that an earlier release has recorded prevents one skip: %s', async (_, doubt, parts) => {
  const { run } = await skipping()
  const [products, files] = [[p({ gallery_image_path: 'a.png' }), q()], { 'a.png': png() }]
  const previous = (await run(products, { files })).receipt
  doubt(Object.assign(previous.products[0], { set_by_others: [] }))
  // The doubt also outlasts a run that leaves the product out.
  await run(products, { files, previous, settings: { only: ['q'] } })
  expect((await run(products, { files })).posts.map(post => Object.keys(post.files))).toEqual([parts])
  expect((await run(products, { files })).posts).toEqual([])
})

test('files in another order are a change', async () => {
  const { run, gallery } = await skipping()
  const files = { 'a.fits': fits('a'), 'b.fits': fits('b') }
  await run([p({ fits_file_path: ['a.fits', 'b.fits'] })], { files })
  const swapped = [p({ fits_file_path: ['b.fits', 'a.fits'] })]
  expect(textOf((await run(swapped, { files, mode: 'plan' })).report)).toContain('b.fits: moved')
  await run(swapped, { files })
  expect(gallery.bytesOf('p')).toEqual([fits('b'), fits('a')])
})

test('a preview says why it would post a product without changes', async () => {
  const { run, gallery } = await startSeries()
  await run([p()])
  expect(textOf((await run([p()], { mode: 'plan' })).report)).toContain('no changes, but skip-unchanged is off')
  gallery.product('p').title = 'From a curator'
  expect(textOf((await run([p()], { mode: 'plan' })).report)).toContain('but the gallery shows another title')
})

test.each([
  ['this release', receipt => receipt],
  ['an earlier one', receipt => ((receipt.products[0].files[0].content_sha256 = sha256(fits())), older(receipt))]
])('a file that has been gzipped to suit its name is sent, with the receipt of %s', async (_, change) => {
  const { run, gallery } = await skipping()
  const products = [p({ fits_file_path: 'd.fits.gz' })]
  const { receipt } = await run(products, { files: { 'd.fits.gz': fits() } })
  await run(products, { files: { 'd.fits.gz': gzipSync(fits()) }, previous: change(receipt) })
  expect(gallery.bytesOf('p')).toEqual([gzipSync(fits())])
})
