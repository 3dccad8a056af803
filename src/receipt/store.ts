import { createHash } from 'node:crypto'
import { mkdir } from 'node:fs/promises'
import { dirname } from 'node:path'
import { tryReadFile, replaceFile } from '../common/text-files.js'
import { withLock } from './lock.js'

export const RECEIPT_FILE = 'receipt.json'

/** A publish stores one receipt before its first post, and one at its end. */
export type Stage = 'pending' | 'final'

export interface Fetched {
  /** The newest receipt, if there is one. */
  text?: string
  /** The ids of the latest receipts, as `list` returns them. */
  ids?: string[]
  /** The run that stored the receipt. */
  runId?: number
  /** Set if the store knows that a later receipt may be missing. In messages, this text follows the word "because". */
  doubt?: string
}

export interface Saved {
  id: string
  /** The URL or path at which a user can find the receipt. */
  url: string
}

/** Keeps receipts between runs. A method that fails throws an error whose message gives the cause and what to do. */
export interface ReceiptStore {
  fetch: () => Promise<Fetched>
  /** The ids of the latest receipts, pending ones too, newest first. Undefined if this job has no such store. */
  list: () => Promise<string[] | undefined>
  save: (text: string, stage: Stage) => Promise<Saved>
  /**
   * Runs `work` while no other run can save. A store needs this if it keeps only the newest receipt, because a receipt
   * that is overwritten unseen leaves no trace of its run.
   */
  lock?: <T>(work: () => Promise<T>) => Promise<T>
}

/** The job is not allowed to read the store, so retrying will not help. */
export class NoStoreAccess extends Error {}

/** Computes a receipt's id, for stores that do not assign ids. */
export function idOf(text: string): string {
  return createHash('sha256').update(text).digest('hex')
}

/** A single file, which holds only the newest receipt. */
export function fileStore(path: string): ReceiptStore {
  const read = (): Fetched => {
    const text = tryReadFile(path)
    return { text, ids: text === undefined ? [] : [idOf(text)] }
  }
  const inFolder = async <T>(write: () => Promise<T>): Promise<T> => {
    try {
      await mkdir(dirname(path), { recursive: true })
      return await write()
    } catch (error) {
      const isFromDisk = error instanceof Error && 'code' in error
      throw isFromDisk ? new Error(`${error.message}. Make ${path} writable.`, { cause: error }) : error
    }
  }
  return {
    fetch: () => Promise.resolve(read()),
    list: () => Promise.resolve(read().ids),
    save: text => inFolder(() => replaceFile(path, text)).then(() => ({ id: idOf(text), url: path })),
    lock: work => inFolder(() => withLock(path, work))
  }
}
