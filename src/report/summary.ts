import { groupBy } from '../common/maps.js'
import { compareNaturally, count, formatBytes, formatNumber, listSome, shorten } from '../common/text.js'
import { KINDS } from '../receipt/receipt.js'
import { tryOrUndefined } from '../workspace/disk.js'
import { groupProblems } from './problems.js'
import { productsOf, type Report, type ReportFile, type ReportItem } from './report.js'

/** Reports use two extra statuses, for items that are posted again although they have no changes. */
type ShownStatus = ReportItem['status'] | 'would-repost' | 'reposted'

/** The wording for each status, most urgent first. */
const STATUSES: Record<ShownStatus, { label: string; tally: string }> = {
  failed: { label: 'failed', tally: 'failed' },
  'would-delete': { label: 'delete', tally: 'to delete' },
  deleted: { label: 'deleted', tally: 'deleted' },
  'would-create': { label: 'create', tally: 'to create' },
  created: { label: 'created', tally: 'created' },
  'would-update': { label: 'update', tally: 'to update' },
  updated: { label: 'updated', tally: 'updated' },
  'would-save': { label: 'create or update', tally: 'to save' },
  saved: { label: 'saved', tally: 'saved' },
  unchecked: { label: 'create or update', tally: 'to create or update' },
  absent: { label: 'already absent', tally: 'already absent' },
  skipped: { label: 'skipped', tally: 'skipped' },
  'would-repost': { label: 'no changes', tally: 'to post again without changes' },
  reposted: { label: 'no changes', tally: 'posted again without changes' },
  unchanged: { label: 'unchanged', tally: 'unchanged' },
  draft: { label: 'draft', tally: 'draft' }
}
export const HOW_TO_ACCEPT = 'To accept a draft, delete its line "draft: true" in the manifest.'
const URGENCY = Object.keys(STATUSES) as ShownStatus[]
const RANK_WITH_WARNINGS = URGENCY.indexOf('deleted') + 0.5

export function shownStatus({ status, deletes, changes, files, sources }: ReportItem): ShownStatus {
  // A deletion is shown as a deletion even if the gallery could not be queried.
  if (status === 'unchecked' && deletes) return 'would-delete'
  // Sending a file again, or linking a new source, changes the gallery even if the manifest is the same.
  if (!changes?.reason || files.some(({ kept }) => !kept) || sources?.some(({ isNew }) => isNew)) return status
  if (status === 'updated' || status === 'saved') return 'reposted'
  return ['would-update', 'would-save', 'unchecked'].includes(status) ? 'would-repost' : status
}

/** Whether the item is the same as at the last publish, be it skipped or posted again. Reports collapse such items. */
export function hasNoChanges(item: ReportItem): boolean {
  return ['would-repost', 'reposted', 'unchanged'].includes(shownStatus(item))
}

/** As in "297 unchanged". */
export function tallyText(items: ReportItem[]): string {
  const byStatus = groupBy(items, shownStatus)
  return URGENCY.flatMap(status => {
    const length = byStatus.get(status)?.length
    return length ? `${formatNumber(length)} ${STATUSES[status].tally}` : []
  }).join(', ')
}

export function statusLabel(item: ReportItem): string {
  return STATUSES[shownStatus(item)].label
}

export function hasWarnings({ problems }: ReportItem): boolean {
  return problems.some(({ severity }) => severity === 'warning')
}

/**
 * Sorts products first, starting with failures, deletions and warnings, so that a truncated report keeps what matters
 * most. The items without changes are returned separately, so that a report can collapse them.
 */
export function byUrgency({ items }: Report): { shown: ReportItem[]; unchanged: ReportItem[] } {
  const sorted = items
    .map(item => ({ item, rank: rankOf(item) }))
    .sort((a, b) => a.rank - b.rank || compareItems(a.item, b.item))
    .map(({ item }) => item)
  return {
    shown: sorted.filter(item => !hasNoChanges(item)),
    unchanged: sorted.filter(hasNoChanges)
  }
}

function rankOf(item: ReportItem): number {
  if (item.kind !== 'product') return URGENCY.length + KINDS.indexOf(item.kind)
  const rank = URGENCY.indexOf(shownStatus(item))
  return hasWarnings(item) ? Math.min(rank, RANK_WITH_WARNINGS) : rank
}

function compareItems(a: ReportItem, b: ReportItem): number {
  return compareNaturally(a.title ?? a.name, b.title ?? b.name) || compareNaturally(a.name, b.name)
}

