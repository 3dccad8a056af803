import { type Location, Problems } from '../common/problems.js'
import type { Period } from '../gallery/form.js'
import { REFERENCE_KEYS } from '../manifest/clear.js'
import type { ProductEntry } from '../manifest/entry.js'
import type { Workspace } from '../workspace/workspace.js'
import { productAttachments } from './attachments.js'
import { type Drawing, drawingOf } from './drawing.js'
import { checkExecutedCopy } from './executed-copy.js'
import type { Attachment } from './file.js'
import type { Identified } from './id.js'
import { OVERWRITE_CAUTION } from './observation.js'
import { readPeriod } from './period.js'
import type { Permalinks } from './permalink.js'

/** Other keys that give a field its value. */
const ALSO_SET_BY: Partial<Record<string, string[]>> = { produced_by: ['notebook'] }

export interface Product extends Identified {
  period: Period
  permalink?: string
  attachments: Attachment[]
  drawing?: Drawing
}

/** @param artifactLinks used instead of `permalinks` if the product has a file from another run's artifacts */
export function toProduct(
  identified: Identified,
  workspace: Workspace,
  permalinks: Permalinks,
  artifactLinks?: Permalinks
): Product {
  const { entry } = identified
  if (entry.values.delete) return { ...identified, period: { obsids: [] }, attachments: [] }
  const problems = new Problems(identified.problems)
  checkConsistency(entry, problems)
  checkClearing(entry, problems)
  const period = readPeriod(entry, problems)
  const attachments = productAttachments(entry, workspace, problems)
  const drawing = drawingOf(entry, workspace, problems)

  const files = [...attachments.map(({ content }) => content), entry.executed?.file, drawing?.file]
  const labels = [entry.at.file, ...files.flatMap(file => file?.label ?? [])]
  const isFromOtherRun = artifactLinks && labels.some(label => workspace.isFromArtifact(label))
  const permalink = readPermalink(entry, isFromOtherRun ? artifactLinks : permalinks, problems)
  if (permalink && !isFromOtherRun) checkExecutedCopy(entry, workspace, problems)
  return { ...identified, permalink, period, attachments, drawing, problems }
}

function readPermalink(
  { values, where }: ProductEntry,
  permalinks: Permalinks,
  problems: Problems
): string | undefined {
  if (values.clear?.fields.includes('produced_by')) return undefined
  const [notebook, at] = [values.notebook, where.notebook]
  if (values.produced_by && !/^https?:\/\//i.test(values.produced_by)) {
    problems.warning(
      'produced_by is not a web address. To link a file of this repository, use notebook.',
      where.produced_by
    )
  }
  if (where.produced_by) return values.produced_by
  if (notebook && at) return problems.attempt(() => permalinks.toNotebook(notebook, at), at, 'notebook')
  if (!permalinks.toManifest && !at) {
    problems.warning(
      'There is no git commit with a remote to link, so produced_by is not sent. ' +
        'Run in a clone of the repository, or set produced_by yourself.'
    )
  }
  return permalinks.toManifest
}

function checkConsistency({ values, where }: ProductEntry, problems: Problems): void {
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
    const fix = `If the observation exists and is yours, you can list it under observations. ${OVERWRITE_CAUTION}`
    if (where.T1 ?? where.T2) {
      problems.notice(`${key} is used only if this post creates the observation. ${fix}`, where[key])
    } else {
      problems.warning(`${key} is ignored without T1 and T2, since it belongs to a new observation. ${fix}`, where[key])
    }
  }
}

/** A value that is both set and cleared is an error, since nobody can tell which was meant. */
function checkClearing({ values, where }: ProductEntry, problems: Problems): void {
  const { references = [], fields = [] } = values.clear ?? {}
  const places: Partial<Record<string, Location>> = where
  const setsPosition = values.apply_fields_source_resolution && values.validate_source
  const keys = [
    ...references.flatMap(reference => REFERENCE_KEYS[reference]),
    ...fields.flatMap(field => [field, ...(ALSO_SET_BY[field] ?? [])]),
    ...(setsPosition && fields.some(field => ['RA', 'DEC'].includes(field)) ? ['apply_fields_source_resolution'] : [])
  ]
  const further = (values.fields ?? []).filter(({ name }) =>
    fields.some(field => field.toLowerCase() === name.toLowerCase())
  )
  for (const { name, at } of [...keys.map(name => ({ name, at: places[name] })), ...further]) {
    if (!at) continue
    problems.error(
      `clear: ${name} is both set (line ${at.line}) and cleared. Remove one. To undo a default, write ${name}: null.`,
      where.clear
    )
  }
}
