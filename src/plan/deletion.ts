import { type ProblemList, Problems } from '../common/problems.js'
import { deletionForm } from '../gallery/form.js'
import type { ProductFindings } from './findings.js'
import { pageUrlOf, predictStatus } from './listing.js'
import { planPost } from './post.js'
import type { DeletionStep, PlanContext, Step } from './step.js'

export function planDeletion({ product, listing, problems }: ProductFindings, context: PlanContext): DeletionStep {
  const { entry, id, name } = product
  const baseline = context.records.find('product', id)
  const url = pageUrlOf(listing?.rows[0]?.nid, baseline, context.galleryUrl)
  const status = predictStatus(listing, 'would-delete', 'absent')
  const post = planPost(
    { kind: 'product', id, at: entry.at, places: {}, form: deletionForm(id), files: [], status, url },
    context,
    new Problems(product.problems, problems)
  )
  return { ...post, action: 'delete-product', name, baseline, listing }
}

/**
 * Whether a step is a deletion that must wait once a product has failed. The failed product may be the replacement of
 * the deleted product, and the gallery would then have neither.
 */
export function waitsForProducts({ action, status }: Step): boolean {
  return action === 'delete-product' && status !== 'failed'
}

export function explainHeldBack({ at }: Step): ProblemList {
  const problems = new Problems()
  problems.warning(
    'Not deleted, because another product has failed, and may be its replacement. ' +
      'To delete it anyway, select it with the option "only", and publish again.',
    at
  )
  return problems
}
