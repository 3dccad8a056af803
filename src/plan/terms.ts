import { type ProblemList, Problems } from '../common/problems.js'
import { didYouMean, listSome, quote } from '../common/text.js'
import type { ProductEntry } from '../manifest/entry.js'
import { kindsOf } from '../product/policies.js'
import type { Recorded } from '../receipt/receipt.js'
import type { Lookups } from './lookups.js'

export interface Terms {
  instrument?: string
  type?: string
  /** The type and its parents on the gallery, such as lightcurve. */
  kinds: string[]
  problems: ProblemList
}

const MAX_CHOICES_SHOWN = 200

/** The gallery silently drops an instrument or a product type unless the spelling matches its own exactly. */
export async function checkTerms(
  entry: ProductEntry,
  recorded: Promise<Recorded | undefined>,
  lookups: Lookups
): Promise<Terms> {
  const problems = new Problems()
  const written = entry.values.product_type
  const [instruments, types] = await Promise.all([
    lookups.instruments(),
    written ? lookups.productTypes() : undefined,
    // Asked early to save a round trip. It is asked again below only if the type's spelling needs correcting.
    written ? lookups.parentsOf(written) : undefined
  ])
  const instrument = gallerySpelling(entry, 'instrument', instruments, problems)
  const known = instruments?.find(name => name === instrument)
  const type = gallerySpelling(entry, 'product_type', written ? types : await lookups.productTypes(known), problems)
  const parents = type ? await lookups.parentsOf(type) : undefined
  const owners = parents?.filter(parent => instruments?.includes(parent)) ?? []
  // Compare prefixes, because a product type that belongs to jemx1 also suits the instrument jemx.
  if (known && owners.length > 0 && !owners.some(owner => owner.startsWith(known) || known.startsWith(owner))) {
    problems.warning(
      `${type} is a type of ${listSome(owners)}, but the instrument is ${known}. Check both.`,
      entry.where.product_type
    )
  }
  // A product whose sources are cleared keeps the type that it has on the gallery, and that type's policies.
  const cleared = entry.values.clear?.references ?? []
  const keepsType = !entry.where.product_type && !cleared.includes('type') && cleared.includes('sources')
  const policyType = keepsType ? (await recorded)?.fields.product_type : type
  return {
    instrument,
    type,
    kinds: policyType ? kindsOf(policyType, await lookups.parentsOf(policyType)) : [],
    problems
  }
}

function gallerySpelling(
  { values, where, at, fits }: ProductEntry,
  key: 'instrument' | 'product_type',
  valid: string[] | undefined,
  problems: Problems
): string | undefined {
  const written = values[key]
  if (!valid) return written
  const choices = (): string => `The gallery has: ${listSome(valid, MAX_CHOICES_SHOWN)}.`
  if (!where[key]) problems.notice(`No ${key} is set.`, at, choices())
  if (!written || valid.includes(written)) return written
  const spelling = valid.find(name => name.toLowerCase() === written.toLowerCase())
  if (!spelling && fits?.filled[key]) {
    problems.notice(
      `The header suggests the ${key} ${written}, which the gallery lacks, so none is set.`,
      at,
      choices()
    )
    return undefined
  }
  if (!spelling) {
    problems.error(`${key}: the gallery has no ${quote(written)}.${didYouMean(written, valid)}`, where[key], choices())
  }
  return spelling ?? written
}
