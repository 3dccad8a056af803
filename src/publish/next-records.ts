// The last step of a run: builds the next receipt's records from the replies, and from the earlier records that are
// still valid.

import type { Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import { FILE_GROUPS } from '../gallery/form.js'
import type { Step } from '../plan/step.js'
import { affects, timesOf } from '../receipt/difference.js'
import type { Recorded } from '../receipt/receipt.js'
import { type NamedRecord, observationOf, type Records, withRecord } from '../receipt/records.js'
import { earlierFiles } from './record.js'
import type { Result } from './result.js'

/**
 * @param allIds the ids of all the products in the manifest
 * @param problems gets a warning of products that were not posted, but were affected by saving an observation
 */
export function nextRecords(results: Result[], earlier: Records, allIds: string[], problems: Problems): NamedRecord[] {
  const contradicted = new Set(results.flatMap(result => contradictedObservation(result) ?? []))
  const ofResults = results.map((result): NamedRecord => {
    const { step, record = carryOver(result) } = result
    const { kind, id, name } = step
    const namespace = step.action === 'save-product' && { namespace: step.product.namespace ?? null }
    return { kind, id, name, record: { ...namespace, ...record, ...(contradicted.has(step) && { unconfirmed: true }) } }
  })
  const current = [...ofResults, ...newlyLinkedObservations(results, earlier)]
  const all = [...current, ...earlier.allExcept(current)]

  const posted = new Set(ofResults.filter((_, index) => results[index]?.record))
  const notPosted = all.filter(named => named.kind === 'product' && !posted.has(named))
  const moved = findMoved(notPosted, results, new Set(allIds), problems)
  return all.map(named => (moved.has(named) ? withRecord(named, { unconfirmed: true }) : named))
}

/** The skipped step of a product's observation, if the product's reply does not link the node in the receipt. */
function contradictedObservation({ step, record }: Result): Step | undefined {
  const observation = step.action === 'save-product' ? step.link.step : undefined
  const isOtherNode = record && record.observation_nid !== observation?.baseline?.nid
  return observation?.status === 'unchanged' && isOtherNode ? observation : undefined
}

/**
 * Builds the record of a step that got no reply. The earlier record is kept, unless the product is gone. It is marked
 * as unconfirmed if a post may have changed the gallery.
 */
function carryOver({ step, status, wrote }: Result): Recorded {
  const empty = { status, url: null, fields: {}, files: [] }
  if (status === 'deleted' || status === 'absent') return empty
  const files = FILE_GROUPS.flatMap(group => earlierFiles(step, group))
  const earlier = step.action === 'save-product' ? step.lastRecord : step.baseline
  return { ...empty, ...earlier, status, files, unlisted: undefined, ...(wrote && { unconfirmed: true }) }
}

/**
 * Records the observations that products were newly linked to. An observation keeps the times that it was created with,
 * so its record is replaced only when its node changes.
 */
function newlyLinkedObservations(results: Result[], earlier: Records): NamedRecord[] {
  const linked = results
    .flatMap(({ step, record }) => (step.action === 'save-product' && !step.link.step && record) || [])
    .flatMap(record => observationOf(record) ?? [])
    .filter(({ id, record }) => record.nid !== earlier.find('observation', id)?.nid)
  // The first post for a title is the one that created it.
  return [...new Map(linked.toReversed().map(named => [named.id, named])).values()]
}

function findMoved(
  products: NamedRecord[],
  results: Result[],
  inManifest: Set<string>,
  problems: Problems
): Set<NamedRecord> {
  const tests = products.map(product => ({ product, isAffectedBy: affects(product.record) }))
  const saved = results.filter(({ step, wrote }) => step.kind === 'observation' && wrote)
  const moved = saved.flatMap(({ step, node }) => {
    const observation = { title: step.id, times: timesOf(step.form), nid: node?.nid ?? step.baseline?.nid }
    const affected = tests.filter(({ isAffectedBy }) => isAffectedBy(observation)).map(({ product }) => product)
    // A product that has left the manifest cannot be published, so a warning about it could never be ended.
    const names = affected.flatMap(({ id, name }) => (inManifest.has(id) ? name : []))
    if (node && names.length > 0) {
      problems.warning(
        `Saving the observation ${quote(step.name)} also changes the times or the observation link of ` +
          `${listSome(names, 10)}, which this run has not posted. Publish those too.`,
        step.at
      )
    }
    return affected
  })
  return new Set(moved)
}
