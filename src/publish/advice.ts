import type { Row } from '../gallery/replies.js'
import type { Problems } from '../problems.js'
import type { Collection, Product } from '../product/product.js'
import { listSome } from '../words.js'
import type { Receipt } from './receipt.js'

export function warnOfDuplicates({ id, entry }: Product, rows: Row[] = []): void {
  if (rows.length < 2) return
  const nodes = listSome(rows.map(({ nid }) => nid))
  entry.problems.warning(
    `The gallery lists ${rows.length} products with the id ${id} (nodes ${nodes}), and a post updates only one. ` +
      'Delete the duplicates there.',
    entry.at
  )
}

/** The dispatcher has no look-up for observations or fields, so a wrong one shows only in the reply to the post. */
export function noteUnverifiable({ products, observations }: Collection): void {
  const created = new Set<string | undefined>(observations.map(({ title }) => title))
  for (const { entry, period } of products) if (period.start) created.add(entry.values.observation_id)
  for (const { entry } of products) {
    const { values, where, problems } = entry
    const fields = Object.keys(values.fields ?? {})
    if (fields.length > 0) {
      problems.notice(
        `Whether the gallery has the fields ${listSome(fields)} shows only when publishing.`,
        where.fields
      )
    }
    if (values.observation_id && !created.has(values.observation_id)) {
      const doubt = `Whether the gallery has the observation "${values.observation_id}" shows only when publishing.`
      problems.notice(`${doubt} Add T1 and T2 to create it if not.`, where.observation_id)
    }
  }
}

/** A renamed entry, or a slip in the name of one to delete, leaves the old product on the gallery. */
export function warnOfLeftBehind(products: Product[], receipt: Receipt, problems: Problems): void {
  const listed = new Set(products.map(({ id }) => id))
  if (listed.has('')) return
  // One that the last publish did not touch either has been reported before.
  const left = receipt.products.filter(
    ({ nid, status, product_id }) => nid && status !== 'skipped' && !listed.has(product_id)
  )
  if (left.length === 0) return
  problems.warning(
    `Published last time and no longer listed, so still on the gallery: ${listSome(
      left.map(({ name }) => name),
      10
    )}. ` + 'Restore the name or namespace to update it, or list it with delete: true.'
  )
}
