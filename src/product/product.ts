import type { Period } from '../gallery/form.js'
import type { ObservationEntry, ProductEntry } from '../manifest/entry.js'
import type { Manifest } from '../manifest/load.js'
import { remember } from '../memo.js'
import { formatLocation, type Problems } from '../problems.js'
import { didYouMean, listSome, quote } from '../words.js'
import { isPattern, nameMatcher } from '../workspace/pattern.js'
import type { Workspace } from '../workspace/workspace.js'
import { type Attachment, observationAttachments, productAttachments } from './attachments.js'
import { type Identified, identify } from './id.js'
import { periodKey, readPeriod } from './period.js'
import { type Origin, Permalinks } from './permalink.js'

export interface Product extends Identified {
  period: Period
  permalink?: string
  attachments: Attachment[]
}

export interface Observation {
  entry: ObservationEntry
  title: string
  period: Period
  attachments: Attachment[]
}

/** What a manifest asks for, as far as it can be known without the gallery and without reading the files. */
export interface Collection {
  products: Product[]
  observations: Observation[]
  commit?: string
}

interface Context {
  workspace: Workspace
  origin: Origin
  only: string[]
  problems: Problems
}

export function collect(manifest: Manifest, { workspace, origin, only, problems }: Context): Collection {
  const permalinks = new Permalinks(workspace, origin)
  const linkToManifest = permalinks.toManifest(manifest.path)

  const toProduct = (identified: Identified): Product => {
    const { entry } = identified
    if (entry.values.delete) return { ...identified, period: { obsids: [] }, attachments: [] }
    checkConsistency(entry)
    const permalink = readPermalink(entry, permalinks, linkToManifest)
    return { ...identified, period: readPeriod(entry), permalink, attachments: productAttachments(entry, workspace) }
  }
  const products = select(identify(manifest.products, origin.defaultNamespace), only, problems).map(toProduct)
  const named = new Set(
    products.map(({ entry, period }) => entry.values.observation_id ?? (period.start && periodKey(period)))
  )
  const observations = toObservations(manifest.observations, workspace).filter(
    ({ title, period }) => only.length === 0 || named.has(title) || named.has(periodKey(period))
  )
  warnOfRivalPeriods(products, observations)
  return { products, observations, commit: permalinks.revisionAt(manifest.path)?.commit }
}

/** An entry without an id stays in, since nobody can tell whether it was meant. */
function select(all: Identified[], only: string[], problems: Problems): Identified[] {
  if (only.length === 0) return all
  const chosen = new Set(all.filter(({ id }) => !id))
  const exact = new Map<string, Identified[]>()
  for (const product of all) {
    for (const key of [product.name.normalize('NFC'), product.id]) remember(exact, key, () => []).push(product)
  }
  for (const pattern of only) {
    const matches = nameMatcher(pattern)
    const matched = isPattern(pattern)
      ? all.filter(({ name }) => matches(name))
      : (exact.get(pattern.normalize('NFC')) ?? [])
    for (const product of matched) chosen.add(product)
    if (matched.length === 0) {
      const names = all.map(({ name }) => name)
      problems.error(
        `only: no product matches ${quote(pattern)}.${didYouMean(pattern, names)} The products are: ${listSome(names)}.`
      )
    }
  }
  return all.filter(product => chosen.has(product))
}

function readPermalink(entry: ProductEntry, permalinks: Permalinks, linkToManifest?: string): string | undefined {
  const { values, where, problems } = entry
  const [notebook, at] = [values.notebook, where.notebook]
  if (values.produced_by && !/^https?:\/\//i.test(values.produced_by)) {
    problems.warning(
      'produced_by is not a web address. To link a file of this repository, use notebook.',
      where.produced_by
    )
  }
  if (where.produced_by) return values.produced_by
  if (notebook && at) return problems.attempt(() => permalinks.toNotebook(notebook, at), at, 'notebook')
  if (!linkToManifest && !at) {
    problems.warning(
      'There is no git commit with a remote to link, so produced_by is not sent. Run in a clone, or write it.'
    )
  }
  return linkToManifest
}

function checkConsistency({ values, where, problems }: ProductEntry): void {
  if (Number(values.e1_kev) > Number(values.e2_kev)) {
    problems.error(`e1_kev (${values.e1_kev}) is above e2_kev (${values.e2_kev}). Are they swapped?`, where.e1_kev)
  }
  if (Boolean(where.RA) !== Boolean(where.DEC)) {
    problems.warning('Only one of RA and DEC is set. Give both.', where.RA ?? where.DEC)
  }
  if (values.apply_fields_source_resolution && !values.validate_source) {
    const message = 'apply_fields_source_resolution does nothing without validate_source. Set that too.'
    problems.warning(message, where.apply_fields_source_resolution)
  }
  for (const key of ['obsid', 'yaml_file_path'] as const) {
    if (!values[key]?.length) continue
    const fix = 'To set it on an existing one, list that under observations.'
    if (where.T1 ?? where.T2) {
      problems.notice(`${key} counts only if this post creates the observation. ${fix}`, where[key])
    } else {
      problems.warning(`${key} is ignored without T1 and T2, since it belongs to a new observation. ${fix}`, where[key])
    }
  }
}

function toObservations(entries: ObservationEntry[], workspace: Workspace): Observation[] {
  const firstWithTitle = new Map<string, ObservationEntry>()
  return entries.map(entry => {
    const { values, where, at, problems } = entry
    const title = values.title ?? formatLocation(at)
    const first = firstWithTitle.get(title.toLowerCase())
    if (!where.title) problems.error('This observation has no title. Give it one.', at)
    else if (!first) firstWithTitle.set(title.toLowerCase(), entry)
    else problems.error(`The observation ${quote(title)} is also listed at ${formatLocation(first.at)}. Keep one.`, at)
    return { entry, title, period: readPeriod(entry), attachments: observationAttachments(entry, workspace) }
  })
}

/** An observation has one period, and the gallery ignores any other that comes with its title. */
function warnOfRivalPeriods(products: Product[], observations: Observation[]): void {
  const periods = new Map(
    observations.filter(({ period }) => period.start).map(({ title, period }) => [title, periodKey(period)])
  )
  for (const { entry, period } of products) {
    const title = entry.values.observation_id
    const first = title && period.start && remember(periods, title, () => periodKey(period))
    if (!first || first === periodKey(period)) continue
    const message = `The observation ${quote(title)} is also given the period ${first}, and can have only one. Make them agree.`
    entry.problems.warning(message, entry.where.T1)
  }
}
