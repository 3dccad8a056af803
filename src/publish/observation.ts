import type { ObservationStep } from '../plan/step.js'
import type { Connection } from './connection.js'
import { postChangedFiles } from './files.js'
import type { Result } from './result.js'
import { verifyObservation } from './verify.js'

export async function saveObservation(step: ObservationStep, connection: Connection): Promise<Result> {
  const { node, keptGroups } = await postChangedFiles(step, files =>
    connection.write(step.name, () => connection.gallery.postObservation(step.form, files))
  )
  return { step, status: 'saved', node, keptGroups, problems: verifyObservation(step, node) }
}
