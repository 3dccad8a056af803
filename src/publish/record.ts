import { FILE_GROUPS, type FileGroup, type Form } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import { inGroup } from '../receipt/compare.js'
import type { Recorded, RecordedFile } from '../receipt/receipt.js'
import type { NamedRecord } from '../receipt/records.js'
import type { Result } from './result.js'

/** What the receipt keeps of a result: what the gallery holds now, as far as that is known. */
export function toRecord(result: Result): NamedRecord {
  const { kind, id, name } = result.step
  return { kind, id, name, record: result.node ? recordReply(result, result.node) : carryOver(result) }
}

function recordReply(result: Result, node: StoredNode): Recorded {
  const { url, nid, uuid, references } = node
  return {
    status: result.status,
    url,
    nid,
    uuid,
    observation_nid: references.period[0],
    source_nids: result.step.kind === 'product' ? references.sources : undefined,
    fields: heldFields(result),
    files: FILE_GROUPS.flatMap(group => heldFiles(result, node, group)),
    unconfirmed: result.status === 'failed' || undefined
  }
}

/** Without a reply, the earlier record still holds, unless the product is gone or a post may have changed it. */
function carryOver({ step, status, wrote }: Result): Recorded {
  if (status === 'deleted' || status === 'absent') return { status, url: null, fields: {}, files: [] }
  const { url = null, nid, uuid, observation_nid, source_nids, fields = {}, files = [] } = step.previous ?? {}
  const unconfirmed = wrote || step.previous?.unconfirmed
  return { status, url, nid, uuid, observation_nid, source_nids, fields, files, unconfirmed }
}

/** A field that the gallery did not take has the value that it had before, if any. */
function heldFields({ step, dropped = [] }: Result): Form {
  const entries = Object.entries(step.form).flatMap(([field, sent]): [string, string][] => {
    if (!dropped.includes(field)) return [[field, sent]]
    const before = step.previous?.fields[field]
    return before === undefined || before === sent ? [] : [[field, before]]
  })
  return Object.fromEntries(entries)
}

function heldFiles({ step, keptGroups = [] }: Result, node: StoredNode, group: FileGroup): RecordedFile[] {
  const files = inGroup(step.files, group)
  if (step.previous && keptGroups.includes(group)) {
    // The gallery still has the older files, whose names and bytes may differ from this run's.
    return inGroup(step.previous.files, group).map((old, index) => ({
      ...old,
      content_sha256: files[index]?.contentSha256
    }))
  }
  // If the counts differ, nobody can tell which id belongs to which file.
  const ids = node.references[group].length === files.length ? node.references[group] : []
  return files.map(({ name, content, sha256, contentSha256 }, index) => ({
    group,
    name,
    size: content.size,
    sha256,
    content_sha256: contentSha256,
    file_id: ids[index] ?? null
  }))
}
