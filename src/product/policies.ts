/** What a policy may look at: the product as it would reach the gallery. */
interface Candidate {
  sources: readonly string[]
}

interface Policy {
  /** The parent term, on the gallery, of the product types that it covers. */
  kind: string
  /** How the names of those types end. It is used instead of `kind` when the gallery cannot be asked. */
  ending: string
  holds: (candidate: Candidate) => boolean
  rule: string
}

const hasSource = ({ sources }: Candidate): boolean => sources.length > 0

const POLICIES: Policy[] = [
  { kind: 'lightcurve', ending: '_lc', holds: hasSource, rule: 'A light curve needs a source (src_name)' },
  { kind: 'spectrum', ending: '_spectrum', holds: hasSource, rule: 'A spectrum needs a source (src_name)' }
]

/** The kinds of a product type, given its parents on the gallery if they are known. */
export function kindsOf(type: string, parents: string[] | undefined): string[] {
  if (parents) return [type, ...parents].map(term => term.toLowerCase())
  return POLICIES.filter(({ ending }) => type.toLowerCase().endsWith(ending)).map(({ kind }) => kind)
}

/** The rules that a product of these kinds would break. */
export function brokenPolicies(kinds: readonly string[], candidate: Candidate): string[] {
  return POLICIES.filter(({ kind, holds }) => kinds.includes(kind) && !holds(candidate)).map(({ rule }) => rule)
}
