import { formatLocation, messageOf } from '../problems.js'
import { pictureMediaType } from '../product/formats.js'
import type { ReportFile, Report, ReportItem } from './report.js'
import { count, formatNumber } from '../text.js'
import { readWhole } from '../workspace/content.js'
import { changeTexts } from './changes.js'
import * as summary from './summary.js'
import { escapeHtml, htmlLink } from './escape.js'
import { type GroupedProblem, problemText, groupProblems } from './problems.js'
import { definitions, page, sandboxedFrame } from './page.js'

const CARDS_SHOWN_OPEN = 20
const PROBLEMS_SHOWN_OPEN = 20
/** What a browser still opens with ease. */
const EMBEDDED_BYTES = { each: 16 * 1024 ** 2, all: 96 * 1024 ** 2 }

/** The preview as one self-contained page, pictures included. */
export function renderHtml(report: Report): string {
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
  const body = [
    `<p class="dim">${escapeHtml(context.filter(Boolean).join(' '))}</p>`,
    unchecked && `<p class="warning">${escapeHtml(unchecked)}</p>`,
    list(problems),
    folded.length > 0 && `<details><summary>${count(folded.length, 'more problem')}</summary>${list(folded)}</details>`,
    ...items.map(item => card(item, items.length <= CARDS_SHOWN_OPEN, budget)),
    unchanged.length > 0 &&
      `<details><summary>${formatNumber(unchanged.length)} unchanged</summary>${list(unchanged.map(unchangedItem))}</details>`
  ]
  return page(summary.headline(report), body.filter(Boolean).join('\n'))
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
    ['Period (UTC)', lines([item.period])],
    ['Files', lines(files.map(file => (file.kept ? summary.fileText(file, 'unchanged') : summary.fileText(file))))],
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

function embed({ group, name, content }: ReportFile, budget: { bytes: number }): string {
  const note = (text: string): string => `<p class="dim">${escapeHtml(text)}</p>`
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
