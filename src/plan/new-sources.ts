import { type Location, Problems } from '../common/problems.js'
import { quote } from '../common/text.js'
import { canUpdateSource, sourceForm } from '../gallery/form.js'
import { findByAnyName, type NameFindings, namesOf, withSpaces } from './find-source.js'
import { planPost } from './post.js'
import type { PlanContext, SourceStep } from './step.js'

/** A source name from a product with insert_new_source. The source is created if the gallery lacks it. */
type RequestedSource = NameFindings & { at: Location }

/** Plans the steps that create sources, indexed by folded name and alias. Names for the same source share one step. */
export function planNewSources(requested: RequestedSource[], context: PlanContext): Map<string, SourceStep> {
  const byName = new Map<string, SourceStep>()
  // The first name for a source becomes its title. Names that resolve go first, because they come with aliases.
  const rank = ({ name, resolution }: RequestedSource): number => (resolution ? 0 : name.includes('_') ? 2 : 1)
  const missing = requested.filter(source => isMissing(source, context))
  for (const source of missing.toSorted((a, b) => rank(a) - rank(b))) {
    const step = findByAnyName(byName, source) ?? planNewSource(source, context)
    for (const name of namesOf(source)) if (!byName.has(name)) byName.set(name, step)
  }
  return byName
}

/** A source also counts as missing if an earlier run may have created it, but was interrupted before filling it in. */
function isMissing({ candidates }: RequestedSource, { records }: PlanContext): boolean {
  const title = candidates?.[0]?.title
  if (!title) return candidates !== undefined
  const record = records.find('source', title)
  return record !== undefined && !record.nid && canUpdateSource(title)
}

function planNewSource(source: RequestedSource, context: PlanContext): SourceStep {
  const { name, caveat, at, candidates: [found] = [] } = source
  const resolution = source.resolution ?? undefined
  // The dispatcher resolves the title as it is, and the resolver does not know names with underscores.
  const id = found?.title ?? (resolution ? withSpaces(name) : name)
  const problems = new Problems()
  if (caveat) problems.warning(caveat, at)
  if (resolution && !canUpdateSource(id)) {
    problems.warning(
      `The dispatcher cannot fill in a source with a / in its title. Give ${quote(id)} its position on the gallery.`,
      at
    )
  }
  const values = { resolve: resolution !== undefined }
  const previous = found && context.records.find('source', id)
  const draft = { id, at, places: {}, form: sourceForm(id, values), files: [], previous }
  const post = planPost(
    { ...draft, kind: 'source', status: found ? 'would-update' : 'would-create' },
    context,
    problems
  )
  return { ...post, action: 'save-source', values, resolution, exists: found !== undefined, isDeclared: false }
}
