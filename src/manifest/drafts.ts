// A draft counts as not being in the manifest, except that the preview page shows it.

import { Problems } from '../common/problems.js'
import { tryOrUndefined } from '../workspace/disk.js'
import type { Workspace } from '../workspace/workspace.js'
import type { ProductEntry } from './entry.js'
import { findFits, type FitsMatch } from './from-fits.js'
import { PRODUCT_KEYS } from './keys.js'
import { isSet, type ProductContext, type ProductItem, readProducts, valueOf } from './products.js'

/** Returns a function that expands any of these items into its products, or into its drafts. */
export function readerOfItems(
  items: ProductItem[],
  context: ProductContext
): (item: ProductItem) => Promise<ProductEntry>[] {
  const drafts = new Set(items.filter(({ pairs }) => isSet(pairs, 'draft')))
  if (drafts.size === 0) return item => readProducts(item, context)
  // In a copy of the workspace, problems with the paths of drafts are not reported by the run.
  const workspace = context.workspace.copy()
  const namedBy = (some: Iterable<ProductItem>): Set<string> =>
    new Set(
      [...some]
        .flatMap(item => matchesOf(item, 'from_fits', workspace))
        .flatMap(({ file, isFromGlob }) => (isFromGlob ? [] : file.path))
    )
  // An entry that names a file takes that file from a pattern. So a draft can hold back one file of a pattern, and an
  // entry can accept one file of a draft.
  const [heldBack, named] = [namedBy(drafts), namedBy(items)]

  return item => {
    if (!drafts.has(item)) return readProducts(item, { ...context, takenFromPatterns: heldBack })
    if (context.readsDrafts) return readProducts(item, { ...context, workspace, takenFromPatterns: named })
    const fits = matchesOf(item, 'from_fits', workspace)
    const left = fits.filter(({ file, isFromGlob }) => !isFromGlob || !named.has(file.path))
    const length = (fits.length > 0 ? left.length : 1) * (matchesOf(item, 'executed_notebook', workspace).length || 1)
    const unread = { at: item.at, values: { draft: true }, where: {}, problems: new Problems() }
    return Array.from({ length }, () => Promise.resolve(unread))
  }
}

/** The files that a key names. They are not opened, and a path with an error names none. */
function matchesOf({ pairs }: ProductItem, key: 'from_fits' | 'executed_notebook', workspace: Workspace): FitsMatch[] {
  const pair = valueOf(pairs, key)
  if (!pair) return []
  const paths = tryOrUndefined(() => PRODUCT_KEYS[key].read(pair.value)) ?? []
  return paths.flatMap(path => tryOrUndefined(() => findFits(path, pair.at, workspace)) ?? [])
}
