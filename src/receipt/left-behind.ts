import { type ProblemList, Problems } from '../problems.js'
import { listSome } from '../text.js'
import type { Records } from './records.js'

/** Renaming an entry, or misspelling one that is marked for deletion, leaves the old product on the gallery. */
export function checkLeftBehind(listed: readonly { id: string }[], records: Records): ProblemList {
  const problems = new Problems()
  // An entry whose id could not be worked out may be any of the recorded products.
  if (listed.some(({ id }) => !id)) return problems
  const names = records
    .apartFrom(listed.map(({ id }) => ({ kind: 'product', id })))
    // The last publish skipped a record that it did not list either, and has reported it.
    .filter(({ kind, record }) => kind === 'product' && record.status !== 'skipped')
    .map(({ name }) => name)
  if (names.length > 0) {
    problems.warning(
      `Published last time and no longer listed, so still on the gallery: ${listSome(names, 10)}. ` +
        'Restore the name or namespace to update it, or list it with delete: true.'
    )
  }
  return problems
}
