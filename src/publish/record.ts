// What the receipt keeps of a run: only what the gallery has confirmed, and that for as long as it is there.

import { isDeepStrictEqual } from 'node:util'
import { type ProblemList, Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import { drupalNameOf, FILE_GROUPS, type FileGroup, type Form, readForm, setBy, toDrupalName } from '../gallery/form.js'
import { holds, type StoredNode } from '../gallery/node.js'
import { isObservations, keysOf, warnOfLeftBehind } from '../plan/post.js'
import type { Step } from '../plan/step.js'
import type { CheckedFile } from '../product/file.js'
import { hasOtherTimes, inGroup, setByUs, timesOf } from '../receipt/difference.js'
import type { Recorded, RecordedFile } from '../receipt/receipt.js'
import { type NamedRecord, observationOf, OPTIONAL_FIELDS, type Records, withRecord } from '../receipt/records.js'
import type { Result, Status } from './result.js'
import { isSameValue, type Verification } from './verification.js'

/** How the posts of one step ended. */
export interface Reply {
  node: StoredNode
  /** The step's files, with any picture that had to be drawn after all. */
  files: CheckedFile[]
  /** The groups of files that were not sent, because the gallery had them. */
  keptGroups: FileGroup[]
}

/** The result of a step that the gallery has answered, with its record and a warning of the values left behind. */
export function answered(step: Step, status: Status, reply: Reply, check: Verification): Result {
  const { kind, form, previous, difference } = step
  const { node, keptGroups } = reply
  const leftBehind = difference.leftBehind.filter(name => holds(node, name))
  const unseen = kind === 'product' ? difference.leftBehind.filter(isObservations) : []
  const problems = new Problems()
  warnOfLeftBehind(step, [...leftBehind, ...unseen], problems)
  problems.include(check.problems)

  const taken = Object.entries(form).filter(([field]) => !check.dropped.includes(field))
  const fields = { ...Object.fromEntries(taken), ...fieldsStillHeld(previous, node, leftBehind) }
  const files = FILE_GROUPS.flatMap(group => heldFiles(step, reply, group, leftBehind))
  const known = setByUs({ fields, files })
  const ours = new Set([...setBy(form, step.files), ...leftBehind])
  const unknown = [...leftBehind, ...check.dropped.map(toDrupalName)].filter(
    name => !known.has(name) && holds(node, name)
  )
  const others = OPTIONAL_FIELDS[kind].filter(name => !ours.has(name) && holds(node, name))
  if (kind === 'product' && !previous?.nid && others.length > 0) {
    const keys = listSome(others.flatMap(name => keysOf(name)))
    problems.notice(`The gallery also holds ${keys}, which the manifest does not give. Such values stay.`, step.at)
  }

  const record: Recorded = {
    status: check.problems.failed ? 'failed' : status,
    url: node.url,
    nid: node.nid,
    uuid: node.uuid,
    observation_nid: node.references.period[0],
    source_nids: kind === 'product' ? node.references.sources : undefined,
    fields,
    files,
    unknown_fields: unknown.length > 0 ? [...new Set(unknown)] : undefined,
    set_by_others: others,
    unconfirmed: check.problems.failed || undefined
  }
  return { step, status: record.status as Status, node, keptGroups, record, problems }
}

/** Of the values left behind, those that the reply bears out. A reply shows a reference by its number alone. */
function fieldsStillHeld(previous: Recorded | undefined, node: StoredNode, leftBehind: string[]): Form {
  if (!previous || !isRecordedNode(node, previous)) return {}
  const isHeld = ([field, value]: [string, string]): boolean => {
    const name = toDrupalName(field)
    const shown = name === 'title' ? [node.title] : node.values[name]
    return (
      leftBehind.includes(name) &&
      (shown ? isSameValue(value, shown.join()) || isSameValue(value, shown[0]) : !previous.unconfirmed)
    )
  }
  return Object.fromEntries(Object.entries(previous.fields).filter(isHeld))
}

function heldFiles({ previous }: Step, reply: Reply, group: FileGroup, leftBehind: string[]): RecordedFile[] {
  const { node, keptGroups } = reply
  const files = inGroup(reply.files, group)
  const isLeft = previous && leftBehind.includes(drupalNameOf(group)) && stillHolds(node, previous, group)
  if (previous && (isLeft || keptGroups.includes(group))) return olderFiles(previous, files, group)
  // If the counts differ, nobody can tell which id belongs to which file.
  const ids = node.references[group].length === files.length ? node.references[group] : []
  return files.map(({ name, storedName, content, sha256, contentSha256, drawnFrom }, index) => ({
    group,
    name,
    stored_name: storedName,
    size: content.size,
    sha256,
    content_sha256: contentSha256,
    drawn_from: drawnFrom,
    file_id: ids[index] ?? null
  }))
}

/** The gallery still has the older files, whose names and bytes may differ from those of the same files now. */
function olderFiles(previous: Recorded, same: CheckedFile[], group: FileGroup): RecordedFile[] {
  return inGroup(previous.files, group).map((old, index) => {
    const file = same[index]
    return file ? { ...old, content_sha256: file.contentSha256, drawn_from: file.drawnFrom } : old
  })
}

/** A gallery that was set up anew gives the same node numbers again, but not the same uuid. */
export function isRecordedNode(node: StoredNode, previous: Recorded | undefined): boolean {
  return node.nid === previous?.nid && node.uuid === (previous.uuid ?? node.uuid)
}

/** Whether the reply shows the very files that the receipt recorded. */
export function stillHolds(node: StoredNode, previous: Recorded, group: FileGroup): boolean {
  if (!isRecordedNode(node, previous)) return false
  const ids = inGroup(previous.files, group).map(file => file.file_id)
  // A product's reply does not show its observation's attachments.
  if (group === 'yaml' && ids.every(id => id === null)) return node.references.period[0] === previous.observation_nid
  return isDeepStrictEqual(node.references[group], ids)
}

/** Without a reply, the earlier record still holds, unless the product is gone or a post may have changed it. */
function carryOver({ step, status, wrote }: Result): Recorded {
  const { previous, form, files, difference } = step
  const empty = { status, url: null, fields: {}, files: [] }
  if (status === 'deleted' || status === 'absent') return empty
  const record = { ...empty, ...previous, status, unlisted: undefined }
  const same = (group: FileGroup): CheckedFile[] => (difference.keptGroups.includes(group) ? inGroup(files, group) : [])
  const held = FILE_GROUPS.flatMap(group => olderFiles(record, same(group), group))
  if (!wrote) return { ...record, files: held }
  const known = setByUs({ fields: record.fields, files: held })
  const sent = [...setByUs({ fields: form, files, unknown_fields: record.unknown_fields })]
  return { ...record, files: held, unknown_fields: sent.filter(name => !known.has(name)), unconfirmed: true }
}

/** The records after a run, those that it did not touch included, and warnings of the products that it has moved without posting them. */
export function recordResults(results: Result[], earlier: Records): { records: NamedRecord[]; problems: ProblemList } {
  const toRecord = (result: Result): NamedRecord => {
    const { kind, id, name } = result.step
    return { kind, id, name, record: result.record ?? carryOver(result) }
  }
  const records = new Map(results.map(result => [result.step, toRecord(result)]))
  const fresh = new Set(results.flatMap(({ step, record }) => (record ? (records.get(step) ?? []) : [])))
  const all = [...records.values(), ...earlier.apartFrom([...records.values()])]

  const problems = new Problems()
  const moved = new Set<NamedRecord>()
  for (const result of results.filter(({ step, wrote }) => step.kind === 'observation' && wrote)) {
    const products = all.filter(
      named => named.kind === 'product' && !fresh.has(named) && mayHaveMoved(named.record, result)
    )
    for (const product of products) moved.add(product)
    if (products.length === 0 || !result.node) continue
    const names = listSome(
      products.map(({ name }) => name),
      10
    )
    problems.warning(
      `Giving new times to the observation ${quote(result.step.name)} also moves ${names}, which this run has not posted. Publish those too.`,
      result.step.at
    )
  }

  const listed = new Set(results.filter(({ step }) => step.kind === 'observation').map(({ step }) => step.id))
  const created = [...fresh]
    .flatMap(observationOf)
    .filter(({ id, record }) => !listed.has(id) && earlier.find('observation', id)?.nid !== record.nid)
  const byTitle = new Map(created.map(named => [named.id.toLowerCase(), named]))
  const kept = all.filter(({ kind, id }) => kind !== 'observation' || !byTitle.has(id.toLowerCase()))
  return {
    records: [
      ...kept.map(named => (moved.has(named) ? withRecord(named, { unconfirmed: true }) : named)),
      ...byTitle.values()
    ],
    problems
  }
}

/** Whether the saving of an observation may have taken a product away from the times that its record has. */
export function mayHaveMoved(product: Recorded, { step, node }: Pick<Result, 'step' | 'node'>): boolean {
  const nid = node?.nid ?? step.previous?.nid
  // A product that gives only times may be linked to an observation of any title.
  const mayBeLinked = nid
    ? product.observation_nid === nid
    : (readForm(product.fields).observation ?? step.id) === step.id
  return mayBeLinked && hasOtherTimes(product, timesOf(step.form))
}
