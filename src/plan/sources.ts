import { type ProblemList, Problems } from '../common/problems.js'
import { listSome, quote } from '../common/text.js'
import type { ProductEntry } from '../manifest/entry.js'
import type { Product } from '../product/product.js'
import { findByAnyName, foldName, type NameFindings } from './find-source.js'
import type { Findings } from './findings.js'
import { explainVanished, planDeclaredSources, planNewSources, type StepsByName } from './source-steps.js'
import type { PlanContext, Source, SourceStep } from './step.js'

export interface ProductSources {
  kept: Source[]
  /** The position that replaces the product's RA and DEC when apply_fields_source_resolution is set. */
  position?: { RA: string; DEC: string }
  problems: ProblemList
}

interface SourcePlan {
  steps: SourceStep[]
  of: (product: Product) => ProductSources
}

interface NameMatch extends NameFindings {
  /** Set if the name refers to a source that is declared in the manifest. */
  declared?: SourceStep
}

/** Decides which source on the gallery each name refers to, and which sources have to be saved first. */
export function planSources(findings: Findings, isSelection: boolean, context: PlanContext): SourcePlan {
  const published = new Map(context.records.sourceTitles().map(title => [foldName(title), title]))
  const withHistory = <Found extends NameFindings>(found: Found): Found =>
    found.candidates?.length === 0 ? { ...found, publishedAs: findByAnyName(published, found) } : found
  const { steps, byName } = planDeclaredSources(findings.sources.map(withHistory), context)
  const answers = new Map<ProductEntry, NameMatch[]>(
    findings.products.map(({ product, sources }) => [
      product.entry,
      sources.map(found => ({ ...withHistory(found), declared: findDeclared(found, byName) }))
    ])
  )

  const requested = [...answers].flatMap(([entry, list]) =>
    list
      .filter(
        ({ resolution, declared }) => entry.values.insert_new_source && !declared && !isRejected(resolution, entry)
      )
      .map(found => ({ ...found, at: entry.where.src_name ?? entry.at }))
  )
  const created = planNewSources(requested, context)
  // A source entry without a name is always included, so that its error is reported: a product may have meant it.
  const used = new Set([...answers.values()].flat().map(({ declared }) => declared))
  const declaredSteps = steps.filter((step, index) => !isSelection || used.has(step) || !findings.sources[index]?.name)
  return {
    steps: [...declaredSteps, ...new Set(created.values())],
    of: ({ entry }) => chooseSources(entry, answers.get(entry) ?? [], created)
  }
}

/**
 * Finds the declared source that a name refers to. An exact title wins. Otherwise the match found on the gallery
 * decides, as it does for sources that are not declared.
 */
function findDeclared(answers: NameMatch, byName: StepsByName): SourceStep | undefined {
  const withTitle = (title: string): SourceStep | undefined => {
    const declared = byName.get(foldName(title))
    return declared?.id === title ? declared : undefined
  }
  const [found, other] = answers.candidates ?? []
  // The gallery has nothing by this name yet, so any spelling or alias of a declared source matches.
  if (!found) return findByAnyName(byName, answers)
  return withTitle(answers.name) ?? (other ? undefined : withTitle(found.title))
}

function isRejected(resolution: NameMatch['resolution'], { values }: ProductEntry): boolean {
  return resolution === null && !values.force_insert_not_valid_new_source
}

function chooseSources(entry: ProductEntry, answers: NameMatch[], created: StepsByName): ProductSources {
  const problems = new Problems()
  const at = entry.where.src_name
  const sources = answers.flatMap(({ name, resolution, candidates, aliases, publishedAs, declared }): Source[] => {
    // A declared source is accepted even if no resolver knows it yet.
    if (declared) return [{ ...declared.found, name, title: declared.id, step: declared }]
    const leaveOut = (why: string, flag: string): [] => {
      const fix = entry.fits?.isFromGlob
        ? `If the name is right, set ${flag}: true on the pattern, which covers all its files.`
        : `Check its spelling, or set ${flag}: true. A new one can also be listed under sources.`
      problems.warning(`The source ${quote(name)} ${why}, and is left out. ${fix}`, at)
      return []
    }
    if (isRejected(resolution, entry)) return leaveOut('does not resolve', 'force_insert_not_valid_new_source')
    if (!candidates) return [{ name, title: name }]
    const [found, other] = candidates
    if (other) {
      const titles = listSome(candidates.map(({ title }) => quote(title)))
      problems.error(
        `The source ${quote(name)} could be any of these on the gallery: ${titles}. Put the right title in src_name.`,
        at
      )
    }
    const step = findByAnyName(created, { name, aliases })
    if (found) return [{ ...found, name, step: step?.id === found.title ? step : undefined }]
    if (step) return [{ name, title: step.id, step }]
    if (!publishedAs) return leaveOut('is not on the gallery', 'insert_new_source')
    problems.warning(`${explainVanished(publishedAs)} It is left out, unless you set insert_new_source: true.`, at)
    return []
  })
  // Two names may mean one source.
  const kept = sources.filter((source, index) => sources.findIndex(({ title }) => title === source.title) === index)

  const takesPosition =
    answers.length === 1 && entry.values.apply_fields_source_resolution && entry.values.validate_source
  return { kept, position: takesPosition ? positionOf(answers[0] as NameMatch) : undefined, problems }
}

/** A position declared in the manifest overrides the resolver's. */
function positionOf({ resolution, declared }: NameMatch): ProductSources['position'] {
  const RA = declared?.values.RA ?? resolution?.ra
  const DEC = declared?.values.DEC ?? resolution?.dec
  return RA === undefined || DEC === undefined ? undefined : { RA: String(RA), DEC: String(DEC) }
}

/** Whether the source has to be created before a product can link to it. */
export function isNewSource({ step }: Source): boolean {
  return step !== undefined && !step.found
}
