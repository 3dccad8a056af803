import { remember } from '../memo.js'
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
  private readonly held = new Map<string, Promise<void>>()
  /** By title and by period, the outcomes of the posts that carry both. */
  private readonly makers = new Map<string, Promise<void>[]>()
  private readonly finish = new Map<ProductStep, (succeeded: boolean) => void>()
  private readonly made = new Map<string, Promise<unknown>>()

  constructor(steps: ProductStep[]) {
    for (const step of steps) {
      const { observation, period } = step.submission ?? {}
      if (!observation || !period?.start) continue
      const outcome = new Promise<void>((resolve, reject) => {
        this.finish.set(step, succeeded => (succeeded ? resolve() : reject(new Error('not posted'))))
      })
      outcome.catch(() => undefined)
      for (const key of [titleKey(observation), rangeKey(period)]) remember(this.makers, key, () => []).push(outcome)
    }
  }

  observationExists(title: string): void {
    this.created.add(titleKey(title))
  }

  /** Runs `post` when it is safe to. It tells whether the gallery stored the product. */
  async pass(step: ProductStep, post: () => Promise<boolean>): Promise<void> {
    await this.awaitMakers(step)
    const claims = claimsOf(step)
    let locks: string[]
    for (;;) {
      locks = claims.filter(({ thing }) => !this.created.has(thing)).flatMap(claim => claim.locks)
      const taken = locks.find(lock => this.held.has(lock))
      if (!taken) break
      await this.held.get(taken)
    }

    let release = (): void => undefined
    const holding = new Promise<void>(resolve => (release = resolve))
    for (const lock of locks) this.held.set(lock, holding)
    let succeeded = false
    try {
      succeeded = await post()
    } finally {
      if (succeeded) for (const { thing } of claims) this.created.add(thing)
      for (const lock of locks) this.held.delete(lock)
      release()
      this.finish.get(step)?.(succeeded)
    }
  }

  /** A post with only the title or only the times must find the observation that a post with both creates. */
  private async awaitMakers({ submission }: ProductStep): Promise<void> {
    if (!submission || Boolean(submission.observation) === Boolean(submission.period.start)) return
    const key = submission.observation ? titleKey(submission.observation) : rangeKey(submission.period)
    if (this.created.has(key)) return
    await remember(this.made, key, () => Promise.any(this.makers.get(key) ?? []).catch(() => undefined))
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
  const thing = observation ? titleKey(observation) : rangeKey(period)
  return [...claims, { thing, locks: [thing.toLowerCase()] }]
}

function titleKey(title: string): string {
  return `observation ${title}`
}

function rangeKey({ start, end }: { start?: string; end?: string }): string {
  return `period ${start} ${end}`
}
