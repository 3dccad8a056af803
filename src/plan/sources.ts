import { type ProblemList, Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import type { ProductEntry } from '../manifest/entry.js'
import type { Product } from '../product/product.js'
import { byAnyName, foldName, type NameFindings } from './find-source.js'
import type { Findings } from './findings.js'
import { type ListedSource, planListedSources } from './listed-sources.js'
import { planNewSources } from './new-sources.js'
import type { PlanContext, Source, SourceStep } from './step.js'

export interface ProductSources {
  kept: Source[]
  /** What apply_fields_source_resolution puts in place of RA and DEC. */
  position?: { RA: string; DEC: string }
  problems: ProblemList
}

interface SourcePlan {
  steps: SourceStep[]
  of: (product: Product) => ProductSources
}

interface Answers extends NameFindings {
  /** Set if it means a source that the manifest lists. */
  listed?: ListedSource
}

/** Settles which source of the gallery each name means, and which ones have to be saved first. */
export function planSources(findings: Findings, isSelection: boolean, context: PlanContext): SourcePlan {
  const { steps, byName, nameless } = planListedSources(findings.sources, context)
  const answers = new Map<ProductEntry, Answers[]>(
    findings.products.map(({ product, sources }) => [
      product.entry,
      sources.map(found => ({ ...found, listed: findListed(found, byName) }))
    ])
  )

  const wanted = [...answers].flatMap(([entry, list]) =>
    list
      .filter(({ resolution, listed }) => entry.values.insert_new_source && !listed && !isRejected(resolution, entry))
      .map(found => ({ ...found, at: entry.where.src_name ?? entry.at }))
  )
  const created = planNewSources(wanted, context)
  // An entry without a name is always taken, so that its error shows: a product may have meant it.
  const used = new Set([...nameless, ...[...answers.values()].flat().map(({ listed }) => listed?.step)])
  const listedSteps = steps.filter(step => !isSelection || used.has(step))
  return {
    steps: [...listedSteps, ...new Set(created.values())],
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
  if (!found) return byAnyName(byName, answers)
  return withTitle(answers.name) ?? (other ? undefined : withTitle(found.title))
}

function isRejected(resolution: Answers['resolution'], { values }: ProductEntry): boolean {
  return resolution === null && !values.force_insert_not_valid_new_source
}

function settle(entry: ProductEntry, answers: Answers[], created: Map<string, SourceStep>): ProductSources {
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
    const step = byAnyName(created, { name, aliases })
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
