import { clearedBy, FILE_GROUPS, type FileGroup, type Form, fromDrupalName } from '../gallery/form.js'
import type { CheckedFile } from '../product/inspect.js'
import { inGroup, isSameFile, storedFields } from './compare.js'
import type { Recorded } from './receipt.js'

/** What a post changes, going by the last receipt. */
export interface Changes {
  /** `to` is empty for a field that is cleared. */
  fields: { field: string; from?: string; to: string }[]
  files: { name: string; change: 'added' | 'changed' | 'removed' }[]
}

export function changesSince(previous: Recorded, form: Form, files: CheckedFile[]): Changes {
  const fields = storedFields(form).flatMap(sent => {
    const to = form[sent] as string
    const field = to === '' ? fromDrupalName(sent) : sent
    const isFileGroup = to === '' && FILE_GROUPS.includes(field as FileGroup)
    return previous.fields[sent] === to || isFileGroup ? [] : { field, from: previous.fields[field] || undefined, to }
  })
  const cleared: string[] = clearedBy(form)
  const changedFiles = FILE_GROUPS.flatMap((group): Changes['files'] => {
    const [before, now] = [inGroup(previous.files, group), inGroup(files, group)]
    if (now.length === 0 && !cleared.includes(group)) return []
    const fresh = now.filter(file => !before.some(old => isSameFile(old, file)))
    const gone = before.filter(old => !now.some(file => file.name === old.name || isSameFile(old, file)))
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
