import { formatLocation, Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import { SOURCE_FIELD_KEYS, SOURCE_FIELDS, sourceForm } from '../gallery/form.js'
import { findByAnyName, type FoundSource, namesOf } from './find-source.js'
import type { SourceFindings } from './findings.js'
import { pageUrlOf } from './listing.js'
import { planPost } from './post.js'
import type { PlanContext, SourceStep } from './step.js'

/** A source declared under `sources` in the manifest, in the form that a product needs to link to it. */
export interface DeclaredSource extends FoundSource {
  step: SourceStep
}

/** Plans a step for each declared source, and indexes the sources by their folded names and aliases. */
export function planDeclaredSources(
  findings: SourceFindings[],
  context: PlanContext
): { steps: SourceStep[]; byName: Map<string, DeclaredSource>; nameless: SourceStep[] } {
  const byName = new Map<string, DeclaredSource>()
  const steps = findings.map(found => {
    const answers = { ...found, name: found.name || formatLocation(found.entry.at) }
    const source = toSource(answers, check(answers, findByAnyName(byName, answers)?.step), context)
    for (const name of namesOf(answers)) if (!byName.has(name)) byName.set(name, source)
    return source.step
  })
  return { steps, byName, nameless: steps.filter((_, index) => !findings[index]?.name) }
}

/** @param duplicate the step of an earlier entry for the same source, if there is one */
function check(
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

function toSource(answers: SourceFindings, problems: Problems, context: PlanContext): DeclaredSource {
  const { entry, name: title, resolution, candidates } = answers
  const { values, where, at } = entry
  const found = candidates?.find(candidate => candidate.title === title)
  const recorded = context.records.find('source', title)
  // The record is stale if the source was deleted from the gallery, or recreated under the same title.
  const isGone = candidates && (!found || (found.nid && recorded?.nid && found.nid !== recorded.nid))
  const previous = isGone ? undefined : recorded
  const places = Object.fromEntries(SOURCE_FIELD_KEYS.map(key => [SOURCE_FIELDS[key].field, where[key]]))
  const doubt = found ? undefined : 'it was not checked whether it still exists on the gallery'
  const draft = { id: title, at, places, form: sourceForm(title, values), files: [], previous, doubt }
  const status = found ? 'would-update' : candidates ? 'would-create' : 'would-save'
  const post = planPost({ ...draft, kind: 'source', status }, context, problems)

  const [ra, dec] = [values.RA ?? resolution?.ra, values.DEC ?? resolution?.dec]
  const details = {
    type: values.object_type,
    position: ra === undefined || dec === undefined ? undefined : `RA ${ra}, DEC ${dec}`,
    url: found && pageUrlOf(found.nid ?? previous?.nid, previous, context.galleryUrl)
  }
  const saved = { values, resolution: resolution ?? undefined, exists: found !== undefined, isDeclared: true }
  return { ...found, title, step: { ...post, ...saved, action: 'save-source', details } }
}
