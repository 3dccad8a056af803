import { homedir } from 'node:os'
import { join } from 'node:path'
import { InputError, messageOf } from '../common/problems.js'
import { readIfThere } from '../common/text-files.js'
import { readReceipt, type Receipt, receiptScope, writeReceipt } from '../receipt/receipt.js'
import { distrust } from '../receipt/records.js'
import { printErr } from './terminal.js'

/** The receipt is kept outside the repository, where it can be neither committed nor published. */
export function defaultReceiptPath(dispatcherUrl: string, manifestPath: string): string {
  const state = process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state')
  return join(state, 'mmoda-gallery', `receipt-${receiptScope(dispatcherUrl, manifestPath)}.json`)
}

/** The file in which the command keeps its receipt. Another publish may be writing to it at the same time. */
export class ReceiptFile {
  /** Another publish has written it since this one started. */
  overlaps = false
  /** What it held when this run last read or wrote it. */
  private seen?: string
  private previous?: Receipt

  constructor(readonly path: string) {
    this.seen = readIfThere(this.path)
  }

  get exists(): boolean {
    return readIfThere(this.path) !== undefined
  }

  /** @param choice `auto` for this file, `none`, or the path of another */
  async readPrevious(choice: string, dispatcherUrl: string): Promise<Receipt | undefined> {
    if (choice === 'none' || (choice === 'auto' && this.seen === undefined)) return undefined
    try {
      this.previous = await readReceipt(choice === 'auto' ? this.path : choice, dispatcherUrl)
      return this.previous
    } catch (error) {
      printErr(`The previous receipt is not used, so all files count as new: ${messageOf(error)}`)
      return undefined
    }
  }

  /** Throws an InputError if it fails while an older receipt would go on being trusted. */
  async savePending(receipt: Receipt): Promise<void> {
    await this.save(receipt).catch((error: unknown) => {
      if (!this.exists) return
      throw new InputError(
        `Nothing is posted, because ${this.path} cannot be written: ${messageOf(error)}. A later run would go by it, ` +
          'and skip what this one changes. Make it writable, or delete it.'
      )
    })
  }

  async save(receipt: Receipt): Promise<void> {
    this.overlaps ||= readIfThere(this.path) !== this.seen
    this.seen = await writeReceipt(this.path, this.overlaps ? distrust(receipt, this.previous) : receipt)
  }
}
