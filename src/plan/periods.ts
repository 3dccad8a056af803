import { getOrCreate } from '../common/maps.js'
import { Problems } from '../common/problems.js'
import { quote } from '../common/text.js'
import type { Period } from '../gallery/form.js'
import { explainPlus } from '../product/observation.js'
import { periodKey } from '../product/period.js'
import type { Product } from '../product/product.js'
import { timesOf } from '../receipt/difference.js'
import type { PlanContext } from './context.js'
import type { ObservationStep, PeriodLink } from './step.js'

/** Works out the link of each product from what the manifest, the receipt and the gallery say of observations. */
export class Periods {
  private readonly listedByTitle = new Map<string, ObservationStep>()
  private readonly listedByTimes = new Map<string, ObservationStep>()
  /** For each title, the first times that the manifest gives. */
  private readonly wantedTimes = new Map<string, string>()
  private readonly timesByNode = new Map<string | undefined, string | undefined>()

  constructor(
    listed: ObservationStep[],
    products: Product[],
    private readonly context: PlanContext
  ) {
    for (const { record } of context.records.all('observation')) {
      if (!record.unconfirmed) this.timesByNode.set(record.nid, timesOf(record.fields))
    }
    for (const step of listed) {
      const { title, period } = step.observation
      this.listedByTitle.set(title, step)
      if (!period.start) continue
      getOrCreate(this.listedByTimes, periodKey(period), () => step)
      this.wantedTimes.set(title, periodKey(period))
      this.timesByNode.set(step.previous?.nid, periodKey(period))
    }
    for (const { entry, period } of products) {
      const title = entry.values.observation_id
      if (title && period.start) getOrCreate(this.wantedTimes, title, () => periodKey(period))
    }
  }

  /** The times that an observation has once the listed ones are saved, if the receipt knows its node. */
  timesOfNode(nid: string | undefined): string | undefined {
    return nid && this.timesByNode.get(nid)
  }

  async link(product: Product): Promise<PeriodLink> {
    const { entry, period } = product
    const problems = new Problems()
    // The dispatcher's own match on times fails when its time zone is not the gallery's. A title always works.
    const title = entry.values.observation_id ?? this.listedByTimes.get(periodKey(period))?.id
    if (!title) return { period, problems }

    const wanted = this.wantedTimes.get(title)
    const hasRival = period.start !== undefined && wanted !== periodKey(period)
    if (hasRival) {
      problems.warning(
        `The observation ${quote(title)} is also given the period ${wanted}, and can have only one. Make them agree.`,
        entry.where.T1
      )
    }
    const step = this.listedByTitle.get(title)
    if (step) {
      const lacksTimes = period.start !== undefined && !step.observation.period.start
      if (lacksTimes) {
        problems.warning(`T1 and T2 are ignored here. Give them to ${quote(title)} under observations.`, entry.where.T1)
      }
      return { title, period, step, timesIgnored: hasRival || lacksTimes, problems }
    }

    const exists = await this.context.lookups.hasObservation(title)
    const link = { title, period, exists, recorded: this.recorded(title), timesIgnored: hasRival, problems }
    if (!period.start) {
      const isCreated = wanted !== undefined && !title.includes('+')
      if (this.context.dryRun && !exists && !isCreated) noteUnknown(product, title, exists, problems)
      return link
    }
    // A publish warns after the post, which shows more. With a + in the title, the times are not posted.
    const warnsNow = (this.context.dryRun || title.includes('+')) && (exists || link.recorded) && !hasRival
    const warning = explainKeptTimes(title, period, link.recorded?.times)
    if (warning && warnsNow) problems.warning(warning, entry.where.T1)
    if (!title.includes('+')) return { ...link, mayHaveOtherTimes: warning !== undefined }

    if (exists === false) {
      const fix = 'If the gallery has this one already, leave out T1 and T2.'
      problems.error(`observation_id: ${explainPlus(title)} ${fix}`, entry.where.observation_id)
    }
    // The times are left out. With them, the dispatcher would create a missing observation with %2B in its title.
    return { ...link, period: { obsids: [] } }
  }

  private recorded(title: string): PeriodLink['recorded'] {
    const { nid, fields = {}, unconfirmed } = this.context.records.find('observation', title) ?? {}
    return nid ? { nid, times: unconfirmed ? undefined : timesOf(fields) } : undefined
  }
}

/**
 * A warning that an existing observation keeps its own times, which no look-up shows. Undefined if they are known to be
 * the product's.
 * @param held its times, if they are known
 */
export function explainKeptTimes(title: string, period: Period, held: string | undefined): string | undefined {
  const isInTitle = [period.start, period.end].every(time => time && title.includes(time))
  if (held ? held === periodKey(period) : isInTitle) return undefined
  const fact = held
    ? `The observation ${quote(title)} keeps its times, ${held}.`
    : `The gallery has the observation ${quote(title)} already, and keeps its times, whatever they are.`
  const fix = title.includes('+') ? '' : 'To set them, list the observation under observations. '
  return `${fact} ${fix}To accept them, leave out T1 and T2.`
}

function noteUnknown({ entry }: Product, title: string, exists: boolean | undefined, problems: Problems): void {
  const at = entry.where.observation_id
  const fix = 'Add T1 and T2 to create it.'
  if (exists === false) problems.warning(`The observation ${quote(title)} was not found on the gallery. ${fix}`, at)
  else problems.notice(`Whether the gallery has the observation ${quote(title)} shows only when publishing.`, at)
}
