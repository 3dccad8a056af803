import { formatLocation, type ProblemList, Problems } from '../common/problems.js'
import { quote } from '../common/text.js'
import type { Period } from '../gallery/form.js'
import type { ObservationEntry } from '../manifest/entry.js'
import type { Workspace } from '../workspace/workspace.js'
import { observationAttachments } from './attachments.js'
import type { Attachment } from './file.js'
import { readPeriod } from './period.js'

export interface Observation {
  entry: ObservationEntry
  title: string
  period: Period
  attachments: Attachment[]
  problems: ProblemList
}

/** The advice for a product whose observation is not on the gallery. A title with a + cannot be created. */
export function howToCreate(title = ''): string {
  return title.includes('+')
    ? `To create it, add T1 and T2, and call it "${title.replaceAll('+', 'p')}".`
    : 'To create it, add T1 and T2.'
}

/** A caution that is added to every message that advises listing an observation in the manifest. */
export const OVERWRITE_CAUTION =
  'Saving a listed observation overwrites its times for every product that links it, ' +
  "other people's too, and erases its text."

/** If a title has a +, the dispatcher either fails to find the old observation or stores the title with %2B in it. */
export function explainPlus(title: string): string {
  return (
    `The dispatcher cannot create or update an observation with a + in its title ` +
    `without making a copy at every post. Call it "${title.replaceAll('+', 'p')}".`
  )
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
    if (values.title?.includes('+')) {
      problems.error(
        `${explainPlus(title)} ` +
          `To link an existing observation, remove it from observations and name it in a product's observation_id.`,
        where.title
      )
    }
    const period = readPeriod(entry, problems)
    return { entry, title, period, attachments: observationAttachments(entry, workspace, problems), problems }
  })
}
