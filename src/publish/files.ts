import { isDeepStrictEqual } from 'node:util'
import { FILE_GROUPS, type FileGroup, type Upload } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import type { BaseStep } from '../plan/step.js'
import type { CheckedFile } from '../product/file.js'
import { inGroup } from '../receipt/difference.js'
import type { Recorded } from '../receipt/receipt.js'
import { assertUnchanged } from '../workspace/content.js'
import type { Connection } from './connection.js'

/** The outcome of a step's posts. */
export interface Reply {
  node: StoredNode
  /** The step's files, including any picture that planning skipped but that had to be drawn after all. */
  files: CheckedFile[]
  /** The groups of files that were not sent, because the gallery had them. */
  keptGroups: FileGroup[]
  /** The groups that were sent, but for which the reply still shows an old file. */
  notReplaced: FileGroup[]
}

/**
 * Posts without the groups of files that the receipt says the gallery has.
 * If the reply shows that the receipt was wrong about a group, a second post sends it.
 */
export async function postChangedFiles(
  step: BaseStep,
  connection: Connection,
  post: (uploads: Upload[]) => Promise<StoredNode>
): Promise<Reply> {
  for (const { content } of step.files) assertUnchanged(content)
  const files = [...step.files]
  const send = async (groups: FileGroup[]): Promise<StoredNode> => {
    for (const [index, { group, draw }] of files.entries()) {
      if (draw && groups.includes(group)) files[index] = await draw()
    }
    const uploads = files
      .filter(({ group }) => groups.includes(group))
      .map(file => ({ ...file, name: file.storedName }))
    return connection.queueUpload(uploads, () => post(uploads))
  }

  const expected = step.difference.keptGroups
  const changed = FILE_GROUPS.filter(group => !expected.includes(group) && inGroup(files, group).length > 0)
  const first = await send(changed)
  const keptGroups = expected.filter(group => holdsRecordedFiles(step, first, group))
  const missing = expected.filter(group => !keptGroups.includes(group))
  const node = missing.length > 0 ? await send(missing) : first

  const showsAny = (group: FileGroup, oldIds: unknown[]): boolean =>
    node.references[group].some(id => oldIds.includes(id))
  const notReplaced = [
    ...changed.filter(group => showsAny(group, recordedIds(step, node, group) ?? [])),
    ...missing.filter(group => showsAny(group, first.references[group]))
  ]
  return { node, files, keptGroups, notReplaced }
}

/** Whether the reply shows exactly the files that the receipt recorded for this group. */
export function holdsRecordedFiles(step: BaseStep, node: StoredNode, group: FileGroup): boolean {
  const ids = recordedIds(step, node, group)
  // A product's reply does not show its observation's attachments, which stay as they are.
  if (ids && step.kind === 'product' && group === 'yaml') {
    return node.references.period[0] === step.baseline?.observation_nid
  }
  return isDeepStrictEqual(node.references[group], ids)
}

/** The file ids that the receipt records for a group. Undefined if there is no record of this node. */
function recordedIds({ baseline }: BaseStep, node: StoredNode, group: FileGroup): (string | null)[] | undefined {
  return baseline && isRecordedNode(node, baseline)
    ? inGroup(baseline.files, group).map(file => file.file_id)
    : undefined
}

/** A gallery that was reinstalled reuses node numbers but not uuids, so both are compared. */
export function isRecordedNode(node: StoredNode, record: Recorded | undefined): boolean {
  return node.nid === record?.nid && node.uuid === (record.uuid ?? node.uuid)
}
