import { createHash } from 'node:crypto'
import { mkdir } from 'node:fs/promises'
import { dirname } from 'node:path'
import { messageOf } from '../common/problems.js'
import { tryReadFile, replaceFile } from '../common/text-files.js'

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

/** Keeps receipts between runs. A method that fails throws an error whose message gives the cause and what to do. */
export interface ReceiptStore {
  fetch: () => Promise<Fetched>
  /** The ids of the latest receipts, pending ones too, newest first. Undefined if this job has no such store. */
  list: () => Promise<string[] | undefined>
  /** Returns the stored receipt's id, and the URL or path at which a user can find it. */
  save: (text: string, stage: Stage) => Promise<{ id: string; url: string }>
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
  return {
    fetch: () => Promise.resolve(read()),
    list: () => Promise.resolve(read().ids),
    async save(text) {
      try {
        await mkdir(dirname(path), { recursive: true })
        await replaceFile(path, text)
      } catch (error) {
        throw new Error(`${messageOf(error)}. Make ${path} writable.`, { cause: error })
      }
      return { id: idOf(text), url: path }
    }
  }
}
