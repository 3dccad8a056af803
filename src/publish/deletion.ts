import type { DeletionStep } from '../plan/step.js'
import type { Connection } from './connection.js'
import type { Result } from './result.js'

export async function deleteProduct(step: DeletionStep, connection: Connection): Promise<Result> {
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
