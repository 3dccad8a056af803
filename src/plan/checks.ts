import type { Row } from '../gallery/replies.js'
import { LIMITS } from '../limits.js'
import type { ProductEntry } from '../manifest/entry.js'
import type { Problems } from '../problems.js'
import { brokenPolicies } from '../product/policies.js'
import type { Product } from '../product/product.js'
import { listSome } from '../text.js'
import type { Source } from './sources.js'

/** Policies are judged on the sources that will reach the gallery, not on those that were written. */
export function checkPolicies(entry: ProductEntry, typeKinds: string[], kept: Source[], problems: Problems): void {
  const { values, where, at } = entry
  if (where.src_name && !values.src_name) return // src_name has an error of its own
  const written = values.src_name ?? []
  const cause =
    written.length > 0
      ? `and none remains of ${listSome(written)}. Correct the name, or set the flag that its warning names.`
      : 'and this one has none. Add one.'
  for (const rule of brokenPolicies(typeKinds, { sources: kept.map(({ name }) => name) })) {
    problems.error(`${rule}, ${cause}`, (written.length > 0 && where.src_name) || at)
  }
}

/** @param madeUp the title that the dispatcher would make from the sources and the type */
export function checkTitle(entry: ProductEntry, madeUp: string | undefined, isNew: boolean, problems: Problems): void {
  if (entry.where.product_title) return
  if (madeUp && [...madeUp].length > LIMITS.titleCharacters) {
    problems.error(
      `The title made from the sources would be over ${LIMITS.titleCharacters} characters. Write a product_title.`,
      entry.at
    )
  } else if (!madeUp && isNew) {
    problems.notice(
      'Without a product_title, a source or a type, the gallery makes up a random title and keeps it.',
      entry.at
    )
  }
}

export function checkDuplicates({ id, entry }: Product, rows: Row[] | undefined, problems: Problems): void {
  if (!rows || rows.length < 2) return
  const nodes = listSome(rows.map(({ nid }) => nid))
  problems.warning(
    `The gallery lists ${rows.length} products with the id ${id} (nodes ${nodes}), and a post updates only one. ` +
      'Delete the duplicates there.',
    entry.at
  )
}

/** The dispatcher cannot be asked which fields exist, so a wrong name shows only when a post fails. */
export function noteFurtherFields({ values, where }: ProductEntry, problems: Problems): void {
  const names = Object.keys(values.fields ?? {})
  if (names.length === 0) return
  problems.notice(`Whether the gallery has the fields ${listSome(names)} shows only when publishing.`, where.fields)
}
