import { quote } from '../common/text.js'
import { fieldsOf } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import type { ProductStep } from '../plan/step.js'
import { WHAT_SAVING_DOES } from '../product/observation.js'
import { periodKey } from '../product/period.js'
import { inGroup, isSamePeriod } from '../receipt/difference.js'
import type { Verification } from './verification.js'
import type { KnownNodes } from './verify-product.js'

const ADD_IT = 'Add T1 and T2 to create it.'

/**
 * A product's reply shows only the node of its observation. This compares it with all else that is known of that node.
 * @param existed the product was on the gallery before this run
 */
export function verifyPeriod(
  step: ProductStep,
  node: StoredNode,
  existed: boolean,
  known: KnownNodes,
  check: Verification
): void {
  const { link, previous, form } = step
  const { title, period } = link
  if (!title && !period.start) return
  const fields = fieldsOf('period')
  const key = title ?? periodKey(period)
  const subject = title ? `the observation ${quote(title)}` : 'the period from T1 to T2'
  const [linked] = node.references.period
  const inThisRun = (link.step && known.steps.get(link.step)) ?? known.periods.get(key)
  const wasThere = Boolean(period.start ?? link.exists) || inThisRun !== undefined
  if (!linked) {
    const fix = wasThere ? 'Check the product on the gallery.' : `It was not found. ${ADD_IT}`
    return check.warn(`The gallery dropped ${subject}. ${fix}`, ...fields)
  }

  // If the gallery lacks the title, an update silently keeps the product's old link. Without a confirmed record, any
  // link may be that old one.
  const before = previous && isSamePeriod(previous.fields, form) ? previous.observation_nid : undefined
  const oldLink = previous?.unconfirmed ? undefined : previous?.observation_nid
  const mayBeOldLink = existed && linked !== before && linked !== link.recordedNid && linked === (oldLink ?? linked)
  if (!wasThere && mayBeOldLink) {
    return check.warn(`The gallery dropped ${subject}: it was not found, so the old link stays. ${ADD_IT}`, ...fields)
  }
  if (!inThisRun) known.periods.set(key, linked)
  if (before === linked) warnOfIgnored(step, check)

  // A product that gives only times is expected to move to another node if its old observation was given other times.
  const expected = inThisRun ?? (!title && (step.mayMove || previous?.unconfirmed) ? undefined : before)
  if (!expected || expected === linked) return
  const cause = title
    ? 'It was replaced on the gallery, or is there twice.'
    : "It was replaced on the gallery, or the gallery's time zone makes each post create another. Give it a title of its own with observation_id."
  check.problems.warning(
    `The link to ${subject} moved from node ${expected} to node ${linked}. ${cause}`,
    check.placeOf(fields)
  )
}

/** A product's obsids and attachments reach only an observation that its post creates. This one it had already. */
function warnOfIgnored({ form, files, previous, difference }: ProductStep, check: Verification): void {
  const warn = (key: string, field: string): void =>
    check.warn(
      `${key} has changed, but the observation exists already and keeps what it has. Remove ${key}, or, if the observation is yours, list it under observations with ${key}. ${WHAT_SAVING_DOES}`,
      field
    )
  if (form.obsid && form.obsid !== previous?.fields.obsid) warn('obsid', 'obsid')
  const names = inGroup(files, 'yaml').map(({ name }) => name)
  if (difference.changes?.files.some(({ name }) => names.includes(name))) warn('yaml_file_path', 'yaml')
}
