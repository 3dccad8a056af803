import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { renderMarkdown } from '../../src/report/markdown.js'
import { catalogue, empty, fitsFile, lightCurve, response, skyImage, spectrum, table } from '../support/fits.js'
import { pageOf, runProject, startGallery, startSeries, textOf } from '../support/gallery.js'
import { cell, notebook, scrap } from '../support/notebooks.js'
import { fixture, png, sha256 } from '../support/project.js'
import { CLEAN, skipping, warned } from '../support/series.js'

const FILES = {
  'out/lc.fits': fitsFile(lightCurve()),
  'out/sky.fits.gz': gzipSync(fitsFile(skyImage(), skyImage({ EXTNAME: 'SECOND', E_MIN: 40, E_MAX: 80 }))),
  'out/spectrum.fits': fitsFile(spectrum()),
  'rmf.fits': fitsFile(response()),
  'a.png': png()
}
const plan = async (entry, files = {}, defaults = {}) => {
  const result = await runProject({ 'gallery.yml': { defaults, products: entry }, ...FILES, ...files })
  return { ...result, ...result.products[0] }
}
const LC = { from_fits: 'out/lc.fits' }

test('one line publishes each file with its fields and a picture, and the same data are unchanged next time', async () => {
  const { run, store } = await startSeries({}, { skipUnchanged: true })
  const { products, warnings } = await run([{ from_fits: 'out/*' }], { files: FILES })
  expect([products.map(({ name }) => name), warnings]).toEqual([
    ['out/lc.fits', 'out/sky.fits.gz', 'out/spectrum.fits'],
    []
  ])
  expect(products[0].id).toBe(sha256('astro/survey\nout/lc.fits').slice(0, 16))
  expect(store.findProducts(products[0].id)).toMatchObject([
    {
      instrument: 'isgri',
      type: 'isgri_lc',
      sources: [{ title: 'Crab' }],
      observation: { start: '2021-01-29T23:58:50', end: '2021-01-30T05:58:50' },
      fields: { ra: 83.633, dec: 22.0145, e1_kev: 20, e2_kev: 40, time_bin: 864 },
      image: [{ name: expect.stringMatching(/^lc_[\da-f]{12}\.png$/) }],
      fits: [{ name: 'lc.fits' }]
    }
  ])
  expect(products.map(({ type, files }) => [type, files[0].name]).slice(1)).toEqual([
    ['isgri_image', 'sky.png'],
    ['isgri_spectrum', 'spectrum.png']
  ])
  expect((await run([{ from_fits: 'out/*' }], { files: FILES })).statuses).toEqual(Array(3).fill('unchanged'))
})

test('the entry and the defaults win, and null, clear or a named observation leave a key unfilled', async () => {
  const entry = { ...LC, name: 'mine', e1_kev: 21, RA: null, clear: 'time_bin', observation_id: 'o' }
  const { name, form } = await plan(entry, {}, { instrument: 'JEMX1', src_name: 'Orion' })
  expect([name, form]).toMatchObject([
    'mine',
    { product_type: 'jemx1_lc', src_name: 'Orion', e1_kev: '21', e2_kev: '40', time_bin: '' }
  ])
  expect(Object.keys(form).filter(key => /^(RA|DEC|T1|T2)$/.test(key))).toEqual([])
  expect((await plan(LC, {}, { observation_time_format: 'MJD' })).errors).toEqual([])
})

test('previews show what came from the header, and what it does not say', async () => {
  const { report } = await plan(LC, { 'out/lc.fits': fitsFile(lightCurve({ MJDREF: undefined })) })
  expect(textOf(report)).toMatch(/from the header .*src_name \(OBJECT\), RA \(RA_OBJ\).*\n +not in the header +T1, T2/)
  expect(pageOf(report)).toMatch(/from the header: RA_OBJ.*Not in the header<\/dt><dd>T1, T2/)
  expect(renderMarkdown(report, { maxBytes: 9999, links: [], elsewhere: '' })).toMatch(
    /From the header: instrument.*Not in the header: T1, T2/
  )
})

test('a type that the gallery lacks is left out, not guessed', async () => {
  const files = { 'a.fits': fitsFile(lightCurve({ INSTRUME: 'SPI-ACS', DETNAM: undefined })) }
  const { products, errors, notices } = await (await startSeries()).run([{ from_fits: 'a.fits' }], { files })
  expect([errors, products[0].instrument, products[0].type]).toEqual([[], 'spi_acs', undefined])
  expect(notices).toEqual([expect.stringContaining('spi_acs_lc, which the gallery lacks')])
})

