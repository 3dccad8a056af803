import { traitsOf } from '../gallery/errors.js'
import type { DeletionStep } from '../plan/step.js'
import type { Connection } from './connection.js'
import type { Result } from './result.js'

export async function deleteProduct(step: DeletionStep, connection: Connection): Promise<Result> {
  const copies = step.listing?.rows.length ?? 0
  let deleted = false
  const request = (): Promise<boolean> =>
    connection.gallery.deleteProduct(step.id).catch((error: unknown) => {
      // If this request did delete the product, the retry will find none.
      if (traitsOf(error).maybeStored && copies > 0) deleted = true
      throw error
    })
  // One request deletes one product, and a race may have left several under this id.
  for (let left = Math.max(1, copies); left > 0; left--) {
    if (!(await connection.write(step.name, request))) break
    deleted = true
  }
  return { step, status: deleted ? 'deleted' : 'absent' }
}
