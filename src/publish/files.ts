import type { FileGroup, Upload } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import type { Post } from '../plan/step.js'
import { assertUnchanged } from '../workspace/content.js'
import { type Reply, stillHolds } from './record.js'

/**
 * Posts without the groups of files that the receipt says the gallery has.
 * If the reply shows that the receipt was wrong about a group, a second post sends it.
 */
export async function postChangedFiles(
  { files: planned, difference, previous }: Post,
  post: (uploads: Upload[]) => Promise<StoredNode>
): Promise<Reply> {
  for (const { content } of planned) assertUnchanged(content)
  const files = [...planned]
  const send = async (isSent: (group: FileGroup) => boolean): Promise<StoredNode> => {
    for (const [index, { group, storedName, draw }] of files.entries()) {
      if (draw && isSent(group)) files[index] = { ...(await draw()), storedName }
    }
    return post(files.filter(({ group }) => isSent(group)).map(file => ({ ...file, name: file.storedName })))
  }

  const expected = difference.keptGroups
  const node = await send(group => !expected.includes(group))
  const keptGroups = expected.filter(group => previous && stillHolds(node, previous, group))
  const missing = expected.filter(group => !keptGroups.includes(group))
  return { node: missing.length > 0 ? await send(group => missing.includes(group)) : node, files, keptGroups }
}
