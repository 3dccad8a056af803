import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { scan, sourceOf } from '../__tests__/support/fits.js'
import { ROOT, tempFolder } from '../__tests__/support/project.js'
import { InputError } from '../src/common/problems.js'
import { draw } from '../src/draw/index.js'
import { cardValue } from '../src/fits/choose.js'
import { describeFits } from '../src/fits/describe.js'
import { headerOf } from '../src/fits/hdu.js'
import { readPixels } from '../src/fits/pixels.js'
import { equatorialToGalactic, wrap } from '../src/fits/sphere.js'
import { Table } from '../src/fits/table.js'
import { wcsOf } from '../src/fits/wcs.js'
import { python } from './python.js'

let files
/** Each HDU that astropy read: our source for it, astropy's answers, and a name for messages. */
let hdus

beforeAll(async () => {
  files = JSON.parse(await python([join(ROOT, 'interop/astropy_answers.py'), tempFolder()]))
  hdus = files.flatMap(({ path, hdus: answers }) => {
    const file = sourceOf(readFileSync(path))
    return answers.map((theirs, index) => ({
      ...theirs,
      name: `${basename(path)}[${index}]`,
      source: { ...file, hdu: file.hdus[index] }
    }))
  })
}, 300_000)

/** The HDUs that have an answer of this kind. Too few would mean that the comparison proves little. */
function having(key, least) {
  const found = hdus.filter(hdu => hdu[key])
  expect(found.length).toBeGreaterThanOrEqual(least)
  return found
}

/** astropy scales some types in single precision. JSON has null for what is not finite. */
function expectClose(ours, theirs, name) {
  const differs = (value, index) =>
    value === null ? Number.isFinite(ours[index]) : !(Math.abs(ours[index] - value) <= 1e-6 * Math.abs(value) + 1e-9)
  expect([ours.length, theirs.findIndex(differs)], name).toEqual([theirs.length, -1])
}

const apart = ([lon, lat], [otherLon, otherLat]) =>
  Math.hypot(wrap(lon - otherLon) * Math.cos((lat * Math.PI) / 180), lat - otherLat)

test('HDUs are where astropy finds them', () => {
  expect(files.filter(({ path }) => path.includes('/astropy/')).length).toBeGreaterThan(40)
  for (const { name, source, start, count } of having('start', 300)) {
    expect([source.hdu.dataStart, source.hdus.length], name).toEqual([start, count])
  }
})

test('a file cut anywhere in its last data is refused', () => {
  for (const { name, source } of hdus.filter(({ source }) => !source.isGzip && source.hdu.dataBytes > 0)) {
    const end = source.hdu.dataStart + source.hdu.dataBytes
    expect(scan(source.content.bytes.subarray(0, end - 1)).error, name).toContain('is cut short')
  }
})

test('cards', () => {
  for (const { name, source, cards } of having('cards', 300)) {
    const ours = Object.keys(cards).map(key => {
      const { text, isString } = cardValue(source.hdus, source.hdu, key)
      return [key, isString ? text : ({ true: true, false: false }[text] ?? Number(text) + 0)]
    })
    expect(Object.fromEntries(ours), name).toEqual(cards)
  }
})

test('times', () => {
  for (const { name, source, period } of having('period', 100)) {
    const { start, end } = describeFits(source.hdus, source.hdu)
    expect([start, end], name).toEqual(period)
  }
})

test('pixels', async () => {
  for (const { name, source, pixels } of having('pixels', 100)) {
    const batches = []
    for await (const batch of readPixels(source)) batches.push([...batch])
    expectClose(batches.flat(), pixels, name)
  }
})

test('columns', async () => {
  for (const { name, source, columns } of having('columns', 100)) {
    const table = new Table(source)
    for (const [index, theirs] of Object.entries(columns)) {
      const { values } = await table.read({ values: table.columns[index] })
      expectClose(values, theirs, `${name} column ${index}`)
    }
  }
})

test('sky coordinates, both ways', () => {
  for (const { name, source, sky } of having('sky', 100)) {
    const wcs = wcsOf(headerOf(source.hdu))
    // Some of astropy's own files have projections that are drawn with pixel axes here.
    if (!wcs && !name.startsWith('random')) continue
    for (const [x, y, ...theirs] of sky) {
      expect(apart(wcs.toSky([x, y]), theirs), name).toBeLessThan(1e-7)
      const [backX, backY] = wcs.toPixel(theirs)
      expect(Math.hypot(backX - x, backY - y), name).toBeLessThan(1e-3)
    }
  }
})

test('galactic coordinates', () => {
  for (const { galactic } of having('galactic', 100)) {
    expect(apart(equatorialToGalactic(galactic.slice(0, 2)), galactic.slice(2))).toBeLessThan(1e-4)
  }
})

test('the science of each file is drawn, or refused with a reason', async () => {
  for (const { path } of files) {
    await draw(sourceOf(readFileSync(path)), { title: basename(path) }).then(
      png => expect(png.toString('latin1', 1, 4)).toBe('PNG'),
      error => expect(error, path).toBeInstanceOf(InputError)
    )
  }
})
