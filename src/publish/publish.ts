// The third step of a run: posts the planned changes to the gallery.

import pLimit from 'p-limit'
import { messageOf, Problems } from '../common/problems.js'
import { quote } from '../common/text.js'
import { traitsOf } from '../gallery/errors.js'
import { explainHeldBack, waitsForProducts } from '../plan/deletion.js'
import type { DeletionStep, Step } from '../plan/step.js'
import { explainScriptName } from '../product/stored-names.js'
import type { Connection } from './connection.js'
import { saveObservation } from './observation.js'
import { postInSafeOrder } from './order.js'
import { saveProduct } from './product.js'
import type { Result } from './result.js'
import { saveSource } from './source.js'
import type { KnownNodes } from './verify-product.js'

/** When this many posts in a row fail after all their retries, the gallery is taken to be down. */
const OUTAGE_STREAK = 20

interface PublishOptions {
  concurrency: number
  /** Stops the run, saying why. */
  halt: (reason: string) => void
  /** Called when a step finishes, if it was attempted. */
  onResult: (result: Result) => void
}

/** Carries out the steps of a plan. */
export async function publish(steps: Step[], connection: Connection, options: PublishOptions): Promise<Result[]> {
  const results = new Map<Step, Result>()
  const known: KnownNodes = { steps: new Map(), periods: new Map() }
  const limit = pLimit(options.concurrency)
  let failuresInARow = 0
  let lacksProduct = false

  const write = (step: Step): Promise<Result> => {
    switch (step.action) {
      case 'save-source':
        return saveSource(step, connection)
      case 'save-observation':
        return saveObservation(step, connection)
      case 'save-product':
        return saveProduct(step, connection, known)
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
        options.halt(
          `${OUTAGE_STREAK} posts in a row failed because of an outage, so the run stopped. Run again later.`
        )
      }
      return failure(step, error)
    }
  }

  // A step that waits to retry still counts against the concurrency, since the server may still be busy with it.
  const perform = (step: Step): Promise<Result> =>
    limit(async () => {
      if (connection.stopped) return { step, status: 'skipped' }
      const missing = step.needs.find(needed => isUndone(results.get(needed)))
      if (missing) return blocked(step, missing)
      if (lacksProduct && waitsForProducts(step)) return { step, status: 'skipped', problems: explainHeldBack(step) }
      if (step.status === 'unchanged') return { step, status: 'unchanged' }
      const result = { ...(await attempt(step)), attempted: true, wrote: connection.written.has(step) }
      options.onResult(result)
      return result
    })

  await postInSafeOrder(steps, async step => {
    const result = await perform(step)
    results.set(step, result)
    lacksProduct ||= step.action === 'save-product' && isUndone(result)
    known.steps.set(step, result.status === 'unchanged' ? step.baseline?.nid : result.node?.nid)
    return result.node !== undefined
  })
  return [...results.values()]
}

async function deleteProduct(step: DeletionStep, connection: Connection): Promise<Result> {
  const copies = step.listing?.rows.length ?? 0
  let deleted = false
  // One request deletes one product, and a race may have left several under this id.
  for (let left = Math.max(1, copies); left > 0; left--) {
    if (!(await connection.write(step, () => connection.gallery.deleteProduct(step.id)))) break
    deleted = true
  }
  // A request whose reply was lost may have deleted the product, in which case its retry found nothing to delete.
  deleted ||= copies > 0 && connection.lostReplies.has(step)
  return { step, status: deleted ? 'deleted' : 'absent' }
}

function isUndone(result: Result | undefined): boolean {
  return !result || result.status === 'failed' || result.status === 'skipped'
}

function failure(step: Step, error: unknown): Result {
  const { transient, maybeStored, refusedScript, field = '' } = traitsOf(error)
  const problems = new Problems()
  const scripts = step.files.filter(({ storedName }) => refusedScript && explainScriptName(storedName))
  let advice = scripts.map(({ storedName }) => ` ${explainScriptName(storedName)}`).join('')
  if (maybeStored) advice = ' The gallery may have stored it: run again to make sure.'
  else if (transient) advice = ' Run again later.'
  problems.error(messageOf(error) + advice, scripts[0]?.at ?? step.places[field] ?? step.at)
  return { step, status: 'failed', problems }
}

function blocked(step: Step, missing: Step): Result {
  const problems = new Problems()
  problems.warning(`Not posted, because the ${missing.kind} ${quote(missing.name)} could not be saved.`, step.at)
  return { step, status: 'skipped', problems }
}
