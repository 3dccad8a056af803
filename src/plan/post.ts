import type { Location, Problems } from '../common/problems.js'
import { overLimits } from '../gallery/form.js'
import type { AnyEntry } from '../manifest/entry.js'
import type { Attachment } from '../product/file.js'
import { compare, NOT_SKIPPING, setByUs, type Wanted } from '../receipt/difference.js'
import type { PlanContext } from './context.js'
import { goesToObservation, warnOfLeftBehind } from './left-behind.js'
import type { Post } from './step.js'

type Draft = Wanted & Pick<Post, 'kind' | 'at' | 'places' | 'previous'> & { hasListedObservation?: boolean }

/** Checks a post against the server's limits, and compares it with the last receipt. */
export function planPost(draft: Draft, context: PlanContext, problems: Problems): Post {
  const { kind, at, places, form, files, previous, hasListedObservation } = draft
  for (const { field = '', message } of overLimits(form, files.length)) {
    problems.error(message, places[field.toLowerCase()] ?? at)
  }
  const difference = compare(previous, draft, context.skipUnchanged)
  const post = { kind, at, places, form, files, previous, difference }
  if (problems.failed || !previous) return post

  const { changes, leftBehind } = difference
  if (context.dryRun) {
    // Only a preview warns here. A publish warns from the reply, which shows which values are really still there.
    const confirmed = setByUs(previous.unconfirmed ? { ...previous, unknown_fields: [] } : previous)
    const known = leftBehind.filter(name => confirmed.has(name) && !(hasListedObservation && goesToObservation(name)))
    warnOfLeftBehind(post, known, problems)
  } else if (changes?.reason && changes.reason !== NOT_SKIPPING) {
    problems.notice(`It is posted again: it has no changes, but ${changes.reason}.`, at)
  }
  return post
}

export function placesOf({ where, values }: AnyEntry, attachments: Attachment[]): Partial<Record<string, Location>> {
  return {
    produced_by: where.notebook,
    ...Object.fromEntries(Object.entries(where).map(([key, at]) => [key.toLowerCase(), at])),
    ...Object.fromEntries(values.clear?.fields.map(name => [name.toLowerCase(), where.clear]) ?? []),
    ...Object.fromEntries(values.fields?.map(({ name, at }) => [name.toLowerCase(), at]) ?? []),
    ...Object.fromEntries(attachments.map(({ group, at }) => [group, at]))
  }
}
