import { createHash } from 'node:crypto'

/** Stored receipts, comments and notes are looked up by this digest, so the algorithm must never change. */
export function shortDigest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 12)
}
