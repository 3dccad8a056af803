import type { Period } from '../gallery/form.js'
import type { ObservationEntry } from '../manifest/entry.js'
import { formatLocation, type ProblemList, Problems } from '../problems.js'
import { quote } from '../text.js'
import type { Workspace } from '../workspace/workspace.js'
import { type Attachment, observationAttachments } from './attachments.js'
import { readPeriod } from './period.js'

export interface Observation {
  entry: ObservationEntry
  title: string
  period: Period
  attachments: Attachment[]
  problems: ProblemList
}

export function toObservations(entries: ObservationEntry[], workspace: Workspace): Observation[] {
  const firstWithTitle = new Map<string, ObservationEntry>()
  return entries.map(entry => {
    const { values, where, at } = entry
    const problems = new Problems(entry.problems)
    const title = values.title ?? formatLocation(at)
    const first = firstWithTitle.get(title.toLowerCase())
    if (!where.title) problems.error('This observation has no title. Give it one.', at)
    else if (!first) firstWithTitle.set(title.toLowerCase(), entry)
    else problems.error(`The observation ${quote(title)} is also listed at ${formatLocation(first.at)}. Keep one.`, at)
    const period = readPeriod(entry, problems)
    return { entry, title, period, attachments: observationAttachments(entry, workspace, problems), problems }
  })
}
