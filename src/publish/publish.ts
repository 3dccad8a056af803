import pLimit from 'p-limit'
import { traitsOf } from '../gallery/errors.js'
import type { Step } from '../plan/step.js'
import { messageOf, Problems } from '../problems.js'
import type { Connection } from './connection.js'
import { deleteProduct } from './deletion.js'
import { Existence } from './existence.js'
import { saveObservation } from './observation.js'
import { postInSafeOrder } from './order.js'
import { saveProduct } from './product.js'
import type { Result } from './result.js'

/** When this many posts in a row fail after all their retries, the gallery is taken to be down. */
const OUTAGE_STREAK = 20

export interface PublishOptions {
  concurrency: number
  /** Stops the run, saying why. */
  halt: (reason: string) => void
  /** Called as each step that was started ends. */
  onResult: (result: Result) => void
}

/** Carries out the steps of a plan, and gives their results in the same order. */
export async function publish(steps: Step[], connection: Connection, options: PublishOptions): Promise<Result[]> {
  const results = new Map<Step, Result>()
  const limit = pLimit(options.concurrency)
  const existence = new Existence(connection)
  let failuresInARow = 0

  const write = (step: Step): Promise<Result> => {
    switch (step.action) {
      case 'save-observation':
        return saveObservation(step, connection)
      case 'save-product':
        return saveProduct(step, connection, existence)
      case 'delete-product':
        return deleteProduct(step, connection)
    }
  }

  const attempt = async (step: Step): Promise<Result> => {
    try {
      const result = await write(step)
      failuresInARow = 0
      return result
    } catch (error) {
      const { unauthorized, transient, maybeStored } = traitsOf(error)
      failuresInARow = transient || maybeStored ? failuresInARow + 1 : 0
      if (unauthorized) options.halt('The gallery refused the token, so the run stopped.')
      if (failuresInARow >= OUTAGE_STREAK) {
        options.halt(`${OUTAGE_STREAK} posts in a row met an outage, so the run stopped. Run again later.`)
      }
      return failure(step, error)
    }
  }

  // A step keeps its place among the parallel ones while it waits to retry, since the server may still be busy with it.
  const perform = (step: Step): Promise<Result> =>
    limit(async () => {
      if (connection.stopped) return { step, status: 'skipped' }
      if (step.needs.some(needed => !results.get(needed)?.node)) return blocked(step)
      const result = { ...(await attempt(step)), attempted: true }
      options.onResult(result)
      return result
    })

  await postInSafeOrder(steps, async step => {
    const result = await perform(step)
    results.set(step, result)
    return result.node !== undefined
  })
  return steps.map(step => results.get(step) as Result)
}

function failure(step: Step, error: unknown): Result {
  const { transient, maybeStored } = traitsOf(error)
  const problems = new Problems()
  if (maybeStored) {
    problems.error(`${messageOf(error)} The gallery may have stored it: run again to make sure.`, step.at)
  } else problems.error(messageOf(error) + (transient ? ' Run again later.' : ''), step.at)
  return { step, status: 'failed', problems }
}

function blocked(step: Step): Result {
  const problems = new Problems()
  const at = step.action === 'save-product' ? step.product.entry.where.T1 : step.at
  problems.warning('Not posted, because the observation with its times could not be saved.', at)
  return { step, status: 'skipped', problems }
}
