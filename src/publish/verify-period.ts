import { fieldsOf } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import type { ProductStep } from '../plan/step.js'
import { periodKey } from '../product/period.js'
import { isSamePeriod } from '../receipt/compare.js'
import { quote } from '../text.js'
import type { Verification } from './verification.js'

export interface LinkFacts {
  /** The product was on the gallery before this run. */
  existed: boolean
  /** The node that this run has saved, or has already linked, for the same observation. */
  expected?: string
}

/** Tells which observation a product's link means, so that two links to the same one can be compared. */
export function linkKey({ link }: ProductStep): string {
  return link.title ?? periodKey(link.period)
}

/** A product's reply shows only the node of its observation, so that is compared with what else is known. */
export function verifyPeriod(step: ProductStep, node: StoredNode, facts: LinkFacts, check: Verification): void {
  const { link, previous, form } = step
  if (!link.title && !link.period.start) return
  const fields = fieldsOf('period')
  const [linked] = node.references.period
  const subject = link.title ? `the observation ${quote(link.title)}` : 'the period from T1 to T2'
  const addIt = 'Add T1 and T2 to create it, or list it under observations.'
  if (link.timesIgnored) check.dropped.push('T1', 'T2')

  if (!linked) {
    const fix = link.isSure ? 'Check the product on the gallery.' : `It was not found. ${addIt}`
    return check.warn(`The gallery dropped ${subject}. ${fix}`, ...fields)
  }
  const isSameAsBefore = previous !== undefined && isSamePeriod(previous.fields, form)
  // An update with an unknown title keeps the link that the product had.
  const mayBeOldLink = facts.existed && !isSameAsBefore && linked === (previous?.observation_nid ?? linked)
  if (!link.isSure && mayBeOldLink) {
    return check.warn(`The gallery dropped ${subject}: it was not found, so the old link stays. ${addIt}`, ...fields)
  }

  const expected = facts.expected ?? (isSameAsBefore ? previous.observation_nid : undefined)
  if (expected && expected !== linked) {
    const cause = link.title
      ? 'It was replaced on the gallery, or is there twice.'
      : "It was replaced on the gallery, or the gallery's time zone makes each post create another. List it under observations."
    check.problems.warning(
      `The link to ${subject} moved from node ${expected} to node ${linked}. ${cause}`,
      check.placeOf(fields)
    )
  }
}
