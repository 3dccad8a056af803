// Plans the steps that save sources: those declared under `sources`, and those that insert_new_source creates.

import { formatLocation, type Location, Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import { canUpdateSource, SOURCE_FIELD_KEYS, SOURCE_FIELDS, sourceForm } from '../gallery/form.js'
import type { SourceEntry } from '../manifest/entry.js'
import { findByAnyName, type NameFindings, namesOf, withSpaces } from './find-source.js'
import type { SourceFindings } from './findings.js'
import { pageUrlOf } from './listing.js'
import { planPost } from './post.js'
import type { PlanContext, SourceStep } from './step.js'

/** Steps, indexed by the folded names and aliases of their sources. */
export type StepsByName = Map<string, SourceStep>

/** A source name from a product with insert_new_source. The source is created if the gallery lacks it. */
type RequestedSource = NameFindings & { at: Location }

/** Returns a step for each entry, in their order. */
export function planDeclaredSources(
  findings: SourceFindings[],
  context: PlanContext
): { steps: SourceStep[]; byName: StepsByName } {
  const byName: StepsByName = new Map()
  const steps = findings.map(found => {
    const source = { ...found, name: found.name || formatLocation(found.entry.at) }
    const problems = checkDeclared(source, findByAnyName(byName, source))
    return addToIndex(byName, source, planSource(source.name, source, found.entry, context, problems))
  })
  return { steps, byName }
}

/** Names for the same source share one step. */
export function planNewSources(requested: RequestedSource[], context: PlanContext): StepsByName {
  const byName: StepsByName = new Map()
  // The first name for a source becomes its title. Names that resolve go first, because they come with aliases.
  const rank = ({ name, resolution }: RequestedSource): number => (resolution ? 0 : name.includes('_') ? 2 : 1)
  const missing = requested.filter(source => isMissing(source, context))
  for (const source of missing.toSorted((a, b) => rank(a) - rank(b))) {
    addToIndex(byName, source, findByAnyName(byName, source) ?? planNewSource(source, context))
  }
  return byName
}

export function explainVanished(title: string): string {
  return (
    `The source ${quote(title)} was on the gallery at an earlier publish, and is no longer found. ` +
    'A curator may have renamed or removed it. If it has a new title, use that title as its name.'
  )
}

function addToIndex(byName: StepsByName, source: NameFindings, step: SourceStep): SourceStep {
  for (const name of namesOf(source)) if (!byName.has(name)) byName.set(name, step)
  return step
}

function planSource(
  title: string,
  source: NameFindings,
  { values, where, at }: Pick<SourceEntry, 'values' | 'where' | 'at'>,
  context: PlanContext,
  problems: Problems
): SourceStep {
  const { candidates, resolution, publishedAs } = source
  if (publishedAs) {
    problems.warning(`${explainVanished(publishedAs)} Publishing under the old name creates the source again.`, at)
  }
  const found = candidates?.find(candidate => candidate.title === title)
  const record = context.records.find('source', title)
  // The record is stale if the source was deleted from the gallery, or recreated under the same title.
  const isGone = candidates && (!found || (found.nid && record?.nid && found.nid !== record.nid))
  const baseline = isGone ? undefined : record
  const post = planPost(
    {
      kind: 'source',
      id: title,
      at,
      places: Object.fromEntries(SOURCE_FIELD_KEYS.map(key => [SOURCE_FIELDS[key].field, where[key]])),
      form: sourceForm(title, values),
      files: [],
      status: found ? 'would-update' : candidates ? 'would-create' : 'would-save',
      url: found && pageUrlOf(found.nid ?? baseline?.nid, baseline, context.galleryUrl),
      baseline,
      doubt: found ? undefined : 'it was not checked whether it still exists on the gallery'
    },
    context,
    problems
  )
  const isDeclared = where.name !== undefined
  return { ...post, action: 'save-source', values, resolution: resolution ?? undefined, found, isDeclared }
}

/** @param duplicate the step of an earlier entry for the same source, if there is one */
function checkDeclared(
  { entry, name, resolution, candidates = [], caveat, copies = 0 }: SourceFindings,
  duplicate?: SourceStep
): Problems {
  const { values, where, at } = entry
  const problems = new Problems(entry.problems)
  if (!where.name && !problems.failed) problems.error('This source has no name. Give it one.', at)
  if (!where.RA !== !where.DEC) {
    problems.error('A position takes both RA and DEC. Add the other.', where.RA ?? where.DEC)
  }
  if (duplicate) {
    problems.error(
      `This source is also listed at ${formatLocation(duplicate.at)}, as ${quote(duplicate.name)}. Keep one.`,
      at
    )
  }
  if (resolution === null) {
    problems.error(
      `${quote(name)} does not resolve. Check its spelling, or give RA and DEC instead of resolve.`,
      where.resolve
    )
  } else if (resolution && resolution.ra === undefined && values.RA === undefined) {
    problems.warning(`The resolver knows no position for ${quote(name)}. Give RA and DEC.`, where.resolve)
  }
  if (caveat && !values.resolve) problems.warning(caveat, where.name)
  if (copies > 1) {
    problems.error(
      `The gallery has the source ${quote(name)} twice, and can update neither. Ask the MMODA team to delete one.`,
      where.name
    )
  } else if (candidates.length > 0 && !candidates.some(({ title }) => title === name)) {
    const titles = listSome(candidates.map(({ title }) => quote(title)))
    problems.error(
      `The gallery has this source as ${titles}, and ${quote(name)} would be a duplicate. ` +
        "Use the gallery's title as the name.",
      where.name
    )
  }
  return problems
}

/** A source also counts as missing if an earlier run may have created it, but was interrupted before filling it in. */
function isMissing({ candidates }: RequestedSource, { records }: PlanContext): boolean {
  const title = candidates?.[0]?.title
  if (!title) return candidates !== undefined
  const record = records.find('source', title)
  return record !== undefined && !record.nid && canUpdateSource(title)
}

function planNewSource(source: RequestedSource, context: PlanContext): SourceStep {
  const { name, resolution, caveat, at, candidates } = source
  // The dispatcher resolves the title as it is, and the resolver does not know names with underscores.
  const title = candidates?.[0]?.title ?? (resolution ? withSpaces(name) : name)
  const problems = new Problems()
  if (caveat) problems.warning(caveat, at)
  if (resolution && !canUpdateSource(title)) {
    problems.warning(
      `The dispatcher cannot fill in a source with a / in its title. Give ${quote(title)} its position on the gallery.`,
      at
    )
  }
  return planSource(title, source, { values: { resolve: Boolean(resolution) }, where: {}, at }, context, problems)
}
