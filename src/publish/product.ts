import { GalleryError, traitsOf } from '../gallery/errors.js'
import { expectedTitle } from '../gallery/form.js'
import type { Row, StoredNode } from '../gallery/replies.js'
import { checkDuplicates } from '../plan/checks.js'
import type { ProductStep } from '../plan/step.js'
import { Problems } from '../problems.js'
import type { CheckedFile } from '../product/inspect.js'
import { isRecordedNode } from '../receipt/compare.js'
import type { Connection } from './connection.js'
import type { Before, Existence } from './existence.js'
import { postChangedFiles } from './files.js'
import type { Result } from './result.js'
import { incompleteGroups, verifyProduct } from './verify.js'

export async function saveProduct(step: ProductStep, connection: Connection, existence: Existence): Promise<Result> {
  const { isNew, rows } = await existence.before(step)
  if (connection.stopped) throw new GalleryError('The run was stopped before it was sent.')
  const posts = new ProductPosts(step, connection, isNew)
  const { node, keptGroups } = await postChangedFiles(step, files => posts.send(files))

  const isRecorded = isRecordedNode(node, step.previous)
  const existed = isNew ? !isNew(node.nid) : isRecorded || posts.firstReply?.changedSinceCreation === true
  if (isNew && !existed) existence.noteCreated(node.nid)

  const problems = new Problems()
  if (!step.listing) checkDuplicates(step.product, rows, problems)
  const mayBeDuplicated = posts.answerWasLost || (!rows && existed && !isRecorded)
  if (mayBeDuplicated && (rows?.length ?? 0) < 2) {
    checkDuplicates(step.product, await connection.gallery.findProducts(step.id, true).catch(() => []), problems)
  }
  problems.include(verifyProduct(step, node))
  return { step, status: problems.failed ? 'failed' : existed ? 'updated' : 'created', node, keptGroups, problems }
}

/** The posts of one product. There is more than one if an answer is lost, or if files turn out to be missing. */
class ProductPosts {
  answerWasLost = false
  firstReply?: StoredNode
  private isStored = false

  constructor(
    private readonly step: ProductStep,
    private readonly connection: Connection,
    private readonly isNew: Before['isNew']
  ) {}

  async send(files: CheckedFile[]): Promise<StoredNode> {
    const stored = await this.connection.write<StoredNode | Row>(
      this.step.name,
      () => this.post(files),
      () => this.findCreated()
    )
    this.isStored = true
    if ('url' in stored) return stored

    // The post whose answer was lost has created the product. Posting only the fields fetches the reply to check,
    // without repeating a slow upload.
    const node = await this.send([])
    const hasFiles = node.nid === stored.nid && incompleteGroups(files, node).length === 0
    return hasFiles || files.length === 0 ? node : this.send(files)
  }

  private async post(files: CheckedFile[]): Promise<StoredNode> {
    try {
      const node = await this.connection.gallery.postProduct(this.step.form, files)
      this.firstReply ??= node
      return node
    } catch (error) {
      this.answerWasLost ||= traitsOf(error).maybeStored === true
      throw error
    }
  }

  /** A look-up shows that a product was created, but not that one was updated. */
  private async findCreated(): Promise<Row | undefined> {
    const { isNew, step } = this
    if (!isNew || this.isStored) return undefined
    const title = expectedTitle(step.submission)
    const rows = await this.connection.gallery.findProducts(step.id, true)
    // The title is compared too, in case the gallery also lists the ids that merely contain this one.
    return rows.find(row => isNew(row.nid) && (!title || row.title.trim() === title))
  }
}
