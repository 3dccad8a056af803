import { quote } from '../common/text.js'
import { fieldsOf } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import { lacksObservation } from '../plan/listing.js'
import { isTakenOnTrust } from '../plan/periods.js'
import type { ProductStep } from '../plan/step.js'
import { howToCreate, OVERWRITE_CAUTION } from '../product/observation.js'
import { periodKey } from '../product/period.js'
import { inGroup, isSamePeriod } from '../receipt/difference.js'
import type { Verification } from './verification.js'
import type { KnownNodes } from './verify-product.js'

/**
 * Verifies a product's link to its observation. The reply shows only the observation's node number, so that number is
 * compared with the receipt and with the other replies in this run.
 * @param existed whether the product was on the gallery before this run
 */
export function verifyPeriod(
  step: ProductStep,
  node: StoredNode,
  existed: boolean,
  known: KnownNodes,
  check: Verification
): void {
  const { link, baseline, form } = step
  const { title, period } = link
  if (!title && !period.start) return
  const fields = fieldsOf('period')
  const key = title?.toLowerCase() ?? periodKey(period)
  const subject = title ? `the observation ${quote(title)}` : 'the period from T1 to T2'
  const [linked] = node.references.period
  const inThisRun = (link.step && known.steps.get(link.step)) ?? known.periods.get(key)
  const wasThere = Boolean(period.start ?? link.exists) || (inThisRun !== undefined && !isTakenOnTrust(link))
  const toCreate = link.step ? 'Publish again to save it.' : howToCreate(title)
  if (!linked) {
    const fix = wasThere ? 'Check the product on the gallery.' : `It was not found. ${toCreate}`
    return check.warn(`The gallery dropped ${subject}. ${fix}`, ...fields)
  }
  if (!wasThere && existed && mayBeOldLink(step, linked)) {
    return check.warn(`The gallery dropped ${subject}: it was not found, so the old link stays. ${toCreate}`, ...fields)
  }

  const before = baseline && isSamePeriod(baseline.fields, form) ? baseline.observation_nid : undefined
  if (!inThisRun) known.periods.set(key, linked)
  if (before === linked) warnOfIgnored(step, check)

  // A product that gives only times moves to another node if its old observation was given other times.
  const mayHaveOtherTimes = step.mayMove || baseline?.unconfirmed
  const isMoveExpected = link.isLost || (!title && mayHaveOtherTimes)
  const expected = inThisRun ?? (isMoveExpected ? undefined : before)
  if (!expected || expected === linked) return
  const cause = title
    ? 'It was replaced on the gallery, or the gallery has it twice.'
    : "It was replaced on the gallery, or the gallery's time zone makes each post create a new observation. " +
      'Give the observation a title with observation_id.'
  check.problems.warning(
    `The link to ${subject} moved from node ${expected} to node ${linked}. ${cause}`,
    check.placeOf(fields)
  )
}

/** If the gallery has no observation with the title that was sent, an update silently keeps the product's old link. */
function mayBeOldLink({ link, baseline, listing }: ProductStep, linked: string): boolean {
  if (link.believedNids.includes(linked)) return false
  // A curator may have linked a product that the receipt has without an observation.
  const showsOldLink = baseline && !baseline.unconfirmed && (baseline.observation_nid ?? lacksObservation(listing))
  return !showsOldLink || linked === baseline.observation_nid
}

/**
 * A product's obsids and attachments are stored only when its post creates the observation. This is called when the
 * observation existed already, and warns that changes to them were ignored.
 */
function warnOfIgnored({ form, files, baseline, difference }: ProductStep, check: Verification): void {
  const warn = (key: string, field: string): void =>
    check.warn(
      `${key} has changed, but the observation exists already, so the change is ignored. ` +
        `Remove ${key}, or, if the observation is yours, list it under observations with ${key}. ${OVERWRITE_CAUTION}`,
      field
    )
  if (form.obsid && form.obsid !== baseline?.fields.obsid) warn('obsid', 'obsid')
  const names = inGroup(files, 'yaml').map(({ name }) => name)
  if (difference.changes?.files.some(({ name }) => names.includes(name))) warn('yaml_file_path', 'yaml')
}
