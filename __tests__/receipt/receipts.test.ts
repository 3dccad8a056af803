import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readReceipt, receiptScope } from '../../src/receipt/receipt.js'
import { changeTexts } from '../../src/report/changes.js'
import { COMMIT, oneProduct, POST, runProject, startGallery } from '../support/gallery.js'
import { fits, fixture, folderWith, LIGHT_CURVE, png, sha256 } from '../support/project.js'
import { p, q, skipping, warned } from '../support/series.js'

/** Publishes once. `again` runs with that receipt, and also gives the file parts of each post that it made. */
async function published(project = LIGHT_CURVE) {
  const gallery = await startGallery()
  const { receipt, products } = await runProject(project, gallery)
  const again = async (changes = {}, options = {}) => {
    gallery.requests.length = 0
    const result = await runProject({ ...project, ...changes }, gallery, {
      previous: JSON.parse(JSON.stringify(receipt)),
      ...options
    })
    return { ...result, parts: gallery.writes().map(({ files }) => Object.keys(files)) }
  }
  return { gallery, receipt, id: products[0]?.id, again }
}
const edited = (from, to) => ({ 'gallery.yml': LIGHT_CURVE['gallery.yml'].replace(from, to) })

test('a receipt records the dispatcher, the commit, and each product with its fields and files', async () => {
  const { gallery, receipt, id } = await published()
  expect(receipt).toMatchObject({ version: 1, dispatcher: gallery.url, commit: COMMIT })
  expect(receipt.products).toMatchObject([
    {
      product_id: id,
      url: `${gallery.url}/data-products/crab-light-curve-6`,
      fields: { product_title: 'Crab light curve' },
      files: [
        { group: 'image', name: 'lc.png', size: png().length, sha256: sha256(png()), file_id: '1' },
        { group: 'fits', name: 'lc.fits', size: fits().length, sha256: sha256(fits()), file_id: '2' }
      ]
    }
  ])
})

