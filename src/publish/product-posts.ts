import { type Form, withoutHtmlCopy } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import type { Row } from '../gallery/replies.js'
import type { ProductStep } from '../plan/step.js'
import type { CheckedFile } from '../product/inspect.js'
import type { Connection } from './connection.js'
import type { Before } from './existence.js'
import { incompleteGroups } from './verify-product.js'

/** The posts of one product. There is more than one if an answer is lost, or if the reply shows more to do. */
export class ProductPosts {
  firstReply?: StoredNode
  private isStored = false

  constructor(
    private readonly step: ProductStep,
    private readonly connection: Connection,
    private readonly isNew: Before['isNew']
  ) {}

  async send(files: CheckedFile[], form = this.step.form): Promise<StoredNode> {
    const { step, connection } = this
    const stored = await connection.write<StoredNode | Row>(
      step,
      () => this.post(form, files),
      () => this.findCreated()
    )
    this.isStored = true
    if ('url' in stored) {
      const mustRemoveCopy = stored.hasHtmlCopy && step.submission.cleared.includes('html') && form === step.form
      return mustRemoveCopy ? this.send([], withoutHtmlCopy(form)) : stored
    }

    // The post whose answer was lost has created the product. Posting only the fields fetches the reply to check,
    // without repeating a slow upload.
    const node = await this.send([])
    const hasFiles = node.nid === stored.nid && incompleteGroups(files, node).length === 0
    return hasFiles || files.length === 0 ? node : this.send(files)
  }

  private async post(form: Form, files: CheckedFile[]): Promise<StoredNode> {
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
