import { spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { appendFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import pLimit from 'p-limit'
import { request } from 'undici'
import { fitsFile, lightCurve, skyImage } from '../__tests__/support/fits.js'
import { TOKEN } from '../__tests__/support/gallery.js'
import { cell, notebook, picture } from '../__tests__/support/notebooks.js'
import { png, repositoryWith, ROOT, write } from '../__tests__/support/project.js'
import { multipart } from '../src/gallery/multipart.js'
import { SKY } from '../src/sandbox/catalogue.js'
import { inMemory } from '../src/workspace/content.js'

export const LATENCY_MS = 20
export const BLOCKS_IN_A_MEGABYTE = 347
const SOURCES = SKY.slice(0, 10).map(({ ids }) => ids[0])
const PERIOD = { T1: '2021-02-01T00:00:00', T2: '2021-02-27T23:59:59' }

/** Random data behind a header with the cards that real writers set anew each time. */
function stampedFits(blocks) {
  const cards = {
    BITPIX: 8,
    NAXIS: 1,
    NAXIS1: blocks * 2880,
    DATE: '2026-01-01T00:00:00',
    CHECKSUM: 'hcHjjc9ghcEghc9g'
  }
  return fitsFile({ cards, data: randomBytes(blocks * 2880) })
}

/** Light curves of ten sources, each in a folder of its own, where the files are named alike. Both clients take the keys as they are. */
export function survey(count, { blocks = BLOCKS_IN_A_MEGABYTE, picture = png, ending = '.fits' } = {}) {
  const products = Array.from({ length: count }, (_, n) => ({
    product_id: `survey-${n}`,
    product_title: `Light curve ${n}`,
    instrument: 'isgri',
    product_type: 'isgri_lc',
    src_name: SOURCES[n % SOURCES.length],
    validate_source: true,
    ...PERIOD,
    gallery_image_path: `out/${n}/plot.png`,
    fits_file_path: `out/${n}/lc${ending}`
  }))
  const folder = repositoryWith({ 'gallery.yml': { products } })
  for (let n = 0; n < count; n++) {
    write(folder, {
      [`out/${n}/plot.png`]: picture(String(n)),
      [`out/${n}/lc.fits`]: stampedFits(blocks)
    })
  }
  return { folder, products }
}

/** Executed notebooks, each with a picture of 360 KB of its own. */
export function sweep(count) {
  const products = { executed_notebook: 'out/*.ipynb', name: 'n${parameters.n}', gallery_image_cell: 'auto' }
  const folder = repositoryWith({ 'gallery.yml': { products } })
  for (let n = 0; n < count; n++) writeNotebook(folder, n)
  return folder
}

/** Each call gives the notebook another picture. */
export function writeNotebook(folder, n) {
  const cells = [cell('draw()', [picture(png(randomBytes(360_000 - png().length)))])]
  write(folder, { [`out/${n}.ipynb`]: notebook(cells, { papermill: { parameters: { n } } }) })
}

/** Light curves of 200 bins, for the product to draw. */
export function lightCurves(count) {
  const folder = repositoryWith({ 'gallery.yml': { products: { from_fits: 'out/*.fits' } } })
  const column = (unit, value) => ({ unit, values: Array.from({ length: 200 }, (_, bin) => value(bin)) })
  for (let n = 0; n < count; n++) {
    const columns = {
      TIME: column('d', bin => 7700.005 + bin / 100),
      RATE: column('count/s', () => 150 + 20 * Math.random()),
      ERROR: column('count/s', () => 4)
    }
    write(folder, { [`out/${n}.fits`]: fitsFile(lightCurve({ TSTOP: 7702 }, columns)) })
  }
  return folder
}

/** The same light curves with pictures of their own, and their fields in the manifest. */
export function lightCurvesWithPictures(count) {
  const folder = lightCurves(count)
  const products = Array.from({ length: count }, (_, n) => {
    write(folder, { [`out/${n}.png`]: png(String(n)) })
    const files = { gallery_image_path: `out/${n}.png`, fits_file_path: `out/${n}.fits` }
    return { name: `lc-${n}`, instrument: 'isgri', product_type: 'isgri_lc', src_name: 'Crab', ...PERIOD, ...files }
  })
  return write(folder, { 'gallery.yml': { products } })
}

/** Writes an image of a little over 1 GiB: 16,560 pixels square, which fills its last block. */
export function writeLargeImage(folder, path) {
  const side = 16_560
  const { cards, data: rows } = skyImage({}, { width: side, height: 90 })
  const header = fitsFile({ cards: { ...cards, NAXIS2: side, CRPIX2: side / 2 }, data: Buffer.alloc(0) })
  write(folder, { [path]: header })
  for (let done = 0; done < side; done += 90) appendFileSync(join(folder, path), rows)
}

async function post(url, fields, uploads = []) {
  const { headers, chunks } = multipart({ content_type: 'data_product', token: TOKEN, ...fields }, uploads)
  const { statusCode, body } = await request(`${url}/post_product_to_gallery`, {
    method: 'POST',
    headers,
    body: chunks
  })
  await body.dump()
  if (statusCode !== 200) throw new Error(`A bare post got ${statusCode}.`)
}

/** The floor: one look-up for each product, and then the same posts, four at a time, with no check or report. */
export async function postBare(url, { folder, products }) {
  await pLimit(4).map(products, async ({ product_id }) => {
    // Only with the token does the look-up see every product.
    const query = { product_id_value: product_id, token: TOKEN }
    const { statusCode, body } = await request(`${url}/get_data_product_list_with_conditions`, { query })
    await body.dump()
    if (statusCode !== 200) throw new Error(`A bare look-up got ${statusCode}.`)
  })
  const upload = (group, name) => ({ group, name, content: inMemory(name, readFileSync(join(folder, name))) })
  await pLimit(4).map(products, ({ gallery_image_path, fits_file_path, ...fields }) => {
    delete fields.validate_source
    return post(url, fields, [upload('image', gallery_image_path), upload('fits', fits_file_path)])
  })
}

/** Gives `work` a fresh sandbox in its own process, which has the sources and the period already. */
export async function withSandbox(work) {
  const child = spawn(process.execPath, [
    join(ROOT, 'dist/cli/index.js'),
    'sandbox',
    '--port',
    '0',
    '--latency',
    String(LATENCY_MS)
  ])
  try {
    const [url] = /http:\S+/.exec(String(await once(child.stdout, 'data')))
    await post(url, { src_name: SOURCES.join(), insert_new_source: 'True', ...PERIOD })
    const state = async () => (await fetch(`${url}/state.json`)).json()
    const storedBytes = async () => (await state()).files.reduce((sum, { size }) => sum + size, 0)
    const changeTimes = async () => (await state()).products.map(({ changed }) => changed)
    return await work({ url, storedBytes, changeTimes })
  } finally {
    child.kill()
    await once(child, 'close')
  }
}
