import { getOrCreate } from '../maps.js'
import type { ProductStep, Step } from '../plan/step.js'
import { periodKey } from '../product/period.js'

/** Posts a step, and tells whether the gallery stored it. */
type PostStep = (step: Step) => Promise<boolean>

/** A source or an observation that a product's post creates if the gallery lacks it. */
interface Creation {
  key: string
  /** Every name under which another post could create the same thing. */
  locks: string[]
}

/**
 * Posts the steps in parallel, as far as that is safe.
 *
 * The dispatcher looks a source or an observation up and then creates it, with no lock. Two posts at once that name
 * the same new one would each create it. So such posts go one at a time, until one of them has succeeded.
 */
export async function postInSafeOrder(steps: Step[], post: PostStep): Promise<void> {
  const locks = new CreationLocks()
  await Promise.all(
    steps
      .filter(({ kind }) => kind === 'observation')
      .map(async step => (await post(step)) && locks.created.add(observationKey(step.id)))
  )

  // A post with a title and times creates a titled observation. Posts with only the title or the times wait for it.
  const titlesByTimes = new Map<string, string[]>()
  const posting: Promise<unknown>[] = []
  const later: Step[] = []
  for (const step of steps.filter(({ kind }) => kind === 'product')) {
    if (step.action === 'save-product' && step.submission.observation && step.submission.period.start) {
      getOrCreate(titlesByTimes, periodKey(step.submission.period), () => []).push(step.submission.observation)
      posting.push(locks.run(creationsOf(step), [], () => post(step)))
    } else later.push(step)
  }
  for (const step of later) {
    const { observation, period } = step.action === 'save-product' ? step.submission : {}
    const titles = observation ? [observation] : ((period && titlesByTimes.get(periodKey(period))) ?? [])
    const creations = step.action === 'save-product' ? creationsOf(step) : []
    posting.push(locks.run(creations, titles.map(observationLock), () => post(step)))
  }
  await Promise.all(posting)
}

class CreationLocks {
  readonly created = new Set<string>()
  /** For each lock, when the last post in its queue releases it. */
  private readonly queues = new Map<string, Promise<void>>()

  /** Waits for the locks of `creations` and for `awaited`. It holds on only to those of what does not exist yet. */
  async run(creations: Creation[], awaited: string[], post: () => Promise<boolean>): Promise<void> {
    const isNeeded = (lock: string): boolean =>
      creations.some(({ key, locks }) => !this.created.has(key) && locks.includes(lock))
    const acquire = async (lock: string): Promise<() => void> => {
      const before = this.queues.get(lock)
      let release = (): void => undefined
      this.queues.set(lock, new Promise(resolve => (release = resolve)))
      await before
      if (!isNeeded(lock)) release()
      return release
    }
    // A post joins all its queues at once, so two posts never wait for each other.
    const locks = new Set([...creations.flatMap(({ locks }) => locks), ...awaited])
    const releases = await Promise.all([...locks].map(acquire))
    try {
      if (await post()) for (const { key } of creations) this.created.add(key)
    } finally {
      for (const release of releases) release()
    }
  }
}

function creationsOf({ submission }: ProductStep): Creation[] {
  const { sources, insertNewSources, observation, period } = submission
  const creations = sources
    .filter(({ nid }) => insertNewSources && !nid)
    .map(({ name, resolution }) => ({
      key: `source ${name}`,
      locks: [name, ...(resolution?.aliases ?? [])].map(alias => `source ${alias.toLowerCase().replace(/[\s_]/g, '')}`)
    }))
  if (!period.start) return creations
  const key = observation ? observationKey(observation) : periodKey(period)
  return [...creations, { key, locks: [observation ? observationLock(observation) : key] }]
}

function observationKey(title: string): string {
  return `observation ${title}`
}

function observationLock(title: string): string {
  return observationKey(title.toLowerCase())
}
