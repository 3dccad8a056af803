import { type Form, type Upload, withoutHtmlCopy, withoutTimes } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import type { Row } from '../gallery/replies.js'
import type { ProductStep } from '../plan/step.js'
import { inGroup } from '../receipt/difference.js'
import type { Connection } from './connection.js'
import type { Before } from './existence.js'
import { incompleteGroups } from './verify-product.js'

/** The posts of one product. There is more than one if an answer is lost, or if the reply shows more to do. */
export class ProductPosts {
  firstReply?: StoredNode
  hasCreatedObservation = false
  private isStored = false

  /** @param asksForObservation whether the gallery may lack the observation that the product gives a title and times */
  constructor(
    private readonly step: ProductStep,
    private readonly connection: Connection,
    private readonly isNew: Before['isNew'],
    private asksForObservation: boolean
  ) {}

  /**
   * Posts the product, and finds out whether that created its observation, which no look-up or reply shows. The product
   * first goes without its times, and then with them. If its link changes, the second post created the observation.
   */
  async save(files: Upload[]): Promise<StoredNode> {
    const { form } = this.step
    if (!this.asksForObservation) return this.send(files, form)
    this.asksForObservation = false
    const before = await this.send(
      files.filter(({ group }) => group !== 'yaml'),
      withoutTimes(form)
    )
    const node = await this.send(inGroup(files, 'yaml'), form)
    this.hasCreatedObservation = node.references.period[0] !== before.references.period[0]
    return node
  }

  private async send(files: Upload[], form: Form): Promise<StoredNode> {
    const { step, connection } = this
    const stored = await connection.write<StoredNode | Row>(
      step,
      () => this.post(form, files),
      () => this.findCreated()
    )
    this.isStored = true
    // A reply has a link. A row that was found after a lost answer has none.
    if ('url' in stored) {
      const mustRemoveCopy = stored.hasHtmlCopy && step.submission.cleared.includes('html') && form === step.form
      return mustRemoveCopy ? this.send([], withoutHtmlCopy(form)) : stored
    }

    // The post whose answer was lost has created the product. Posting only the fields fetches the reply to check,
    // without repeating a slow upload.
    const node = await this.send([], form)
    const hasFiles = node.nid === stored.nid && incompleteGroups(files, node).length === 0
    return hasFiles || files.length === 0 ? node : this.send(files, form)
  }

  private async post(form: Form, files: Upload[]): Promise<StoredNode> {
    const node = await this.connection.gallery.postProduct(form, files, this.step.title.implicit)
    this.firstReply ??= node
    return node
  }

  /** A look-up shows that a product was created, but not that one was updated. */
  private async findCreated(): Promise<Row | undefined> {
    const { isNew, step } = this
    if (!isNew || this.isStored) return undefined
    const rows = await this.connection.gallery.findProducts(step.id, true)
    // The title is compared too, in case the gallery also lists the ids that merely contain this one.
    return rows.find(({ nid, title }) => isNew(nid) && title.trim() === (step.title.expected ?? title).trim())
  }
}
