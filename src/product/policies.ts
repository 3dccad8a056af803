/** The facts that a policy can check, as they would be once the product is on the gallery. */
interface Candidate {
  sources: readonly string[]
}

interface Policy {
  /** The gallery's parent term of the product types that the policy applies to. */
  kind: string
  /** The suffix of those product types' names. It is used instead of `kind` when the gallery cannot be queried. */
  ending: string
  isSatisfied: (candidate: Candidate) => boolean
  rule: string
}

const hasSource = ({ sources }: Candidate): boolean => sources.length > 0

const POLICIES: Policy[] = [
  { kind: 'lightcurve', ending: '_lc', isSatisfied: hasSource, rule: 'A light curve needs a source (src_name)' },
  { kind: 'spectrum', ending: '_spectrum', isSatisfied: hasSource, rule: 'A spectrum needs a source (src_name)' }
]

/** The kinds of a product type, given its parents on the gallery if they are known. */
export function kindsOf(type: string, parents: string[] | undefined): string[] {
  if (parents) return [type, ...parents].map(term => term.toLowerCase())
  return POLICIES.filter(({ ending }) => type.toLowerCase().endsWith(ending)).map(({ kind }) => kind)
}

/** The rules that a product of these kinds would break. */
export function brokenPolicies(kinds: readonly string[], candidate: Candidate): string[] {
  return POLICIES.filter(({ kind, isSatisfied }) => kinds.includes(kind) && !isSatisfied(candidate)).map(
    ({ rule }) => rule
  )
}
