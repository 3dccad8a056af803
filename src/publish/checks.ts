import { LIMITS } from '../limits.js'
import type { ProductEntry } from '../manifest/entry.js'
import { unmetDemands } from '../product/policies.js'
import { listSome } from '../words.js'
import type { Source } from './sources.js'

// These wait for the gallery's answers, because they depend on the sources that remain.

export function checkPolicies({ values, where, at, problems }: ProductEntry, kinds: string[], kept: Source[]): void {
  if (where.src_name && !values.src_name) return // reported already
  const written = values.src_name ?? []
  const cause =
    written.length > 0
      ? `and none remains of ${listSome(written)}. Correct the name, or set the flag that its warning names.`
      : 'and this one has none. Add one.'
  for (const demand of unmetDemands(kinds, { sources: kept.map(({ name }) => name) })) {
    problems.error(`${demand}, ${cause}`, (written.length > 0 && where.src_name) || at)
  }
}

/** `title` is the one that the dispatcher would make up, if it is not a random one. */
export function checkTitle({ where, at, problems }: ProductEntry, title: string | undefined, isNew: boolean): void {
  if (where.product_title) return
  if (title && [...title].length > LIMITS.titleCharacters) {
    problems.error(
      `The title made from the sources would be over ${LIMITS.titleCharacters} characters. Write a product_title.`,
      at
    )
  } else if (!title && isNew) {
    problems.notice(
      'Without a product_title, a source or a type, the gallery makes up a random title and keeps it.',
      at
    )
  }
}
