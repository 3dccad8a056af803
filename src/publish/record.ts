// The record of a reply: only what the gallery has confirmed, and that for as long as it is there.

import { isDeepStrictEqual } from 'node:util'
import { Problems } from '../common/problems.js'
import { listSome } from '../common/text.js'
import { drupalNameOf, FILE_GROUPS, type FileGroup, type Form, setBy, toDrupalName } from '../gallery/form.js'
import { holds, type StoredNode } from '../gallery/node.js'
import { goesToObservation, keyFor, warnOfLeftBehind } from '../plan/left-behind.js'
import type { Step } from '../plan/step.js'
import type { CheckedFile } from '../product/file.js'
import { inGroup, setByUs } from '../receipt/difference.js'
import type { Recorded, RecordedFile } from '../receipt/receipt.js'
import { OPTIONAL_FIELDS } from '../receipt/records.js'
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

/** The result of a step that the gallery has answered. It says what the gallery holds beyond what the manifest gives. */
export function answered(step: Step, ifSound: Status, reply: Reply, check: Verification): Result {
  const { kind, at, previous, difference } = step
  const { node, keptGroups } = reply
  const status = check.problems.failed ? 'failed' : ifSound
  const leftBehind = difference.leftBehind.filter(name => holds(node, name))
  const record = {
    status,
    ...toRecord(step, reply, leftBehind, check.dropped),
    unconfirmed: status === 'failed' || undefined
  }

  const problems = new Problems()
  // What a listed observation holds is for its own entry to say.
  const unseen =
    step.action === 'save-product' && !step.link.step ? difference.leftBehind.filter(goesToObservation) : []
  warnOfLeftBehind(step, [...leftBehind, ...unseen], problems)
  const others = record.set_by_others ?? []
  if (kind === 'product' && !previous?.nid && others.length > 0) {
    problems.notice(
      `The gallery also holds ${listSome(others.map(keyFor))}, which the manifest does not give. Such values stay.`,
      at
    )
  }
  return { step, status, node, keptGroups, record, problems: new Problems(problems, check.problems) }
}

/**
 * @param leftBehind Drupal's names for the fields that earlier posts have set, and that the reply still shows
 * @param dropped the form fields that the gallery did not take
 */
function toRecord(step: Step, reply: Reply, leftBehind: string[], dropped: string[]): Omit<Recorded, 'status'> {
  const { kind, form, previous } = step
  const { node } = reply
  const taken = Object.entries(form).filter(([field]) => !dropped.includes(field))
  const fields = { ...Object.fromEntries(taken), ...fieldsStillHeld(previous, node, leftBehind) }
  const files = FILE_GROUPS.filter(group => group !== 'yaml' || !dropped.includes(group)).flatMap(group =>
    heldFiles(step, reply, group, leftBehind)
  )

  const known = setByUs({ fields, files })
  const unknown = [...new Set([...leftBehind, ...dropped.map(toDrupalName)])].filter(
    name => !known.has(name) && holds(node, name)
  )
  const ours = new Set([...setBy(form, step.files), ...leftBehind])
  return {
    url: node.url,
    nid: node.nid,
    uuid: node.uuid,
    observation_nid: node.references.period[0],
    source_nids: kind === 'product' ? node.references.sources : undefined,
    fields,
    files,
    unknown_fields: unknown.length > 0 ? unknown : undefined,
    set_by_others: OPTIONAL_FIELDS[kind].filter(name => !ours.has(name) && holds(node, name))
  }
}

/** Of the values left behind, those that are still as the receipt has them. */
function fieldsStillHeld(previous: Recorded | undefined, node: StoredNode, leftBehind: string[]): Form {
  if (!previous || !isRecordedNode(node, previous)) return {}
  const isHeld = ([field, value]: [string, string]): boolean => {
    const name = toDrupalName(field)
    if (!leftBehind.includes(name)) return false
    const shown = name === 'title' ? [node.title] : node.values[name]
    // A reply shows a reference by its number alone, so that holds only if no post can have changed it.
    if (!shown) return !previous.unconfirmed
    return isSameValue(value, shown.length > 1 ? shown.join() : shown[0])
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
export function olderFiles(previous: Recorded, same: CheckedFile[], group: FileGroup): RecordedFile[] {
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
