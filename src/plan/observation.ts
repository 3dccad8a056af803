import { Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import { observationForm } from '../gallery/form.js'
import { OVERWRITE_CAUTION } from '../product/observation.js'
import { timesOf } from '../receipt/difference.js'
import type { Recorded } from '../receipt/receipt.js'
import type { ObservationFindings, ProductFindings } from './findings.js'
import { lacksObservation } from './listing.js'
import { placesOf, planPost } from './post.js'
import type { ObservationStep, PlanContext } from './step.js'

/** The nodes of the observations that the receipt links products to, grouped by what those products' rows show. */
interface LinkedNids {
  /** A row shows the observation's revolution, so the observation exists. */
  shown: Set<string>
  /** A row shows no revolution, and no other row shows one. */
  lost: Set<string>
}

export function groupLinkedNids(products: ProductFindings[], { records }: PlanContext): LinkedNids {
  const [shown, lacking] = [new Set<string>(), new Set<string>()]
  for (const { product, listing } of products) {
    const { observation_nid: nid, unconfirmed } = records.find('product', product.id) ?? {}
    if (nid && lacksObservation(listing)) lacking.add(nid)
    else if (nid && !unconfirmed && listing?.rows[0]?.rev1) shown.add(nid)
  }
  return { shown, lost: new Set([...lacking].filter(nid => !shown.has(nid))) }
}

export function planObservation(
  found: ObservationFindings,
  lostNids: Set<string>,
  context: PlanContext
): ObservationStep {
  const { observation, exists, files } = found
  const { entry, title, period } = observation
  const problems = new Problems(observation.problems, found.problems)
  const record = context.records.find('observation', title)
  const isGone = !exists && record !== undefined && isContradicted(record, exists, lostNids)
  const baseline = isGone ? undefined : record
  // A record has a URL only if an earlier run saved the observation itself, rather than just linking a product to it.
  if (exists && !baseline?.url) {
    problems.warning(
      'The gallery has this observation already, and the receipt does not show that you saved it. ' +
        `${OVERWRITE_CAUTION} ` +
        'To link products to it without changing it, remove it from observations and keep their observation_id.',
      entry.at
    )
  }
  const doubt = baseline?.url ? undefined : 'earlier runs only linked products to it, and did not save it'
  const [form, places, url] = [observationForm(title, period), placesOf(entry, files), baseline?.url ?? undefined]
  const post = planPost(
    { kind: 'observation', id: title, at: entry.at, places, form, files, status: 'would-save', url, baseline, doubt },
    context,
    problems
  )
  return { ...post, action: 'save-observation', period, exists, isGone }
}

/**
 * The look-up may miss an observation without attachments, so the receipt is believed unless the gallery should have
 * shown something: the observation's attachments, or its revolution in the rows of its products.
 */
function isContradicted(
  { nid = '', fields, files }: Recorded,
  exists: false | undefined,
  lostNids: Set<string>
): boolean {
  return (exists === false && files.length > 0) || (timesOf(fields) !== undefined && lostNids.has(nid))
}

/**
 * The look-up may miss an observation that has no attachments, so "not found" proves nothing. One notice covers all
 * such observations in the run.
 */
export function noteUnknownObservations(steps: ObservationStep[], problems: Problems): void {
  const titles = steps
    .filter(({ exists, isGone, baseline }) => !exists && !isGone && !baseline?.url)
    .map(({ id }) => quote(id))
  if (titles.length > 0) {
    problems.notice(
      `It is not known whether somebody else has an observation called ${listSome(titles, 5)} on the gallery. ` +
        OVERWRITE_CAUTION
    )
  }
}
