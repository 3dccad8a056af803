import { groupBy } from '../common/maps.js'
import { formatLocation } from '../common/problems.js'
import { compareNaturally, formatBytes, listSome, shorten } from '../common/text.js'
import { namedParts } from '../gallery/form.js'
import { changeTexts } from './changes.js'
import { type GroupedProblem, groupProblems, problemText } from './problems.js'
import type { Report, ReportItem } from './report.js'
import {
  dateText,
  hasNoChanges,
  headerTexts,
  headline,
  sourceTexts,
  tallyText,
  uncheckedText,
  verdict
} from './summary.js'
import { alignColumns } from './table.js'

const NAME_WIDTH = 25
const CHANGES_WIDTH = 100
const FOLDED_NAMES = 5

/** Yields the report in parts of one or more lines, because a large plan may exceed the maximum length of a string. */
export function* renderReport(report: Report, { brief = false } = {}): Generator<string> {
  if (report.dryRun) yield* brief ? renderBrief(report) : renderPosts(report)
  yield* groupProblems(report).map(renderProblem)
  yield renderConclusion(report)
}

/** One line for each product, source and observation that changes. */
function* renderBrief({ items }: Report): Generator<string> {
  const rows = items
    .filter(item => !hasNoChanges(item))
    .toSorted((a, b) => Number(a.kind !== 'product') - Number(b.kind !== 'product') || compareNaturally(a.name, b.name))
    .map(item => [
      item.status,
      labelOf(item),
      item.title,
      item.sources?.[0] && listSome(sourceTexts(item), 3),
      dateText(item),
      shorten(changeTexts(item).join('; '), CHANGES_WIDTH)
    ])
  if (rows.length > 0) yield* [...alignColumns(rows), '']
  yield* renderFolded(items)
}

/** Summarises the items that have no changes: one line for them all, or one line for each reason to post them again. */
function* renderFolded(items: readonly ReportItem[]): Generator<string> {
  for (const [why, some] of groupBy(items.filter(hasNoChanges), item => changeTexts(item).join())) {
    const names = listSome(some.map(labelOf).sort(compareNaturally), FOLDED_NAMES)
    yield `${tallyText(some)}: ${names}${why && ` (${why})`}\n`
  }
}

function labelOf({ kind, name }: ReportItem): string {
  return kind === 'product' ? name : `${kind} ${name}`
}

/**
 * Shows every field and file that each post would send, except the token. Items without changes are only summarised.
 */
export function* renderPosts({ items }: Report): Generator<string> {
  for (const item of items) if (item.status !== 'failed' && !hasNoChanges(item)) yield renderPost(item)
  yield* renderFolded(items)
}

function renderPost(item: ReportItem): string {
  const { status, url, form, files, changes, sources = [], cleared = [] } = item
  const heading = [status, labelOf(item), url].filter(Boolean).join(' ')
  const row = (key: string, value: string): string =>
    `  ${key.padEnd(NAME_WIDTH - 1)} ${value.replaceAll('\n', `\n${' '.repeat(NAME_WIDTH + 2)}`)}`
  const uploads = namedParts(files).map(([part, { name, storedName, content, sha256, kept, renamedFrom, loads }]) => {
    const facts = [formatBytes(content.size), kept ? 'unchanged, not sent again' : `sha256 ${sha256}`]
    const isRenamed = renamedFrom !== undefined || (!kept && storedName !== name)
    const change = isRenamed ? `, stored as ${storedName}` : loads ? `, changed to load ${loads.join(', ')}` : ''
    const ownName = renamedFrom ?? name
    const label = content.label.endsWith(ownName) ? content.label : `${content.label}, as ${ownName}`
    return row(part, `${label} (${facts.join(', ')})${change}`)
  })
  const { filled, unfilled } = headerTexts(item)
  const showsSources = sources.some(source => source.isNew || source.name !== source.title)
  return [
    heading,
    ...Object.entries(form).flatMap(([field, value]) => (value === '' ? [] : row(field, value))),
    ...uploads,
    ...(filled ? [row('from the header', filled)] : []),
    ...(unfilled ? [row('not in the header', unfilled)] : []),
    ...(showsSources ? [row('links the sources', sourceTexts(item).join(', '))] : []),
    ...(cleared.length > 0 ? [row('clears', cleared.join(', '))] : []),
    ...(changes ? [row('since the last publish', changeTexts(item).join('\n') || 'no changes')] : []),
    ''
  ].join('\n')
}

export function renderProblem(problem: GroupedProblem): string {
  return `${problem.at ? `${formatLocation(problem.at)}: ` : ''}${problem.severity}: ${problemText(problem)}`
}

export function renderConclusion(report: Report): string {
  return [uncheckedText(report), `${headline(report)}. ${verdict(report)}`].filter(Boolean).join('\n')
}
