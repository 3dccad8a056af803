import { messageOf, type Problems } from '../common/problems.js'
import type { Settings } from '../common/settings.js'
import { formatReceipt, parseReceipt, readReceipt, type Receipt } from './receipt.js'
import { distrust } from './records.js'
import { NoStoreAccess, type ReceiptStore } from './store.js'

/**
 * A receipt lists the NAMED latest receipts that its run knew of. Only the CHECKED latest must be among them, which
 * leaves room for deleted ones.
 */
const CHECKED = 10
const NAMED = 30

const NO_SKIPPING_UNTIL_STORED =
  'Keep skip-unchanged off until a publish of all products has passed and stored its receipt.'

/**
 * Decides when a stored receipt may be trusted, in the same way for every store. Before posting, a run marks the stored
 * receipt as stale, by storing a pending one. And each receipt lists those that its run knew of, which shows when two
 * runs overlapped.
 */
export class Receipts {
  /** The ids of the stored receipts that this run knows of. Undefined if it has not seen the store. */
  private known?: string[]
  /** The store may have a receipt that a later run would trust. */
  private mayHaveOlder = false
  private overlapped = false

  /** @param choice `auto`, `none`, or the path of a receipt that the user carries */
  constructor(
    private readonly store: ReceiptStore,
    private readonly choice: string,
    private readonly settings: Pick<Settings, 'dispatcherUrl' | 'skipUnchanged'>
  ) {}

  /**
   * Without a usable receipt, everything is sent.
   * @param mayRollBack this run may be an old one that is repeated, which only the receipt can show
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
      // The store has not even given its list, and not for want of a permission.
      const isStoreDown = this.mayHaveOlder && !this.known
      if (mayRollBack && isStoreDown) {
        problems.error(
          `The last receipt cannot be read, so this run may roll the gallery back unnoticed: ${messageOf(error)} ` +
            'To publish without that check, set previous-receipt to none.'
        )
      } else {
        const unchecked = mayRollBack ? ' Nor is it checked whether a later run has published.' : ''
        problems.warning(`The previous receipt is not used, so all files count as new: ${messageOf(error)}${unchecked}`)
      }
    }
    return undefined
  }

  /** A failure matters only if an older receipt stays the newest. It is then an error for those who skip. */
  async savePending(receipt: Receipt, problems: Problems): Promise<void> {
    // If this look fails, the one at the end of the run still shows an overlap.
    await this.findOverlap().catch(() => undefined)
    try {
      const { id } = await this.store.save(this.format(receipt), 'pending')
      this.known?.unshift(id)
    } catch (error) {
      if (!this.mayHaveOlder) return
      const cause = `the stored receipt could not be marked as stale: ${messageOf(error)}`
      if (this.settings.skipUnchanged) {
        problems.error(
          `Nothing is posted, because ${cause} To publish now, turn skip-unchanged off. ${NO_SKIPPING_UNTIL_STORED}`
        )
      } else problems.warning(`The next run must not skip, because ${cause} ${NO_SKIPPING_UNTIL_STORED}`)
    }
  }

  /** Warns if another run has stored a receipt since this one started. */
  async checkForOverlap(problems: Problems): Promise<void> {
    await this.findOverlap().catch((error: unknown) => {
      problems.warning(`Could not check whether another publish ran at the same time: ${messageOf(error)}`)
    })
    if (!this.overlapped) return
    problems.warning(
      'Another publish ran at the same time, and either may have overwritten the other. Run again to make sure, and let publishes take turns.'
    )
  }

  /** The text to store for a receipt of this run. */
  format(receipt: Receipt): string {
    return formatReceipt({ ...(this.overlapped ? distrust(receipt) : receipt), follows: this.known?.slice(0, NAMED) })
  }

  private async readNewest(problems: Problems): Promise<Receipt | undefined> {
    const { text, ids, runId, doubt } = await this.store.fetch().catch((error: unknown) => {
      this.mayHaveOlder = !(error instanceof NoStoreAccess)
      throw error
    })
    this.known = ids
    if (text === undefined) return undefined
    this.mayHaveOlder = Boolean(ids?.length)
    const stored = parseReceipt(text, this.settings.dispatcherUrl)
    // A receipt that does not name the last publish is taken to be of the run that stored it.
    const receipt = runId ? { last_publish: { run: runId, commit: stored.commit }, ...stored } : stored
    const missedAnother = receipt.follows && ids && hasUnknown(ids.slice(1), receipt.follows)
    const reason = doubt ?? (missedAnother ? 'two publishes ran at the same time' : undefined)
    if (reason && this.settings.skipUnchanged) {
      problems.notice(`Nothing is skipped: the last receipt may be out of date, because ${reason}.`)
    }
    return reason ? distrust(receipt) : receipt
  }

  private async findOverlap(): Promise<void> {
    if (this.known) this.overlapped ||= hasUnknown((await this.store.list()) ?? [], this.known)
  }
}

function hasUnknown(ids: string[], known: string[]): boolean {
  return ids.slice(0, CHECKED).some(id => !known.includes(id))
}
