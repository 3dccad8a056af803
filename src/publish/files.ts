import type { FileGroup } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import type { Post } from '../plan/step.js'
import type { CheckedFile } from '../product/inspect.js'
import { stillHolds } from '../receipt/compare.js'
import { assertUnchanged } from '../workspace/content.js'

/**
 * Posts without the groups of files that the receipt says the gallery has.
 * If the reply shows that the receipt was wrong about a group, a second post sends it.
 */
export async function postChangedFiles(
  { files, keptGroups: expected, previous }: Post,
  post: (files: CheckedFile[]) => Promise<StoredNode>
): Promise<{ node: StoredNode; keptGroups: FileGroup[] }> {
  for (const { content } of files) assertUnchanged(content)
  const node = await post(files.filter(({ group }) => !expected.includes(group)))
  const keptGroups = expected.filter(group => previous && stillHolds(node, previous, group))
  const missing = files.filter(({ group }) => expected.includes(group) && !keptGroups.includes(group))
  return { node: missing.length > 0 ? await post(missing) : node, keptGroups }
}
