// Turns a reply into a step's result and its record for the receipt. Only what the reply confirms is recorded.

import { Problems } from '../common/problems.js'
import { FILE_GROUPS, type FileGroup, toDrupalName } from '../gallery/form.js'
import { hasValue } from '../gallery/node.js'
import { noteOtherValues, warnOfLeftBehind } from '../plan/left-behind.js'
import type { Step } from '../plan/step.js'
import { inGroup } from '../receipt/difference.js'
import type { Recorded, RecordedFile } from '../receipt/receipt.js'
import { holdsRecordedFiles, type Reply } from './files.js'
import type { Result, Status } from './result.js'
import { CHECK_ON_GALLERY, type Verification } from './verification.js'

export function resultFromReply(step: Step, successStatus: Status, reply: Reply, check: Verification): Result {
  const { kind, form, baseline, difference } = step
  const { node, keptGroups } = reply
  for (const group of reply.notReplaced) {
    check.fail(`The gallery still shows the old ${group} file, although a new one was sent. ${CHECK_ON_GALLERY}`, group)
  }
  const status = check.problems.failed ? 'failed' : successStatus
  const problems = new Problems(check.problems)
  const leftBehind = difference.leftBehind.filter(name => hasValue(node, name))
  warnOfLeftBehind(step, leftBehind, problems)
  noteOtherValues(step, node, problems)

  // Values that were removed from the manifest but are still on the gallery stay in the record, so that the next run
  // warns again. The reply does not show that they still equal the recorded values, so the record is then unconfirmed.
  const taken = Object.entries(form).filter(([field]) => !check.dropped.includes(field))
  const left = Object.entries(baseline?.fields ?? {}).filter(([field]) => leftBehind.includes(toDrupalName(field)))
  const record: Recorded = {
    status,
    url: node.url,
    nid: node.nid,
    uuid: node.uuid,
    observation_nid: node.references.period[0],
    source_nids: kind === 'product' ? node.references.sources : undefined,
    fields: Object.fromEntries([...taken, ...left]),
    files: FILE_GROUPS.flatMap(group => {
      if (holdsRecordedFiles(step, node, group)) return earlierFiles(step, group)
      return check.dropped.includes(group) ? [] : sentFiles(reply, group)
    }),
    unconfirmed: status === 'failed' || leftBehind.length > 0 || undefined
  }
  return { step, status, node, keptGroups, record, problems }
}

function sentFiles({ node, files }: Reply, group: FileGroup): RecordedFile[] {
  return inGroup(files, group).map(({ name, storedName, content, sha256, contentSha256, drawnFrom }, index) => ({
    group,
    name,
    stored_name: storedName,
    size: content.size,
    sha256,
    content_sha256: contentSha256,
    drawn_from: drawnFrom,
    file_id: node.references[group][index] ?? null
  }))
}

/** The recorded files of a group. Unchanged files get this run's values for `content_sha256` and `drawn_from`. */
export function earlierFiles({ baseline, files, difference }: Step, group: FileGroup): RecordedFile[] {
  const same = difference.keptGroups.includes(group) ? inGroup(files, group) : []
  return inGroup(baseline?.files ?? [], group).map((old, index) => {
    const file = same[index]
    return file ? { ...old, content_sha256: file.contentSha256, drawn_from: file.drawnFrom } : old
  })
}
