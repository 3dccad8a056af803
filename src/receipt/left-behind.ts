import { type ProblemList, Problems } from '../problems.js'
import { listSome } from '../text.js'
import type { NamedRecord, Records } from './records.js'

/** Renaming an entry, or misspelling one that is marked for deletion, leaves the old product on the gallery. */
export function findLeftBehind(listed: readonly { id: string }[], records: Records): NamedRecord[] {
  // An entry whose id could not be worked out may be any of the recorded products.
  if (listed.some(({ id }) => !id)) return []
  return records
    .apartFrom(listed.map(({ id }) => ({ kind: 'product', id })))
    .filter(({ kind, record }) => kind === 'product' && record.nid && !record.unlisted)
}

export function reportLeftBehind(leftBehind: NamedRecord[]): ProblemList {
  const problems = new Problems()
  const names = leftBehind.map(({ name }) => name)
  if (names.length > 0) {
    problems.warning(
      `Published before and no longer listed, so still on the gallery: ${listSome(names, 10)}. ` +
        'Restore the name or namespace to update it, or list it with delete: true.'
    )
  }
  return problems
}

/** The records for the next receipt, marked so that they are not reported again. */
export function markReported(leftBehind: NamedRecord[]): NamedRecord[] {
  return leftBehind.map(named => ({ ...named, record: { ...named.record, status: 'skipped', unlisted: true } }))
}
