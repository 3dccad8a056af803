import type { Gallery } from '../gallery/client.js'
import type { Row } from '../gallery/replies.js'
import { type Patience, retry } from '../gallery/retry.js'
import type { Product } from '../product/product.js'
import type { ProductStep } from './plan.js'

/** What was known of a product before its post began. */
export interface Prior {
  /** Whether a node was created since. Without it, only the receipt or the reply's dates can tell. */
  isNew?: (nid: string) => boolean
  /** What the gallery listed under its id, if it was asked. */
  rows?: Row[]
}

/**
 * A reply does not say whether the post created the product. A look-up before each post does, but adds an eighth to
 * the server's work. Drupal numbers its nodes in order, so once this run has created one, the numbers tell.
 */
export class Novelty {
  private created?: number

  constructor(
    private readonly gallery: Gallery,
    private readonly patience: Patience
  ) {}

  async before({ product, listing, previous }: ProductStep): Promise<Prior> {
    const { created } = this
    if (!listing && created !== undefined) return { isNew: nid => Number(nid) > created }
    if (!listing && previous) return {}
    const rows = listing?.rows ?? (await this.lookUp(product))
    return { rows, isNew: nid => !rows.some(row => row.nid === nid) }
  }

  noteCreated(nid: string): void {
    if (/^\d+$/.test(nid)) this.created ??= Number(nid)
  }

  private async lookUp({ id, name }: Product): Promise<Row[]> {
    const ask = (withToken: boolean): Promise<Row[]> =>
      retry(name, this.patience, () => this.gallery.findProducts(id, withToken))
    const rows = await ask(false)
    return rows.length > 0 ? rows : ask(true)
  }
}
