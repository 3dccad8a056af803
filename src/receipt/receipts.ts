import { messageOf, type Problems } from '../common/problems.js'
import type { Settings } from '../common/settings.js'
import { formatReceipt, parseReceipt, readReceipt, type Receipt } from './receipt.js'
import { markUnconfirmed } from './records.js'
import { NoStoreAccess, type ReceiptStore, type Saved, type Stage } from './store.js'

/**
 * To detect overlapping runs, a receipt records the ids of up to RECORDED_IDS earlier receipts. Only the newest
 * CHECKED_IDS in the store must be among them. The margin allows for receipts that are deleted in the meantime.
 */
const CHECKED_IDS = 10
const RECORDED_IDS = 30

const NO_SKIPPING_UNTIL_STORED =
  'Keep skip-unchanged off until a publish of all products has passed and stored its receipt.'

/**
 * Decides when a stored receipt may be trusted, in the same way for every store. Before posting, a run marks the stored
 * receipt as stale, by storing a pending receipt. Each receipt also records the ids of the receipts that its run knew
 * of, which reveals when two runs overlapped.
 */
export class Receipts {
  /** The ids of the stored receipts that this run knows of. Undefined if it has not seen the store. */
  private known?: string[]
  /** True if the store may hold an older receipt, which a later run would trust unless this run replaces it. */
  private mayHaveOlder = false
  /** True if fetching the newest receipt failed, and the cause was not a missing permission. */
  private isStoreDown = false
  private overlapped = false

  /** @param choice `auto`, `none`, or the path of a receipt file that the user supplies */
  constructor(
    private readonly store: ReceiptStore,
    private readonly choice: string,
    private readonly settings: Pick<Settings, 'dispatcherUrl' | 'skipUnchanged'>
  ) {}

  /**
   * Reads the previous receipt. Without a usable receipt, everything is sent.
   * @param mayRollBack whether this may be a re-run of an old run, which would undo a later publish. Only the receipt
   * can show whether there was one.
   */
  async read(problems: Problems, mayRollBack = false): Promise<Receipt | undefined> {
    try {
      if (this.choice === 'auto') return await this.readNewest(problems)
      if (this.choice !== 'none') return await readReceipt(this.choice, this.settings.dispatcherUrl)
      if (mayRollBack) problems.notice('Without a receipt, it is not checked whether a later run has published.')
      // A job that asks for no receipt must be able to publish where the store cannot be reached.
      this.known = await this.store.list().catch(() => undefined)
      this.mayHaveOlder = Boolean(this.known?.length)
    } catch (error) {
      if (mayRollBack && this.isStoreDown) {
        problems.error(
          'The last receipt cannot be read, so this run might undo a later publish without noticing: ' +
            `${messageOf(error)} To publish without that check, set previous-receipt to none.`
        )
      } else {
        const unchecked = mayRollBack ? ' Nor is it checked whether a later run has published.' : ''
        problems.warning(`The previous receipt is not used, so all files count as new: ${messageOf(error)}${unchecked}`)
      }
    }
    return undefined
  }

  /**
   * Stores the pending receipt. A failure matters only if an older receipt then remains the newest. In that case it is
   * an error with skip-unchanged on, and a warning otherwise.
   */
  async savePending(receipt: Receipt, problems: Problems): Promise<void> {
    // If this check fails, the check at the end of the run still detects an overlap.
    await this.findOverlap().catch(() => undefined)
    try {
      const { id } = await this.save(receipt, 'pending')
      this.known?.unshift(id)
    } catch (error) {
      if (!this.mayHaveOlder) return
      const cause = `the stored receipt could not be marked as stale: ${messageOf(error)}`
      if (this.settings.skipUnchanged) {
        problems.error(
          `Nothing is posted, because ${cause} To publish now, turn skip-unchanged off. ${NO_SKIPPING_UNTIL_STORED}`
        )
      } else {
        problems.warning(`The next run must not skip unchanged products, because ${cause} ${NO_SKIPPING_UNTIL_STORED}`)
      }
    }
  }

  /** Warns if another run has stored a receipt since this one started. */
  async checkForOverlap(problems: Problems): Promise<void> {
    await this.findOverlap().catch((error: unknown) => {
      problems.warning(`Could not check whether another publish ran at the same time: ${messageOf(error)}`)
    })
    if (!this.overlapped) return
    problems.warning(
      'Another publish ran at the same time, and either may have overwritten the other. ' +
        'Run again to make sure, and run only one publish at a time.'
    )
  }

  /** Stores a receipt of this run. A store with a lock is checked for an overlap once more, while it is locked. */
  save(receipt: Receipt, stage: Stage): Promise<Saved> {
    const write = (): Promise<Saved> => this.store.save(this.format(receipt), stage)
    return this.store.lock?.(() => this.findOverlap().then(write)) ?? write()
  }

  /** The text to store for a receipt of this run. */
  format(receipt: Receipt): string {
    return formatReceipt({
      ...(this.overlapped ? markUnconfirmed(receipt) : receipt),
      follows: this.known?.slice(0, RECORDED_IDS)
    })
  }

  private async readNewest(problems: Problems): Promise<Receipt | undefined> {
    const { text, ids, runId, doubt } = await this.store.fetch().catch((error: unknown) => {
      this.isStoreDown = !(error instanceof NoStoreAccess)
      this.mayHaveOlder = this.isStoreDown
      throw error
    })
    this.known = ids
    if (text === undefined) return undefined
    this.mayHaveOlder = Boolean(ids?.length)
    const stored = parseReceipt(text, this.settings.dispatcherUrl)
    // If the receipt has no last_publish, assume that the run which stored it was the last to publish.
    const receipt = runId ? { last_publish: { run: runId, commit: stored.commit }, ...stored } : stored
    const missedAnother = receipt.follows && ids && hasUnknown(ids.slice(1), receipt.follows)
    const reason = doubt ?? (missedAnother ? 'two publishes ran at the same time' : undefined)
    if (reason && this.settings.skipUnchanged) {
      problems.notice(`Nothing is skipped: the last receipt may be out of date, because ${reason}.`)
    }
    return reason ? markUnconfirmed(receipt) : receipt
  }

  private async findOverlap(): Promise<void> {
    if (this.known) this.overlapped ||= hasUnknown((await this.store.list()) ?? [], this.known)
  }
}

function hasUnknown(ids: string[], known: string[]): boolean {
  return ids.slice(0, CHECKED_IDS).some(id => !known.includes(id))
}
