// Manifests in which many entries have the same problem.

export const numbers = length => Array.from({ length }, (_, n) => n + 1)
/** Product n is on line n + 1. */
export const manifest = (length, keysOf) => ({
  'gallery.yml': `products:\n${numbers(length)
    .map(n => `  - { name: p${n}, ${keysOf(n)} }\n`)
    .join('')}`
})
export const SWAPPED = manifest(200, () => 'e1_kev: 9, e2_kev: 3')
export const SAID_ONCE =
  'gallery.yml:2: error: [200 products: p1, p2, p3 and 197 more] e1_kev (9) is above e2_kev (3). Are they swapped? ' +
  'The same at lines 3, 4, 5, 6, 7, 8, 9, 10 and 191 more.'
