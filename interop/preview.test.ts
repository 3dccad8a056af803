// The preview page in a real browser, which has no network.

import { execFileSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { chromium } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { defer } from '../__tests__/support/cleanup.js'
import { fitsFile, lightCurve } from '../__tests__/support/fits.js'
import { startGallery } from '../__tests__/support/gallery.js'
import { runCli } from '../__tests__/support/processes.js'
import { fromRoot, png, repositoryWith, write } from '../__tests__/support/project.js'

const HOSTILE = `</summary></script><img src=x onerror="document.title='run'">&amp;`
const PLOT = `<p>static</p></template><script>
document.querySelector('p').textContent = 'drawn'
try { parent.document.title = 'reached' } catch {}
</script>`
const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true }

let browser
beforeAll(async () => {
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim()
  browser = await chromium.launch({ executablePath })
}, 120_000)
afterAll(() => browser?.close())

async function writePage(files, flags) {
  const folder = repositoryWith(files)
  await runCli(folder, ['plan', '--html', 'preview.html', ...flags])
  return join(folder, 'preview.html')
}

/** One product from a header, one with a plot and hostile text, and one with an error. */
async function threeProducts() {
  const cards = { OBJECT: 'Crab', RA_OBJ: 83.633, DEC_OBJ: 22.0145, E_MIN: 28, E_MAX: 50, TIMEDEL: 0.01 }
  const products = [
    { name: 'b', product_title: `Flare 10 ${HOSTILE}`, gallery_image_path: 'a.png', html_image: PLOT },
    { from_fits: 'lc.fits', product_title: 'Flare 2', e2_kev: 50 },
    { name: 'swapped', product_title: 'Wrong band', e1_kev: 9, e2_kev: 3, gallery_image_path: 'a.png' }
  ]
  const files = { 'gallery.yml': { products }, 'a.png': png(), 'lc.fits': fitsFile(lightCurve(cards)) }
  return writePage(files, ['--dispatcher-url', (await startGallery()).url])
}

/** Of four published products, the last has a new picture, and the third a new one whose old picture is lost. */
async function changedPictures() {
  const [gallery, names] = [await startGallery(), ['a', 'b', 'lost', 'redrawn']]
  const products = names.map(name => ({ name, product_title: name, gallery_image_path: `${name}.png` }))
  const pictures = Object.fromEntries(names.map(name => [`${name}.png`, png(name)]))
  const folder = repositoryWith({ 'gallery.yml': { products }, ...pictures })
  const flags = ['--dispatcher-url', gallery.url, '--gallery-url', gallery.url, '--receipt', 'receipt.json']
  await runCli(folder, ['publish', ...flags])
  gallery.store.files.find(({ name }) => name.startsWith('lost')).name = 'moved.png'
  write(folder, { 'lost.png': png('new'), 'redrawn.png': fromRoot('examples/out/spectrum.png') })
  await runCli(folder, ['plan', '--html', 'preview.html', ...flags])
  return join(folder, 'preview.html')
}

/** `trouble` gathers script errors, and requests for anything but the page. */
async function open(path, options = {}) {
  const context = await browser.newContext({ offline: true, viewport: { width: 1280, height: 800 }, ...options })
  defer(() => context.close())
  context.setDefaultTimeout(120_000)
  const [page, url, trouble] = [await context.newPage(), pathToFileURL(path).href, []]
  page.on('pageerror', error => trouble.push(error.message))
  page.on(
    'request',
    request => request.url() === url || request.url().startsWith('data:') || trouble.push(request.url())
  )
  await page.goto(url)
  const titles = () => page.locator('.item:not([hidden]) .caption > b').allTextContents()
  const card = text => page.locator('.item', { has: page.locator('.caption > b', { hasText: text }) })
  return { page, trouble, titles, card }
}

const widthOfPicture = card => card.locator('img').evaluate(image => image.decode().then(() => image.naturalWidth))

