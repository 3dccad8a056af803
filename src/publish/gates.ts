import { remember } from '../memo.js'
import { periodKey } from '../product/period.js'
import type { ProductStep } from './plan.js'

/** Something that a post creates if the gallery lacks it. */
interface Claim {
  thing: string
  /** Every name under which another post could create it too. */
  locks: string[]
}

/**
 * The dispatcher looks up and then creates, with no lock, so parallel posts that name one new source or observation
 * each create it. These gates let such posts through one at a time, until one of them has succeeded.
 */
export class Gates {
  private readonly created = new Set<string>()
  /** For each lock, when the last in its queue lets go. All join their queues in one order, so none waits in a circle. */
  private readonly queues = new Map<string, Promise<void>>()

  observationExists(title: string): void {
    this.created.add(titleKey(title))
  }

  /** Runs `post` for each step as soon as that is safe. It tells whether the gallery stored the product. */
  async passAll(steps: ProductStep[], post: (step: ProductStep) => Promise<boolean>): Promise<void> {
    // A post with only the title or only the times must find the observation that a post with both creates.
    const titlesOfPeriod = new Map<string, Set<string>>()
    const passing: Promise<void>[] = []
    const others: ProductStep[] = []
    for (const step of steps) {
      const { observation, period } = step.submission ?? {}
      if (observation && period?.start) {
        remember(titlesOfPeriod, periodKey(period), () => new Set<string>()).add(observation)
        passing.push(this.pass(claimsOf(step), [], () => post(step)))
      } else others.push(step)
    }
    for (const step of others) {
      const { observation, period } = step.submission ?? {}
      const titles = observation ? [observation] : [...((period && titlesOfPeriod.get(periodKey(period))) ?? [])]
      passing.push(this.pass(claimsOf(step), titles.map(titleLock), () => post(step)))
    }
    await Promise.all(passing)
  }

  private async pass(claims: Claim[], awaitedLocks: string[], post: () => Promise<boolean>): Promise<void> {
    const isNeeded = (lock: string): boolean =>
      claims.some(({ thing, locks }) => !this.created.has(thing) && locks.includes(lock))
    const takeTurn = async (lock: string): Promise<() => void> => {
      const before = this.queues.get(lock)
      let release = (): void => undefined
      this.queues.set(lock, new Promise(resolve => (release = resolve)))
      await before
      if (!isNeeded(lock)) release()
      return release
    }
    const locks = new Set([...claims.flatMap(claim => claim.locks), ...awaitedLocks])
    const releases = await Promise.all([...locks].map(takeTurn))
    try {
      if (await post()) for (const { thing } of claims) this.created.add(thing)
    } finally {
      for (const release of releases) release()
    }
  }
}

function claimsOf({ submission }: ProductStep): Claim[] {
  if (!submission) return []
  const { sources, insertNewSources, observation, period } = submission
  const claims = sources
    .filter(({ nid }) => insertNewSources && !nid)
    .map(({ name, resolution }) => ({
      thing: `source ${name}`,
      locks: [name, ...(resolution?.aliases ?? [])].map(alias => `source ${alias.toLowerCase().replace(/[\s_]/g, '')}`)
    }))
  if (!period.start) return claims
  const thing = observation ? titleKey(observation) : periodKey(period)
  return [...claims, { thing, locks: [observation ? titleLock(observation) : thing] }]
}

function titleKey(title: string): string {
  return `observation ${title}`
}

function titleLock(title: string): string {
  return titleKey(title.toLowerCase())
}
