import { messageOf, Problems } from '../common/problems.js'
import { GalleryError } from '../gallery/errors.js'
import { withoutLongerIds } from '../gallery/longer-ids.js'
import type { StoredNode } from '../gallery/node.js'
import type { Row } from '../gallery/replies.js'
import { checkDuplicates } from '../plan/checks.js'
import type { ProductStep, Step } from '../plan/step.js'
import type { Connection } from './connection.js'
import { type Before, Existence } from './existence.js'
import { postChangedFiles } from './files.js'
import { ProductPosts } from './product-posts.js'
import { answered, isRecordedNode } from './record.js'
import type { Result } from './result.js'
import { Verification } from './verification.js'
import { PeriodChecks } from './verify-period.js'
import { type NidOf, verifyProduct } from './verify-product.js'

/** What is kept of a product's post, to check for duplicates once all are posted. */
interface Outcome {
  before: Before
  node: StoredNode
  existed: boolean
}

/** Posts the products of one run, and checks each reply against what was sent and against the other replies. */
export class ProductWriter {
  private readonly existence: Existence
  private readonly periods: PeriodChecks
  private readonly outcomes = new Map<Step, Outcome>()

  constructor(
    private readonly connection: Connection,
    private readonly nidOf: NidOf
  ) {
    this.existence = new Existence(connection)
    this.periods = new PeriodChecks(nidOf)
  }

  /** @param mayHaveMoved the observation that it is linked to may have been given other times */
  async save(step: ProductStep, mayHaveMoved: boolean): Promise<Result> {
    const { connection, existence, periods } = this
    const before = await existence.before(step)
    const { isNew } = before
    if (connection.stopped) throw new GalleryError('The run was stopped before it was sent.')
    const posts = new ProductPosts(step, connection, isNew, periods.mayCreate(step))
    const reply = await postChangedFiles(step, files => posts.save(files))

    const { node } = reply
    const { firstReply, hasCreatedObservation } = posts
    const existed = isNew
      ? !isNew(node.nid)
      : isRecordedNode(node, step.previous) || firstReply?.changedSinceCreation === true
    existence.noteStored(node, isNew !== undefined && !existed)
    this.outcomes.set(step, { before, node, existed })

    const check = new Verification(step)
    verifyProduct(step, node, this.nidOf, check)
    periods.verify(step, { node, existed, hasCreatedObservation, mayHaveMoved }, check)
    return answered(step, existed ? 'updated' : 'created', reply, check)
  }

  /** Whether a product was created before the run had seen any node, so that no later reply can rule out a copy. */
  isCheckCertain(step: Step): boolean {
    const outcome = this.outcomes.get(step)
    return outcome !== undefined && !outcome.existed && outcome.before.highestNid === 0
  }

  private mayBeDuplicated(step: Step): boolean {
    const outcome = this.outcomes.get(step)
    if (!outcome || step.action !== 'save-product') return false
    const { before, node, existed } = outcome
    if (before.rows && before.rows.length > 1) return !step.listing // The plan has reported those that it saw.
    if (this.connection.lostAnswers.has(step)) return true
    // When Drupal's connection breaks, the dispatcher posts again by itself and answers with the second copy.
    return existed ? !before.rows && !isRecordedNode(node, step.previous) : this.existence.hasGap(before, node.nid)
  }

  /** The result, with a warning if the gallery has its product twice. */
  async withDuplicateCheck(result: Result): Promise<Result> {
    const { connection } = this
    const { id, name, at } = result.step
    if (connection.stopped || !this.mayBeDuplicated(result.step)) return result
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