test('three products show their pictures on the first screen, and open to their values', async () => {
  const { page, trouble, titles, card } = await open(await threeProducts())
  expect(await titles()).toEqual(['Wrong band', 'Flare 2', `Flare 10 ${HOSTILE}`])
  for (const each of await page.locator('.item').all()) {
    const { y, height, width } = await each.locator('img').boundingBox()
    expect([y + height < 800, width > 250, (await widthOfPicture(each)) > 500]).toEqual([true, true, true])
  }
  const flare = card('Flare 2')
  expect(await flare.innerText()).toMatch(/^Flare 2\s+Crab\s+2021-\d\d-\d\d.*\s+create\s+lc.fits$/)

  await flare.locator('img').click()
  const facts = await flare.locator('.facts').innerText()
  expect(facts).toMatch(/Position\s+RA 83.633°, DEC 22.0145°\s+from the header: RA_OBJ, DEC_OBJ/)
  expect(facts).toMatch(/Energy band\s+28–50 keV\s+e1_kev from the header: E_MIN\s/)
  expect(facts).toMatch(/Time bin\s+864 s\s+from the header: TIMEDEL/)
  expect((await flare.locator('img').boundingBox()).width).toBeGreaterThan(600)

  expect(page.frames()).toHaveLength(1)
  await card('Flare 10').locator('img').click()
  await page.frameLocator('iframe').getByText('drawn').waitFor()
  expect([await page.title(), trouble]).toEqual(['Gallery preview: 1 failed, 2 to create', []])
})

test('the filters work together, by keyboard too, and a problem leads to its product', async () => {
  const { page, trouble, titles, card } = await open(await threeProducts())
  await page.getByRole('searchbox').fill('CRAB flare')
  await page.keyboard.press('Enter')
  expect([await titles(), await page.getByRole('status').innerText()]).toEqual([['Flare 2'], '1 of 3 shown'])
  await page.keyboard.press('Tab')
  await page.keyboard.press('ArrowRight')
  expect([await titles(), await page.getByRole('radio', { name: 'failed 1' }).isChecked()]).toEqual([[], true])

  await page.locator('.error').getByRole('link', { name: 'swapped' }).click()
  expect([await card('Wrong band').getByText('Are they swapped?').isVisible(), trouble]).toEqual([true, []])
})

test('without scripts, all can be read and no control is dead', async () => {
  const { page, trouble, titles, card } = await open(await threeProducts(), { javaScriptEnabled: false })
  expect([(await titles()).length, await page.locator('form').isVisible()]).toEqual([3, false])
  await card('Flare 2').locator('img').click()
  expect(await card('Flare 2').getByText('RA 83.633°').isVisible()).toBe(true)
  await card('Flare 10').locator('img').click()
  expect([await page.getByText('shows only where scripts may run').isVisible(), trouble]).toEqual([true, []])
})

test.each([{}, PHONE].flatMap(screen => [screen, { ...screen, javaScriptEnabled: false }]))(
  'the published picture stands beside the new one, or above it when opened on a phone (%j)',
  async options => {
    const { page, trouble, card } = await open(await changedPictures(), options)
    for (const isOpen of [false, true]) {
      if (isOpen) await card('redrawn').locator('img').last().click()
      const [before, after] = await Promise.all(
        (await card('redrawn').locator('img').all()).map(each => each.boundingBox())
      )
      const isStacked = isOpen && options.isMobile === true
      expect(before.width).toBeGreaterThan(isStacked ? 300 : 140)
      expect({ isAbove: before.y + before.height <= after.y, isLeft: before.x + before.width <= after.x }).toEqual({
        isAbove: isStacked,
        isLeft: !isStacked
      })
      expect(before.y === after.y).toBe(!isStacked)
      expect(after.x + after.width).toBeLessThanOrEqual(page.viewportSize().width)
      expect(await card('redrawn').getByText('redrawn.png: changed').isVisible()).toBe(isOpen)
    }
    expect(await card('lost').getByRole('link', { name: 'See the product' }).isVisible()).toBe(true)
    expect(await card(/^b$/).isVisible()).toBe(false)
    await page.getByText('2 to post again without changes', { exact: true }).click()
    expect([await card(/^b$/).isVisible(), trouble]).toEqual([true, []])
  }
)

