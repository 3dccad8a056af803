import { isDeepStrictEqual } from 'node:util'
import { FILE_GROUPS, type FileGroup, type Form, PERIOD_FIELDS, CONTROL_FIELDS } from '../gallery/form.js'
import type { StoredNode } from '../gallery/replies.js'
import type { CheckedFile } from '../product/inspect.js'
import type { Recorded } from './receipt.js'

export interface Changes {
  fields: { field: string; from?: string; to: string }[]
  files: { name: string; change: 'added' | 'changed' | 'removed' }[]
}

export function inGroup<File extends { group: FileGroup }>(files: readonly File[], group: FileGroup): File[] {
  return files.filter(file => file.group === group)
}

/** The groups whose names, order and contents are those of the receipt. */
export function unchangedGroups(previous: Recorded, form: Form, files: CheckedFile[]): FileGroup[] {
  const summarise = (group: { name: string; sha256: string }[]): string[][] =>
    group.map(({ name, sha256 }) => [name, sha256])
  // A product's attachments belong to its observation, and another period is another observation.
  const samePeriod = PERIOD_FIELDS.every(field => previous.fields[field] === form[field])
  return FILE_GROUPS.filter(group => {
    const now = summarise(inGroup(files, group))
    return (
      now.length > 0 &&
      isDeepStrictEqual(now, summarise(inGroup(previous.files, group))) &&
      (group !== 'yaml' || samePeriod)
    )
  })
}

/** A gallery that was set up anew gives the same numbers again, but not the same uuid. */
export function isRecordedNode(node: StoredNode, previous: Recorded | undefined): boolean {
  return node.nid === previous?.nid && node.uuid === previous.uuid
}

/** Whether the reply shows the very files that the receipt recorded. The gallery never changes a stored file. */
export function stillHolds(node: StoredNode, previous: Recorded, group: FileGroup): boolean {
  if (!isRecordedNode(node, previous)) return false
  const ids = inGroup(previous.files, group).map(file => file.file_id)
  // A product's reply does not show its observation's attachments.
  if (group === 'yaml' && ids.every(id => id === null)) return node.observation === previous.observation_nid
  return isDeepStrictEqual(node.fileIds[group], ids)
}

export function changesSince(previous: Recorded, form: Form, files: CheckedFile[]): Changes {
  const fields = Object.entries(form)
    .filter(([field, to]) => !CONTROL_FIELDS.has(field) && previous.fields[field] !== to)
    .map(([field, to]) => ({ field, from: previous.fields[field], to }))
  const changedFiles = FILE_GROUPS.flatMap((group): Changes['files'] => {
    const [before, now] = [inGroup(previous.files, group), inGroup(files, group)]
    const fresh = now.filter(file => !before.some(old => old.name === file.name && old.sha256 === file.sha256))
    const gone = now.length > 0 ? before.filter(old => !now.some(file => file.name === old.name)) : []
    return [
      ...fresh.map(({ name }) => ({
        name,
        change: before.some(old => old.name === name) ? ('changed' as const) : ('added' as const)
      })),
      ...gone.map(({ name }) => ({ name, change: 'removed' as const }))
    ]
  })
  return { fields, files: changedFiles }
}

/** What the last publish sent and this one leaves out. It stays on the gallery, which users do not expect. */
export function noLongerSent(previous: Recorded, form: Form, files: { group: FileGroup }[]): string[] {
  const hasPeriod = PERIOD_FIELDS.some(field => field in form)
  const isReplaced = (field: string): boolean =>
    CONTROL_FIELDS.has(field) || (hasPeriod && PERIOD_FIELDS.includes(field))
  return [
    ...Object.keys(previous.fields).filter(field => !(field in form) && !isReplaced(field)),
    ...previous.files.filter(({ group }) => inGroup(files, group).length === 0).map(({ name }) => name)
  ]
}
