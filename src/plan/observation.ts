import { observationForm } from '../gallery/form.js'
import { Problems } from '../problems.js'
import type { Observation } from '../product/observation.js'
import { describePeriod } from '../product/period.js'
import { isUnchanged } from '../receipt/compare.js'
import type { PlanContext } from './context.js'
import { planPost } from './post.js'
import type { ObservationStep } from './step.js'

export async function planObservation(observation: Observation, context: PlanContext): Promise<ObservationStep> {
  const { entry, title, period, attachments } = observation
  const inspected = await context.inspector.check(attachments)
  const problems = new Problems(observation.problems, inspected.problems)
  const previous = context.records.find('observation', title)
  const post = planPost(entry, { form: observationForm(title, period), files: inspected.files, previous }, problems)
  const unchanged =
    context.skipUnchanged &&
    previous !== undefined &&
    isUnchanged(previous, post.form, post.files) &&
    // It may have been deleted on the gallery since.
    (await context.lookups.hasObservation(title)) === true
  return {
    ...post,
    action: 'save-observation',
    kind: 'observation',
    id: title,
    name: title,
    at: entry.at,
    status: problems.failed ? 'failed' : unchanged ? 'unchanged' : 'would-save',
    details: { period: describePeriod(period), url: previous?.url ?? undefined },
    needs: [],
    problems,
    observation
  }
}
