// The files in fixtures/fits hold invented data, in layouts of real missions that are easy to misread.
import { describe, expect, test } from 'vitest'
import { plot } from '../../src/draw/plot.js'
import { reduce } from '../../src/reduce/index.js'
import { fitsFile, image, lightCurve, source, sourceOf, spectrum, table } from '../support/fits.js'
import { runProject, startGallery } from '../support/gallery.js'
import { fixture } from '../support/project.js'

const numbersOf = from => reduce(from, [], expect.fail)
const drawn = (name, selector = undefined) => numbersOf(sourceOf(fixture(`fits/${name}.fits`), { selector }))
const valuesOf = ({ points }) => [...points()].map(({ y }) => y)

async function plan(name, keys = {}, gallery = undefined) {
  const path = name.includes('.') ? `fits/${name}` : `fits/${name}.fits`
  const products = { from_fits: 'a.fits', product_title: '${summary}', ...keys }
  const result = await runProject({ 'gallery.yml': { products }, 'a.fits': fixture(path) }, gallery)
  return { ...result, ...result.products[0] }
}

test('an unbroken power law shows no cutoff', async () => {
  const points = [...(await drawn('false-cutoff')).points()]
  const limits = points.filter(({ limit }) => limit)
  expect(limits.length).toBeGreaterThan(1)
  // The mean of E⁻² over a bin is 1 / (from × to).
  for (const { from, to, limit } of limits) expect(limit).toBeGreaterThan((0.012 * 100 ** 2) / (from * to))
})

describe('a light curve', () => {
  test('leaves out the rows that Swift/BAT flags, and says that it shows a range', async () => {
    const curve = await drawn('bat-data-flag')
    expect(Math.max(...valuesOf(curve))).toBeLessThan(0.26)
    expect(plot(curve).notes).toEqual([
      '2,985 points drawn as their range (pale: with errors)',
      'Not shown: 15 bins flagged as bad'
    ])
  })

  test('leaves out a row whose error would set the axis', async () => {
    const { points, notes } = await drawn('one-huge-error')
    expect(Math.max(...[...points()].map(({ y, error }) => y + error))).toBeCloseTo(1, 0)
    expect(notes).toEqual(['Not shown: 1 bin with a huge error'])
  })

  const flat = (length, value) => Array(length).fill(value)
  test.each([
    ['a bright burst', { RATE: [...flat(50, 1), 1e4], ERROR: [...flat(50, 1), 100] }],
    [
      'a flare that only its rows together show',
      { RATE: [...flat(50, 1), 20, 40, 28, 10], ERROR: [...flat(50, 0.1), 7, 14, 10, 4] }
    ],
    ['a few counts among empty bins', { COUNTS: [...flat(50, 0), 1, 2] }],
    ['a less precise half', { RATE: flat(50, 1), ERROR: [...flat(25, 0.01), ...flat(25, 5)] }]
  ])('keeps %s', async (_, columns) => {
    const values = columns.RATE ?? columns.COUNTS
    expect(valuesOf(await numbersOf(source(table({ TIME: [...values.keys()], ...columns }))))).toEqual(values)
  })

  test('leaves out a negative row with a huge error, even at 3 sigma', async () => {
    const [RATE, ERROR] = [
      [...flat(20, 1), -46],
      [...flat(20, 0.1), 15]
    ]
    expect(valuesOf(await numbersOf(source(table({ TIME: [...RATE.keys()], RATE, ERROR }))))).toEqual(flat(20, 1))
  })

  test("takes the errors of Chandra's NET_RATE from ERR_RATE", async () => {
    const { points, notes } = await drawn('chandra-field-source')
    expect([[...points()].every(({ error }) => error > 0.02 && error < 0.06), notes]).toEqual([true, []])
  })

  test('is not made of a pixel file, nor is its aperture drawn instead', async () => {
    const { files, warnings, form } = await plan('target-pixels')
    expect([files.map(({ name }) => name), form.product_title]).toEqual([
      ['a.fits'],
      expect.stringContaining('Kepler pixel file')
    ])
    expect(warnings).toEqual([expect.stringContaining('has an image in each row')])
    const withAperture = Buffer.concat([fixture('fits/target-pixels.fits'), fitsFile(image(), image()).subarray(8640)])
    expect(sourceOf(withAperture)).toMatchObject({ hdus: { length: 3 }, hdu: { index: 1 } })
  })
})