describe('with the last receipt', () => {
  test('unchanged files are not sent, and stay in the next receipt', async () => {
    const { again, receipt } = await published()
    const result = await again()
    expect([result.parts, result.statuses]).toEqual([[[]], ['updated']])
    expect(result.receipt.products[0].files).toEqual(receipt.products[0].files)
  })

  test('a group with a changed or added file is sent whole', async () => {
    const { again } = await published()
    expect((await again({ 'out/more.fits': fits('more') })).parts).toEqual([['fits_file_0', 'fits_file_1']])
  })

  test('files that were replaced elsewhere are repaired', async () => {
    const { again, gallery, id } = await published()
    await runProject({ ...LIGHT_CURVE, ...edited(/ +fits_file_path.*/, ''), 'out/lc.png': png('other') }, gallery)
    expect((await again()).parts).toEqual([[], ['img']])
    expect(gallery.bytesOf(id)).toEqual([png(), fits()])
  })

  test('a product that was deleted elsewhere is sent whole', async () => {
    const { again, gallery } = await published()
    gallery.store.products.length = 0
    expect(await again()).toMatchObject({ parts: [['img', 'fits_file_0']], statuses: ['created'] })
  })

  test('a gallery that was set up anew is not trusted, though it gives the same numbers', async () => {
    const { again, gallery } = await published()
    gallery.store.products[0].uuid = 'another'
    expect((await again()).parts).toEqual([[], ['img', 'fits_file_0']])
  })

  test('a private product is spared its files too', async () => {
    const { again, gallery } = await published()
    gallery.store.products[0].isPrivate = true
    expect(await again()).toMatchObject({ parts: [[]], statuses: ['updated'] })
  })

  test('attachments are spared, unless they go to another observation', async () => {
    const manifest = start =>
      `observations: {title: o, yaml_file_path: a.yaml}\n${oneProduct(`T1: ${start}\nT2: 60000\nyaml_file_path: a.yaml`)}`
    const { again } = await published({ 'gallery.yml': manifest(59000), 'a.yaml': 'a: 1' })
    expect((await again()).parts).toEqual([[], []])
    expect((await again({ 'gallery.yml': manifest(59001) })).parts).toEqual([[], ['yaml_file_0']])
  })

  test('a preview shows fields from and to, and which files', async () => {
    const { again } = await published()
    const changes = {
      ...edited('Crab light curve', 'Flare\n    e1_kev: 20'),
      'out/lc.png': png('new'),
      'out/more.fits': fits()
    }
    const { products } = await again(changes, { mode: 'plan' })
    expect(changeTexts(products[0])).toEqual([
      'product_title: Crab light curve → Flare',
      'e1_kev: not set → 20',
      'lc.png: changed',
      'more.fits: added'
    ])
  })

  test('long values are shown where they differ, and permalinks by their commits', () => {
    const link = commit => `https://github.com/a/b/blob/${commit.repeat(40)}/lc.ipynb`
    const fields = [
      { field: 'produced_by', from: link('a'), to: link('b') },
      { field: 'note', from: `${'x'.repeat(200)} old`, to: `${'x'.repeat(200)} new` }
    ]
    expect(changeTexts({ changes: { fields, files: [] } })).toEqual([
      'produced_by: commit aaaaaaa → bbbbbbb',
      `note: …${'x'.repeat(19)} old → …${'x'.repeat(19)} new`
    ])
  })

  test('what is no longer sent is said to stay on the gallery', async () => {
    const { again } = await published()
    const { warnings } = await again(edited(/ +(instrument|gallery_image_path).*\n/g, ''))
    expect(warnings).toEqual([
      expect.stringContaining('still on the gallery: instrument, lc.png. To remove a value, list its key under clear.')
    ])
  })

  test('a product that a new name leaves behind is reported once', async () => {
    const { again } = await published()
    const renamed = await again(edited('crab-lc', 'crab'))
    expect(renamed.warnings).toEqual([expect.stringContaining('still on the gallery: crab-lc')])
    expect((await again(edited('crab-lc', 'crab'), { previous: renamed.receipt })).warnings).toEqual([])
  })

  test.each([
    ['fails', { token: undefined }],
    ['uses only', { settings: { only: ['crab'] } }]
  ])('that report survives a run that %s', async (_, options) => {
    const { again } = await published()
    const { receipt } = await again(edited('crab-lc', 'crab'), options)
    const { warnings } = await again(edited('crab-lc', 'crab'), { previous: receipt })
    expect(warnings).toEqual([expect.stringContaining('still on the gallery: crab-lc')])
  })

  test('that report is repeated after a run that gave it and failed', async () => {
    const { again } = await published()
    const warnings = [expect.stringContaining('still on the gallery: crab-lc')]
    const failed = await again({ ...edited('crab-lc', 'crab'), 'out/lc.fits': 'not FITS' })
    expect(failed).toMatchObject({ statuses: ['failed'], warnings })
    expect(await again(edited('crab-lc', 'crab'), { previous: failed.receipt })).toMatchObject({ warnings })
  })

  test('a deletion that is skipped keeps its record, and one that is done drops it', async () => {
    const { again, receipt } = await published()
    const deletion = edited('notebook:', 'delete: true\n    notebook:')
    expect((await again(deletion, { token: undefined })).receipt.products).toEqual([
      { ...receipt.products[0], status: 'skipped' }
    ])
    expect((await again(deletion)).receipt.products).toMatchObject([{ status: 'deleted', url: null, files: [] }])
  })

  test('an unknown observation is noticed on an update, which keeps the old link', async () => {
    const { again } = await published({ 'gallery.yml': oneProduct('observation_id: test observation') })
    expect((await again({ 'gallery.yml': oneProduct('observation_id: typo') })).warnings).toEqual([
      expect.stringContaining('dropped the observation "typo"')
    ])
  })

  test('products that were left out or failed keep their record', async () => {
    const project = {
      'gallery.yml': 'defaults: {fits_file_path: a.fits}\nproducts: [{name: a}, {name: b}, {name: c}]',
      'a.fits': fits()
    }
    const { again, gallery } = await published(project)
    gallery.failFirst(1, POST, () => ({ status: 413, body: '' }))
    const { receipt } = await again({}, { settings: { only: ['a', 'b'], concurrency: 1 } })
    expect(receipt.products.map(({ status }) => status)).toEqual(['failed', 'updated', 'skipped'])
    expect((await again({}, { previous: receipt })).parts).toEqual([[], [], []])
  })
})

describe('reading', () => {
  const stored = JSON.parse(fixture('receipt-v1.json').toString())
  const read = content => readReceipt(join(folderWith({ 'receipt.json': content }), 'receipt.json'), stored.dispatcher)

  test('a version 1 receipt opens whole, and is found under the same name', async () => {
    expect(await read(stored)).toEqual(stored)
    expect(receiptScope('https://dispatcher.example', 'gallery.yml')).toBe(
      sha256('https://dispatcher.example\ngallery.yml').slice(0, 12)
    )
  })

  test.each([
    ['{"version": 1, "prod', 'damaged'],
    [{ ...stored, products: [{ ...stored.products[0], files: [null] }] }, 'damaged'],
    [{ ...stored, version: 2 }, 'later release'],
    [{ ...stored, dispatcher: 'https://other.example' }, 'another dispatcher']
  ])('an unusable one says why (%#)', (content, cause) => expect(read(content)).rejects.toThrow(cause))
})

test('a product that only a killed run has posted is reported when it is no longer listed', async () => {
  const { run } = await skipping()
  let previous
  await run([p(), q()], { savePending: async receipt => void (previous = receipt) })
  expect(await run([p()], { previous })).toMatchObject(warned('may have left it on the gallery: q'))
})
