import { formatLocation, messageOf } from '../problems.js'
import { pictureMediaType } from '../product/formats.js'
import type { FileResult, Report, Result } from '../publish/results.js'
import { count, formatBytes } from '../words.js'
import { readWhole } from '../workspace/content.js'
import { changeTexts } from './changes.js'
import * as digest from './digest.js'
import { escapeHtml, htmlLink } from './escape.js'
import { type Finding, findingText, gatherFindings } from './findings.js'
import { definitions, page, sandboxedFrame } from './page.js'

const CARDS_SHOWN_OPEN = 20
const FINDINGS_SHOWN_OPEN = 20
/** What a browser still opens with ease. */
const EMBEDDED_BYTES = { each: 16 * 1024 ** 2, all: 96 * 1024 ** 2 }

/** The preview as one self-contained page, pictures included. */
export function renderHtml(report: Report): string {
  const results = [...digest.byUrgency(report.products), ...report.observations]
  const budget = { bytes: EMBEDDED_BYTES.all }
  const findings = gatherFindings(report).map(findingItem)
  const folded = findings.splice(FINDINGS_SHOWN_OPEN)
  const context = [
    digest.verdict(report),
    report.commit && `Commit ${report.commit.slice(0, 7)},`,
    report.dispatcherUrl
  ]
  const unchecked = digest.uncheckedText(report)
  const body = [
    `<p class="dim">${escapeHtml(context.filter(Boolean).join(' '))}</p>`,
    unchecked && `<p class="warning">${escapeHtml(unchecked)}</p>`,
    list(findings),
    folded.length > 0 && `<details><summary>${count(folded.length, 'more problem')}</summary>${list(folded)}</details>`,
    ...results.map(result => card(result, results.length <= CARDS_SHOWN_OPEN, budget))
  ]
  return page(digest.headline(report), body.filter(Boolean).join('\n'))
}

function list(items: string[]): string {
  return items.length > 0 ? `<ul class="plain">${items.join('\n')}</ul>` : ''
}

function findingItem(finding: Finding): string {
  const { severity, at } = finding
  const place = at ? `<b>${escapeHtml(formatLocation(at))}</b> ` : ''
  return `<li><span class="badge ${severity}">${severity}</span>${place}${escapeHtml(findingText(finding))}</li>`
}

function card(result: Result, open: boolean, budget: { bytes: number }): string {
  const { name, id, status, title, type, instrument, url, permalink, files, changes } = result
  const lines = (items: (string | undefined)[]): string => escapeHtml(items.filter(Boolean).join('\n'))
  const facts = definitions([
    ['Id', lines([id])],
    ['Type', lines([type])],
    ['Instrument', lines([instrument])],
    ['Sources', lines(digest.sourceTexts(result))],
    ['Period (UTC)', lines([result.period])],
    [
      'Files',
      lines(files.map(file => `${file.name} (${formatBytes(file.content.size)}${file.unchanged ? ', unchanged' : ''})`))
    ],
    ['Made by', permalink && htmlLink(digest.permalinkText(permalink), permalink)],
    ['On the gallery', url && htmlLink(url, url)],
    ['Changes', changes && (lines(changeTexts(result)) || 'none')]
  ])
  const embedded = (group: string): string =>
    files.flatMap(file => (file.group === group ? embed(file, budget) : [])).join('')
  const aside = [id === undefined ? 'observation' : title && name, type, result.sources[0]?.name]
    .filter(Boolean)
    .join(' · ')
  const problems = result.problems.filter(({ severity }) => severity !== 'notice')
  const fields = definitions(Object.entries(result.form).map(([field, value]) => [field, escapeHtml(value)]))
  return `<details class="card"${open ? ' open' : ''}>
<summary><span class="badge ${status}">${digest.actionOf(result)}</span><b>${escapeHtml(title ?? name)}</b> <small>${escapeHtml(aside)}</small></summary>
${open ? '' : list(problems.map(problem => findingItem({ ...problem, names: [] })))}
<div class="columns">${facts}<div>${embedded('image')}</div></div>${embedded('html')}
<details><summary class="dim">Fields as sent</summary>${fields}</details>
</details>`
}

function embed({ group, name, content }: FileResult, budget: { bytes: number }): string {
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