describe('the background', () => {
  const [RAW, BACKGROUND] = ['Background not subtracted', 'This is the background, not the source']
  test.each([
    ['total-unlabelled', RAW],
    ['stale-dates', RAW],
    ['background-spectrum', BACKGROUND]
  ])('of %s has the note "%s"', async (name, note) => expect((await drawn(name)).notes).toEqual([note]))

  const NICER = { TELESCOP: 'NICER' }
  const counts = (COUNTS, cards = {}) => table({ CHANNEL: [1], COUNTS }, cards)
  test.each([
    ['net counts', counts([90], { HDUCLAS2: 'NET' }), []],
    ['counts with a fraction', counts([90.5]), []],
    ['rates', spectrum(NICER), []],
    ['rates that are marked as total', spectrum({ ...NICER, HDUCLAS2: 'TOTAL' }), [RAW]],
    ["INTEGRAL's spectra", spectrum({ HDUCLAS2: 'TOTAL' }), []],
    ['the counts of SPI-ACS', table({ TIME: [1], COUNTS: [5] }, { TELESCOP: 'INTEGRAL', INSTRUME: 'SPI-ACS' }), [RAW]],
    ['a corrected light curve', table({ TIME: [1], COUNTS: [5] }, { BACKAPP: true }), []],
    ["the background's light curve", lightCurve({ HDUCLAS2: 'BKG' }), [BACKGROUND]]
  ])('of %s', async (_, hdu, notes) => expect((await numbersOf(source(hdu))).notes).toEqual(notes))
})

test('one image of several is named, and the user is told how to choose another', async () => {
  expect((await drawn('many-images')).notes).toEqual(['U_FLUX, image 1 of 2'])
  expect((await drawn('many-images', 'VIS_FLUX')).notes).toEqual(['VIS_FLUX, image 2 of 2'])
  expect((await plan('many-images')).notices).toContainEqual(expect.stringContaining('as in a.fits[2]'))
  expect((await plan('many-images', { from_fits: 'a.fits[1]' })).notices.join()).not.toContain('several images')
})

test.each([
  ['background-spectrum', { product_title: 'Synth X-1, NICER background spectrum' }],
  ['spi-spectrum', { product_title: 'SPI spectrum' }],
  ['total-unlabelled', { product_title: 'Fermi spectrum' }],
  ['bat-data-flag', { product_title: 'Synth X-1, Swift/BAT light curve, 2009-06-17 to 2017-09-03' }],
  ['chandra-merged', { src_name: undefined }],
  ['chandra-field-source', { RA: undefined, DEC: undefined }],
  ['stale-dates', { T1: undefined, T2: undefined }],
  ['lcurve-no-mjdref', { T1: '2018-09-10T12:00:00', T2: '2018-09-10T12:08:20' }],
  ['bjdrefr-half', { T1: '2018-07-26T06:56:26' }],
  ['target-pixels', { T1: '2018-04-24T11:58:50' }],
  ['erosita-band', { e1_kev: '0.2', e2_kev: '2.2' }],
  ['idl-end-card', { product_title: 'a.fits, image' }],
  ['no-name', { product_title: 'a.fits, image' }],
  ['junk-name.lc', { src_name: undefined }],
  ['position-off-image', { RA: '200', DEC: '-40' }],
  ['position-corner', { RA: '198.115917', DEC: '-38.510229' }]
])('%s gives %j', async (name, expected) => {
  const { errors, form } = await plan(name)
  expect([errors, Object.keys(expected).map(key => form[key])]).toEqual([[], Object.values(expected)])
})

test('a name that XRONOS may have cut off is not created as a source', async () => {
  const gallery = await startGallery()
  const { id, warnings } = await plan('lcurve-no-mjdref', { insert_new_source: true }, gallery)
  expect(gallery.product(id).sources ?? []).toEqual([])
  expect(warnings).toEqual([expect.stringMatching(/"Synth J0243.6\+61".*cut off.*Write src_name/)])
  expect((await plan('lcurve-no-mjdref', { src_name: 'Synth J0243.6+6124' })).warnings).toEqual([])
})

test('a header that names Mrk 42 contradicts src_name: M 42', async () => {
  const products = { from_fits: 'a.fits', src_name: 'M 42' }
  const { warnings } = await runProject({
    'gallery.yml': { products },
    'a.fits': fitsFile(lightCurve({ OBJECT: 'Mrk 42' }))
  })
  expect(warnings).toEqual([expect.stringContaining('names "Mrk 42"')])
})
