import { getOrCreate } from '../common/maps.js'
import { type ProblemList, Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import { explainPlus, WHAT_SAVING_DOES } from '../product/observation.js'
import { periodKey } from '../product/period.js'
import type { Product } from '../product/product.js'
import { affects, type SavedObservation, timesOf } from '../receipt/difference.js'
import type { Recorded } from '../receipt/receipt.js'
import type { ProductFindings } from './findings.js'
import type { ObservationStep, PeriodLink, PlanContext } from './step.js'

/** Works out the link of each product from what the manifest, the receipt and the gallery say of observations. */
export class Periods {
  // The gallery matches a title whatever its letter case, so the titles in these maps are in lower case.
  private readonly listedByTitle = new Map<string, ObservationStep>()
  private readonly listedByTimes = new Map<string, ObservationStep>()
  /** For each title, the first times that the manifest gives. */
  private readonly wantedTimes = new Map<string, string>()
  private readonly saved: SavedObservation[]

  constructor(
    listed: ObservationStep[],
    products: Product[],
    private readonly context: PlanContext
  ) {
    this.saved = listed.map(({ id, form, previous }) => ({ title: id, times: timesOf(form), nid: previous?.nid }))
    for (const step of listed) {
      this.listedByTitle.set(step.id.toLowerCase(), step)
      if (!step.period.start) continue
      getOrCreate(this.listedByTimes, periodKey(step.period), () => step)
      this.wantedTimes.set(step.id.toLowerCase(), periodKey(step.period))
    }
    for (const { entry, period } of products) {
      const title = entry.values.observation_id
      if (title && period.start) getOrCreate(this.wantedTimes, title.toLowerCase(), () => periodKey(period))
    }
  }

  /** Whether saving the listed observations may move a product to other times, or replace the page that it links. */
  mayMove(product: Recorded): boolean {
    return this.saved.some(affects(product))
  }

  link({ product, observationExists: exists }: ProductFindings): PeriodLink {
    const { entry, period } = product
    const problems = new Problems()
    // The dispatcher's own match on times fails when its time zone is not the gallery's. A title always works.
    const title = entry.values.observation_id ?? this.listedByTimes.get(periodKey(period))?.id
    if (!title) return { period, problems }

    const step = this.listedByTitle.get(title.toLowerCase())
    const recorded = this.context.records.find('observation', title)
    const conflict = period.start && this.findConflict(title, periodKey(period), recorded)
    if (conflict) problems.warning(conflict, entry.where.T1)
    const link = { title, period, step, exists: step ? step.exists : exists, recordedNid: recorded?.nid, problems }
    if (step) return link

    if (!period.start) {
      const isCreated = this.wantedTimes.has(title.toLowerCase()) && !title.includes('+')
      if (this.context.dryRun && !exists && !isCreated) noteUnknown(product, title, exists, problems)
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

  /** A warning, if the manifest or the receipt shows that the observation will not have a product's times. */
  private findConflict(title: string, times: string, recorded?: Recorded): string | undefined {
    const wanted = this.wantedTimes.get(title.toLowerCase())
    if (wanted !== times) {
      return `The observation ${quote(title)} is also given the period ${wanted}, and can have only one. Make them agree.`
    }
    const step = this.listedByTitle.get(title.toLowerCase())
    if (step?.period.start) return undefined
    if (step) {
      return `T1 and T2 are ignored here. Remove them, or give them to ${quote(title)} under observations. ${WHAT_SAVING_DOES}`
    }
    const sent = recorded && timesOf(recorded.fields)
    if (!sent || sent === times) return undefined
    return (
      `An earlier publish sent the observation ${quote(title)} with the times ${sent}, and an observation keeps its ` +
      'times. To accept those that it has, leave out T1 and T2. For another period, use another title.'
    )
  }
}

/** One notice for the run, since no look-up or reply shows the times of an observation that a product links. */
export function noteUncheckedTimes(links: PeriodLink[]): ProblemList {
  const problems = new Problems()
  const titles = new Set(links.flatMap(({ title, hasUncheckedTimes }) => (title && hasUncheckedTimes ? title : [])))
  if (titles.size > 0) {
    problems.notice(
      `The gallery does not show an observation's times, so T1 and T2 are not checked against those of ` +
        `${listSome([...titles].map(quote), 5)}. An observation that exists already keeps its own times.`
    )
  }
  return problems
}

function noteUnknown({ entry }: Product, title: string, exists: boolean | undefined, problems: Problems): void {
  const at = entry.where.observation_id
  const fix = 'Add T1 and T2 to create it.'
  if (exists === false) problems.warning(`The observation ${quote(title)} was not found on the gallery. ${fix}`, at)
  else problems.notice(`Whether the gallery has the observation ${quote(title)} shows only when publishing.`, at)
}