test.each(['out/sky.fits.gz[1]', 'out/sky*[second]'])('%s chooses the HDU', async from_fits => {
  expect(await plan({ from_fits })).toMatchObject({ name: 'out/sky.fits.gz', form: { e1_kev: '40' } })
})

test('any card can be used, beside the values of a notebook', async () => {
  const files = { 'run.ipynb': notebook([cell('', [scrap('file', 'out/lc.fits'), scrap('n', 7)])]) }
  const entry = {
    executed_notebook: 'run.ipynb',
    from_fits: '${scraps.file}',
    name: '${fits.OBJECT} ${fits.e_min} ${scraps.n}'
  }
  expect(await plan(entry, files)).toMatchObject({ name: 'Crab 20 7', errors: [] })
})

test('the file comes first among the data, and once', async () => {
  const { files } = await plan({ ...LC, fits_file_path: ['rmf.fits', 'out/lc.fits'] })
  expect(files.map(({ name }) => name)).toEqual(['lc.png', 'lc.fits', 'rmf.fits'])
})

test('a product can be deleted by its file, or by its name once the file is gone', async () => {
  const ids = await Promise.all(
    [LC, { ...LC, delete: true }, { from_fits: 'gone', name: 'out/lc.fits', delete: true }].map(entry => plan(entry))
  )
  expect(ids.map(({ id, errors }) => [id, errors])).toEqual(Array(3).fill([ids[0].id, []]))
})

test.each([
  [{ from_fits: 'out/lc.fits[9]' }, 'out/lc.fits has no HDU "9". Its HDUs are 0 (PRIMARY), 1 ('],
  [
    { ...LC, product_title: '${fits.OBJEKT}' },
    'has no card "OBJEKT" in HDU 1 or the primary one. Did you mean OBJECT?'
  ],
  [{ name: 'a', product_title: '${fits.OBJECT}' }, 'Add from_fits'],
  [{ ...LC, product_title: '${OBJECT}' }, 'Write it like ${fits.OBJECT}'],
  [{ from_fits: 'a.png', product_title: '${fits.OBJECT}' }, 'a.png is not FITS'],
  [{ from_fits: 'cut.fits' }, 'cut.fits is cut short'],
  [{ from_fits: 'none/*.fits' }, 'no file matches'],
  [{ from_fits: 'out/*.fits', name: 'same' }, 'for example with ${fits.OBJECT} in it'],
  [{ from_fits: 'nameless.fits' }, 'Its FITS header names none'],
  [{ name: 'a', gallery_image_fits: 'out/*.fits' }, 'a product has one picture'],
  [{ name: 'a', gallery_image_fits: 'out/lc.fits[X]' }, 'has no HDU "X"'],
  [{ name: 'a', gallery_image_fits: 'out/lc.fits', gallery_image_path: 'a.png' }, 'Keep one']
])('%j is an error', async (entry, message) => {
  const files = {
    'cut.fits': FILES['out/lc.fits'].subarray(0, 5760),
    'nameless.fits': fitsFile(lightCurve({ OBJECT: undefined }))
  }
  expect((await plan(entry, files)).errors).toEqual([expect.stringContaining(message)])
})

