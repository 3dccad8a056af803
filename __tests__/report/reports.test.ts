import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { escapeLog, safeUrl } from '../../src/report/escape.js'
import { renderMarkdown } from '../../src/report/markdown.js'
import { oneProduct, pageOf, runProject, startGallery } from '../support/gallery.js'
import { LIGHT_CURVE, png } from '../support/project.js'

const markdown = (report, maxBytes = 65_000) => renderMarkdown(report, { maxBytes, links: [], elsewhere: 'the log' })
const preview = async project => (await runProject(project, await startGallery(), { mode: 'plan' })).report

test('a row tells the action, title, type, sources, period, files and permalink', async () => {
  expect(markdown(await preview(LIGHT_CURVE))).toMatch(
    /\| create \| \*\*Crab light curve\*\*<br>crab-lc.*\[lc.ipynb at 0123456\]\(https:\/\/github.com\/astro\/survey\/blob\/0123456789\w+\/notebooks\/lc.ipynb\) \| isgri_lc · isgri<br>Crab<br>2021-02-01T00:00:00 to<br>2021-02-27T00:00:00 \| lc.png \(15.9 KiB\)<br>lc.fits \(5.6 KiB\) \|/
  )
})

test('a deletion shows as one even when the gallery cannot be asked', async () => {
  const { report } = await runProject({ 'gallery.yml': oneProduct('delete: true') })
  expect(markdown(report)).toContain('| **delete** |')
})

describe('1,000 products', () => {
  const products = Array.from({ length: 1000 }, (_, n) => ({
    name: `p${n}`,
    product_title: `${'η|'.repeat(40)}${n}`,
    RA: n % 2 ? 1 : 400 + n
  }))

  test('are cut to the limit, problems first, and the cut is stated', async () => {
    const { report } = await runProject({ 'gallery.yml': { products } })
    for (const limit of [10_000, 65_000, 200_000]) {
      expect(Buffer.byteLength(markdown(report, limit))).toBeLessThanOrEqual(limit)
    }
    expect(markdown(report, 30_000)).toMatch(
      /500 failed, 500 to create or update[^]*\d+ more problems did not fit[^]*failed \|[^]*\d+ more rows did not fit here: see the log/
    )
  })

  test('all fit in a summary and on the page, with every problem', async () => {
    const { report } = await runProject({ 'gallery.yml': { products } })
    const summary = markdown(report, 1024 ** 2)
    expect([summary.match(/out of range/g).length, summary.match(/^\| /gm).length]).toEqual([500, 1001])
    expect(pageOf(report).match(/<details class="item /g)).toHaveLength(1000)
  })
})

describe('text stays text', () => {
  const HOSTILE = '<img src=x onerror=y> | [a](https://b.example) @team #1 `c` **d** $e$ www.f.example <!-- '

  test('in every part of the reports', async () => {
    const entry = {
      name: HOSTILE,
      product_title: HOSTILE,
      src_name: HOSTILE,
      instrument: HOSTILE,
      produced_by: `javascript:${HOSTILE}`,
      [HOSTILE]: 1
    }
    const files = { gallery_image_path: 'out/*', html_image: '</iframe>"><script>x</script>' }
    const { report } = await runProject({
      'gallery.yml': { products: [{ ...entry, ...files }] },
      'out/"><img src=x onerror=y>.png': png()
    })
    for (const text of [markdown(report), pageOf(report)]) {
      expect(text).not.toMatch(/<img src=x|<script>x|<!-- |(href="|\]\()javascript/)
    }
    expect(markdown(report)).not.toContain('@team')
    expect(pageOf(report)).toContain('<iframe title="HTML image" sandbox="allow-scripts" ')
    expect(pageOf(report)).toContain(`src="data:image/png;base64,${png().toString('base64')}"`)
  })

  test('in links', () => {
    expect(safeUrl('https://a.example/lc (1)|[x]`.ipynb')).toBe('https://a.example/lc%20%281%29%7C%5Bx%5D%60.ipynb')
    expect(safeUrl('data:text/html,x')).toBeUndefined()
  })

  test('in logs', () => {
    const pieces = fc.array(fc.constantFrom(':', '#', '[', ' ', '\n', '\r', '\x1b', '\u200b', '\u00ad', 'error'), {
      maxLength: 12
    })
    fc.assert(
      fc.property(pieces, parts => {
        const asTheRunnerSees = escapeLog(parts.join('')).replace(/\p{Cf}/gu, '')
        expect(asTheRunnerSees).not.toMatch(/^\s*::|##\[|(?!\n)\p{Cc}/mu)
      }),
      { numRuns: 3000 }
    )
  })
})
