import { fieldsOf } from '../gallery/form.js'
import type { ObservationStep } from '../plan/step.js'
import { periodKey } from '../product/period.js'
import type { Connection } from './connection.js'
import { postChangedFiles } from './files.js'
import { resultFromReply } from './record.js'
import type { Result } from './result.js'
import { Verification } from './verification.js'

export async function saveObservation(step: ObservationStep, connection: Connection): Promise<Result> {
  const reply = await postChangedFiles(step, connection, files =>
    connection.write(step, () => connection.gallery.postObservation(step.form, files))
  )
  const { node } = reply
  const { period } = step
  const check = new Verification(step)
  const lost = [
    period.start && !node.times && 'the times',
    (node.values.obsid?.length ?? 0) < period.obsids.length && 'obsids',
    node.references.yaml.length < step.files.length && 'attachments'
  ].filter(what => typeof what === 'string')
  if (lost.length > 0) {
    check.warn(
      `The gallery dropped ${lost.join(' and ')} of this observation. Check it there.`,
      ...fieldsOf('period'),
      'obsid',
      'yaml'
    )
  }

  const stored = node.times && periodKey(node.times)
  if (period.start && stored && stored !== periodKey(period)) {
    check.warn(
      `The gallery stored the times shifted, as ${stored}. Its time zone is not the dispatcher's: tell the MMODA team.`,
      'T1',
      'T2'
    )
  }
  return resultFromReply(step, 'saved', reply, check)
}
