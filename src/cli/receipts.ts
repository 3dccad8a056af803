import { existsSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { messageOf } from '../problems.js'
import { readReceipt, type Receipt, receiptScope } from '../receipt/receipt.js'
import { printErr } from './terminal.js'

/** Kept outside the repository, where it can be neither committed nor published. */
export function defaultReceiptPath(dispatcherUrl: string, manifestPath: string): string {
  const state = process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state')
  return join(state, 'mmoda-gallery', `receipt-${receiptScope(dispatcherUrl, manifestPath)}.json`)
}

export async function readPrevious(
  choice: string,
  ownPath: string,
  dispatcherUrl: string
): Promise<Receipt | undefined> {
  if (choice === 'none' || (choice === 'auto' && !existsSync(ownPath))) return undefined
  try {
    return await readReceipt(choice === 'auto' ? ownPath : choice, dispatcherUrl)
  } catch (error) {
    printErr(`The previous receipt is not used, so all files count as new: ${messageOf(error)}`)
    return undefined
  }
}
