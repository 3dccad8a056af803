import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import * as summary from './summary.js'
import { groupBy } from '../common/maps.js'
import { count, formatNumber } from '../common/text.js'
import { card, picturesOf, problemRow, statusClass } from './card.js'
import { Embedder } from './embedding.js'
import { escapeHtml } from './escape.js'
import { type PicturesShown, showsFilesOf } from './page-pictures.js'
import { PAGE_END, pageStart } from './page.js'
import { SCRIPT, STYLE } from './preview-assets.js'
import { countItems, type GroupedProblem, groupMessage, groupProblems } from './problems.js'
import type { Report, ReportItem } from './report.js'

/** Showing more problems would push the pictures off the first screen. Notices are always collapsed. */
const PROBLEMS_SHOWN_OPEN = 5
const NAMES_SHOWN_OPEN = 5

/** Writes the preview as one self-contained page, pictures included. */
export function writeHtml(path: string, report: Report, pictures: PicturesShown = 'all'): void {
  mkdirSync(dirname(path), { recursive: true })
  const file = openSync(path, 'w')
  try {
    for (const part of renderHtml(report, pictures)) writeFileSync(file, `${part}\n`)
  } finally {
    closeSync(file)
  }
}

/** Yields the page in parts, because the whole page may not fit in memory. */
export function* renderHtml(report: Report, pictures: PicturesShown = 'all'): Generator<string> {
  const { shown, unchanged } = summary.byUrgency(report)
  const { drafts } = report
  const anchors = new Map([...report.items, ...drafts].map((item, index) => [item, `item-${index + 1}`]))
  const embedder = new Embedder(
    [...shown, ...drafts].map(picturesOf).flatMap(({ before, after }) => [before ?? [], after ?? []].flat())
  )
  function* section(items: readonly ReportItem[], start: string, end = ''): Generator<string> {
    if (items.length === 0) return
    yield `<section>${start}<div class="grid">`
    for (const item of items) {
      yield card(item, anchors.get(item) as string, showsFilesOf(item, pictures) ? embedder : undefined)
    }
    yield `</div>${end}</section>`
  }

  yield pageStart(summary.headline(report), STYLE)
  yield context(report)
  yield problemList(groupProblems(report), anchors)
  if (anchors.size > 0) yield filters([...shown, ...drafts, ...unchanged])
  yield* section(
    shown.filter(({ kind }) => kind === 'product'),
    ''
  )
  yield* section(
    shown.filter(({ kind }) => kind !== 'product'),
    '<h2>Sources and observations</h2>'
  )
  const howTo = report.items.length > 0 ? `<p class="dim">${escapeHtml(summary.HOW_TO_ACCEPT)}</p>` : ''
  yield* section(drafts, `<h2>${count(drafts.length, 'draft')}, not published</h2>${howTo}`)
  yield* section(
    unchanged,
    `<details class="rest"><summary><h2>${summary.tallyText(unchanged)}</h2></summary>`,
    '</details>'
  )
  yield PAGE_END
}

function context(report: Report): string {
  const { commit, dispatcherUrl } = report
  const origin = [commit && `Commit ${commit.slice(0, 7)}`, dispatcherUrl].filter(Boolean).join(' · ')
  const unchecked = summary.uncheckedText(report)
  return `<p class="verdict">${escapeHtml(summary.verdict(report))} <span class="dim">${escapeHtml(origin)}</span></p>
${unchecked ? `<p class="verdict dim">${escapeHtml(unchecked)}</p>` : ''}`
}

function problemList(problems: GroupedProblem[], anchors: Map<ReportItem, string>): string {
  const row = (problem: GroupedProblem): string => {
    const { items = [] } = problem
    const links = items.map(item => `<a href="#${anchors.get(item)}">${escapeHtml(item.name)}</a>`).join(', ')
    const who =
      items.length > NAMES_SHOWN_OPEN
        ? `<details class="names"><summary>${countItems(items)}</summary>${links}</details>`
        : links && `<div class="names">${links}</div>`
    return problemRow({ ...problem, message: groupMessage(problem) }, who)
  }
  const list = (rows: string[]): string => `<ul class="problems">${rows.join('\n')}</ul>`
  const errorsAndWarnings = problems.filter(({ severity }) => severity !== 'notice').length
  const rows = problems.map(row)
  const folded = rows.splice(Math.min(errorsAndWarnings, PROBLEMS_SHOWN_OPEN))
  const label = count(folded.length, errorsAndWarnings > PROBLEMS_SHOWN_OPEN ? 'more problem' : 'notice')
  const more = `<details class="more"><summary>${label}</summary>${list(folded)}</details>`
  return `${rows.length > 0 ? list(rows) : ''}${folded.length > 0 ? more : ''}`
}

/** The form stays hidden unless its script runs. Each radio button's value is the CSS class of the cards to show. */
function filters(items: ReportItem[]): string {
  const byStatus = groupBy(items, statusClass)
  const choice = (value: string, label: string, { length }: ReportItem[]): string =>
    `<label><input type="radio" name="status" value="${value}"${value === 'item' ? ' checked' : ''}>` +
    `<span>${label} <b>${formatNumber(length)}</b></span></label>`
  const warned = items.filter(summary.hasWarnings)
  const choices = [
    choice('item', 'all', items),
    ...[...byStatus].map(([status, some]) => choice(status, summary.statusLabel(some[0] as ReportItem), some)),
    warned.length > 0 ? choice('has-warnings', 'with warnings', warned) : ''
  ]
  return `<form id="filters" role="search" autocomplete="off" hidden>
<input type="search" name="words" aria-label="Filter by text" placeholder="Filter by title, source, date, file…">
<div class="choices" role="radiogroup" aria-label="Filter by status">${choices.join('')}</div>
<output name="tally" class="dim"></output>
</form>
<script>${SCRIPT}</script>`
}
