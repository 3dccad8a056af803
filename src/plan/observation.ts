import { type ProblemList, Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import { observationForm } from '../gallery/form.js'
import { OVERWRITE_CAUTION } from '../product/observation.js'
import type { ObservationFindings } from './findings.js'
import { placesOf, planPost } from './post.js'
import type { ObservationStep, PlanContext } from './step.js'

export function planObservation(found: ObservationFindings, context: PlanContext): ObservationStep {
  const { observation, exists, files } = found
  const { entry, title, period } = observation
  const problems = new Problems(observation.problems, found.problems)
  const baseline = context.records.find('observation', title)
  // A record has a URL only if an earlier run saved the observation itself, rather than just linking a product to it.
  if (exists && !baseline?.url) {
    problems.warning(
      'The gallery has this observation already, and the receipt does not show that you saved it. ' +
        `${OVERWRITE_CAUTION} ` +
        'To link products to it without changing it, remove it from observations and keep their observation_id.',
      entry.at
    )
  }
  const unseen = exists ? undefined : 'the gallery did not confirm that it still exists'
  const doubt = baseline?.url ? unseen : 'earlier runs only linked products to it, and did not save it'
  const [form, places, url] = [observationForm(title, period), placesOf(entry, files), baseline?.url ?? undefined]
  const post = planPost(
    { kind: 'observation', id: title, at: entry.at, places, form, files, status: 'would-save', url, baseline, doubt },
    context,
    problems
  )
  return { ...post, action: 'save-observation', period, exists }
}

/**
 * The look-up may miss an observation that has no attachments, so "not found" proves nothing. One notice covers all
 * such observations in the run.
 */
export function noteUnknownObservations(steps: ObservationStep[]): ProblemList {
  const problems = new Problems()
  const titles = steps.filter(({ exists, baseline }) => !exists && !baseline?.url).map(({ id }) => quote(id))
  if (titles.length > 0) {
    problems.notice(
      `It is not known whether somebody else has an observation called ${listSome(titles, 5)} on the gallery. ` +
        OVERWRITE_CAUTION
    )
  }
  return problems
}
