import { createHash } from 'node:crypto'
import { mkdir } from 'node:fs/promises'
import { dirname } from 'node:path'
import { messageOf } from '../common/problems.js'
import { readIfThere, replaceFile } from '../common/text-files.js'

export const RECEIPT_FILE = 'receipt.json'

/** A publish stores one receipt before its first post, and one at its end. */
export type Stage = 'pending' | 'final'

export interface Fetched {
  /** The newest receipt, if there is one. */
  text?: string
  /** As `list` gives them. */
  ids?: string[]
  /** The run that stored the receipt. */
  runId?: number
  /** Set if the store knows that a later receipt may be missing. It follows "because". */
  doubt?: string
}

/** Where receipts outlast a run. A method that fails throws an error whose message gives the cause and what to do. */
export interface ReceiptStore {
  fetch: () => Promise<Fetched>
  /** The ids of the latest receipts, pending ones too, newest first. Undefined if this job has no such store. */
  list: () => Promise<string[] | undefined>
  /** Gives the receipt's id, and where a reader finds it. */
  save: (text: string, stage: Stage) => Promise<{ id: string; url: string }>
}

/** The job may not read the store, and trying again will not change that. */
export class NoStoreAccess extends Error {}

/** The id of a receipt in a store that gives out none. */
export function idOf(text: string): string {
  return createHash('sha256').update(text).digest('hex')
}

/** A single file, which holds only the newest receipt. */
export function fileStore(path: string): ReceiptStore {
  const read = (): Fetched => {
    const text = readIfThere(path)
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
