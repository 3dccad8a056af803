import { Problems } from '../common/problems.js'
import type { ProductEntry } from '../manifest/entry.js'
import { codeDigests } from '../notebook/cell.js'
import { readNotebook } from '../notebook/notebook.js'
import type { DiskFile } from '../workspace/content.js'
import type { Workspace } from '../workspace/workspace.js'

/** A cache of each notebook's code digests. All the products of a parameter sweep link the same notebook. */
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
  // An unreadable notebook is not an error: in a sparse checkout, the file may not even exist.
  const code = new Problems().attempt(readCode) ?? []
  const shared = code.filter(digest => executed.code.includes(digest))
  // If they have no cell in common, the executed notebook is not a stale copy but a different notebook, for example one
  // that the linked notebook runs.
  if (shared.length === 0 || shared.length === code.length) return
  problems.warning(
    `${executed.file.label} was run from code that differs from the current ${notebook}, ` +
      "so the product's link to the notebook would mislead. Run the notebook again.",
    where.executed_notebook
  )
}
