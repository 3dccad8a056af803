// A picture of a spectrum makes claims about the source. These tests count how often they are true.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readSpectrum } from '../../src/reduce/spectrum.js'
import { source, table } from '../support/fits.js'

/** 64 channels from 20 to 1000 keV, much like ISGRI's. */
const EDGES = Array.from({ length: 65 }, (_, index) => 20 * 50 ** (index / 64))
const CHANNEL = [...EDGES.keys()].slice(0, -1)
const BOUNDS = table({ CHANNEL, E_MIN: EDGES.slice(0, -1), E_MAX: EDGES.slice(1) }, { EXTNAME: 'EBOUNDS' })
/** In count/s/keV. */
const BACKGROUND = 10
const SPECTRA = 200

function randomNumbers(seed) {
  const whole = fc.sample(fc.noBias(fc.integer({ min: 1, max: 2 ** 30 })), { seed, numRuns: SPECTRA * 130 })
  const uniform = () => whole.pop() / 2 ** 30
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) }
}

/** The drawn bins of a noisy power law, each with the true curve's mean over the bin. */
async function observe(exposure, { uniform, normal }) {
  const index = 1.5 + 1.5 * uniform()
  const curve = kev => 0.3 * (kev / 20) ** -index
  const integral = (from, to) => (curve(from) * from - curve(to) * to) / (index - 1)
  const STAT_ERR = CHANNEL.map(row => Math.sqrt(((EDGES[row + 1] - EDGES[row]) * BACKGROUND) / exposure))
  const RATE = CHANNEL.map(row => integral(EDGES[row], EDGES[row + 1]) + normal() * STAT_ERR[row])
  const { points } = await readSpectrum(source(table({ CHANNEL, RATE, STAT_ERR }), BOUNDS), [], expect.fail)
  return [...points()].map(bin => ({
    ...bin,
    mean: integral(bin.from, bin.to) / (bin.to - bin.from)
  }))
}

const shareOf = (bins, isTrue) => bins.filter(isTrue).length / bins.length

test.each([1e3, 1e4, 1e5, 1e6])('power laws observed for %d s agree with their points and limits', async exposure => {
  const random = randomNumbers(exposure)
  const bins = []
  for (let spectrum = 0; spectrum < SPECTRA; spectrum++) bins.push(...(await observe(exposure, random)))
  const [limits, points] = [bins.filter(({ limit }) => limit), bins.filter(({ limit }) => !limit)]
  expect(Math.min(limits.length, points.length)).toBeGreaterThan(300)
  expect(bins.filter(({ from, to }) => to > 2 * from)).toEqual([])

  // Exact statistics would give 0.683, 0.954 and 0.977. Merging until 3σ favours upward noise a little.
  expect(shareOf(points, ({ y, error, mean }) => Math.abs(y - mean) < error)).toBeCloseTo(0.67, 1)
  expect(shareOf(points, ({ y, error, mean }) => Math.abs(y - mean) < 2 * error)).toBeGreaterThan(0.91)
  // A negative rate counts as zero, which makes a limit a little safer. A limit that never fails would be too high.
  const held = shareOf(limits, ({ limit, mean }) => limit >= mean)
  expect(held).toBeGreaterThan(0.97)
  expect(held).toBeLessThan(0.995)
})