describe('the picture', () => {
  const pictureOf = async entry => (await plan(entry)).files.find(({ group }) => group === 'image')

  test('is drawn for any product, unless it has its own or asks for none', async () => {
    expect((await pictureOf({ name: 'a', gallery_image_fits: 'out/sky.fits.gz[1]' })).name).toBe('sky.png')
    expect((await pictureOf({ ...LC, gallery_image_path: 'a.png' })).name).toBe('a.png')
    expect(await pictureOf({ ...LC, gallery_image_path: null })).toBeUndefined()
  })

  test("of a spectrum uses the response among the product's files, and each has the product's title", async () => {
    const entry = { from_fits: 'out/spectrum.fits' }
    const pictures = await Promise.all(
      [entry, { ...entry, fits_file_path: 'rmf.fits' }, { ...entry, product_title: 'a' }].map(pictureOf)
    )
    expect(new Set(pictures.map(({ sha256 }) => sha256)).size).toBe(3)
  })

  test("of an image marks the catalogue among the product's files", async () => {
    const files = { 'cat.fits': fitsFile(catalogue([['Crab', 83.633, 22.0145, 9]])) }
    const entry = { from_fits: 'out/sky.fits.gz' }
    const [plain, marked] = [await plan(entry), await plan({ ...entry, fits_file_path: 'cat.fits' }, files)]
    expect([marked.warnings, marked.files[0].sha256 === plain.files[0].sha256]).toEqual([[], false])
  })

  test('says why it does not use a response', async () => {
    const files = { 'a.rmf': fitsFile(response({}, { channels: 8 })) }
    expect((await plan({ from_fits: 'out/spectrum.fits', fits_file_path: 'a.rmf' }, files)).warnings).toEqual([
      expect.stringContaining(
        'out/spectrum.fits is drawn against channel, because a.rmf has 8 channels, but the spectrum has 16.'
      )
    ])
  })

  test('that cannot be drawn is a warning', async () => {
    const events = fitsFile(table({ TIME: [1, 2], PI: [3, 4] }, { EXTNAME: 'EVENTS' }))
    expect(await plan({ from_fits: 'a.evt' }, { 'a.evt': events })).toMatchObject({
      errors: [],
      warnings: [expect.stringMatching(/a.evt has an event list.*gets no picture/)],
      files: [{ name: 'a.evt' }]
    })
  })
})

test.each([
  [
    { T1: '2020-01-01', T2: '2020-02-01' },
    'out/lc.fits',
    'out/lc.fits covers 2021-01-29T23:58:50 to 2021-01-30T05:58:50'
  ],
  [{ e1_kev: 28, e2_kev: 40 }, 'out/lc.fits', 'out/lc.fits has 20 to 40 keV'],
  [{ RA: 100, DEC: 22 }, 'out/sky.fits.gz', 'outside the image of out/sky.fits.gz, which is around 83.6330, 22.0145'],
  [{ T1: '2021-01-30', T2: '2021-02-01', e1_kev: 21, e2_kev: 39, RA: 0, DEC: 0 }, 'out/lc.fits', undefined],
  [{ e1_kev: 40, e2_kev: 80, RA: 84, DEC: 22 }, 'out/sky.fits.gz', undefined],
  [{ e1_kev: 20, e2_kev: 80 }, 'out/sky.fits.gz', undefined],
  [{ T1: '2020-01-01', T2: '2020-02-01', e1_kev: 1, e2_kev: 2 }, 'rmf.fits', undefined]
])('%j with %s gets the warning %j', async (keys, fits_file_path, warning) => {
  const { warnings } = await plan({ name: 'a', ...keys, fits_file_path })
  expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : [])
})

test('an entry that names one file takes the place of its match in a pattern', async () => {
  const files = { 'out/a.fits': fitsFile(lightCurve()), 'out/b.fits': fitsFile(lightCurve({ OBJECT: undefined })) }
  const products = [{ from_fits: 'out/b.fits', src_name: 'Orion' }, { from_fits: 'out/*.fits' }]
  const result = await runProject({ ...files, 'gallery.yml': { products } })
  expect([result.errors, result.products.map(({ name, form }) => [name, form.src_name])]).toEqual([
    [],
    [
      ['out/b.fits', 'Orion'],
      ['out/a.fits', 'Crab']
    ]
  ])
})

test('a file that gives neither a source nor a type lends its name as the title', async () => {
  const gallery = await startGallery()
  const file = fitsFile(skyImage({ OBJECT: undefined, TELESCOP: 'HST', INSTRUME: 'ACS', DETNAM: undefined }))
  await runProject({ 'out/deep.fits': file, 'gallery.yml': 'products: {from_fits: out/*}' }, gallery)
  expect(gallery.store.products).toMatchObject([{ title: 'deep.fits' }])
})

