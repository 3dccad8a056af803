import { createHash } from 'node:crypto'

/** Stored receipts, comments and notes are found by this, so it cannot change. */
export function shortDigest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 12)
}
