import { Problems } from '../common/problems.js'
import { observationForm } from '../gallery/form.js'
import { describePeriod } from '../product/period.js'
import type { ObservationFindings } from './findings.js'
import { placesOf, planPost } from './post.js'
import type { ObservationStep, PlanContext } from './step.js'

export function planObservation(found: ObservationFindings, context: PlanContext): ObservationStep {
  const { observation, exists, files } = found
  const { entry, title, period } = observation
  const problems = new Problems(observation.problems, found.problems)
  const previous = context.records.find('observation', title)
  const unseen = exists ? undefined : 'the gallery does not show that it still has it'
  const doubt = previous?.url ? unseen : "so far only a product's post has named it"
  const draft = { id: title, at: entry.at, places: placesOf(entry, files), form: observationForm(title, period), files }
  const post = planPost({ ...draft, kind: 'observation', status: 'would-save', previous, doubt }, context, problems)
  const details = { period: describePeriod(period), url: previous?.url ?? undefined }
  return { ...post, action: 'save-observation', details, period, exists }
}
