import pLimit from 'p-limit'
import { messageOf, Problems } from '../common/problems.js'
import { quote } from '../common/text.js'
import { traitsOf } from '../gallery/errors.js'
import type { Step } from '../plan/step.js'
import type { Connection } from './connection.js'
import { deleteProduct } from './deletion.js'
import { mayHaveMoved } from './next-records.js'
import { saveObservation } from './observation.js'
import { postInSafeOrder } from './order.js'
import { ProductWriter } from './product.js'
import type { Result } from './result.js'
import { saveSource } from './source.js'

/** When this many posts in a row fail after all their retries, the gallery is taken to be down. */
const OUTAGE_STREAK = 20

interface PublishOptions {
  concurrency: number
  /** Stops the run, saying why. */
  halt: (reason: string) => void
  /** Called as each step that was started ends. */
  onResult: (result: Result) => void
}

/** Carries out the steps of a plan, and gives their results in the same order. */
export async function publish(steps: Step[], connection: Connection, options: PublishOptions): Promise<Result[]> {
  const results = new Map<Step, Result>()
  const checked = new Map<Step, Promise<Result>>()
  const limit = pLimit(options.concurrency)
  const nidOf = (step: Step): string | undefined =>
    step.status === 'unchanged' ? step.previous?.nid : results.get(step)?.node?.nid
  const products = new ProductWriter(connection, nidOf)
  const savedObservations: Result[] = []
  let failuresInARow = 0

  // The plan knows the node of a listed observation only from the receipt. Its reply may show that it is another.
  const isMovedNow = ({ kind, previous }: Step): boolean =>
    kind === 'product' && savedObservations.some(saved => previous && mayHaveMoved(previous, saved))
  const isStillUnchanged = (step: Step): boolean => {
    const observation = step.needs.find(({ kind }) => kind === 'observation')
    const isReplaced = observation && nidOf(observation) !== step.previous?.observation_nid
    return step.status === 'unchanged' && !isReplaced && !isMovedNow(step)
  }

  const write = (step: Step): Promise<Result> => {
    switch (step.action) {
      case 'save-source':
        return saveSource(step, connection)
      case 'save-observation':
        return saveObservation(step, connection)
      case 'save-product':
        return products.save(step, step.mayHaveMoved || isMovedNow(step))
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

  // A step that waits to retry still counts against the concurrency, since the server may still be busy with it.
  const perform = (step: Step): Promise<Result> =>
    limit(async () => {
      if (connection.stopped) return { step, status: 'skipped' }
      const missing = step.needs.find(needed =>
        ['failed', 'skipped'].includes(results.get(needed)?.status ?? 'skipped')
      )
      if (missing) return blocked(step, missing)
      if (isStillUnchanged(step)) return { step, status: 'unchanged' }
      const result = { ...(await attempt(step)), attempted: true, wrote: connection.written.has(step) }
      if (step.kind === 'observation' && result.wrote) savedObservations.push(result)
      options.onResult(result)
      return result
    })

  await postInSafeOrder(steps, async step => {
    const result = await perform(step)
    results.set(step, result)
    // Most duplicate checks wait for the end, when few are still needed. One that is sure to be goes beside the posts.
    if (products.isCheckCertain(step)) {
      checked.set(
        step,
        limit(() => products.withDuplicateCheck(result))
      )
    }
    return result.node !== undefined
  })
  return Promise.all(
    steps.map(step => checked.get(step) ?? limit(() => products.withDuplicateCheck(results.get(step) as Result)))
  )
}

function failure(step: Step, error: unknown): Result {
  const { transient, maybeStored, field = '' } = traitsOf(error)
  const problems = new Problems()
  let advice = ''
  if (maybeStored) advice = ' The gallery may have stored it: run again to make sure.'
  else if (transient) advice = ' Run again later.'
  problems.error(messageOf(error) + advice, step.places[field] ?? step.at)
  return { step, status: 'failed', problems }
}

function blocked(step: Step, missing: Step): Result {
  const problems = new Problems()
  problems.warning(`Not posted, because the ${missing.kind} ${quote(missing.name)} could not be saved.`, step.at)
  return { step, status: 'skipped', problems }
}