test('Escape closes an opened product, and the filter reaches those that are folded away', async () => {
  const { page, card } = await open(await changedPictures())
  await card('redrawn').locator('img').first().click()
  expect(await page.locator('.item[open]').count()).toBe(1)
  await page.keyboard.press('Escape')
  expect(await page.locator('.item[open]').count()).toBe(0)
  await page.getByRole('searchbox').fill('b.png')
  expect(await card(/^b$/).isVisible()).toBe(true)
})

test.each([threeProducts, changedPictures])('on a phone, nothing is wider than the screen (%o)', async make => {
  const { page } = await open(await make(), PHONE)
  const tooWide = () =>
    page.$$eval('body *', all =>
      all.filter(each => each.getBoundingClientRect().right > 360).map(each => each.outerHTML)
    )
  expect(await tooWide()).toEqual([])
  await page.$$eval('details', all => all.forEach(each => (each.open = true)))
  expect(await tooWide()).toEqual([])
})

test.each(['light', 'dark'].flatMap(mode => [threeProducts, changedPictures].map(make => [mode, make])))(
  'in %s mode, all text has the contrast that WCAG AA asks for (%o)',
  async (colorScheme, make) => {
    const { page } = await open(await make(), { colorScheme })
    await page.$$eval('details', all => all.forEach(each => (each.open = true)))
    const { background, faint } = await page.$$eval('body *:not(script)', all => {
      // A canvas lays the colours over one another, as the page does.
      const canvas = new OffscreenCanvas(1, 1).getContext('2d')
      const luminance = colours => {
        for (const colour of colours) Object.assign(canvas, { fillStyle: colour }).fillRect(0, 0, 1, 1)
        const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data].map(value => ((value / 255 + 0.055) / 1.055) ** 2.4)
        return 0.2126 * r + 0.7152 * g + 0.0722 * b
      }
      const behind = each => (each ? [...behind(each.parentElement), getComputedStyle(each).backgroundColor] : [])
      const contrast = each => {
        const pair = [behind(each), [getComputedStyle(each).color]].map(colours => luminance(colours) + 0.05)
        return Math.max(...pair) / Math.min(...pair)
      }
      const hasText = each => [...each.childNodes].some(node => node.nodeName === '#text' && node.data.trim())
      const faint = all.filter(each => hasText(each) && contrast(each) < 4.5).map(each => each.outerHTML)
      return { background: luminance(behind(document.body)), faint }
    })
    expect([background < 0.5, faint]).toEqual([colorScheme === 'dark', []])
  }
)

test('2,000 products whose pictures do not fit whole all have one, in natural order', async () => {
  const products = Array.from({ length: 2000 }, (_, n) => ({
    name: `rev-${2000 - n}`,
    gallery_image_path: 'a.png',
    html_image: PLOT,
    ...(n % 10 === 0 && { e1_kev: 9, e2_kev: 3 })
  }))
  const path = await writePage({ 'gallery.yml': { products }, 'a.png': png('x'.repeat(360_000)) }, ['--offline'])
  expect(statSync(path).size).toBeLessThan(128 * 1024 ** 2)

  const { page, trouble, titles, card } = await open(path)
  const numbers = Array.from({ length: 2000 }, (_, n) => n + 1)
  const expected = [...numbers.filter(n => n % 10 === 0), ...numbers.filter(n => n % 10 !== 0)]
  expect(await titles()).toEqual(expected.map(n => `rev-${n}`))
  expect([await page.locator('.item img').count(), page.frames().length]).toEqual([2000, 1])
  expect(await page.locator('body > .problems > .error').allInnerTexts()).toEqual([
    expect.stringMatching(/200 products$/)
  ])

  await page.getByText('failed 200').click()
  expect(await titles()).toHaveLength(200)
  await page.getByText('all 2,000').click()
  await page.getByRole('searchbox').fill('rev-1999')
  await card('rev-1999').locator('img').click()
  await page.frameLocator('iframe').getByText('drawn').waitFor()
  expect([await titles(), await widthOfPicture(card('rev-1999')), trouble]).toEqual([['rev-1999'], 270, []])
  expect(await card('rev-1999').getByText('Reduced to fit this page').isVisible()).toBe(true)

  const plain = await open(path, { javaScriptEnabled: false, ...PHONE })
  expect(await plain.page.locator('.item img').last().isVisible()).toBe(true)
})
