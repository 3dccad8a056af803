import { deletionForm } from '../gallery/form.js'
import type { Product } from '../product/product.js'
import { NO_RECORD } from '../receipt/difference.js'
import type { PlanContext } from './context.js'
import { isPrivate, listedUrl, predict } from './listing.js'
import type { DeletionStep } from './step.js'

export async function planDeletion(product: Product, context: PlanContext): Promise<DeletionStep> {
  const { entry, id, name, problems } = product
  const listing = id ? await context.lookups.findProducts(id) : undefined
  const previous = context.records.find('product', id)
  return {
    action: 'delete-product',
    kind: 'product',
    id,
    name,
    at: entry.at,
    places: {},
    form: deletionForm(id),
    files: [],
    difference: NO_RECORD,
    previous,
    status: problems.failed ? 'failed' : predict(listing, 'would-delete', 'absent'),
    details: {
      title: isPrivate(listing) ? undefined : listing?.rows[0]?.title,
      url: listedUrl(listing?.rows[0]?.nid, previous, context.galleryUrl)
    },
    needs: [],
    problems,
    listing
  }
}