test("a file of several sources gives the product's own fields and picture, under the same name as ever", async () => {
  const faint = spectrum({ OBJECT: 'Faint', RA_OBJ: 15, DEC_OBJ: 14 }, { RATE: [3, 2, 1] })
  const files = {
    'two.fits': fitsFile(spectrum({ OBJECT: 'Bright', RUN: 7 }), faint),
    'one.fits': fitsFile(empty({ RUN: 8 }), faint)
  }
  const entry = { src_name: 'faint', name: '${fits.OBJECT} ${fits.RUN}', product_title: '${fits.OBJECT}' }
  const [two, one] = await Promise.all(['two.fits', 'one.fits'].map(from_fits => plan({ ...entry, from_fits }, files)))
  expect(two).toMatchObject({
    name: 'Bright 7',
    errors: [],
    form: { product_title: 'Faint', RA: '15', DEC: '14' },
    warnings: []
  })
  expect(two.files[0].sha256).toBe(one.files[0].sha256)
})

test("oda_api's light curve gets its period and its bin from its times", async () => {
  const curve = table({ TIME: { unit: 'd', values: [59_000, 59_000.5] }, RATE: [1, 2] }, { TIMEDEL: 0.5 })
  expect((await plan({ from_fits: 'a.fits' }, { 'a.fits': fitsFile(curve) })).form).toMatchObject({
    T1: '2020-05-30T18:00:00',
    T2: '2020-05-31T18:00:00',
    time_bin: '43200'
  })
})

test('a period in the future is left out with a warning, unless the manifest settles the period', async () => {
  const files = { 'out/lc.fits': fitsFile(lightCurve({ MJDREF: 80_000 })) }
  const { form, warnings } = await plan(LC, files)
  expect([form.T1, warnings]).toEqual([
    undefined,
    [expect.stringContaining('out/lc.fits is dated in the future, 2098-')]
  ])
  expect((await plan({ ...LC, T1: null }, files)).warnings).toEqual([])
})

test('a gzip file whose header announces more than the limit is refused before it is unpacked', async () => {
  const start = Buffer.concat([fitsFile(empty({ NAXIS: 2, NAXIS1: 150_000, NAXIS2: 150_000 })), Buffer.alloc(2 ** 21)])
  // Were it read to its end, the damage there would be reported instead.
  const files = { 'big.fits.gz': gzipSync(start).subarray(0, -20) }
  for (const entry of [{ from_fits: 'big.fits.gz' }, { name: 'a', fits_file_path: 'big.fits.gz' }]) {
    expect((await plan(entry, files)).errors).toEqual([
      expect.stringContaining('big.fits.gz announces in its headers more than 4 GiB')
    ])
  }
})

describe('the source in the header', () => {
  const curve = cards => fitsFile(lightCurve({ RA_OBJ: undefined, ...cards }))
  async function warningsOf(entry, file) {
    const products = [{ insert_new_source: true, validate_source: true, ...entry }]
    const { warnings, errors } = await (await startSeries()).run(products, { files: { 'a.fits': file } })
    expect(errors).toEqual([])
    return warnings
  }

  test.each([{ from_fits: 'a.fits' }, { name: 'a', fits_file_path: 'a.fits' }])(
    'of %j is held against src_name',
    async entry => {
      expect(await warningsOf({ ...entry, src_name: 'Crab' }, curve({ OBJECT: 'Vela X-1' }))).toEqual([
        expect.stringContaining(
          'src_name is "Crab", but the header of a.fits names "Vela X-1". Correct src_name, or the file.'
        )
      ])
    }
  )

  test.each([
    ['another spelling', curve({ OBJECT: 'CRAB_NEBULA' })],
    ['a known alias', curve({ OBJECT: 'M1' })],
    ['another name at the same place', curve({ OBJECT: 'Calibration 7', RA_OBJ: 83.633 })],
    ['a word of the format', curve({ OBJECT: 'SPECTRUM' })],
    ['the target of an image', fitsFile(skyImage({ OBJECT: 'Vela X-1' }))]
  ])('is no cause for a warning if it is %s', async (_, file) => {
    expect(await warningsOf({ from_fits: 'a.fits', src_name: 'Crab' }, file)).toEqual([])
  })

  test('is told with the others of its file, also offline', async () => {
    const files = { 'a.fits': fitsFile(spectrum({ OBJECT: 'Bright' }), spectrum({ OBJECT: 'Faint' })) }
    expect((await plan({ from_fits: 'a.fits', src_name: 'Orion' }, files)).warnings).toEqual([
      expect.stringContaining('names "Bright". The file also has Faint.')
    ])
  })

  test('if one match of a pattern lacks it, is to be written in an entry for that file', async () => {
    const files = { 'all/a.fits': curve({}), 'all/b.fits': curve({ OBJECT: undefined }) }
    const advice = 'give all/b.fits an entry of its own'
    expect((await plan({ from_fits: 'all/*' }, files)).errors).toEqual([expect.stringContaining(advice)])
    expect((await plan({ from_fits: 'all/b.fits' }, files)).errors).toEqual([expect.not.stringContaining(advice)])
  })
})

