import { isDeepStrictEqual } from 'node:util'
import {
  clearedBy,
  CONTROL_FIELDS,
  fieldsOf,
  FILE_GROUPS,
  type FileGroup,
  type Form,
  readForm
} from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import type { CheckedFile } from '../product/inspect.js'
import type { Recorded, RecordedFile } from './receipt.js'

export function inGroup<File extends { group: FileGroup }>(files: readonly File[], group: FileGroup): File[] {
  return files.filter(file => file.group === group)
}

/** A picture's name does not count, since oda_api puts the time into it. It does if the HTML image loads it by name. */
export function isSameFile(old: RecordedFile | undefined, file: CheckedFile): boolean {
  const isSameName = old?.name === file.name || (file.group === 'image' && !file.renamedFrom)
  return isSameName && (old?.sha256 === file.sha256 || old?.content_sha256 === file.contentSha256)
}

/** Whether two forms name the same observation and times. */
export function isSamePeriod(a: Form, b: Form): boolean {
  const periodOf = (form: Form): unknown => [readForm(form).observation, readForm(form).period]
  return isDeepStrictEqual(periodOf(a), periodOf(b))
}

/** The groups whose files are those of the receipt, in the same order. */
export function unchangedGroups(previous: Recorded, form: Form, files: CheckedFile[]): FileGroup[] {
  return FILE_GROUPS.filter(group => {
    const [before, now] = [inGroup(previous.files, group), inGroup(files, group)]
    // A product's attachments belong to its observation, and another period is another observation.
    if (group === 'yaml' && !isSamePeriod(previous.fields, form)) return false
    return now.length > 0 && now.length === before.length && now.every((file, index) => isSameFile(before[index], file))
  })
}

/** Whether a post would send just what the receipt says the gallery holds. */
export function isUnchanged(previous: Recorded, form: Form, files: CheckedFile[]): boolean {
  const kept = unchangedGroups(previous, form, files)
  return (
    !previous.unconfirmed &&
    storedFields(form).every(field => previous.fields[field] === form[field]) &&
    files.every(({ group }) => kept.includes(group)) &&
    noLongerSent(previous, form, files).length === 0
  )
}

/** What the last publish sent and this one leaves out. It stays on the gallery, which users do not expect. */
export function noLongerSent(previous: Recorded, form: Form, files: { group: FileGroup }[]): string[] {
  const cleared: string[] = clearedBy(form)
  const { observation, period } = readForm(form)
  // A new period replaces the old one, whichever fields either is given by.
  const replaced = [...clearedBy(form).flatMap(fieldsOf), ...((observation ?? period.start) ? fieldsOf('period') : [])]
  const fields = storedFields(previous.fields).filter(
    field => previous.fields[field] !== '' && !(field in form) && !replaced.includes(field)
  )
  const oldFiles = previous.files.filter(({ group }) => inGroup(files, group).length === 0 && !cleared.includes(group))
  return [...fields, ...oldFiles.map(({ name }) => name)]
}

export function storedFields(form: Form): string[] {
  return Object.keys(form).filter(field => !CONTROL_FIELDS.has(field))
}

/** A gallery that was set up anew gives the same node numbers again, but not the same uuid. */
export function isRecordedNode(node: StoredNode, previous: Recorded | undefined): boolean {
  return node.nid === previous?.nid && node.uuid === previous.uuid
}

/** Whether the reply shows the very files that the receipt recorded. The gallery never changes a stored file. */
export function stillHolds(node: StoredNode, previous: Recorded, group: FileGroup): boolean {
  if (!isRecordedNode(node, previous)) return false
  const ids = inGroup(previous.files, group).map(file => file.file_id)
  // A product's reply does not show its observation's attachments.
  if (group === 'yaml' && ids.every(id => id === null)) return node.references.period[0] === previous.observation_nid
  return isDeepStrictEqual(node.references[group], ids)
}
