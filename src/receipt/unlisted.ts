import type { Problems } from '../common/problems.js'
import { listSome } from '../common/text.js'
import { type NamedRecord, type Records, withRecord } from './records.js'

/**
 * Finds the "unlisted" products: those in the receipt but no longer in the manifest. Renaming an entry, or misspelling
 * an entry that is marked for deletion, leaves the old product on the gallery.
 */
export function findUnlisted(declared: readonly { id: string }[], records: Records): NamedRecord[] {
  // An entry whose id could not be worked out may be any of the recorded products.
  if (declared.some(({ id }) => !id)) return []
  return records.productsExcept(declared.map(({ id }) => id)).filter(({ record }) => !record.unlisted)
}

export function reportUnlisted(unlisted: NamedRecord[], hasDrafts: boolean, problems: Problems): void {
  const report = (fact: string, records: NamedRecord[]): void => {
    const names = records.map(({ id, name }) => (name === id ? id : `${name} (id ${id})`))
    const advice =
      (hasDrafts ? 'A draft counts as not being in the manifest. ' : '') +
      'To keep updating it, restore its name or namespace, or write its id as product_id. ' +
      'To delete it, add an entry for it with delete: true. If another manifest publishes it, do nothing.'
    if (names.length > 0) problems.warning(`${fact}: ${listSome(names, 10)}. ${advice}`)
  }
  const confirmed = unlisted.filter(({ record }) => record.nid)
  const others = unlisted.filter(({ record }) => !record.nid)
  report('No longer in the manifest, but published before and so still on the gallery', confirmed)
  report('No longer in the manifest, but an interrupted run may have left it on the gallery', others)
}

/** Marks the unlisted products in the next receipt's records, so that they are not reported again. */
export function markReported(records: NamedRecord[], unlisted: NamedRecord[]): NamedRecord[] {
  const ids = new Set(unlisted.map(({ id }) => id))
  return records.map(named =>
    named.kind === 'product' && ids.has(named.id) ? withRecord(named, { unlisted: true }) : named
  )
}
