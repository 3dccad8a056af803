import { Problems } from '../common/problems.js'
import { deletionForm } from '../gallery/form.js'
import type { ProductFindings } from './findings.js'
import { isPrivate, pageUrlOf, predictStatus } from './listing.js'
import { planPost } from './post.js'
import type { DeletionStep, PlanContext } from './step.js'

export function planDeletion({ product, listing }: ProductFindings, context: PlanContext): DeletionStep {
  const { entry, id, name, problems } = product
  const previous = context.records.find('product', id)
  const row = listing?.rows[0]
  const draft = { id, at: entry.at, places: {}, form: deletionForm(id), files: [] }
  const status = predictStatus(listing, 'would-delete', 'absent')
  const post = planPost({ ...draft, kind: 'product', status }, context, new Problems(problems))
  const url = pageUrlOf(row?.nid, previous, context.galleryUrl)
  const details = { title: isPrivate(listing) ? undefined : row?.title, url }
  return { ...post, action: 'delete-product', name, details, previous, listing }
}
