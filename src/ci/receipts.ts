import { join, resolve } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { InputError, messageOf, type Problems } from '../common/problems.js'
import { readReceipt, type Receipt, writeReceipt } from '../receipt/receipt.js'
import { distrust, OVERLAP } from '../receipt/records.js'
import { type FetchedReceipt, type Host, NoStoreAccess } from './host.js'

export const RECEIPT_FILE = 'receipt.json'

/**
 * A receipt lists the NAMED latest receipts that its run knew of. Only the CHECKED latest must be among them, which
 * leaves room for deleted ones.
 */
const CHECKED = 10
const NAMED = 30
const HEAD_START_MS = 100

/**
 * Reads and writes the host's store of receipts for one job. A publish stores a pending receipt before its first post,
 * so that a killed run cannot leave an outdated one as the newest. Each receipt lists those that its run knew of, which
 * shows when two runs overlapped.
 */
export class StoredReceipts {
  private fetching?: Promise<FetchedReceipt | undefined>
  private previous?: Receipt
  private overlapped = false
  private savingPending?: Promise<unknown>
  /** The ids of the stored receipts that this run knows of. Undefined if it did not read the store. */
  private follows?: string[]

  constructor(
    private readonly host: Host,
    private readonly folder: string
  ) {}

  /**
   * Without a usable receipt, everything is sent. That is an error only in a re-run while the store is down, since a
   * rollback would go unnoticed.
   */
  async read(dryRun: boolean, problems: Problems): Promise<Receipt | undefined> {
    const { options, run, root } = this.host
    const { previousReceipt: choice, settings } = options
    const mayRollBack = !dryRun && run.mayBeRerun
    if (choice === 'none') {
      if (mayRollBack) problems.notice('Without a receipt, it is not checked whether a later run has published.')
      return undefined
    }
    try {
      if (choice !== 'auto') return await readReceipt(resolve(root, choice), settings.dispatcherUrl)
      const found = await this.fetch()
      this.follows = found?.storedIds?.slice(0, NAMED) ?? []
      if (!found) return undefined
      const stored = await readReceipt(found.path, settings.dispatcherUrl)
      // A receipt that does not name the last publish is taken to be of the run that stored it.
      const receipt = found.runId ? { last_publish: { run: found.runId, commit: stored.commit }, ...stored } : stored
      this.previous = receipt
      const doubt = found.doubt ?? (overlaps(receipt, found) ? 'two publishes ran at the same time' : undefined)
      if (!doubt) return receipt
      if (settings.skipUnchanged) {
        problems.notice(`Nothing is skipped: the last receipt may be out of date, because ${doubt}.`)
      }
      return distrust(receipt)
    } catch (error) {
      if (mayRollBack && choice === 'auto' && (await this.isStoreDown())) {
        problems.error(
          `The last receipt cannot be read, so this run may roll the gallery back unnoticed: ${messageOf(error)} ` +
            'To publish without that check, set previous-receipt to none.'
        )
        return undefined
      }
      const unchecked = mayRollBack ? ' Nor is it checked whether a later run has published.' : ''
      problems.warning(`The previous receipt is not used, so all files count as new: ${messageOf(error)}${unchecked}`)
      return undefined
    }
  }

  /** Throws an InputError if it fails while an older receipt would go on being trusted. */
  async savePending(receipt: Receipt): Promise<void> {
    const { host } = this
    if (host.keepsOwnReceipt || !['auto', 'none'].includes(host.options.previousReceipt)) return
    if (this.fetching && !(await this.mayHaveOlder())) {
      // With no older receipt to mislead a later run, the posts go first, and the upload is made while they wait.
      this.savingPending = setTimeout(HEAD_START_MS)
        .then(() => this.save(receipt))
        .catch(() => undefined)
      return
    }
    await this.save(receipt).catch(async (error: unknown) => {
      if (!(await this.mayHaveOlder())) return
      throw new InputError(
        `Nothing is posted, because no receipt could be stored first: ${messageOf(error)} A later run would go by the ` +
          'older one, and skip what this one changes. Run again, or delete the stored receipts.'
      )
    })
  }

  /** For a run that has gone by a stored receipt: warns if another run has stored one since that was read. */
  async checkForOverlap(problems: Problems): Promise<void> {
    await this.savingPending
    const { follows } = this
    if (!follows || !(await this.mayHaveOlder())) return
    // A failure here is ignored: storing the final receipt will then fail too, and that is reported.
    const storedIds = await this.host.listReceipts().catch(() => [])
    this.overlapped = hasUnknown(storedIds, follows)
    if (this.overlapped) problems.warning(OVERLAP)
  }

  /** The receipt as it is to be stored at the end of the run. */
  async complete(receipt: Receipt): Promise<Receipt> {
    await this.savingPending
    return { ...(this.overlapped ? distrust(receipt, this.previous) : receipt), follows: this.follows }
  }

  private async save(receipt: Receipt): Promise<void> {
    const path = join(this.folder, 'pending', RECEIPT_FILE)
    await writeReceipt(path, { ...receipt, follows: this.follows })
    const { id } = await this.host.saveReceipt(path, 'pending')
    if (id) this.follows?.unshift(id)
  }

  private fetch(): Promise<FetchedReceipt | undefined> {
    return (this.fetching ??= this.host.fetchReceipt())
  }

  private isStoreDown(): Promise<boolean> {
    return this.fetch().then(
      () => false,
      (error: unknown) => !(error instanceof NoStoreAccess)
    )
  }

  private mayHaveOlder(): Promise<boolean> {
    return this.fetch().then(
      found => Boolean(found?.storedIds?.length),
      // A job that asks for no receipt must have a way to publish where the store cannot be reached.
      async () => this.host.options.previousReceipt === 'auto' && (await this.isStoreDown())
    )
  }
}

/** Whether another run has stored a receipt of which this one's run knew nothing. */
function overlaps({ follows }: Receipt, { storedIds = [] }: FetchedReceipt): boolean {
  return follows !== undefined && hasUnknown(storedIds.slice(1), follows)
}

function hasUnknown(storedIds: string[], known: string[]): boolean {
  return storedIds.slice(0, CHECKED).some(id => !known.includes(id))
}
