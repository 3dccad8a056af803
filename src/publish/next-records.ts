// The records of the next receipt: those of the replies, and what still holds of the earlier ones.

import { type ProblemList, Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import { FILE_GROUPS, observationForm, readForm } from '../gallery/form.js'
import { hasOtherTimes, inGroup, setByUs, timesOf } from '../receipt/difference.js'
import type { Recorded } from '../receipt/receipt.js'
import { type NamedRecord, type Records, withRecord } from '../receipt/records.js'
import { olderFiles } from './record.js'
import type { Result } from './result.js'

/** Its problems are about the products that the run has moved to other times without posting them. */
export function nextRecords(results: Result[], earlier: Records): { records: NamedRecord[]; problems: ProblemList } {
  const toNamed = ({ step: { kind, id, name } }: Result, record: Recorded): NamedRecord => ({ kind, id, name, record })
  const ofResults = results.map(result => toNamed(result, result.record ?? carryOver(result)))
  const confirmed = new Set(ofResults.filter((_, index) => results[index]?.record))
  const current = [...ofResults, ...createdObservations(results, earlier)]
  const all = [...current, ...earlier.apartFrom(current)]

  const problems = new Problems()
  const notPosted = all.filter(named => named.kind === 'product' && !confirmed.has(named))
  const moved = findMoved(notPosted, results, problems)
  return { records: all.map(named => (moved.has(named) ? withRecord(named, { unconfirmed: true }) : named)), problems }
}

/** Without a reply, the earlier record still holds, unless the product is gone or a post may have changed it. */
function carryOver({ step, status, wrote }: Result): Recorded {
  const { previous, form, difference } = step
  const empty = { status, url: null, fields: {}, files: [] }
  if (status === 'deleted' || status === 'absent') return empty
  const earlier = { ...empty, ...previous, status, unlisted: undefined }
  const same = step.files.filter(({ group }) => difference.keptGroups.includes(group))
  const files = FILE_GROUPS.flatMap(group => olderFiles(earlier, inGroup(same, group), group))
  if (!wrote) return { ...earlier, files }

  const known = setByUs({ fields: earlier.fields, files })
  const maybeSet = setByUs({ fields: form, files: step.files, unknown_fields: earlier.unknown_fields })
  return { ...earlier, files, unknown_fields: [...maybeSet].filter(name => !known.has(name)), unconfirmed: true }
}

/** The observations that products' posts have created. Their times are remembered even when no product links them. */
function createdObservations(results: Result[], earlier: Records): NamedRecord[] {
  const created = results.flatMap(({ step, record }): NamedRecord[] => {
    if (step.action !== 'save-product' || step.link.step || !record) return []
    // A product's record keeps the times beside a title only if the observation is known to have them.
    const { observation: title, period } = readForm(record.fields)
    const nid = record.observation_nid
    if (!title || !period.start || title !== step.link.title || nid === earlier.find('observation', title)?.nid) {
      return []
    }
    const fields = observationForm(title, period)
    return [
      { kind: 'observation', id: title, name: title, record: { status: 'created', url: null, nid, fields, files: [] } }
    ]
  })
  return [...new Map(created.map(named => [named.id, named])).values()]
}

function findMoved(products: NamedRecord[], results: Result[], problems: Problems): Set<NamedRecord> {
  const observations = results.filter(({ step, wrote }) => step.kind === 'observation' && wrote)
  const moved = observations.flatMap(result => {
    const linked = products.filter(({ record }) => mayHaveMoved(record, result))
    const names = linked.map(({ name }) => name)
    if (result.node && names.length > 0) {
      problems.warning(
        `Giving new times to the observation ${quote(result.step.name)} also moves ${listSome(names, 10)}, which this ` +
          'run has not posted. Publish those too.',
        result.step.at
      )
    }
    return linked
  })
  return new Set(moved)
}

/** Whether the saving of an observation may have taken a product away from the times that its record has. */
export function mayHaveMoved(product: Recorded, { step, node }: Result): boolean {
  const nid = node?.nid ?? step.previous?.nid
  // A product that gives only times may be linked to an observation of any title.
  const mayBeLinked = nid
    ? product.observation_nid === nid
    : (readForm(product.fields).observation ?? step.id) === step.id
  return mayBeLinked && hasOtherTimes(product, timesOf(step.form))
}
