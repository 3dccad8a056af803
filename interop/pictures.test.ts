import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { sum } from 'd3-array'
import { beforeAll, expect, test } from 'vitest'
import { sourceOf } from '../__tests__/support/fits.js'
import { ROOT, tempFolder } from '../__tests__/support/project.js'
import { describeWithTimes } from '../src/fits/describe.js'
import { separation } from '../src/fits/sphere.js'
import { reduce } from '../src/reduce/index.js'
import { python } from './python.js'

/** For each file, the answers of astropy and numpy, with our `fields` and the numbers that are `drawn`. */
let curves, spectra, images

beforeAll(async () => {
  const answers = JSON.parse(await python([join(ROOT, 'interop/picture_answers.py'), tempFolder()]))
  const withOurs = async theirs => {
    const paths = [theirs.path, `${theirs.path}.other`].filter(existsSync)
    const [source, ...others] = paths.map(path => sourceOf(readFileSync(path)))
    const drawn = await reduce(source, others, warning => expect.fail(warning))
    return { ...theirs, drawn, fields: await describeWithTimes(source) }
  }
  const all = ['curves', 'spectra', 'images'].map(kind => Promise.all(answers[kind].map(withOurs)))
  ;[curves, spectra, images] = await Promise.all(all)
  expect([curves.length, spectra.length, images.length]).toEqual([42, 40, 6])
}, 300_000)

/** JSON has null for what is not finite. */
function expectWithin(tolerance, ours, theirs, path) {
  const differs = (value, index) =>
    value === null ? Number.isFinite(ours[index]) : !(Math.abs(ours[index] - value) <= tolerance)
  expect([ours.length, theirs.findIndex(differs)], path).toEqual([theirs.length, -1])
}

test('the period and the bin of a light curve', () => {
  for (const { path, fields, period, timeBin } of curves) {
    expect([fields.start, fields.end, fields.timeBin], path).toEqual([...period, timeBin])
  }
})

test('each point of a light curve is at the time that its axis names', () => {
  for (const { path, drawn, unix, mjd } of curves) {
    const middles = [...drawn.points()].map(({ from, to }) => (from + to) / 2)
    const [, start] = /^Time since (.*) UTC \(s\)$/.exec(drawn.xTitle) ?? []
    if (start) {
      expectWithin(
        0.001,
        middles.map(seconds => Date.parse(`${start}Z`) / 1000 + seconds),
        unix,
        path
      )
    } else expectWithin(1e-8, middles, mjd, path)
  }
})

test('the values, errors and upper limits of a light curve', () => {
  for (const { path, drawn, y, error, isLimit = y.map(() => false), isMagnitude } of curves) {
    const points = [...drawn.points()]
    expectWithin(
      1e-9,
      points.flatMap(point => [point.limit ?? point.y, point.error]),
      y.flatMap((value, row) => [value, error[row]]),
      path
    )
    expect(
      points.map(({ limit }) => limit !== undefined),
      path
    ).toEqual(isLimit)
    expect(drawn.scale, path).toBe(isMagnitude ? 'reversed' : 'linear')
  }
})

test('each bin of a spectrum holds the rate and the error of its band, and no channel with counts is lost', () => {
  for (const { path, drawn, unit, middles, rates, errors } of spectra) {
    expect(drawn.xTitle, path).toBe(`Energy (${unit})`)
    const covered = [...drawn.points()].flatMap(({ from, to, y, error }) => {
      const rows = [...middles.keys()].filter(row => middles[row] > from && middles[row] < to)
      const theirs = [sum(rows, row => rates[row]), Math.hypot(...rows.map(row => errors[row]))]
      expectWithin(1e-9, [y * (to - from), error * (to - from)], theirs, path)
      return rows
    })
    // Only empty channels may be missing, at the high end.
    expect(covered, path).toEqual([...middles.keys()].slice(0, covered.length))
    expect(errors.slice(covered.length).filter(Boolean), path).toEqual([])
  }
})

test('the blocks of an image, its marked sources and its centre', () => {
  for (const { path, drawn, fields, values, sources, centre } of images) {
    expectWithin(1e-9, drawn.values, values, path)
    expect(
      drawn.sources.map(({ name }) => name),
      path
    ).toEqual(sources.map(([name]) => name))
    expectWithin(
      0.01,
      drawn.sources.flatMap(({ pixel }) => pixel),
      sources.flatMap(([, ...pixel]) => pixel),
      path
    )
    expect(separation([fields.ra, fields.dec], centre), path).toBeLessThan(1e-4)
  }
})
