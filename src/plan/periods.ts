import { getOrCreate } from '../maps.js'
import { type ProblemList, Problems } from '../problems.js'
import { periodKey } from '../product/period.js'
import type { Product } from '../product/product.js'
import { quote } from '../text.js'
import type { ObservationStep } from './step.js'

/** The observations that a run lists, or that its products create by giving both a title and times. */
export class Periods {
  private readonly listedTitles = new Set<string>()
  private readonly listedByTimes = new Map<string, ObservationStep[]>()
  /** The first times that the manifest gives for each title. */
  private readonly timesByTitle = new Map<string, string>()

  constructor(listed: ObservationStep[], products: Product[]) {
    for (const step of listed) {
      const { title, period } = step.observation
      this.listedTitles.add(title)
      if (!period.start) continue
      this.timesByTitle.set(title, periodKey(period))
      getOrCreate(this.listedByTimes, periodKey(period), () => []).push(step)
    }
    for (const { entry, period } of products) {
      const title = entry.values.observation_id
      if (title && period.start) getOrCreate(this.timesByTitle, title, () => periodKey(period))
    }
  }

  /** Without its listed observation, a product that has only times would create an untitled one and stay linked to it. */
  neededBy({ entry, period }: Product): ObservationStep[] {
    return entry.values.observation_id ? [] : (this.listedByTimes.get(periodKey(period)) ?? [])
  }

  check({ entry, period }: Product, dryRun: boolean): ProblemList {
    const problems = new Problems()
    const title = entry.values.observation_id
    if (!title) return problems
    const times = this.timesByTitle.get(title)
    if (period.start && times !== periodKey(period)) {
      problems.warning(
        `The observation ${quote(title)} is also given the period ${times}, and can have only one. Make them agree.`,
        entry.where.T1
      )
    }
    if (dryRun && !times && !this.listedTitles.has(title)) {
      problems.notice(
        `Whether the gallery has the observation "${title}" shows only when publishing. Add T1 and T2 to create it if not.`,
        entry.where.observation_id
      )
    }
    return problems
  }
}
