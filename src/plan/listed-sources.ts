import { formatLocation, Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import { SOURCE_FIELD_KEYS, SOURCE_FIELDS, sourceForm } from '../gallery/form.js'
import type { Resolution } from '../gallery/replies.js'
import type { SourceEntry } from '../manifest/entry.js'
import type { PlanContext } from './context.js'
import { findSources, type FoundSource, namesOf, type Search } from './find-source.js'
import { listedUrl } from './listing.js'
import { planPost } from './post.js'
import type { SourceStep } from './step.js'

/** A source that the manifest lists, as a product links it. */
export interface ListedSource extends FoundSource {
  step: SourceStep
}

/** What the look-ups said of a listed source. Undefined stands for a look-up that was not made. */
interface Answers extends Search {
  entry: SourceEntry
  name: string
  /** Null if it does not resolve. */
  resolution?: Resolution | null
  /** How often the gallery has the title. */
  copies?: number
}

/** Gives the listed sources, and each of them by every folded name that it has. */
export async function planListedSources(
  entries: SourceEntry[],
  context: PlanContext
): Promise<{ steps: SourceStep[]; byName: Map<string, ListedSource>; nameless: SourceStep[] }> {
  const byName = new Map<string, ListedSource>()
  const steps = (await Promise.all(entries.map(entry => lookUp(entry, context)))).map(answers => {
    const names = namesOf(answers)
    const twin = names.flatMap(name => byName.get(name)?.step ?? [])[0]
    const source = toSource(answers, check(answers, twin), context)
    for (const name of names) if (!byName.has(name)) byName.set(name, source)
    return source.step
  })
  return { steps, byName, nameless: steps.filter((_, index) => !entries[index]?.values.name) }
}

async function lookUp(entry: SourceEntry, { lookups }: PlanContext): Promise<Answers> {
  const { name, resolve } = entry.values
  if (!name) return { entry, name: formatLocation(entry.at), aliases: [] }
  const [resolution, titles] = await Promise.all([resolve ? lookups.resolve(name) : undefined, lookups.sourceTitles()])
  const copies = titles?.filter(title => title.toLowerCase() === name.toLowerCase()).length
  return { entry, name, resolution, copies, ...(await findSources(name, resolution, lookups)) }
}

/** @param twin an earlier entry for the same source */
function check({ entry, name, resolution, candidates = [], caveat, copies = 0 }: Answers, twin?: SourceStep): Problems {
  const { values, where, at } = entry
  const problems = new Problems(entry.problems)
  if (!where.name && !problems.failed) problems.error('This source has no name. Give it one.', at)
  if (!where.RA !== !where.DEC) {
    problems.error('A position takes both RA and DEC. Add the other.', where.RA ?? where.DEC)
  }
  if (twin) {
    problems.error(`This source is also listed at ${formatLocation(twin.at)}, as ${quote(twin.name)}. Keep one.`, at)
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
      `The gallery has the source ${quote(name)} twice, and can update neither. Have one deleted there.`,
      where.name
    )
  } else if (candidates.length > 0 && !candidates.some(({ title }) => title === name)) {
    const titles = listSome(candidates.map(({ title }) => quote(title)))
    problems.error(
      `The gallery has this source as ${titles}, and ${quote(name)} would be a copy. Write that title.`,
      where.name
    )
  }
  return problems
}

function toSource(answers: Answers, problems: Problems, context: PlanContext): ListedSource {
  const { entry, name: title, resolution, candidates } = answers
  const { values, where, at } = entry
  const found = candidates?.find(candidate => candidate.title === title)
  const recorded = context.records.find('source', title)
  // The gallery may have lost the source, or made it anew under the same title.
  const isGone = candidates && (!found || (found.nid && recorded?.nid && found.nid !== recorded.nid))
  const previous = isGone ? undefined : recorded
  const places = Object.fromEntries(SOURCE_FIELD_KEYS.map(key => [SOURCE_FIELDS[key].field, where[key]]))
  const doubt = found ? undefined : 'the gallery was not asked whether it still has it'
  const draft = { at, places, form: sourceForm(title, values), files: [], previous, doubt }
  const post = planPost({ ...draft, kind: 'source' }, context, problems)

  const ifPosted = found ? 'would-update' : candidates ? 'would-create' : 'would-save'
  const [ra, dec] = [values.RA ?? resolution?.ra, values.DEC ?? resolution?.dec]
  const step: SourceStep = {
    ...post,
    action: 'save-source',
    id: title,
    name: title,
    status: problems.failed ? 'failed' : post.difference.isUnchanged ? 'unchanged' : ifPosted,
    details: {
      type: values.object_type,
      position: ra === undefined || dec === undefined ? undefined : `RA ${ra}, DEC ${dec}`,
      url: found && listedUrl(found.nid ?? previous?.nid, previous, context.galleryUrl)
    },
    needs: [],
    problems,
    values,
    exists: found !== undefined,
    isListed: true,
    resolution: resolution ?? undefined
  }
  return { ...found, title, step }
}
