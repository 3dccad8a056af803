import { getOrCreate } from '../common/maps.js'
import { Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import { readForm } from '../gallery/form.js'
import { explainPlus, howToCreate, OVERWRITE_CAUTION } from '../product/observation.js'
import { periodKey } from '../product/period.js'
import type { Product } from '../product/product.js'
import { affects, type SavedObservation, timesOf } from '../receipt/difference.js'
import type { Recorded } from '../receipt/receipt.js'
import type { ProductFindings } from './findings.js'
import { lacksObservation } from './listing.js'
import type { ObservationStep, PeriodLink, PlanContext } from './step.js'

/** Decides how each product is linked to its observation, using the manifest, the receipt and the look-ups. */
export class Periods {
  // The gallery matches a title whatever its letter case, so the titles in these maps are in lower case.
  private readonly declaredByTitle = new Map<string, ObservationStep>()
  private readonly declaredByTimes = new Map<string, ObservationStep>()
  /** For each title, the first times that the manifest gives. */
  private readonly wantedTimes = new Map<string, string>()
  /** For each title, the nodes that the receipt has products linked to. */
  private readonly linkedNids = new Map<string, Set<string>>()
  private readonly saved: SavedObservation[]

  constructor(
    declared: ObservationStep[],
    products: Product[],
    /** The observations that the rows of products show to exist. */
    private readonly shownNids: Set<string>,
    private readonly context: PlanContext
  ) {
    this.saved = declared.map(({ id, form, baseline }) => ({ title: id, times: timesOf(form), nid: baseline?.nid }))
    for (const step of declared) {
      this.declaredByTitle.set(step.id.toLowerCase(), step)
      if (!step.period.start) continue
      getOrCreate(this.declaredByTimes, periodKey(step.period), () => step)
      this.wantedTimes.set(step.id.toLowerCase(), periodKey(step.period))
    }
    for (const { record } of context.records.all('product')) {
      const [title, nid] = [readForm(record.fields).observation, record.observation_nid]
      if (title && nid) getOrCreate(this.linkedNids, title.toLowerCase(), () => new Set()).add(nid)
    }
    for (const { entry, period } of products) {
      const title = entry.values.observation_id
      if (title && period.start) getOrCreate(this.wantedTimes, title.toLowerCase(), () => periodKey(period))
    }
  }

  /** Whether saving the declared observations may change a product's times, or replace the observation it links to. */
  mayMove(product: Recorded): boolean {
    return this.saved.some(affects(product))
  }

  link(found: ProductFindings): PeriodLink {
    const { product, listing, observationExists: exists } = found
    const { entry, period } = product
    const problems = new Problems()
    // Link by title where possible: the dispatcher's match on times fails when its time zone is not the gallery's.
    const title = entry.values.observation_id ?? this.declaredByTimes.get(periodKey(period))?.id
    const step = title ? this.declaredByTitle.get(title.toLowerCase()) : undefined
    const recorded = title ? this.context.records.find('observation', title) : undefined
    const wasLinked = this.context.records.find('product', product.id)?.observation_nid !== undefined
    // Only an observation with times has a revolution, so the row of its product is evidence only if times are known.
    const hasTimes = Boolean(step ? step.period.start : (period.start ?? recorded?.fields.T1))
    const isMissed = hasTimes && lacksObservation(listing)
    const isLost = isMissed && wasLinked
    if (!title) return { period, believedNids: [], isLost, problems }

    if (!hasTimes && wasLinked && lacksObservation(listing) && exists === false) {
      problems.notice(explainNoRevolution(title, step), entry.where.observation_id)
    }
    const conflict = period.start && this.findConflict(title, periodKey(period), recorded)
    if (conflict) problems.warning(conflict, entry.where.T1)
    const knownNids = [...(this.linkedNids.get(title.toLowerCase()) ?? []), recorded?.nid ?? []].flat()
    const believedNids = knownNids.filter(nid => !isMissed || this.shownNids.has(nid))
    const link = { title, period, step, exists: step ? step.exists : exists, believedNids, isLost, problems }
    if (step) return link

    if (!period.start) {
      const isCreated = this.wantedTimes.has(title.toLowerCase()) && !title.includes('+')
      const isBelieved = (isLost ? believedNids : knownNids).length > 0
      if (this.context.dryRun && !exists && !isCreated && !isBelieved) noteUnknown(product, title, exists, problems)
      return link
    }
    if (!title.includes('+')) return { ...link, hasUncheckedTimes: !conflict }

    if (exists === false) {
      const fix = 'If the gallery has this one already, leave out T1 and T2.'
      problems.error(`observation_id: ${explainPlus(title)} ${fix}`, entry.where.observation_id)
    }
    // The times are left out. With them, the dispatcher would create a missing observation with %2B in its title.
    return { ...link, period: { obsids: [] }, hasUncheckedTimes: !conflict }
  }

  /** Returns a warning if the manifest or the receipt shows that the observation's times will differ from `times`. */
  private findConflict(title: string, times: string, recorded?: Recorded): string | undefined {
    const wanted = this.wantedTimes.get(title.toLowerCase())
    if (wanted !== times) {
      return (
        `The observation ${quote(title)} is also given the period ${wanted}, and can have only one. ` +
        'Make them agree.'
      )
    }
    const step = this.declaredByTitle.get(title.toLowerCase())
    if (step?.period.start) return undefined
    if (step) {
      return (
        `T1 and T2 are ignored here. Remove them, or give them to ${quote(title)} under observations. ` +
        OVERWRITE_CAUTION
      )
    }
    const sent = recorded && timesOf(recorded.fields)
    if (!sent || sent === times) return undefined
    return (
      `An earlier publish sent the observation ${quote(title)} with the times ${sent}, and an observation keeps its ` +
      'times. To accept its existing times, leave out T1 and T2. For another period, use another title.'
    )
  }
}

/** Whether the product's declared observation is skipped on the receipt's word alone, and so may have been deleted. */
export function isTakenOnTrust({ step, exists }: PeriodLink): boolean {
  return step?.status === 'unchanged' && !exists
}

/**
 * No look-up or reply shows the times of the observation that a product links to, so they cannot be checked. One notice
 * covers all such observations in the run.
 */
export function noteUncheckedTimes(links: PeriodLink[], problems: Problems): void {
  const titles = new Set(links.flatMap(({ title, hasUncheckedTimes }) => (title && hasUncheckedTimes ? title : [])))
  if (titles.size > 0) {
    problems.notice(
      `The gallery does not show an observation's times, so T1 and T2 are not checked against those of ` +
        `${listSome([...titles].map(quote), 5)}. An observation that exists already keeps its own times.`
    )
  }
}

function explainNoRevolution(title: string, step?: ObservationStep): string {
  return (
    `The gallery shows neither the observation ${quote(title)} nor a revolution for it. It may have none, or a curator ` +
    `may have deleted it. ${step ? 'To save it again, publish once without skip-unchanged.' : howToCreate(title)}`
  )
}

function noteUnknown({ entry }: Product, title: string, exists: boolean | undefined, problems: Problems): void {
  const at = entry.where.observation_id
  if (exists === false) {
    problems.warning(`The observation ${quote(title)} was not found on the gallery. ${howToCreate(title)}`, at)
  } else {
    problems.notice(`Only publishing can show whether the gallery has the observation ${quote(title)}.`, at)
  }
}