test('a file that a pattern and an entry of its own both publish is reported, with advice that works', async () => {
  const { run } = await skipping()
  const files = { 'lc.fits': fitsFile(lightCurve()) }
  const both = keys => [
    { from_fits: '*.fits', name: '${fits.OBJECT}' },
    { from_fits: 'lc.fits', product_title: 'Special', ...keys }
  ]
  const { products, ...result } = await run(both({}), { files, mode: 'plan' })
  expect([result, products.map(({ name }) => name)]).toMatchObject([
    warned('give this entry name: "Crab"'),
    ['Crab', 'lc.fits']
  ])
  expect(await run(both({ name: 'Crab' }), { files })).toMatchObject({
    ...CLEAN,
    products: [{ title: 'Special', id: products[0].id }]
  })
})

test("if the gallery lacks the source of a pattern's files, the advice is one key on the pattern", async () => {
  const files = Object.fromEntries(
    [...'abcde'].map(name => [`new/${name}.fits`, fitsFile(lightCurve({ OBJECT: 'Nova 7' }))])
  )
  const [gallery, products] = [await startGallery(), { from_fits: 'new/*.fits' }]
  const { errors, warnings } = await runProject({ 'gallery.yml': { products }, ...files }, gallery)
  expect(warnings).toEqual([expect.stringContaining('set insert_new_source: true on the pattern')])
  expect(errors).toEqual([expect.not.stringContaining('an entry of its own')])
  const advised = { products: { ...products, insert_new_source: true } }
  expect((await runProject({ 'gallery.yml': advised, ...files }, gallery)).statuses).toEqual(Array(5).fill('created'))
})

describe("a spectrum's background", () => {
  const naming = BACKFILE => fitsFile(spectrum({ BACKFILE }))
  const PAIR = { 'obs/src.pha': fixture('fits/pair_src.pha'), 'obs/pair_bkg.pha': fixture('fits/pair_bkg.pha') }
  const PATTERN = { from_fits: 'obs/**/*.pha*' }
  const warningsOf = async (products, files) => (await plan(products, files)).warnings

  test.each([
    ['obs/pair_bkg.pha', [PATTERN], PAIR],
    ['obs/pair_bkg.pha', [PATTERN, { from_fits: 'obs/src.pha', e1_kev: 3 }], PAIR],
    ['obs/b/b.pha', [PATTERN], { 'obs/src.pha': naming('b/b.pha[1]'), 'obs/b/b.pha': naming('none') }],
    ['obs/b.pha.gz', [PATTERN], { 'obs/src.pha': naming('/old/b.pha'), 'obs/b.pha.gz': gzipSync(naming('none')) }]
  ])('%s gets a warning if the same pattern matches it', async (path, products, files) => {
    expect(await warningsOf(products, files)).toEqual([
      expect.stringContaining(`a background: ${path} (the BACKFILE of obs/src.pha). Narrow the pattern.`)
    ])
  })

  test.each([
    ['is only a data file', [{ from_fits: 'obs/s*.pha', fits_file_path: 'obs/pair_bkg.pha' }], PAIR],
    ['has an entry of its own', [PATTERN, { from_fits: 'obs/pair_bkg.pha' }], PAIR],
    ['has a pattern of its own', [{ from_fits: 'obs/s*.pha' }, { from_fits: 'obs/*_bkg.pha' }], PAIR],
    ['is held back', [PATTERN, { from_fits: 'obs/pair_bkg.pha', draft: true }], PAIR],
    ['is deleted', [{ ...PATTERN, delete: true }], PAIR],
    ['is in the same file', [PATTERN], { 'obs/src.pha': naming('src.pha[2]') }],
    ['has a namesake elsewhere', [PATTERN], { 'obs/1/src.pha': naming('b.pha'), 'obs/2/b.pha': naming('none') }]
  ])('is quiet if it %s', async (_, products, files) => expect(await warningsOf(products, files)).toEqual([]))
})
