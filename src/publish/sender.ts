import type { Gallery } from '../gallery/client.js'
import { GalleryFault } from '../gallery/faults.js'
import { expectedTitle, type FileGroup } from '../gallery/form.js'
import type { Row, StoredNode } from '../gallery/replies.js'
import { type Patience, pause, retry } from '../gallery/retry.js'
import type { CheckedFile } from '../product/inspect.js'
import { assertUnchanged } from '../workspace/content.js'
import { stillHolds } from './changes.js'
import { type ObservationStep, type Post, type ProductStep, warnOfDuplicates } from './plan.js'
import { incompleteGroups } from './verify.js'

const POLLS_PER_WATCH = 10

export interface Delivery {
  node: StoredNode
  /** Whether the node was there before this run. */
  existed: boolean
  /** The groups that were not sent, because the gallery had them. */
  spared: FileGroup[]
}

/** Gets one product or observation onto the gallery, through passing faults and lost answers. */
export class Sender {
  constructor(
    private readonly gallery: Gallery,
    private readonly patience: Patience,
    private readonly watchMs: number
  ) {}

  sendObservation(step: ObservationStep): Promise<Delivery> {
    const { title } = step.observation
    return sendChanges(step, files =>
      retry(title, this.patience, () => this.waitOutIfLost(title, this.gallery.postObservation(step.form, files)))
    )
  }

  async sendProduct(step: ProductStep): Promise<Delivery> {
    const { product, listing, previous } = step
    const doubt = { answerLost: false }
    const delivery = await sendChanges(step, files => this.postProduct(step, files, doubt))
    const { node, spared } = delivery
    if (doubt.answerLost && (listing?.rows.length ?? 0) < 2) {
      warnOfDuplicates(product, { rows: await this.findQuietly(product.id, true), withToken: true })
    }
    if (step.unchanged.includes('yaml') && !spared.includes('yaml') && node.observation !== previous?.observation_nid) {
      const message =
        'The observation was replaced on the gallery, and may lack the attachments. List it under observations.'
      product.entry.problems.warning(message, product.entry.where.yaml_file_path)
    }
    // The public listing leaves out a private product. Its dates give it away, unless this run posted it twice.
    const wasPrivate = !listing?.withToken && delivery.existed && !doubt.answerLost
    return { ...delivery, existed: wasPrivate || (listing?.rows.some(({ nid }) => nid === node.nid) ?? false) }
  }

  /** Whether there was a product to delete. */
  async deleteProduct({ product, listing }: ProductStep): Promise<boolean> {
    const listed = listing?.rows.length ?? 0
    let deleted = false
    const attempt = (): Promise<boolean> =>
      this.waitOutIfLost(product.name, this.gallery.deleteProduct(product.id), () => (deleted ||= listed > 0))
    // One request deletes one product, and a race may have left several under this id.
    for (let left = Math.max(1, listed); left > 0 && (await retry(product.name, this.patience, attempt)); left--)
      deleted = true
    return deleted
  }

  private async postProduct(
    step: ProductStep,
    files: CheckedFile[],
    doubt: { answerLost: boolean }
  ): Promise<StoredNode> {
    const { product, form } = step
    const result = await retry(product.name, this.patience, async (): Promise<StoredNode | Row> => {
      try {
        return await this.gallery.postProduct(form, files)
      } catch (error) {
        if (!isUncertain(error)) throw error
        doubt.answerLost = true
        const appeared = await this.watch(step, error)
        if (appeared) return appeared
        throw error
      }
    })
    if ('url' in result) return result

    // The lost post made the product. Posting the fields again fetches its reply, without repeating a slow upload.
    const known = { ...step, listing: undefined }
    const node = await this.postProduct(known, [], doubt)
    const isWhole = node.nid === result.nid && incompleteGroups({ ...step, files }, node).length === 0
    return isWhole || files.length === 0 ? node : this.postProduct(known, files, doubt)
  }

  /** Gives the product if the lost post creates it. An update cannot be seen, so it is only waited out. */
  private async watch({ product, listing, submission }: ProductStep, fault: GalleryFault): Promise<Row | undefined> {
    this.announceWait(product.name, fault)
    const title = submission && expectedTitle(submission)
    // The title is compared too, in case the gallery's filter also lists ids that merely contain this one.
    const isOurs = (row: Row): boolean =>
      !listing?.rows.some(({ nid }) => nid === row.nid) && (!title || row.title.trim() === title)
    const { stop } = this.patience
    for (const end = Date.now() + this.watchMs; Date.now() < end && !stop.aborted;) {
      await pause(this.watchMs / POLLS_PER_WATCH, stop)
      const appeared = listing && (await this.findQuietly(product.id, listing.withToken)).find(isOurs)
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

  private findQuietly(id: string, withToken: boolean): Promise<Row[]> {
    return this.gallery.findProducts(id, withToken).catch(() => [])
  }
}

/** Sends the groups that changed, then those that the reply shows the receipt was wrong about. */
async function sendChanges(post: Post, send: (files: CheckedFile[]) => Promise<StoredNode>): Promise<Delivery> {
  const { files, unchanged, previous } = post
  for (const { content } of files) assertUnchanged(content)
  const first = await send(files.filter(({ group }) => !unchanged.includes(group)))
  const spared = unchanged.filter(group => previous && stillHolds(first, previous, group))
  const stale = files.filter(({ group }) => unchanged.includes(group) && !spared.includes(group))
  return { node: stale.length > 0 ? await send(stale) : first, existed: first.changedSinceCreation, spared }
}

function isUncertain(error: unknown): error is GalleryFault {
  return error instanceof GalleryFault && error.traits.uncertain === true
}
