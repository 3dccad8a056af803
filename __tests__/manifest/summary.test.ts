import { expect, test } from 'vitest'
import { fitsFile, lightCurve } from '../support/fits.js'
import { runProject } from '../support/gallery.js'

async function plan(keys, files = {}) {
  const products = { name: 'my product', product_title: '${summary}', ...keys }
  const result = await runProject({ 'gallery.yml': { products }, ...files })
  return { ...result, ...result.products[0] }
}

const CRAB = { src_name: 'Crab', instrument: 'isgri', product_type: 'isgri_lc', e1_kev: '28.0', e2_kev: 50 }

test.each([
  [{ ...CRAB, T1: '2021-02-01', T2: '2021-02-02' }, 'Crab, ISGRI light curve, 28–50 keV, 2021-02-01'],
  [{ T1: '2021-02-01T10:00', T2: 59272.5 }, '2021-02-01 to 2021-02-27'],
  [{ product_type: 'JEMX1_Image', observation_id: 'Rev. 2542' }, 'JEM-X 1 image, Rev. 2542'],
  [{ product_type: 'spi_acs_lc', src_name: 'GRB221009A' }, 'GRB221009A, SPI-ACS light curve'],
  [{ instrument: 'isgri', product_type: 'spectral_fit' }, 'ISGRI spectral fit'],
  [{ src_name: 'a, b, c' }, 'a, b, c'],
  [{ src_name: 'a, b, c, d', e1_kev: 3 }, 'a, b and 2 more'],
  [{}, 'my product'],
  [{ product_type: 'image' }, 'my product, image'],
  [{ name: null, product_id: 'abc' }, 'abc'],
  [{ src_name: 'Crab', product_title: 'Fit: ${summary} (${x}, $${summary})' }, 'Fit: Crab (${x}, ${summary})']
])('%j is titled %s', async (keys, title) => {
  expect(await plan(keys)).toMatchObject({ errors: [], form: { product_title: title } })
})

test.each([
  ['0.2', '2.3', '0.2–2.3 keV'],
  ['3.04', '34.88', '3.04–34.88 keV'],
  ['20', '1 MeV', '20–1000 keV'],
  ['20', '8 MeV', '20–8000 keV'],
  ['100 MeV', '300 GeV', '0.1–300 GeV'],
  ['0.5 TeV', '20 TeV', '0.5–20 TeV'],
  ['31.62e18 eV', '316.2e18 eV', '31.62–316.2 EeV'],
  ['1.5 eV', '3 eV', '1.5–3 eV'],
  ['1', '100 TeV', '1 keV–100 TeV'],
  ['0.01 TeV', '30 TeV', '10 GeV–30 TeV'],
  ['511', '511', '511 keV']
])('the band from %s to %s is %s', async (e1_kev, e2_kev, title) => {
  expect((await plan({ e1_kev, e2_kev })).form.product_title).toBe(title)
})

test('takes what a header gives, also of a mission that the gallery lacks', async () => {
  const titleOf = async cards =>
    (await plan({ from_fits: 'a.fits' }, { 'a.fits': fitsFile(lightCurve(cards)) })).form.product_title
  expect(await titleOf({})).toBe('Crab, ISGRI light curve, 20–40 keV, 2021-01-29')
  expect(await titleOf({ TELESCOP: 'NuSTAR', INSTRUME: 'FPMA' })).toBe(
    'Crab, NuSTAR light curve, 20–40 keV, 2021-01-29'
  )
})

test('fits into a title however long the names are', async () => {
  expect((await plan({ src_name: ['a', 'b', 'c'].map(letter => letter.repeat(200)) })).errors).toEqual([])
})

test('goes into free text, and stays as it is in HTML', async () => {
  const keys = {
    additional_information: '${summary}',
    fields: { caption: '${summary}' },
    detected_sources: '${summary}'
  }
  expect((await plan({ src_name: 'Crab', ...keys })).form).toMatchObject({
    additional_information: 'Crab',
    caption: 'Crab',
    detected_sources: '${summary}'
  })
})

test.each([
  [{ name: 'the ${summary}' }, 'cannot be part of an id'],
  [{ product_id: '${summary}' }, 'cannot be part of an id'],
  [{ id_params: { a: ['${summary}'] } }, 'cannot be part of an id'],
  [{ observation_id: '${summary}' }, "works only in a product's product_title"]
])('is refused in %j', async (keys, message) => {
  expect((await plan(keys)).errors).toEqual([expect.stringContaining(message)])
})
