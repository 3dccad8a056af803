import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { renderMarkdown } from '../../src/report/markdown.js'
import { startSeries, textOf } from '../support/gallery.js'
import { fits, png, sha256 } from '../support/project.js'
import { CLEAN, p, skipping } from '../support/series.js'

const FOLDER = '/mmoda/gallery/sites/default/files/'
const viewer = (...names) => names.map(name => `<script>JS9.Preload("${FOLDER}${name}")</script>`).join('')
const entry = (keys = {}) => [{ product_id: 'p', fits_file_path: 'out/*', html_image_path: 'view.html', ...keys }]

/** What a browser would get for the first file that the product's page loads. */
async function loadedBytes(gallery) {
  const html = readFileSync(gallery.product('p').renderedHtml.path, 'utf8').replaceAll('\\/', '/')
  const reply = await fetch(gallery.url + /"(\/mmoda[^"]+)"/.exec(html)[1])
  return Buffer.from(await reply.arrayBuffer())
}

describe("HTML that loads an attached file shows this run's data", () => {
  test.each([
    ['sky.fits', viewer('sky.fits')],
    ['sky.fits', viewer('./out/sky.fits')],
    ['sky.fits', viewer('sky.fits').replace(FOLDER, FOLDER.replaceAll('/', '\\/'))],
    ['GX 1+4 (1).fits.gz', viewer('GX 1+4 (1).fits.gz')],
    ['GX 1+4 (1).fits.gz', viewer('GX%201%2B4%20(1).fits.gz')]
  ])('%s in %s', async (name, html) => {
    const { run, gallery } = await startSeries()
    for (const data of ['first', 'second', 'second', 'first']) {
      const bytes = name.endsWith('.gz') ? gzipSync(fits(data)) : fits(data)
      const { warnings } = await run(entry(), { files: { [`out/${name}`]: bytes, 'view.html': html } })
      expect([warnings, await loadedBytes(gallery)]).toEqual([[], bytes])
    }
  })

  test('also a picture that was published before the HTML loaded it', async () => {
    const { run, gallery } = await startSeries()
    const keys = { fits_file_path: null, gallery_image_path: 'a.png' }
    for (const html of ['<p>no link</p>', viewer('a.png')]) {
      await run(entry(keys), { files: { 'a.png': png(), 'view.html': html } })
    }
    expect(await loadedBytes(gallery)).toEqual(png())
  })

  test('other files keep their names, and the preview shows both changes', async () => {
    const files = { 'out/sky.fits': fits(), 'out/sky.fits.gz': gzipSync(fits()), 'view.html': viewer('sky.fits.gz') }
    const { report, products } = await (await startSeries()).run(entry(), { files, mode: 'plan' })
    const hashed = products[0].files[1].name
    expect([products[0].files[0].name, hashed]).toEqual([
      'sky.fits',
      expect.stringMatching(/^sky_[\da-f]{12}\.fits\.gz$/)
    ])
    expect(textOf(report)).toMatch(new RegExp(`stored as ${hashed}\n.*view.html.*changed to load ${hashed}`))
    expect(renderMarkdown(report, { maxBytes: 9999, links: [], elsewhere: '' })).toMatch(
      new RegExp(`sky.fits.gz → ${hashed}.*view.html .*loads ${hashed}`)
    )
  })
})

test('HTML that loads a file which is not attached gets a warning', async () => {
  const files = { 'out/sky.fits': fits(), 'view.html': viewer('sky.fits', 'sky.reg') }
  expect((await (await startSeries()).run(entry(), { files })).warnings).toEqual([
    expect.stringContaining('loads sky.reg from')
  ])
})

test('12 MiB of HTML publishes, even when JSON makes it three times as long', async () => {
  const files = { 'view.html': 'é'.repeat(6 * 1024 ** 2) }
  expect(await (await startSeries()).run(entry({ fits_file_path: null }), { files })).toMatchObject({
    statuses: ['created']
  })
})

test.each([
  ['over the limit of 12 MiB', 'x'.repeat(12 * 1024 ** 2 + 1)],
  ['not UTF-8', Buffer.from('<p>é</p>', 'latin1')],
  ['not UTF-8', Buffer.from('<p>a</p>', 'utf16le')]
])('HTML that is %s is refused before any write (%#)', async (cause, html) => {
  const { errors, posts } = await (
    await startSeries()
  ).run(entry({ fits_file_path: null }), { files: { 'view.html': html } })
  expect([errors, posts]).toEqual([[expect.stringContaining(cause)], []])
})

test.each([
  'load(`/sites/default/files/a.fits`); load(`/sites/default/files/b c.fits`)',
  'load(["/sites/default/files/%61.fits", "/sites/default/files/b%20c%2efits"])',
  'load("?url=%2Fsites%2Fdefault%2Ffiles%2Fa.fits&url=%2Fsites%2Fdefault%2Ffiles%2Fb%20c.fits")'
])('HTML that loads two files shows the new data of both: %s', async script => {
  const { run, gallery, store } = await skipping()
  for (const version of ['old', 'new']) {
    const files = { 'a.fits': fits(`a ${version}`), 'b c.fits': fits(`b ${version}`) }
    const products = [p({ fits_file_path: Object.keys(files), html_image: `<script>${script}</script>` })]
    expect(await run(products, { files })).toMatchObject(CLEAN)
    const html = decodeURIComponent(readFileSync(gallery.product('p').renderedHtml.path, 'utf8'))
    const loaded = html.match(/(?<=files\/).*?\.fits/g).map(name => store.files.find(file => file.name === name).sha256)
    expect(loaded).toEqual(Object.values(files).map(sha256))
  }
})
