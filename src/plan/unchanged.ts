import { productForm, readForm } from '../gallery/form.js'
import type { Product } from '../product/product.js'
import { isSameButForCommit } from '../product/permalink.js'
import { isUnchanged } from '../receipt/compare.js'
import type { Recorded } from '../receipt/receipt.js'
import type { Source } from './sources.js'
import type { ProductStep } from './step.js'

/** Whether posting a product would change nothing that matters, going by the receipt and by one look-up. */
export function isProductUnchanged(step: Omit<ProductStep, 'status'>, { entry, permalink }: Product): boolean {
  const { previous, listing, submission, title, sources, files } = step
  const row = listing?.rows[0]
  if (!previous || !row || row.nid !== previous.nid || row.title.trim() !== title.expected?.trim()) return false

  // The older commit made the same result, so its link may stay.
  const oldLink = readForm(previous.fields).permalink
  const keepsLink = !entry.where.produced_by && permalink && oldLink && isSameButForCommit(permalink, oldLink)
  const form = keepsLink
    ? productForm({ ...submission, fields: { ...submission.fields, produced_by: oldLink } })
    : step.form
  return isUnchanged(previous, form, files) && sources.every(source => isStillLinked(source, previous))
}

/** A source may have been deleted and made anew under the same title. */
function isStillLinked({ nid, hiddenBy, step }: Source, { source_nids: linked }: Recorded): boolean {
  if (step && !step.exists) return false
  // An older receipt does not tell, and its run may have linked the source that hides this one.
  if (!linked) return hiddenBy === undefined
  return nid === undefined || linked.includes(nid)
}
