import type { Gallery } from '../gallery/client.js'
import { GalleryFault, traitsOf } from '../gallery/faults.js'
import { expectedTitle, type FileGroup } from '../gallery/form.js'
import type { Row, StoredNode } from '../gallery/replies.js'
import { type Patience, pause, retry } from '../gallery/retry.js'
import type { CheckedFile } from '../product/inspect.js'
import { assertUnchanged } from '../workspace/content.js'
import { warnOfDuplicates } from './advice.js'
import { isRecordedNode, stillHolds } from './changes.js'
import { Novelty, type Prior } from './novelty.js'
import type { ObservationStep, Post, ProductStep } from './plan.js'
import { incompleteGroups } from './verify.js'

const POLLS_PER_WATCH = 10

export interface Delivery {
  node: StoredNode
  /** The groups that were not sent, because the gallery had them. */
  spared: FileGroup[]
}

/** What is known of a product across the posts that it takes. */
interface Progress {
  /** Set while the product may still appear as a new one. */
  awaited?: Prior['isNew']
  answerLost?: boolean
  firstReply?: StoredNode
}

/** Gets one product or observation onto the gallery, through passing faults and lost answers. */
export class Sender {
  private readonly novelty: Novelty

  constructor(
    private readonly gallery: Gallery,

    private readonly patience: Patience,
    private readonly watchMs: number
  ) {
    this.novelty = new Novelty(gallery, patience)
  }

  sendObservation(step: ObservationStep): Promise<Delivery> {
    const { title } = step.observation
    return sendChanges(step, files =>
      retry(title, this.patience, () => this.waitOutIfLost(title, this.gallery.postObservation(step.form, files)))
    )
  }

  async sendProduct(step: ProductStep): Promise<Delivery & { existed: boolean }> {
    const { product, previous } = step
    const { isNew, rows } = await this.novelty.before(step)
    if (!step.listing) warnOfDuplicates(product, rows)
    if (this.patience.stop.aborted) throw new GalleryFault('The run was stopped before it was sent.')
    const progress: Progress = { awaited: isNew }
    const delivery = await sendChanges(step, files => this.postProduct(step, files, progress))
    const { node } = delivery

    const isRecorded = isRecordedNode(node, previous)
    const existed = isNew ? !isNew(node.nid) : isRecorded || progress.firstReply?.changedSinceCreation === true
    if (isNew && !existed) this.novelty.noteCreated(node.nid)
    const mayBeDuplicated = progress.answerLost || (!rows && existed && !isRecorded)
    if (mayBeDuplicated && (rows?.length ?? 0) < 2) {
      warnOfDuplicates(product, await this.findQuietly(product.id))
    }
    return { ...delivery, existed }
  }

  /** Whether there was a product to delete. */
  async deleteProduct({ product, listing }: ProductStep): Promise<boolean> {
    const listed = listing?.rows.length ?? 0
    let deleted = false
    const attempt = (): Promise<boolean> =>
      this.waitOutIfLost(product.name, this.gallery.deleteProduct(product.id), () => (deleted ||= listed > 0))
    // One request deletes one product, and a race may have left several under this id.
    for (let left = Math.max(1, listed); left > 0; left--) {
      if (!(await retry(product.name, this.patience, attempt))) break
      deleted = true
    }
    return deleted
  }

  private async postProduct(step: ProductStep, files: CheckedFile[], progress: Progress): Promise<StoredNode> {
    const result = await retry(step.product.name, this.patience, async (): Promise<StoredNode | Row> => {
      try {
        return await this.gallery.postProduct(step.form, files)
      } catch (error) {
        if (!isUncertain(error)) throw error
        progress.answerLost = true
        const appeared = await this.watch(step, progress.awaited, error)
        if (appeared && error.traits.passing) return appeared
        throw error
      }
    })
    progress.awaited = undefined
    if ('url' in result) {
      progress.firstReply ??= result
      return result
    }
    // The lost post made the product. Posting the fields again fetches its reply, without repeating a slow upload.
    const node = await this.postProduct(step, [], progress)
    const isWhole = node.nid === result.nid && incompleteGroups({ ...step, files }, node).length === 0
    return isWhole || files.length === 0 ? node : this.postProduct(step, files, progress)
  }

  /** Gives the product if the lost post creates it. An update cannot be seen, so it is only waited out. */
  private async watch(
    { product, submission }: ProductStep,
    isNew: Prior['isNew'],
    fault: GalleryFault
  ): Promise<Row | undefined> {
    this.announceWait(product.name, fault)
    const title = submission && expectedTitle(submission)
    const { stop } = this.patience
    for (const end = Date.now() + this.watchMs; Date.now() < end && !stop.aborted;) {
      await pause(this.watchMs / POLLS_PER_WATCH, stop)
      const rows = isNew ? await this.findQuietly(product.id) : []
      // The title is compared too, in case the gallery's filter also lists ids that merely contain this one.
      const appeared = rows.find(row => isNew?.(row.nid) && (!title || row.title.trim() === title))
      if (appeared) return appeared
    }
    return undefined
  }

  private async waitOutIfLost<T>(subject: string, request: Promise<T>, onLost?: () => void): Promise<T> {
    try {
      return await request
    } catch (error) {
      if (isUncertain(error)) {
        onLost?.()
        this.announceWait(subject, error)
        await pause(this.watchMs, this.patience.stop)
      }
      throw error
    }
  }

  private announceWait(subject: string, fault: GalleryFault): void {
    if (this.patience.stop.aborted) return
    this.patience.log(
      `${subject}: ${fault.message} The server may still be working: watching for ${this.watchMs / 1000} s.`
    )
  }

  private findQuietly(id: string): Promise<Row[]> {
    return this.gallery.findProducts(id, true).catch(() => [])
  }
}

/** Sends the groups that changed, then those that the reply shows the receipt was wrong about. */
async function sendChanges(post: Post, send: (files: CheckedFile[]) => Promise<StoredNode>): Promise<Delivery> {
  const { files, unchanged, previous } = post
  for (const { content } of files) assertUnchanged(content)
  const first = await send(files.filter(({ group }) => !unchanged.includes(group)))
  const spared = unchanged.filter(group => previous && stillHolds(first, previous, group))
  const stale = files.filter(({ group }) => unchanged.includes(group) && !spared.includes(group))
  return { node: stale.length > 0 ? await send(stale) : first, spared }
}

function isUncertain(error: unknown): error is GalleryFault {
  return traitsOf(error).uncertain === true
}
