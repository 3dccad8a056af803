import { observationForm } from '../gallery/form.js'
import { Problems } from '../problems.js'
import type { Observation } from '../product/observation.js'
import { describePeriod } from '../product/period.js'
import type { PlanContext } from './context.js'
import { type ObservationStep, planPost } from './step.js'

export async function planObservation(observation: Observation, context: PlanContext): Promise<ObservationStep> {
  const { entry, title, period, attachments } = observation
  const inspected = await context.inspector.check(attachments)
  const problems = new Problems(observation.problems, inspected.problems)
  const previous = context.records.find('observation', title)
  const post = planPost(
    observation,
    { form: observationForm(title, period), files: inspected.files, previous },
    problems
  )
  return {
    ...post,
    action: 'save-observation',
    kind: 'observation',
    id: title,
    name: title,
    at: entry.at,
    status: problems.failed ? 'failed' : 'would-save',
    details: { period: describePeriod(period) },
    needs: [],
    problems,
    observation
  }
}
