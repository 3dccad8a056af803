import { Problems } from '../common/problems.js'
import { observationForm } from '../gallery/form.js'
import type { Collection } from '../product/collect.js'
import type { Observation } from '../product/observation.js'
import { describePeriod, periodKey } from '../product/period.js'
import { timesOf } from '../receipt/difference.js'
import type { Recorded } from '../receipt/receipt.js'
import type { PlanContext } from './context.js'
import { placesOf, planPost } from './post.js'
import type { ObservationStep } from './step.js'

export function planObservations(collection: Collection, context: PlanContext): Promise<ObservationStep[]> {
  const all = [...collection.observations, ...toRestore(collection, context)]
  return Promise.all(all.map(observation => planObservation(observation, context)))
}

/**
 * The observations whose times we once set, that a product still gives those times, and that another run may have
 * changed since. No look-up shows times, so they are saved again, as if listed.
 */
function toRestore({ observations, products }: Collection, { records }: PlanContext): Observation[] {
  const titles = new Set(observations.map(({ title }) => title))
  return products.flatMap(({ entry, period }): Observation[] => {
    const title = entry.values.observation_id
    if (!title || !period.start || titles.has(title)) return []
    titles.add(title)
    const record = records.find('observation', title)
    if (!record?.unconfirmed || timesOf(record.fields) !== periodKey(period)) return []
    return [{ entry, title, period: { ...period, obsids: [] }, attachments: [], problems: new Problems() }]
  })
}

async function planObservation(observation: Observation, context: PlanContext): Promise<ObservationStep> {
  const { entry, title, period, attachments } = observation
  const { files, ...inspected } = await context.inspector.check(attachments)
  const problems = new Problems(observation.problems, inspected.problems)
  const previous = context.records.find('observation', title)
  const doubt = previous && context.skipUnchanged ? await doubtAbout(title, previous, context) : undefined
  const form = observationForm(title, period)
  const places = placesOf(entry, files)
  const post = planPost({ kind: 'observation', at: entry.at, places, form, files, previous, doubt }, context, problems)
  return {
    ...post,
    action: 'save-observation',
    id: title,
    name: title,
    status: problems.failed ? 'failed' : post.difference.isUnchanged ? 'unchanged' : 'would-save',
    details: { period: describePeriod(period), url: previous?.url ?? undefined },
    needs: [],
    problems,
    observation
  }
}

async function doubtAbout(title: string, previous: Recorded, { lookups }: PlanContext): Promise<string | undefined> {
  if (!previous.url) return "so far only a product's post has saved it"
  return (await lookups.hasObservation(title)) ? undefined : 'the gallery does not show that it still has it'
}
