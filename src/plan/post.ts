import type { Location, Problems } from '../common/problems.js'
import { exceededLimits } from '../gallery/form.js'
import type { AnyEntry } from '../manifest/entry.js'
import type { Attachment } from '../product/file.js'
import { explainScriptName } from '../product/stored-names.js'
import { compare, NOT_SKIPPING, type DesiredState } from '../receipt/difference.js'
import { warnOfLeftBehind } from './left-behind.js'
import type { BaseStep, PlanContext } from './step.js'

/**
 * The planning common to all steps: checks the post against the server's limits, and compares it with the baseline. The
 * step keeps the given `status` unless it turns out to be unchanged or has an error.
 */
export function planPost(
  post: DesiredState & Omit<BaseStep, 'name' | 'difference' | 'needs' | 'problems'>,
  context: PlanContext,
  problems: Problems
): BaseStep {
  const { id, at, places, form, files, baseline } = post
  for (const { field = '', message } of exceededLimits(form, files.length)) {
    problems.error(message, places[field.toLowerCase()] ?? at)
  }
  const difference = compare(baseline, post, context.skipUnchanged)
  const status = problems.failed ? 'failed' : difference.isUnchanged ? 'unchanged' : post.status
  const step: BaseStep = { ...post, name: id, status, difference, problems, needs: [] }
  if (problems.failed) return step

  for (const { group, storedName, at } of context.dryRun ? files : []) {
    const why = !difference.keptGroups.includes(group) && explainScriptName(storedName)
    if (why) problems.warning(`Publishing will probably fail. ${why}`, at)
  }
  const reason = difference.changes?.reason
  // Only a preview warns here. A publish warns from the reply, which shows which values are really still there.
  if (context.dryRun) warnOfLeftBehind(step, difference.leftBehind, problems)
  else if (reason && reason !== NOT_SKIPPING) {
    problems.notice(`It is posted again: it has no changes, but ${reason}.`, at)
  }
  return step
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
