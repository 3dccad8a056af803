import type { ProductEntry } from '../manifest/entry.js'
import { kindsOf } from '../product/policies.js'
import { didYouMean, listSome, quote } from '../words.js'
import type { Lookups } from './lookups.js'

export interface Terms {
  instrument?: string
  type?: string
  kinds: string[]
}

const MOST_LISTED = 200

/** The gallery silently drops an instrument or a type that is not spelt exactly as it has it. */
export async function checkTerms(entry: ProductEntry, lookups: Lookups): Promise<Terms> {
  const written = entry.values.product_type
  const [instruments, types] = await Promise.all([
    lookups.instruments(),
    written ? lookups.productTypes() : undefined,
    // Nearly always the spelling is right, and then this saves a round trip.
    written ? lookups.parentsOf(written) : undefined
  ])
  const instrument = spell(entry, 'instrument', instruments)
  const known = instruments?.find(name => name === instrument)
  const type = spell(entry, 'product_type', written ? types : await lookups.productTypes(known))
  const parents = type ? await lookups.parentsOf(type) : undefined
  // jemx and jemx1 belong together.
  const owners = parents?.filter(parent => instruments?.includes(parent)) ?? []
  if (known && owners.length > 0 && !owners.some(owner => owner.startsWith(known) || known.startsWith(owner))) {
    entry.problems.warning(
      `${type} is a type of ${listSome(owners)}, but the instrument is ${known}. Check both.`,
      entry.where.product_type
    )
  }
  return { instrument, type, kinds: type ? kindsOf(type, parents) : [] }
}

function spell(
  entry: ProductEntry,
  key: 'instrument' | 'product_type',
  valid: string[] | undefined
): string | undefined {
  const { values, where, problems } = entry
  const written = values[key]
  if (!valid) return written
  const choices = (): string => `The gallery has: ${listSome(valid, MOST_LISTED)}.`
  if (!where[key]) problems.notice(`No ${key} is set. ${choices()}`, entry.at)
  if (!written || valid.includes(written)) return written
  const spelling = valid.find(name => name.toLowerCase() === written.toLowerCase())
  if (!spelling) {
    problems.error(
      `${key}: the gallery has no ${quote(written)}.${didYouMean(written, valid)} ${choices()}`,
      where[key]
    )
  }
  return spelling ?? written
}
