import { Problems } from '../common/problems.js'
import type { ProductEntry } from '../manifest/entry.js'
import { codeDigests } from '../notebook/cell.js'
import { readNotebook } from '../notebook/notebook.js'
import type { DiskFile } from '../workspace/content.js'
import type { Workspace } from '../workspace/workspace.js'

/** A whole sweep links one notebook, which is read once. */
const digests = new WeakMap<DiskFile, string[]>()

/** Warns when the linked notebook has changed since its executed copy was made, since the link would then mislead. */
export function checkExecutedCopy(
  { values, where, executed }: ProductEntry,
  workspace: Workspace,
  problems: Problems
): void {
  const { notebook } = values
  if (!executed || !notebook?.endsWith('.ipynb') || where.produced_by) return
  const readCode = (): string[] => {
    const file = workspace.find(notebook, where.notebook)[0] as DiskFile
    if (!digests.has(file)) digests.set(file, codeDigests(readNotebook(file).cells))
    return digests.get(file) ?? []
  }
  // It is no error if the notebook cannot be read: a sparse checkout may not even have it.
  const code = new Problems().attempt(readCode) ?? []
  const shared = code.filter(digest => executed.code.includes(digest))
  // With no cell in common, it is not an older copy but another notebook, such as one that this one runs.
  if (shared.length === 0 || shared.length === code.length) return
  problems.warning(
    `${executed.file.label} was run from other code than ${notebook} has now, so the link would mislead. Run the notebook again.`,
    where.executed_notebook
  )
}
