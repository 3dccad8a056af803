import { quote } from '../common/text.js'
import { fieldsOf } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import { explainKeptTimes } from '../plan/periods.js'
import type { ProductStep } from '../plan/step.js'
import { periodKey } from '../product/period.js'
import { inGroup, isSamePeriod } from '../receipt/difference.js'
import type { Verification } from './verification.js'
import type { NidOf } from './verify-product.js'

const ADD_IT = 'Add T1 and T2 to create it, or list it under observations.'

interface Posted {
  node: StoredNode
  /** The product was on the gallery before this run. */
  existed: boolean
  hasCreatedObservation: boolean
  /** The observation that it was linked to may have been given other times since. */
  mayHaveMoved: boolean
}

/** A product's reply shows only the node of its observation. This compares it with all else that is known of that. */
export class PeriodChecks {
  /** The node that this run has first linked for each title, or else for each period. */
  private readonly nodes = new Map<string, string>()
  /** The times of the nodes that the posts of this run have created under a title. */
  private readonly created = new Map<string, string>()

  constructor(private readonly nidOf: NidOf) {}

  /** Whether the product's post may be the one that creates the observation of its title. */
  mayCreate({ link, previous }: ProductStep): boolean {
    const { title, period, step, exists, recorded } = link
    const isLinkedAlready = recorded !== undefined && recorded.nid === previous?.observation_nid
    return Boolean(title && period.start && !step && !exists && !isLinkedAlready && !this.nodes.has(title))
  }

  verify(step: ProductStep, { node, existed, hasCreatedObservation, mayHaveMoved }: Posted, check: Verification): void {
    const { link, previous, form } = step
    const { title, period, recorded } = link
    if (!title && !period.start) return
    const fields = fieldsOf('period')
    const key = title ?? periodKey(period)
    const subject = title ? `the observation ${quote(title)}` : 'the period from T1 to T2'
    const [linked] = node.references.period
    const inThisRun = (link.step && this.nidOf(link.step)) ?? this.nodes.get(key)
    const wasThere = Boolean(period.start ?? link.exists ?? false) || inThisRun !== undefined
    if (!linked) {
      const fix = wasThere ? 'Check the product on the gallery.' : `It was not found. ${ADD_IT}`
      return check.warn(`The gallery dropped ${subject}. ${fix}`, ...fields)
    }

    // If the gallery lacks the title, an update silently keeps the product's old link. Without a confirmed record, any
    // link may be that old one.
    const before = previous && isSamePeriod(previous.fields, form) ? previous.observation_nid : undefined
    const oldLink = previous?.unconfirmed ? undefined : previous?.observation_nid
    const mayBeOldLink = existed && linked !== before && linked !== recorded?.nid && linked === (oldLink ?? linked)
    if (!wasThere && mayBeOldLink) {
      return check.warn(`The gallery dropped ${subject}: it was not found, so the old link stays. ${ADD_IT}`, ...fields)
    }

    if (!inThisRun) this.nodes.set(key, linked)
    if (hasCreatedObservation) this.created.set(linked, periodKey(period))
    this.verifyTimes(step, linked, check)
    if (before === linked) warnOfIgnored(step, check)

    // A product that gives only times is expected to move to another node if its old observation was given other times.
    const expected = inThisRun ?? (!title && mayHaveMoved ? undefined : before)
    if (expected && expected !== linked) {
      const cause = title
        ? 'It was replaced on the gallery, or is there twice.'
        : "It was replaced on the gallery, or the gallery's time zone makes each post create another. List it under observations."
      check.problems.warning(
        `The link to ${subject} moved from node ${expected} to node ${linked}. ${cause}`,
        check.placeOf(fields)
      )
    }
  }

  private verifyTimes({ link }: ProductStep, linked: string, check: Verification): void {
    const { title, period, recorded } = link
    if (link.timesIgnored) check.dropped.push('T1', 'T2')
    if (!title || !period.start || link.step || link.timesIgnored) return
    const held = this.created.get(linked) ?? (recorded?.nid === linked ? recorded.times : undefined)
    const warning = explainKeptTimes(title, period, held)
    if (warning) check.warn(warning, 'T1', 'T2')
  }
}

/** A product's obsids and attachments reach only an observation that its post creates. This one it had already. */
function warnOfIgnored({ form, files, previous, difference }: ProductStep, check: Verification): void {
  const warn = (key: string, field: string): void =>
    check.warn(
      `${key} has changed, but the observation exists already and keeps what it has. List it under observations, and give ${key} there.`,
      field
    )
  if (form.obsid && form.obsid !== previous?.fields.obsid) warn('obsid', 'obsid')
  const names = inGroup(files, 'yaml').map(({ name }) => name)
  if (difference.changes?.files.some(({ name }) => names.includes(name))) warn('yaml_file_path', 'yaml')
}
