import { remember } from '../memo.js'
import { formatLocation, isError, type Problem, type Severity } from '../problems.js'
import type { Changes } from '../publish/changes.js'
import { hasFailed, type Report, type Result, type Status } from '../publish/results.js'
import { count, formatNumber, listSome, shorten } from '../words.js'

/** The words for each status, most pressing first. */
const STATUSES: Record<Status, { label: string; tally: string }> = {
  failed: { label: 'failed', tally: 'failed' },
  'would-delete': { label: 'delete', tally: 'to delete' },
  deleted: { label: 'deleted', tally: 'deleted' },
  'would-create': { label: 'create', tally: 'to create' },
  created: { label: 'created', tally: 'created' },
  'would-update': { label: 'update', tally: 'to update' },
  updated: { label: 'updated', tally: 'updated' },
  'would-save': { label: 'create or update', tally: 'to save' },
  saved: { label: 'saved', tally: 'saved' },
  unchecked: { label: 'create or update', tally: 'unchecked' },
  absent: { label: 'already absent', tally: 'already absent' },
  skipped: { label: 'skipped', tally: 'skipped' }
}
const URGENCY = Object.keys(STATUSES) as Status[]
const SEVERITIES: Severity[] = ['error', 'warning', 'notice']

export interface Finding extends Problem {
  /** The products or observations that have it. */
  names: string[]
}

export function actionOf({ status, deletes }: Result): string {
  return status === 'unchecked' && deletes ? 'delete' : STATUSES[status].label
}

/** Failures and deletions first, so that a report which has to be cut keeps them. */
export function byUrgency(results: Result[]): Result[] {
  const rank = ({ status, deletes, changes }: Result): number => {
    const isQuiet = changes?.files.length === 0 && changes.fields.every(({ field }) => field === 'produced_by')
    return URGENCY.indexOf(status === 'unchecked' && deletes ? 'would-delete' : status) + (isQuiet ? 0.5 : 0)
  }
  return results.toSorted((a, b) => rank(a) - rank(b))
}

export function headline(report: Report): string {
  const { dryRun, products, observations } = report
  const tallies = URGENCY.flatMap(status => {
    const { length } = products.filter(result => result.status === status)
    return length > 0 ? `${formatNumber(length)} ${STATUSES[status].tally}` : []
  })
  if (observations.length > 0) tallies.push(count(observations.length, 'observation'))
  return `${dryRun ? 'Gallery preview' : 'Gallery publish'}: ${tallies.join(', ') || 'no products'}`
}

/** One sentence on where things stand. */
export function verdict(report: Report): string {
  const { dryRun, products, observations } = report
  const findings = gatherFindings(report)
  if (!hasFailed(report)) {
    if (dryRun) return 'Nothing was written to the gallery.'
    const warnings = findings.filter(({ severity }) => severity === 'warning').length
    return warnings > 0 ? `Done, with ${count(warnings, 'warning')} to read.` : 'The gallery is up to date.'
  }
  const errors = count(findings.filter(isError).length, 'error')
  if (dryRun) return `Nothing can be published until ${errors} ${errors === '1 error' ? 'is' : 'are'} fixed.`
  const wasTried = [...products, ...observations].some(({ attempted }) => attempted)
  return wasTried
    ? `The run failed with ${errors}. Running it again is safe.`
    : `Nothing was written, because of ${errors}.`
}

/** Every problem once, errors first. A fault in `defaults` is one finding, however many products inherit it. */
export function gatherFindings(report: Report): Finding[] {
  const findings = new Map<string, Finding>()
  const add = (problem: Problem, name?: string): void => {
    const place = problem.at && problem.severity !== 'notice' ? formatLocation(problem.at) : ''
    const { names } = remember(findings, `${problem.severity} ${place} ${problem.message}`, (): Finding => ({
      ...problem,
      names: []
    }))
    if (name && names.at(-1) !== name) names.push(name)
  }
  for (const problem of report.problems) add(problem)
  for (const { name, problems } of [...report.observations, ...report.products])
    for (const problem of problems) add(problem, name)

  return [...findings.values()].sort((a, b) => {
    const [fileA = '', fileB = ''] = [a.at?.file, b.at?.file]
    return (
      SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
      Number(fileA > fileB) - Number(fileA < fileB) ||
      (a.at?.line ?? 0) - (b.at?.line ?? 0)
    )
  })
}

/** The message, led by whom it concerns. An entry without a name goes by its place, which is shown anyway. */
export function findingText({ names, message, at }: Finding): string {
  const named = names.filter(name => !at || !name.startsWith(`${at.file}:`))
  return named.length > 0 ? `[${listSome(named, 3)}] ${message}` : message
}

export function uncheckedText({ unchecked }: Report): string | undefined {
  return unchecked.length > 0 ? `Not checked: ${unchecked.join('; ')}.` : undefined
}

/** What differs from the last receipt, a phrase each. */
export function changeTexts({ changes }: Result): string[] {
  const describe = ({ field, from = 'not set', to }: Changes['fields'][number]): string => {
    // Nearly always two permalinks differ in the commit alone.
    const [old, now] = [from, to].map(link => link.split(/(?<=\/(?:blob|tree)\/)([\da-f]{7})[\da-f]{33,}/))
    const onlyCommit = old?.[1] && now?.[1] && old[0] === now[0] && old[2] === now[2]
    return `${field}: ${onlyCommit ? `commit ${old[1]} → ${now[1]}` : contrast(from, to).join(' → ')}`
  }
  return [
    ...(changes?.fields ?? []).map(describe),
    ...(changes?.files ?? []).map(({ name, change }) => `${name}: ${change}`)
  ]
}

/** Shortens two long texts to the part where they begin to differ. */
function contrast(a: string, b: string): string[] {
  let same = 0
  while (same < a.length && a[same] === b[same]) same++
  const start = same > 50 ? same - 20 : 0
  return [a, b].map(text => (start > 0 ? '…' : '') + shorten(text.slice(start).replace(/^[\udc00-\udfff]/, ''), 80))
}

export function sourceTexts({ sources }: Result): string[] {
  return sources.map(({ name, isNew }) => (isNew ? `${name} (new)` : name))
}

/** As in lc.ipynb at 0123456. */
export function permalinkText(permalink: string): string {
  const [, commit, file] = /\/(?:blob|tree)\/([\da-f]{7})[\da-f]{33,}(?:.*\/([^/]+))?$/.exec(permalink) ?? []
  if (!commit) return shorten(permalink.replace(/^https?:\/\/.*\/(?=.)/, ''), 60)
  try {
    return file ? `${decodeURIComponent(file)} at ${commit}` : commit
  } catch {
    return `${file} at ${commit}`
  }
}

/** The `products` output, which `--json` prints too. */
export function productsOutput({
  products
}: Report): { name: string; product_id: string; status: Status; url: string | null }[] {
  return products.map(({ name, id = '', status, url = null }) => ({ name, product_id: id, status, url }))
}
