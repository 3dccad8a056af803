import { FILE_GROUPS, type FileGroup } from '../gallery/form.js'
import type { StoredNode } from '../gallery/replies.js'
import type { PlannedStatus, Step } from '../plan/step.js'
import type { ProblemList } from '../problems.js'
import { inGroup } from '../receipt/compare.js'
import type { Recorded } from '../receipt/receipt.js'
import type { NamedRecord } from '../receipt/records.js'

export type Status = PlannedStatus | 'created' | 'updated' | 'saved' | 'deleted' | 'skipped'

/** What became of one step. */
export interface Result {
  readonly step: Step
  readonly status: Status
  /** A write to the gallery was started for it. */
  readonly attempted?: boolean
  /** What the gallery holds now, if it answered the post. */
  readonly node?: StoredNode
  /** The groups of files that were not sent, because the gallery had them. */
  readonly keptGroups?: FileGroup[]
  /** Those that came up while publishing. The step has the earlier ones. */
  readonly problems?: ProblemList
}

/** The result of a step in a run that writes nothing: a dry run, or a publish that found an error first. */
export function notPublished(step: Step, dryRun: boolean): Result {
  return { step, status: dryRun || step.status === 'failed' ? step.status : 'skipped' }
}

/** What the receipt keeps of a result. If the gallery confirmed nothing new, the earlier record still holds. */
export function toRecord({ step, status, node }: Result): NamedRecord {
  const { kind, id, name } = step
  if (!node) {
    const { url = null, nid, uuid, observation_nid, fields = {}, files = [] } = step.previous ?? {}
    return { kind, id, name, record: { status, url, nid, uuid, observation_nid, fields, files } }
  }
  const { url, nid, uuid, observation } = node
  const files = FILE_GROUPS.flatMap(group => recordFiles(step, node, group))
  return { kind, id, name, record: { status, url, nid, uuid, observation_nid: observation, fields: step.form, files } }
}

function recordFiles(step: Step, node: StoredNode, group: FileGroup): Recorded['files'] {
  const sent = inGroup(step.files, group)
  // If the counts differ, nobody can tell which id belongs to which file.
  const ids = node.fileIds[group].length === sent.length ? node.fileIds[group] : []
  return sent.map(({ name, content, sha256 }, index) => ({
    group,
    name,
    size: content.size,
    sha256,
    file_id: ids[index] ?? null
  }))
}