export function headline(report: Report): string {
  const otherKinds = KINDS.flatMap(kind => {
    const { length } = report.items.filter(item => item.kind === kind)
    return length > 0 && kind !== 'product' ? count(length, kind) : []
  })
  const drafts = report.draftCount && count(report.draftCount, 'draft')
  const tallies = [tallyText(productsOf(report)), ...otherKinds, drafts].filter(Boolean).join(', ') || 'no products'
  return `${report.dryRun ? 'Gallery preview' : 'Gallery publish'}: ${tallies}`
}

/** A short statement of the run's outcome. */
export function verdict(report: Report): string {
  const { dryRun, failed, attempted, keepGoing, otherProducts = 0 } = report
  const problems = groupProblems(report)
  if (!failed) {
    if (report.draftCount && report.items.length === 0) return `Drafts are not published. ${HOW_TO_ACCEPT}`
    if (dryRun) return 'Nothing was written to the gallery.'
    const warnings = problems.filter(({ severity }) => severity === 'warning').length
    return warnings > 0 ? `Done, with ${count(warnings, 'warning')} to read.` : 'The gallery is up to date.'
  }
  const errors = count(problems.filter(({ severity }) => severity === 'error').length, 'error')
  const fixed = `${errors} ${errors === '1 error' ? 'is' : 'are'} fixed`
  const others = count(otherProducts, 'other product')
  const canKeepGoing = otherProducts > 0
  if (canKeepGoing && keepGoing && dryRun) return `A publish would go on with the ${others}, and fail until ${fixed}.`
  const hint = canKeepGoing && !keepGoing ? ` With keep-going, the ${others} would be published.` : ''
  if (dryRun) return `Nothing can be published until ${fixed}.${hint}`
  return attempted
    ? `The run failed with ${errors}. Running it again is safe.`
    : `Nothing was written, because of ${errors}.${hint}`
}

export function uncheckedText({ unchecked }: Report): string | undefined {
  return unchecked.length > 0 ? `Not checked: ${unchecked.join('; ')}.` : undefined
}

export function sourceTexts({ sources = [] }: ReportItem): string[] {
  return sources.map(
    ({ name, title, isNew }) => `${name === title ? '' : `${name} → `}${title}${isNew ? ' (new)' : ''}`
  )
}

/** As in "RA 83.63°, DEC 22.01°". */
export function positionText({ position, form: { RA, DEC } }: ReportItem): string | undefined {
  return position ?? ([RA && `RA ${RA}°`, DEC && `DEC ${DEC}°`].filter(Boolean).join(', ') || undefined)
}

export function bandText({ form: { e1_kev: low, e2_kev: high } }: ReportItem): string | undefined {
  if (low && high) return `${low}–${high} keV`
  return (low && `from ${low} keV`) || (high && `up to ${high} keV`) || undefined
}

/** The gallery's time bin has no unit. A value taken from a FITS header is known to be in seconds. */
export function timeBinText({ form: { time_bin: width }, header }: ReportItem): string | undefined {
  return width ? `${width}${header?.filled.time_bin ? ' s' : ''}` : undefined
}

/** The dates of the period, or else the observation that was given instead of dates. */
export function dateText({ form: { T1, T2 }, period }: ReportItem): string | undefined {
  return T1 && T2 ? [...new Set([T1.slice(0, 10), T2.slice(0, 10)])].join(' to ') : period
}

/** As in "sky.fits → sky_0123456789ab.fits (5.6 KiB)". */
export function fileText({ name, renamedFrom, loads, content }: ReportFile, ...notes: string[]): string {
  const facts = [formatBytes(content.size), ...(loads ? [`loads ${listSome(loads, 5)}`] : []), ...notes]
  return `${renamedFrom ? `${renamedFrom} → ` : ''}${name} (${facts.join(', ')})`
}

/** As in "T1 (TSTART), T2 (TSTOP)", and then the keys that the header does not give. */
export function headerTexts({ header }: ReportItem): { filled: string; unfilled: string } {
  const filled = Object.entries(header?.filled ?? {}).map(([key, cards]) => `${key} (${cards})`)
  return { filled: filled.join(', '), unfilled: header?.unfilled.join(', ') ?? '' }
}

/** As in lc.ipynb at 0123456. */
export function permalinkText(permalink: string): string {
  const [, commit, file] = /\/(?:blob|tree)\/([\da-f]{7})[\da-f]{33,}(?:.*\/([^/]+))?$/.exec(permalink) ?? []
  if (!commit) return shorten(permalink.replace(/^https?:\/\/.*\/(?=.)/, ''), 60)
  return file ? `${tryOrUndefined(() => decodeURIComponent(file)) ?? file} at ${commit}` : commit
}

/** The `products` output, which `--json` prints too. */
export function productsOutput(
  report: Report
): { name: string; product_id: string; status: string; url: string | null }[] {
  return productsOf(report).map(({ name, id, status, url = null }) => ({ name, product_id: id, status, url }))
}
