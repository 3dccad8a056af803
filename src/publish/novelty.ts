import { warnOfDuplicates } from './advice.js'
import type { Lookups } from './lookups.js'
import type { ProductStep } from './plan.js'

/** Whether a node was created after a post began. */
export type IsNew = (nid: string) => boolean

/**
 * A reply does not say whether the post created the product. A look-up before each post does, but adds an eighth to
 * the server's work. Drupal numbers its nodes in order, so once this run has created one, the numbers tell.
 */
export class Novelty {
  private created?: number

  constructor(private readonly lookups: Lookups) {}

  /** To be asked before the post. Gives undefined when only the receipt or the reply's dates can tell. */
  async before(step: ProductStep): Promise<IsNew | undefined> {
    const { created } = this
    if (!step.listing && created !== undefined) return nid => Number(nid) > created
    if (!step.listing && !step.previous) {
      step.listing = await this.lookups.findProducts(step.product.id)
      warnOfDuplicates(step.product, step.listing?.rows)
    }
    const { listing } = step
    const isComplete = listing && (listing.withToken || listing.rows.length > 0)
    return isComplete ? nid => !listing.rows.some(row => row.nid === nid) : undefined
  }

  noteCreated(nid: string): void {
    if (/^\d+$/.test(nid)) this.created ??= Number(nid)
  }
}
