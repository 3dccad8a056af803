import { overLimits } from '../gallery/form.js'
import type { AnyEntry } from '../manifest/entry.js'
import type { Problems } from '../problems.js'
import type { Attachment } from '../product/attachments.js'
import { noLongerSent, unchangedGroups } from '../receipt/compare.js'
import { listSome } from '../text.js'
import type { Post } from './step.js'

/** Checks a post against the server's limits, and compares it with the last receipt. */
export function planPost(entry: AnyEntry, post: Pick<Post, 'form' | 'files' | 'previous'>, problems: Problems): Post {
  const { form, files, previous } = post
  const { at } = entry
  const places = placesOf(entry, files)
  for (const { field = '', message } of overLimits(form, files.length)) {
    problems.error(message, places[field.toLowerCase()] ?? at)
  }
  const lingering = previous && !problems.failed ? noLongerSent(previous, form, files) : []
  if (lingering.length > 0) {
    const fix = 'title' in entry.where ? 'Edit the observation there.' : 'To remove a value, list its key under clear.'
    problems.warning(`No longer sent, but still on the gallery: ${listSome(lingering)}. ${fix}`, at)
  }
  return { ...post, places, keptGroups: previous ? unchangedGroups(previous, form, files) : [] }
}

function placesOf({ where, values }: AnyEntry, attachments: Attachment[]): Post['places'] {
  return {
    produced_by: where.notebook,
    ...Object.fromEntries(Object.entries(where).map(([key, at]) => [key.toLowerCase(), at])),
    ...Object.fromEntries(values.clear?.fields.map(name => [name.toLowerCase(), where.clear]) ?? []),
    ...Object.fromEntries(values.fields?.map(({ name, at }) => [name.toLowerCase(), at]) ?? []),
    ...Object.fromEntries(attachments.map(({ group, at }) => [group, at]))
  }
}
