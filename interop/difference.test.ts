// The view "Difference" without scripts, judged by the pixels that Chromium and Firefox show.
// Puppeteer drives both here, because Playwright needs its own build of Firefox.

import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { decode, encode } from 'fast-png'
import puppeteer from 'puppeteer-core'
import { expect, test } from 'vitest'
import { defer } from '../__tests__/support/cleanup.js'
import { startGallery } from '../__tests__/support/gallery.js'
import { runCli } from '../__tests__/support/processes.js'
import { repositoryWith, write } from '../__tests__/support/project.js'

const [WIDTH, HEIGHT, POINT] = [400, 200, 20]

/** Black squares on a transparent ground, in a row, at these distances from the left. */
function points(...lefts) {
  const data = new Uint8Array(WIDTH * HEIGHT * 4)
  for (const left of lefts) {
    for (let y = 90; y < 90 + POINT; y++) for (let x = left; x < left + POINT; x++) data[(y * WIDTH + x) * 4 + 3] = 255
  }
  return Buffer.from(encode({ width: WIDTH, height: HEIGHT, data }))
}

async function pageWithMovedPoint() {
  const { url } = await startGallery()
  const products = [{ name: 'p', gallery_image_path: 'a.png' }]
  const folder = repositoryWith({ 'gallery.yml': { products }, 'a.png': points(50, 150) })
  const flags = ['--dispatcher-url', url, '--gallery-url', url, '--receipt', 'receipt.json']
  await runCli(folder, ['publish', ...flags])
  write(folder, { 'a.png': points(50, 250) })
  await runCli(folder, ['plan', '--html', 'preview.html', ...flags])
  return pathToFileURL(join(folder, 'preview.html')).href
}

const find = command => execFileSync('sh', ['-c', command], { encoding: 'utf8' }).trim()

/** Each browser gets a proxy on a closed loopback port, so that it reaches no network. */
const LAUNCH = {
  Chromium: isDark => ({
    executablePath: find('command -v chromium'),
    args: ['--no-sandbox', '--proxy-server=127.0.0.1:9', `--blink-settings=preferredColorScheme=${isDark ? 0 : 1}`]
  }),
  Firefox: isDark => ({
    browser: 'firefox',
    executablePath: find('command -v firefox-esr || command -v firefox'),
    extraPrefsFirefox: {
      'javascript.enabled': false,
      'layout.css.prefers-color-scheme.content-override': isDark ? 0 : 1,
      'network.proxy.type': 1,
      'network.proxy.socks': '127.0.0.1',
      'network.proxy.socks_port': 9
    }
  })
}

test.each(Object.keys(LAUNCH).flatMap(name => ['light', 'dark'].map(mode => [name, mode])))(
  'in %s and %s mode, only the point that moved stands out',
  async (name, mode) => {
    const browser = await puppeteer.launch({ ...LAUNCH[name](mode === 'dark'), timeout: 120_000 })
    defer(() => browser.close())
    const page = await browser.newPage()
    await page.setViewport({ width: 1280, height: 1000 })
    if (name === 'Chromium') await page.setJavaScriptEnabled(false)
    await page.goto(await pageWithMovedPoint())
    const boxOf = selector => page.$eval(selector, each => each.getBoundingClientRect().toJSON())
    const click = async selector => {
      const { x, y, width, height } = await boxOf(selector)
      await page.mouse.click(x + width / 2, y + height / 2)
    }
    expect(await page.$eval('#filters', form => form.hidden), 'No script has run.').toBe(true)

    await click('.item img')
    await click('[value=difference] + span')
    const [box, screen] = [await boxOf('.item[open] img'), decode(await page.screenshot())]
    const shadeAt = (x, y) => {
      const level = screen.data[(Math.round(y) * screen.width + Math.round(x)) * screen.channels]
      return level < 70 ? 'dark' : level > 250 ? 'white' : level > 200 ? 'faint' : level
    }
    const shadeOf = left => shadeAt(box.x + ((left + POINT / 2) / WIDTH) * box.width, box.y + box.height / 2)
    expect({ same: shadeOf(50), gone: shadeOf(150), added: shadeOf(250), ground: shadeOf(350) }).toEqual({
      same: 'faint',
      gone: 'dark',
      added: 'dark',
      ground: 'white'
    })
    expect(shadeAt(2, 2) === 'dark').toBe(mode === 'dark')

    await click('.views label')
    const [before, after] = [await boxOf('.item[open] img'), await boxOf('.pair > :last-child img')]
    expect(before.right).toBeLessThanOrEqual(after.left)
  }
)
