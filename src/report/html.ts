import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { formatLocation, messageOf } from '../problems.js'
import { pictureMediaType } from '../product/pictures.js'
import type { ReportFile, Report, ReportItem } from './report.js'
import { count, formatNumber } from '../text.js'
import { readWhole } from '../workspace/content.js'
import { changeTexts } from './changes.js'
import * as summary from './summary.js'
import { escapeHtml, htmlLink } from './escape.js'
import { type GroupedProblem, problemText, groupProblems } from './problems.js'
import { definitions, PAGE_END, pageStart, sandboxedFrame } from './page.js'

const CARDS_SHOWN_OPEN = 20
const PROBLEMS_SHOWN_OPEN = 20
/** What a browser still opens with ease. */
const EMBEDDED_BYTES = { each: 16 * 1024 ** 2, all: 96 * 1024 ** 2 }

/** Writes the preview as one self-contained page, pictures included. */
export function writeHtml(path: string, report: Report): void {
  mkdirSync(dirname(path), { recursive: true })
  const file = openSync(path, 'w')
  try {
    for (const part of renderHtml(report)) writeFileSync(file, `${part}\n`)
  } finally {
    closeSync(file)
  }
}

/** The page in parts, since all of it may not fit in memory. */
export function* renderHtml(report: Report): Generator<string> {
  const { shown: items, unchanged } = summary.byUrgency(report)
  const budget = { bytes: EMBEDDED_BYTES.all }
  const problems = groupProblems(report).map(problemItem)
  const folded = problems.splice(PROBLEMS_SHOWN_OPEN)
  const context = [
    summary.verdict(report),
    report.commit && `Commit ${report.commit.slice(0, 7)},`,
    report.dispatcherUrl
  ]
  const unchecked = summary.uncheckedText(report)
  yield pageStart(summary.headline(report))
  yield `<p class="dim">${escapeHtml(context.filter(Boolean).join(' '))}</p>`
  if (unchecked) yield `<p class="warning">${escapeHtml(unchecked)}</p>`
  yield list(problems)
  if (folded.length > 0) yield fold(count(folded.length, 'more problem'), folded)
  for (const item of items) yield card(item, items.length <= CARDS_SHOWN_OPEN, budget)
  if (unchanged.length > 0) yield fold(`${formatNumber(unchanged.length)} unchanged`, unchanged.map(unchangedItem))
  yield PAGE_END
}

function fold(title: string, items: string[]): string {
  return `<details><summary>${title}</summary>${list(items)}</details>`
}

function list(items: string[]): string {
  return items.length > 0 ? `<ul class="plain">${items.join('\n')}</ul>` : ''
}

function problemItem(problem: GroupedProblem): string {
  const { severity, at } = problem
  const place = at ? `<b>${escapeHtml(formatLocation(at))}</b> ` : ''
  return `<li><span class="badge ${severity}">${severity}</span>${place}${escapeHtml(problemText(problem))}</li>`
}

function unchangedItem({ name, title = name, url }: ReportItem): string {
  return `<li>${htmlLink(title, url)}</li>`
}

function card(item: ReportItem, open: boolean, budget: { bytes: number }): string {
  const { kind, name, id, status, title, type, instrument, url, permalink, files, changes } = item
  const lines = (items: (string | undefined)[]): string => escapeHtml(items.filter(Boolean).join('\n'))
  const facts = definitions([
    ['Id', kind === 'product' ? lines([id]) : undefined],
    ['Type', lines([type])],
    ['Instrument', lines([instrument])],
    ['Sources', lines(summary.sourceTexts(item))],
    ['Position', lines([item.position])],
    ['Period (UTC)', lines([item.period])],
    ['Files', lines(files.map(file => (file.kept ? summary.fileText(file, 'unchanged') : summary.fileText(file))))],
    ['From the header', lines([summary.headerTexts(item).filled])],
    ['Not in the header', lines([summary.headerTexts(item).unfilled])],
    ['Clears', lines(item.cleared ?? [])],
    ['Made by', permalink && htmlLink(summary.permalinkText(permalink), permalink)],
    ['On the gallery', url && htmlLink(url, url)],
    ['Changes', changes && (lines(changeTexts(item)) || 'none')]
  ])
  const embedded = (group: string): string =>
    files.flatMap(file => (file.group === group ? embed(file, budget) : [])).join('')
  const aside = [kind === 'product' ? title && name : kind, type, item.sources?.[0]?.name].filter(Boolean).join(' · ')
  const problems = item.problems.filter(({ severity }) => severity !== 'notice')
  const fields = definitions(Object.entries(item.form).map(([field, value]) => [field, escapeHtml(value)]))
  return `<details class="card"${open ? ' open' : ''}>
<summary><span class="badge ${status}">${summary.actionOf(item)}</span><b>${escapeHtml(title ?? name)}</b> <small>${escapeHtml(aside)}</small></summary>
${open ? '' : list(problems.map(problem => problemItem({ ...problem, names: [] })))}
<div class="columns">${facts}<div>${embedded('image')}</div></div>${embedded('html')}
<details><summary class="dim">Fields as sent</summary>${fields}</details>
</details>`
}

function embed({ group, name, content, needsGallery }: ReportFile, budget: { bytes: number }): string {
  const note = (text: string): string => `<p class="dim">${escapeHtml(text)}</p>`
  if (needsGallery) {
    return note(`${name} loads the gallery's own libraries or files, such as JS9, so it shows only on the gallery.`)
  }
  if (content.size > Math.min(EMBEDDED_BYTES.each, budget.bytes)) {
    return note(`${name} is not shown, to keep this page small.`)
  }
  budget.bytes -= content.size
  try {
    const bytes = readWhole(content)
    if (group === 'html') return sandboxedFrame(bytes.toString())
    return `<img alt="${escapeHtml(name)}" loading="lazy" src="data:${pictureMediaType(name)};base64,${bytes.toString('base64')}">`
  } catch (error) {
    return note(messageOf(error))
  }
}
