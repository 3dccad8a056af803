import pLimit from 'p-limit'
import { traitsOf } from '../gallery/faults.js'
import type { AnyEntry } from '../manifest/entry.js'
import { messageOf } from '../problems.js'
import { periodKey } from '../product/period.js'
import { Gates } from './gates.js'
import type { Plan, Post } from './plan.js'
import type { Delivery, Sender } from './sender.js'
import { verifyObservation, verifyProduct } from './verify.js'

/** This many posts in a row that outlast their retries mean that the gallery is down, not that they are at fault. */
const OUTAGE_STREAK = 20
const MAY_BE_STORED = ' The gallery may have stored it: run again to make sure.'

export interface Outcome {
  status: 'created' | 'updated' | 'saved' | 'deleted' | 'absent' | 'failed'
  delivery?: Delivery
}

export interface Execution {
  sender: Sender
  concurrency: number
  stop: AbortSignal
  /** Stops the run, saying why. */
  halt: (reason: string) => void
  onOutcome: (name: string, outcome: Outcome) => void
}

/** Carries out a plan. A step that was never started has no outcome. */
export async function execute(plan: Plan, execution: Execution): Promise<Map<Post, Outcome>> {
  const { sender, stop, halt } = execution
  const outcomes = new Map<Post, Outcome>()
  const limit = pLimit(execution.concurrency)
  const gates = new Gates()
  let streak = 0

  // A step keeps its slot while it waits to retry, since the server may still be working for it.
  const attempt = (step: Post, name: string, entry: AnyEntry, work: () => Promise<Outcome>): Promise<boolean> =>
    limit(async () => {
      if (stop.aborted) return false
      let outcome: Outcome = { status: 'failed' }
      try {
        outcome = await work()
        streak = 0
        if (entry.problems.failed) outcome.status = 'failed'
      } catch (error) {
        const { forbidden, passing, uncertain } = traitsOf(error)
        const advice = uncertain ? MAY_BE_STORED : passing ? ' Run again later.' : ''
        entry.problems.error(messageOf(error) + advice, entry.at)
        streak = passing || uncertain ? streak + 1 : 0
        if (forbidden) halt('The gallery refused the token, so the run stopped.')
        if (streak >= OUTAGE_STREAK) {
          halt(`${OUTAGE_STREAK} posts in a row met an outage, so the run stopped. Run again later.`)
        }
      }
      outcomes.set(step, outcome)
      execution.onOutcome(name, outcome)
      return outcome.delivery !== undefined
    })

  await Promise.all(
    plan.observations.map(step =>
      attempt(step, step.observation.title, step.observation.entry, async () => {
        const delivery = await sender.sendObservation(step)
        gates.observationExists(step.observation.title)
        verifyObservation(step, delivery.node)
        return { status: 'saved', delivery }
      })
    )
  )
  const unsaved = plan.observations.filter(step => step.observation.period.start && !outcomes.get(step)?.delivery)
  const unsavedPeriods = new Set(unsaved.map(({ observation }) => periodKey(observation.period)))
  await gates.passAll(plan.products, async step => {
    const { name, entry, period } = step.product
    // It would create an untitled observation for these times, and stay linked to that one for good.
    if (!stop.aborted && !step.submission?.observation && unsavedPeriods.has(periodKey(period))) {
      entry.problems.warning('Not posted, because the observation with its times could not be saved.', entry.where.T1)
      return false
    }
    return attempt(step, name, entry, async () => {
      if (!step.submission) return { status: (await sender.deleteProduct(step)) ? 'deleted' : 'absent' }
      const { existed, ...delivery } = await sender.sendProduct(step)
      verifyProduct(step, delivery.node)
      return { status: existed ? 'updated' : 'created', delivery }
    })
  })
  return outcomes
}
