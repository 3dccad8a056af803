import { runProject } from './gallery.js'

export const shown = (data, metadata = {}) => ({ output_type: 'display_data', data, metadata })
export const picture = bytes => shown({ 'image/png': bytes.toString('base64') })
export const html = text => shown({ 'text/html': text })

/** What scrapbook.glue leaves. */
export const scrap = (name, data, encoder = typeof data === 'string' ? 'text' : 'json') =>
  shown({ [`application/scrapbook.scrap.${encoder}+json`]: { name, data, encoder, version: 1 } })

export const cell = (source, outputs = [], tags = [], more = {}) => ({
  cell_type: 'code',
  source,
  outputs,
  execution_count: 1,
  metadata: { tags },
  ...more
})

export const notebook = (cells, metadata = {}) => ({ nbformat: 4, nbformat_minor: 5, metadata, cells })

/** Plans one product with these keys, from a notebook of these cells. */
export async function planNotebook(keys, cells, metadata = {}, files = {}) {
  const products = { name: 'p', executed_notebook: 'run.ipynb', ...keys }
  const result = await runProject({ 'gallery.yml': { products }, 'run.ipynb': notebook(cells, metadata), ...files })
  return { ...result, ...result.products[0] }
}
