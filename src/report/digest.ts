import { isError } from '../problems.js'
import { hasFailed, type Report, type Result, type Status } from '../publish/results.js'
import { count, formatNumber, shorten } from '../words.js'
import { gatherFindings } from './findings.js'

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

/** A deletion shows as one even when the gallery could not be asked. */
function shownStatus({ status, deletes }: Result): Status {
  return status === 'unchecked' && deletes ? 'would-delete' : status
}

export function actionOf(result: Result): string {
  return STATUSES[shownStatus(result)].label
}

/** Failures and deletions first, so that a report which has to be cut keeps them. */
export function byUrgency(results: Result[]): Result[] {
  const rank = (result: Result): number => {
    const { changes } = result
    const isQuiet = changes?.files.length === 0 && changes.fields.every(({ field }) => field === 'produced_by')
    return URGENCY.indexOf(shownStatus(result)) + (isQuiet ? 0.5 : 0)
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

export function uncheckedText({ unchecked }: Report): string | undefined {
  return unchecked.length > 0 ? `Not checked: ${unchecked.join('; ')}.` : undefined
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
