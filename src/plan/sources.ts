import { getOrCreate } from '../common/maps.js'
import { type ProblemList, Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import { canUpdateSource } from '../gallery/form.js'
import type { Resolution } from '../gallery/replies.js'
import type { ProductEntry } from '../manifest/entry.js'
import type { Collection } from '../product/collect.js'
import type { Product } from '../product/product.js'
import type { PlanContext } from './context.js'
import { findSources, foldName, namesOf, type Search, withSpaces } from './find-source.js'
import { type ListedSource, planListedSources } from './listed-sources.js'
import { NewSources, type WantedSource } from './new-sources.js'
import type { Source, SourceStep } from './step.js'

export interface ProductSources {
  kept: Source[]
  /** What apply_fields_source_resolution puts in place of RA and DEC. */
  position?: { RA: string; DEC: string }
  problems: ProblemList
}

export interface SourcePlan {
  steps: SourceStep[]
  of: (product: Product) => ProductSources
}

/** What the look-ups said of one name. Undefined stands for a look-up that was not made. */
interface Answers extends Search {
  name: string
  /** Null if it does not resolve. */
  resolution?: Resolution | null
  /** Set if it means a source that the manifest lists. */
  listed?: ListedSource
}

/** Settles which source of the gallery each name means, and which ones have to be saved first. */
export async function planSources(collection: Collection, context: PlanContext): Promise<SourcePlan> {
  const { lookups, records } = context
  const listing = planListedSources(collection.sources, context)
  const asked = new Map<string, Promise<Answers>>()
  const ask = (name: string, validates = false): Promise<Answers> =>
    getOrCreate(asked, `${validates} ${name}`, async () => {
      const [resolution] = await Promise.all([
        validates ? lookups.resolve(withSpaces(name)) : undefined,
        lookups.findSource(name) // needed next, and asked now to save a round trip
      ])
      const answers = { name, resolution, ...(await findSources(name, resolution, lookups)) }
      return { ...answers, listed: findListed(answers, (await listing).byName) }
    })
  const answersOf = async ({ entry }: Product): Promise<[ProductEntry, Answers[]]> => [
    entry,
    await Promise.all((entry.values.src_name ?? []).map(name => ask(name, entry.values.validate_source)))
  ]
  const saved = collection.products.filter(({ entry }) => !entry.values.delete)
  const answers = new Map(await Promise.all(saved.map(answersOf)))

  const wanted = [...answers].flatMap(([entry, list]) =>
    list.flatMap(({ resolution, listed, ...search }): WantedSource[] => {
      if (listed || !entry.values.insert_new_source || isRejected(resolution, entry)) return []
      const title = search.candidates?.[0]?.title
      const record = title ? records.find('source', title) : undefined
      // A record without a node means that an earlier run may have created the source, and did not fill it in.
      const unfinished = title && canUpdateSource(title) && record && !record.nid ? { title, record } : undefined
      const source = {
        ...search,
        resolution: resolution ?? undefined,
        at: entry.where.src_name ?? entry.at,
        unfinished
      }
      return search.candidates?.length === 0 || unfinished ? [source] : []
    })
  )
  const created = new NewSources(wanted)
  const { steps, nameless } = await listing
  // An entry without a name is always taken, so that its error shows: a product may have meant it.
  const used = new Set([...nameless, ...[...answers.values()].flat().map(({ listed }) => listed?.step)])
  const listedSteps = steps.filter(step => !collection.isSelection || used.has(step))
  return {
    steps: [...listedSteps, ...created.steps],
    of: ({ entry }) => settle(entry, answers.get(entry) ?? [], created)
  }
}

/**
 * The listed source that a name means. An exact title wins. Otherwise the gallery's match decides, as it does for
 * unlisted sources.
 */
function findListed(answers: Answers, byName: Map<string, ListedSource>): ListedSource | undefined {
  const withTitle = (title: string): ListedSource | undefined => {
    const listed = byName.get(foldName(title))
    return listed?.title === title ? listed : undefined
  }
  const [found, other] = answers.candidates ?? []
  // The gallery has nothing by this name yet, so any spelling or alias of a listed source will do.
  if (!found) return namesOf(answers).flatMap(name => byName.get(name) ?? [])[0]
  return withTitle(answers.name) ?? (other ? undefined : withTitle(found.title))
}

function isRejected(resolution: Answers['resolution'], { values }: ProductEntry): boolean {
  return resolution === null && !values.force_insert_not_valid_new_source
}

function settle(entry: ProductEntry, answers: Answers[], created: NewSources): ProductSources {
  const problems = new Problems()
  const at = entry.where.src_name
  const sources = answers.flatMap(({ name, resolution, candidates, aliases, listed }): Source[] => {
    // A source that the manifest lists is accepted even if no resolver knows it yet.
    if (listed) return [{ ...listed, name }]
    const leaveOut = (why: string, flag: string): [] => {
      problems.warning(
        `The source ${quote(name)} ${why}, and is left out. Check its spelling, or set ${flag}: true. A new one can also be listed under sources.`,
        at
      )
      return []
    }
    if (isRejected(resolution, entry)) return leaveOut('does not resolve', 'force_insert_not_valid_new_source')
    if (!candidates) return [{ name, title: name }]
    const [found, other] = candidates
    if (other) {
      const titles = listSome(candidates.map(({ title }) => quote(title)))
      problems.error(`The source ${quote(name)} could be any of these on the gallery: ${titles}. Write that title.`, at)
    }
    const step = created.find({ name, aliases })
    if (found) return [{ ...found, name, step: step?.id === found.title ? step : undefined }]
    return step ? [{ name, title: step.id, step }] : leaveOut('is not on the gallery', 'insert_new_source')
  })
  // Two names may mean one source.
  const kept = sources.filter((source, index) => sources.findIndex(({ title }) => title === source.title) === index)

  const takesPosition =
    answers.length === 1 && entry.values.apply_fields_source_resolution && entry.values.validate_source
  return { kept, position: takesPosition ? positionOf(answers[0] as Answers) : undefined, problems }
}

/** A position that the manifest lists wins over the resolver's. */
function positionOf({ resolution, listed }: Answers): ProductSources['position'] {
  const RA = listed?.step.values.RA ?? resolution?.ra
  const DEC = listed?.step.values.DEC ?? resolution?.dec
  return RA === undefined || DEC === undefined ? undefined : { RA: String(RA), DEC: String(DEC) }
}
