import { type Period, readForm } from '../gallery/form.js'
import { getOrCreate } from '../maps.js'
import { type ProblemList, Problems } from '../problems.js'
import { explainPlus } from '../product/observation.js'
import { periodKey } from '../product/period.js'
import type { Product } from '../product/product.js'
import { quote } from '../text.js'
import type { PlanContext } from './context.js'
import type { Listing } from './lookups.js'
import type { ObservationStep } from './step.js'

/** How a product is linked to its observation. */
export interface PeriodLink {
  title?: string
  /** The times to send. */
  period: Period
  /** The step that saves the observation first, if the manifest lists it. */
  step?: ObservationStep
  /** The observation is known to exist by the time that the product is posted, or the post creates it. */
  isSure: boolean
  /** The observation is known to have other times, which it keeps. */
  timesIgnored?: boolean
  problems: ProblemList
}

const LIST_IT = 'To set them, list the observation under observations.'

/** Works out the link of each product from what the manifest, the receipt and the gallery say of observations. */
export class Periods {
  private readonly listedByTitle = new Map<string, ObservationStep>()
  private readonly listedByTimes = new Map<string, ObservationStep>()
  /** For each title, the first times that the manifest gives, and those that the last publish gave. */
  private readonly wantedTimes = new Map<string, string>()
  private readonly recordedTimes = new Map<string, string>()

  constructor(
    listed: ObservationStep[],
    products: Product[],
    private readonly context: PlanContext
  ) {
    for (const step of listed) {
      const { title, period } = step.observation
      this.listedByTitle.set(title, step)
      if (period.start) getOrCreate(this.listedByTimes, periodKey(period), () => step)
      noteTimes(this.wantedTimes, title, period)
    }
    for (const { entry, period } of products) noteTimes(this.wantedTimes, entry.values.observation_id, period)
    for (const { fields } of context.records.all('product')) {
      const { observation, period } = readForm(fields)
      noteTimes(this.recordedTimes, observation, period)
    }
  }

  async link(product: Product, listing: Promise<Listing | undefined>): Promise<PeriodLink> {
    const { entry, period } = product
    const problems = new Problems()
    // The dispatcher's own match on times fails when its time zone is not the gallery's. A title always works.
    const title = entry.values.observation_id ?? this.listedByTimes.get(periodKey(period))?.id
    if (!title) return { period, isSure: true, problems }

    const step = this.listedByTitle.get(title)
    const wanted = this.wantedTimes.get(title)
    const hasRival = period.start !== undefined && wanted !== periodKey(period)
    if (hasRival) {
      problems.warning(
        `The observation ${quote(title)} is also given the period ${wanted}, and can have only one. Make them agree.`,
        entry.where.T1
      )
    }
    if (step) {
      if (period.start && !step.observation.period.start) {
        problems.warning(`T1 and T2 are ignored here. Give them to ${quote(title)} under observations.`, entry.where.T1)
      }
      return { title, period, step, isSure: true, timesIgnored: hasRival, problems }
    }

    const exists = await this.context.lookups.hasObservation(title)
    if (!period.start) {
      const isSure = exists === true || (wanted !== undefined && !title.includes('+'))
      if (!isSure && this.context.dryRun) noteUnknown(product, title, exists, problems)
      return { title, period, isSure, problems }
    }
    const timesIgnored = this.checkTimes(product, title, exists, await listing, problems) || hasRival
    if (!title.includes('+')) return { title, period, isSure: true, timesIgnored, problems }

    if (exists === false) {
      const fix = 'If the gallery has this one already, leave out T1 and T2.'
      problems.error(`observation_id: ${explainPlus(title)} ${fix}`, entry.where.observation_id)
    }
    // With times, a title that is not found would be created, and with %2B in it.
    return { title, period: { obsids: [] }, isSure: exists === true, problems }
  }

  /** An observation that exists keeps its times, and no look-up shows them. Gives whether they are known to differ. */
  private checkTimes(
    { id, entry, period }: Product,
    title: string,
    exists: boolean | undefined,
    listing: Listing | undefined,
    problems: Problems
  ): boolean {
    const recorded = this.recordedTimes.get(title)
    const isInTitle = [period.start, period.end].every(time => time && title.includes(time))
    if (recorded === periodKey(period) || isInTitle) return false
    if (recorded) {
      problems.warning(`The observation ${quote(title)} keeps its times, ${recorded}. ${LIST_IT}`, entry.where.T1)
      return true
    }
    if (!exists) return false
    const message = `The gallery has the observation ${quote(title)} already, and keeps its times, whatever they are. ${LIST_IT}`
    // A product that was published before has probably created the observation itself.
    const previous = this.context.records.find('product', id)
    const isNewLink = previous?.nid ? readForm(previous.fields).observation !== title : listing?.rows.length === 0
    problems[isNewLink ? 'warning' : 'notice'](message, entry.where.T1)
    return false
  }
}

function noteTimes(times: Map<string, string>, title: string | undefined, period: Period): void {
  if (title && period.start) getOrCreate(times, title, () => periodKey(period))
}

function noteUnknown({ entry }: Product, title: string, exists: boolean | undefined, problems: Problems): void {
  const at = entry.where.observation_id
  const fix = 'Add T1 and T2 to create it.'
  if (exists === false) problems.warning(`The observation ${quote(title)} was not found on the gallery. ${fix}`, at)
  else problems.notice(`Whether the gallery has the observation ${quote(title)} shows only when publishing.`, at)
}
