import { SOURCE_FIELD_KEYS, SOURCE_FIELDS } from '../gallery/form.js'
import { nodeLink } from '../gallery/node.js'
import type { Resolution } from '../gallery/replies.js'
import type { SourceEntry } from '../manifest/entry.js'
import { formatLocation, Problems } from '../problems.js'
import { isUnchanged } from '../receipt/compare.js'
import type { Recorded } from '../receipt/receipt.js'
import { listSome, quote } from '../text.js'
import type { PlanContext } from './context.js'
import { findSources, type FoundSource, namesOf } from './find-source.js'
import { sourceStepBase } from './source-step.js'
import type { PlannedStatus, SourceStep } from './step.js'

/** A source that the manifest lists, as a product links it. */
export interface ListedSource extends FoundSource {
  step: SourceStep
}

/** What the look-ups said of a listed source. Undefined stands for a look-up that was not made. */
interface Answers {
  entry: SourceEntry
  name: string
  /** Null if it does not resolve. */
  resolution?: Resolution | null
  candidates?: FoundSource[]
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
  if (!name) return { entry, name: formatLocation(entry.at) }
  const [resolution, titles] = await Promise.all([resolve ? lookups.resolve(name) : undefined, lookups.sourceTitles()])
  const copies = titles?.filter(title => title.toLowerCase() === name.toLowerCase()).length
  return { entry, name, resolution, copies, candidates: await findSources(name, resolution ?? undefined, lookups) }
}

/** @param twin an earlier entry for the same source */
function check({ entry, name, resolution, candidates = [], copies = 0 }: Answers, twin?: SourceStep): Problems {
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
  const previous = context.records.find('source', title)
  const base = sourceStepBase(title, values)
  const isSameNode = found !== undefined && previous?.nid !== undefined && (found.nid ?? previous.nid) === previous.nid
  if (isSameNode) warnOfLingering(entry, previous, problems)

  let status: PlannedStatus = found ? 'would-update' : candidates ? 'would-create' : 'would-save'
  if (context.skipUnchanged && isSameNode && isUnchanged(previous, base.form, [])) status = 'unchanged'
  const [ra, dec] = [values.RA ?? resolution?.ra, values.DEC ?? resolution?.dec]
  const step: SourceStep = {
    ...base,
    at,
    places: Object.fromEntries(SOURCE_FIELD_KEYS.map(key => [SOURCE_FIELDS[key].field, where[key]])),
    previous: isSameNode || !candidates ? previous : undefined,
    status: problems.failed ? 'failed' : status,
    details: {
      type: values.object_type,
      position: ra === undefined || dec === undefined ? undefined : `RA ${ra}, DEC ${dec}`,
      url: (isSameNode && previous.url) || (found?.nid && context.galleryUrl && nodeLink(context.galleryUrl, found.nid))
    },
    problems,
    exists: found !== undefined,
    isListed: true,
    resolution: resolution ?? undefined
  }
  return { ...found, title, step }
}

/** The dispatcher cannot remove a source's value, but the resolver replaces them all. */
function warnOfLingering({ values, where, at }: SourceEntry, previous: Recorded, problems: Problems): void {
  const keys = SOURCE_FIELD_KEYS.filter(key => !where[key] && SOURCE_FIELDS[key].field in previous.fields)
  if (keys.length === 0 || values.resolve) return
  problems.warning(`No longer sent, but still on the gallery: ${keys.join(', ')}. Edit the source there.`, at)
}
