import { runProject, startGallery } from './gallery.js'

const period = (T1, T2 = `${T1}T01:00:00`) => ({ T1, T2 })
const image = (RA, DEC) => ({ instrument: 'isgri', product_type: 'isgri_image', RA, DEC, e1_kev: 28, e2_kev: 40 })
const curve = { instrument: 'jemx1', product_type: 'jemx1_lc', src_name: 'Crab', e1_kev: 3, e2_kev: 20 }

/** By title. */
export const CATALOGUE = {
  "Crab's <early> field": { ...image(83.63, 22.01), ...period('2003-03-15'), src_name: 'Crab' },
  west: { ...image(359.5, 0), ...period('2010-06-01') },
  east: { ...image(0.4, 0), ...period('2021-02-01') },
  'over the pole': { ...image(200, 89.6), ...period('2021-02-10') },
  decade: { ...curve, ...period('2005-01-01', '2015-01-01') },
  timeless: curve,
  private: { ...curve, ...period('2012-01-01') }
}

/** A gallery with products to search for. */
export async function startCatalogue() {
  const gallery = await startGallery()
  const products = Object.entries(CATALOGUE).map(([title, keys], n) => ({
    product_id: `p${n}`,
    product_title: title,
    ...keys
  }))
  const { errors } = await runProject({ 'gallery.yml': { products } }, gallery)
  if (errors.length > 0) throw new Error(errors.join('\n'))
  gallery.product('p6').isPrivate = true
  gallery.requests.length = 0
  return gallery
}
