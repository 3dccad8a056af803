// What a reviewer sees of a change: the pictures before and after, and the real changes first.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { renderMarkdown } from '../../src/report/markdown.js'
import { productsOutput } from '../../src/report/summary.js'
import { renderReport } from '../../src/report/text.js'
import { defer } from '../support/cleanup.js'
import { pageOf, startSeries, textOf, TOKEN } from '../support/gallery.js'
import { fits, fixture, png, sha256 } from '../support/project.js'

const markdown = report => renderMarkdown(report, { maxBytes: 65_000, links: [], elsewhere: 'the log' })
const picturesOn = page => page.match(/(?<=base64,)[^"]+/g)?.map(text => sha256(Buffer.from(text, 'base64'))) ?? []

/** Publishes products p0, p1, … with a picture each. `change` runs again with new pictures for those that it names. */
async function published(count, settings = {}) {
  const series = await startSeries({}, settings)
  const names = Array.from({ length: count }, (_, n) => `p${n}`)
  const products = names.map(name => ({ name, product_title: name, gallery_image_path: `${name}.png` }))
  const filesWith = changed =>
    Object.fromEntries(names.map(name => [`${name}.png`, png(changed.includes(name) ? `new ${name}` : name)]))
  const first = await series.run(products, { files: filesWith([]) })
  const change = (changed, options = {}) =>
    series.run(products, {
      files: filesWith(changed),
      mode: 'plan',
      showsPictures: 'all',
      commit: 'f'.repeat(40),
      ...options
    })
  return { ...series, names, first, change }
}

/** A gallery's public address, apart from the dispatcher. */
async function startSite(answer) {
  const site = { requests: [], open: 0, mostOpen: 0 }
  const server = createServer((request, response) => {
    site.requests.push(`${request.url} ${JSON.stringify(request.headers)}`)
    site.mostOpen = Math.max(site.mostOpen, ++site.open)
    response.on('close', () => site.open--)
    answer(response, /p\d+/.exec(request.url)?.[0])
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  defer(() => server.close().closeAllConnections())
  return Object.assign(site, { settings: { galleryUrl: `http://127.0.0.1:${server.address().port}/gallery` } })
}

/** Fires the last timer of this length now, instead of waiting for it. `setTimeout` must have a spy. */
function fireTimer(milliseconds) {
  const [callback] = vi.mocked(setTimeout).mock.calls.findLast(([, delay]) => delay === milliseconds)
  callback()
}

describe('the published picture', () => {
  test.each(['plan', 'publish'])('stands before the new one (%s)', async mode => {
    const { report } = await (await published(2)).change(['p1'], { mode })
    expect(picturesOn(pageOf(report))).toEqual(['p1', 'new p1', 'p0'].map(mark => sha256(png(mark))))
  })

  test('is fetched only if it changes, four at a time, and without the token', async () => {
    const { change, names } = await published(12)
    const site = await startSite((response, name) => setTimeout(() => response.end(png(name)), 50))
    const { report } = await change(names.slice(2), { settings: site.settings })
    expect([site.requests.length, site.mostOpen <= 4, picturesOn(pageOf(report)).length]).toEqual([10, true, 22])
    expect(site.requests).toContainEqual(
      expect.stringContaining(`/gallery/sites/default/files/p2_${sha256(png('p2')).slice(0, 12)}.png `)
    )
    expect(site.requests.join()).not.toMatch(new RegExp(`${TOKEN}|token|authorization`, 'i'))
  })

  test.each([[{ mode: 'offline' }], [{ showsPictures: undefined }]])('is not fetched with %j', async options => {
    const site = await startSite(response => response.end())
    await (await published(1)).change(['p0'], { settings: site.settings, ...options })
    expect(site.requests).toEqual([])
  })

  test.each([
    ["somebody else's file", response => response.end(png('q0'))],
    ['a missing file', response => response.writeHead(404).end()],
    ['a redirect', response => response.writeHead(302, { location: '/elsewhere' }).end()],
    ['a cut connection', response => response.destroy()],
    ['a file without an end', response => response.write(Buffer.alloc(100_000))],
    ['silence', () => fireTimer(10_000)]
  ])('is said to be not available after %s, with a link and no warning', async (_, answer) => {
    const timers = vi.spyOn(globalThis, 'setTimeout')
    onTestFinished(() => timers.mockRestore())
    const [{ change, first }, site] = [await published(1), await startSite(answer)]
    const { report, ...result } = await change(['p0'], { settings: site.settings })
    expect([result, site.requests.length]).toMatchObject([{ errors: [], warnings: [] }, 1])
    expect(picturesOn(pageOf(report))).toEqual([sha256(png('new p0'))])
    expect(pageOf(report)).toContain(`is not available. <a href="${first.products[0].url}">`)
  })

  test('is not fetched once 128 MiB have been asked for', async () => {
    const { change, names, first } = await published(10)
    for (const { files } of first.receipt.products) files[0].size = 15 * 1024 ** 2
    const site = await startSite(response => response.end())
    const { errors, warnings } = await change(names, { settings: site.settings, previous: first.receipt })
    expect({ errors, warnings, requests: site.requests.length }).toEqual({ errors: [], warnings: [], requests: 8 })
  })

  test('is shown when it is cleared, and not when its key is only left out', async () => {
    const { run } = await published(1)
    const shown = async keys =>
      picturesOn(
        pageOf(
          (await run([{ name: 'p0', product_title: 'p0', ...keys }], { mode: 'plan', showsPictures: 'all' })).report
        )
      )
    expect([await shown({ clear: 'gallery_image_path' }), await shown({})]).toEqual([[sha256(png('p0'))], []])
  })
})

describe.each([
  [false, '27 to post again without changes', 'would-update'],
  [true, '27 unchanged', 'unchanged']
])('with 3 of 30 products changed and skip-unchanged %s', (skipUnchanged, rest, status) => {
  test('every report counts and lists the 3 first, and folds the others', async () => {
    const { report } = await (await published(30, { skipUnchanged })).change(['p7', 'p8', 'p29'])
    const brief = [...renderReport(report, { brief: true })].join('\n')
    for (const text of [brief, textOf(report), markdown(report), pageOf(report)]) {
      expect(text).toContain(`Gallery preview: 3 to update, ${rest}`)
      expect(text).not.toContain('commit 0123456 →')
    }
    for (const text of [brief, textOf(report)]) {
      expect(text.match(/^would-\w+ +\w+/gm).map(line => line.split(/ +/)[1])).toEqual(['p7', 'p8', 'p29'])
      expect(text).toContain(`\n${rest}: p0, p1, p2, p3, p4 and 22 more`)
    }
    expect(brief).toMatch(/p7 +p7.png: changed/)
    expect(
      markdown(report)
        .split(`<details><summary>${rest}`)
        .map(part => part.match(/\[p\d+\]/g).length)
    ).toEqual([3, 27])
    expect(
      pageOf(report)
        .split('<details class="rest">')
        .map(part => part.match(/class="item /g).length)
    ).toEqual([3, 27])
    expect(productsOutput(report)[0].status).toBe(status)
  })
})

test('after a publish, the summary shows the first few new pictures from the gallery, linked to their products', async () => {
  const { first, change } = await published(8)
  const picturesIn = report => [...markdown(report).matchAll(/<a href="(.*?)"><img src="(.*?)"/g)]
  expect(picturesIn(first.report)).toHaveLength(6)
  expect(picturesIn((await change(['p3'])).report)).toEqual([])
  const [[, page, source], ...others] = picturesIn((await change(['p3'], { mode: 'publish' })).report)
  expect([page, others]).toEqual([first.products[3].url, []])
  expect(Buffer.from(await (await fetch(source)).arrayBuffer())).toEqual(png('new p3'))
})

test('a product that failed shows no picture from the gallery, although the gallery stored it', async () => {
  const { run, gallery } = await startSeries()
  const entry = name => ({ name, product_id: name, product_title: name, gallery_image_path: `${name}.png` })
  // The gallery stores the product, but its reply lacks a file that was sent.
  gallery.fault = async ({ form }, serve) => {
    if (form.product_id !== 'bad') return undefined
    const { status, body } = await serve()
    return { status, body: JSON.parse(JSON.stringify(body).replaceAll('field_fits_file', 'field_other')) }
  }
  const { report, statuses } = await run([entry('good'), { ...entry('bad'), fits_file_path: 'a.fits' }], {
    files: { 'good.png': png('good'), 'bad.png': png('bad'), 'a.fits': fits() }
  })
  expect({ statuses, stored: gallery.bytesOf('bad') }).toEqual({
    statuses: ['created', 'failed'],
    stored: [png('bad'), fits()]
  })
  expect(markdown(report).match(/(?<=<img src=".*?files\/)[a-z]+/g)).toEqual(['good'])
})

describe('a card', () => {
  const ENTRY = { name: 'p', e2_kev: 50, product_title: 'Crab', gallery_image_path: 'a.png', fits_file_path: '*.fits' }
  const FILES = { 'a.png': png(), 'a.fits': fits() }
  async function pageAfter(keys, files) {
    const { run } = await startSeries()
    await run([ENTRY], { files: FILES })
    const options = { files: { ...FILES, ...files }, mode: 'plan', showsPictures: 'all' }
    return pageOf((await run([{ ...ENTRY, ...keys }], options)).report)
  }

  test.each([
    ['e2_kev 50 → 80', { e2_kev: 80 }, {}],
    ['data changed, same picture', {}, { 'a.fits': fits('new') }],
    ['data added, same picture', {}, { 'b.fits': fits('new') }],
    ['picture changed, data changed', {}, { 'a.png': png('new'), 'a.fits': fits('new') }],
    ['picture changed', { gallery_image_path: 'b.png' }, { 'b.png': png('new') }],
    ['picture removed', { gallery_image_path: undefined, clear: 'gallery_image_path' }, {}],
    ['e2_kev cleared', { e2_kev: undefined, clear: 'e2_kev' }, {}],
    ['product_title Crab → &lt;b&gt;', { product_title: '<b>' }, {}],
    ['product_title changed', { product_title: 'The Crab in the spring of 2021' }, {}],
    [undefined, {}, {}]
  ])('says in one line: %s', async (line, keys, files) => {
    expect(/<span class="change">(.*?)<\/span>/.exec(await pageAfter(keys, files))?.[1]).toBe(line)
  })

  test.each([
    ['a PNG of the same size', 'b.png', png('new'), undefined],
    ['a JPEG', 'b.jpg', fixture('pictures/dot.jpg'), '200 × 150'],
    ['a GIF', 'b.gif', Buffer.from('GIF89a\x2c\x01\x0a\0', 'latin1'), '300 × 10']
  ])('offers the difference from %s, and gives the size if it changes', async (_, name, bytes, size) => {
    const page = await pageAfter({ gallery_image_path: name }, { [name]: bytes })
    expect(page).toContain('<span>Difference</span>')
    expect(/The size changes from 540 × 360 to (.*?) pixels/.exec(page)?.[1]).toBe(size)
    expect(picturesOn(page)).toEqual([sha256(png()), sha256(bytes)])
  })

  test('offers no difference without both pictures', async () => {
    expect(await pageAfter({ gallery_image_path: undefined, clear: 'gallery_image_path' }, {})).not.toContain(
      '<span>Difference'
    )
  })
})
