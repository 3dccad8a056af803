import type { StoredNode } from '../gallery/node.js'
import type { Row } from '../gallery/replies.js'
import type { ProductStep } from '../plan/step.js'
import type { Connection } from './connection.js'

/** What is known of a product just before it is posted. */
export interface Before {
  /** Whether a node was created after this moment. Undefined if only the receipt knows the product. */
  isNew?: (nid: string) => boolean
  /** What the gallery lists under the product's id, if it was asked. */
  rows?: Row[]
  /** The highest node number that the run had seen. */
  highestNid: number
}

/**
 * Tells a created product from an updated one, which the reply to a post does not say.
 *
 * Looking each product up first would tell, but adds an eighth to the server's work. Drupal numbers its nodes in
 * order, so once this run has created a node, any higher number is new too, and no more look-ups are needed.
 */
export class Existence {
  private firstCreated?: number
  private highestNid = 0
  private readonly seen = new Set<number>()

  constructor(private readonly connection: Connection) {}

  async before(step: ProductStep): Promise<Before> {
    const { firstCreated, highestNid } = this
    if (!step.listing && firstCreated !== undefined) return { highestNid, isNew: nid => Number(nid) > firstCreated }
    if (!step.listing && step.previous?.nid) return { highestNid }
    const rows = step.listing?.rows ?? (await this.lookUp(step))
    return { highestNid, rows, isNew: nid => !rows.some(row => row.nid === nid) }
  }

  noteStored({ nid, references }: StoredNode, isCreated: boolean): void {
    for (const number of [nid, ...references.period].map(Number).filter(Number.isInteger)) {
      this.seen.add(number)
      this.highestNid = Math.max(this.highestNid, number)
    }
    if (isCreated && /^\d+$/.test(nid)) this.firstCreated ??= Number(nid)
  }

  /**
   * Whether some node number between the start of the post and `nid` is unaccounted for. It may be a second copy of the
   * product.
   */
  hasGap({ highestNid }: Before, nid: string): boolean {
    if (highestNid === 0) return true
    let number = Number(nid)
    while (number > highestNid && this.seen.has(number)) number--
    return !(number <= highestNid)
  }

  private async lookUp({ id, name }: ProductStep): Promise<Row[]> {
    const ask = (withToken: boolean): Promise<Row[]> =>
      this.connection.retry(name, () => this.connection.gallery.findProducts(id, withToken))
    const rows = await ask(false)
    return rows.length > 0 ? rows : ask(true)
  }
}
