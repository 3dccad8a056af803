import type { Location, Problem, ProblemList } from '../common/problems.js'
import type { Form } from '../gallery/form.js'
import type { Details } from '../plan/step.js'
import type { CheckedFile } from '../product/file.js'
import type { Result, Status } from '../publish/result.js'
import type { Changes } from '../receipt/difference.js'
import type { Kind } from '../receipt/receipt.js'

export interface ReportFile extends CheckedFile {
  /** Not sent, because the gallery has it. */
  kept: boolean
}

/** A result as plain data, which is all that the renderers see. */
export interface ReportItem extends Details {
  kind: Kind
  id: string
  name: string
  /** Its entry in the manifest. */
  at: Location
  status: Status
  /** The manifest asks for it to be deleted. */
  deletes: boolean
  form: Form
  files: ReportFile[]
  /** What has changed since the last receipt, if that has a record of it. */
  changes?: Changes
  problems: Problem[]
}

/** What a run was asked to do. */
interface RunInfo {
  readonly dryRun: boolean
  readonly dispatcherUrl: string
  readonly commit?: string
  /** The checks that could not be made. */
  readonly unchecked: string[]
  readonly keepGoing?: boolean
  /** Some products have errors of their own, and nothing else keeps the others from being published. */
  readonly canKeepGoing?: boolean
}

export interface Report extends RunInfo {
  readonly failed: boolean
  /** A write to the gallery was started. */
  readonly attempted: boolean
  readonly items: readonly ReportItem[]
  /** The problems that belong to no single item. */
  readonly problems: readonly Problem[]
}

export function makeReport(info: RunInfo, results: Result[], problems: ProblemList): Report {
  return {
    ...info,
    failed: problems.failed || results.some(({ status }) => status === 'failed'),
    attempted: results.some(({ attempted }) => attempted),
    items: results.map(toItem),
    problems: problems.list
  }
}

/** A copy of the report, with the problems that a front end met before or after the run. */
export function withProblems(report: Report, { list, failed }: ProblemList): Report {
  return { ...report, failed: report.failed || failed, problems: [...report.problems, ...list] }
}

export function productsOf({ items }: Report): ReportItem[] {
  return items.filter(({ kind }) => kind === 'product')
}

/** The only place where the reports read a step. */
function toItem({ step, status, node, keptGroups = step.difference.keptGroups, problems }: Result): ReportItem {
  const { kind, id, name, at, form, files, difference, details } = step
  const deletes = step.action === 'delete-product'
  return {
    ...details,
    ...(node && { title: node.title, url: node.url }),
    ...(status === 'deleted' && { url: undefined }),
    kind,
    id,
    name,
    at,
    status,
    deletes,
    form,
    files: files.map(file => toFile(file, keptGroups.includes(file.group))),
    changes: status === 'unchanged' ? undefined : difference.changes,
    problems: [...step.problems.list, ...(problems?.list ?? [])]
  }
}

/** A file that is sent is shown with the name that the gallery gets, but for a picture, whose name always has a hash. */
function toFile(file: CheckedFile, kept: boolean): ReportFile {
  const { group, name, storedName } = file
  const isRenamed = !kept && storedName !== name && group !== 'image'
  return isRenamed ? { ...file, kept, name: storedName, renamedFrom: name } : { ...file, kept }
}
