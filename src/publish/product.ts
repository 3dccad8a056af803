import { GalleryError } from '../gallery/errors.js'
import { withoutLongerIds } from '../gallery/longer-ids.js'
import type { Row } from '../gallery/replies.js'
import { checkDuplicates } from '../plan/checks.js'
import type { ProductStep, Step } from '../plan/step.js'
import { messageOf, Problems } from '../problems.js'
import { isRecordedNode } from '../receipt/compare.js'
import type { Connection } from './connection.js'
import { Existence } from './existence.js'
import { postChangedFiles } from './files.js'
import { ProductPosts } from './product-posts.js'
import type { Result } from './result.js'
import { Verification } from './verification.js'
import { linkKey, verifyPeriod } from './verify-period.js'
import { type NidOf, verifyProduct } from './verify-product.js'

/** Posts the products of one run, and checks each reply against what was sent and against the other replies. */
export class ProductWriter {
  private readonly existence: Existence
  /** The observation that each title or period was first linked to. */
  private readonly links = new Map<string, string | undefined>()
  /** For each product that was posted, whether the gallery may have it twice. That is asked when all are done. */
  private readonly mayBeDuplicated = new Map<Step, () => boolean>()

  constructor(
    private readonly connection: Connection,
    private readonly nidOf: NidOf
  ) {
    this.existence = new Existence(connection)
  }

  async save(step: ProductStep): Promise<Result> {
    const { connection, existence, nidOf } = this
    const before = await existence.before(step)
    const { isNew, rows } = before
    if (connection.stopped) throw new GalleryError('The run was stopped before it was sent.')
    const posts = new ProductPosts(step, connection, isNew)
    const { node, keptGroups } = await postChangedFiles(step, files => posts.send(files))

    const isRecorded = isRecordedNode(node, step.previous)
    const existed = isNew ? !isNew(node.nid) : isRecorded || posts.firstReply?.changedSinceCreation === true
    existence.noteStored(node, isNew !== undefined && !existed)
    this.mayBeDuplicated.set(step, () => {
      if (rows && rows.length > 1) return !step.listing // The plan has reported those that it saw.
      if (connection.lostAnswers.has(step)) return true
      // When Drupal's connection breaks, the dispatcher posts again by itself and answers with the second copy.
      return existed ? !rows && !isRecorded : existence.hasGap(before, node.nid)
    })

    const check = new Verification(step)
    verifyProduct(step, node, nidOf, check)
    const expected = (step.link.step && nidOf(step.link.step)) ?? this.links.get(linkKey(step))
    verifyPeriod(step, node, { existed, expected }, check)
    if (!expected && step.link.isSure) this.links.set(linkKey(step), node.references.period[0])

    const { problems, dropped } = check
    const status = problems.failed ? 'failed' : existed ? 'updated' : 'created'
    return { step, status, node, keptGroups, problems, dropped }
  }

  /** The result, with a warning if the gallery has its product twice. */
  async withDuplicateCheck(result: Result): Promise<Result> {
    const { connection } = this
    const { id, name, at } = result.step
    if (connection.stopped || !this.mayBeDuplicated.get(result.step)?.()) return result
    const problems = new Problems(result.problems ?? new Problems())
    const list = (id: string): Promise<Row[]> => connection.retry(name, () => connection.gallery.findProducts(id, true))
    try {
      checkDuplicates(id, await withoutLongerIds(id, await list(id), 1, list), at, problems)
    } catch (error) {
      problems.warning(`Could not check that the gallery has this product only once. ${messageOf(error)}`, at)
    }
    return { ...result, problems }
  }
}
