import { formatLocation, type Severity } from '../problems.js'
import { hasFailed, type Report, type Result } from '../publish/results.js'
import { count, formatBytes, formatNumber, listSome, shorten } from '../words.js'
import { changeTexts } from './changes.js'
import * as digest from './digest.js'
import { escapeMarkdown, markdownLink } from './escape.js'
import { type Finding, findingText, gatherFindings } from './findings.js'

const ICONS: Record<Severity, string> = { error: '❌', warning: '⚠️', notice: 'ℹ️' }
const TABLE_HEAD = '| Action | Product | Type, sources, period (UTC) | Files |\n|:--|:--|:--|:--|'
const ROWS_SHOWN_OPEN = 10
const ITEMS_IN_A_CELL = 8
/** Room for table heads, folds and the notes on what was left out. */
const FRAME_BYTES = 1500

export interface MarkdownOptions {
  /** GitHub refuses a longer text whole. */
  maxBytes: number
  links: { text: string; url: string }[]
  /** Where the reader finds what does not fit. */
  elsewhere: string
}

export function renderMarkdown(report: Report, { maxBytes, links, elsewhere }: MarkdownOptions): string {
  const unchecked = digest.uncheckedText(report)
  const context = [
    ...links.map(({ text, url }) => markdownLink(text, url)),
    report.commit && `commit ${escapeMarkdown(report.commit.slice(0, 7))}`,
    escapeMarkdown(shorten(report.dispatcherUrl.replace(/^https?:\/\//, ''), 200))
  ]
  const head = [
    `### ${hasFailed(report) ? `${ICONS.error} ` : ''}${digest.headline(report)}`,
    `${digest.verdict(report)}<br>${context.filter(Boolean).join(' · ')}`,
    unchecked && `> ${escapeMarkdown(unchecked)}`
  ]
    .filter(Boolean)
    .join('\n\n')

  const results = [...digest.byUrgency(report.products), ...report.observations]
  const findings = gatherFindings(report)
  const room = maxBytes - Buffer.byteLength(head) - FRAME_BYTES
  // Problems come first, but leave the table a share.
  const findingLines = fit(findings, findingLine, results.length > 0 ? room * 0.75 : room)
  const rows = fit(results, tableRow, room - Buffer.byteLength(findingLines.join('\n')))
  const leftOut = (all: unknown[], shown: unknown[], noun: string): string =>
    all.length > shown.length
      ? `_${count(all.length - shown.length, `more ${noun}`)} did not fit here: see ${elsewhere}._`
      : ''

  const [listed, folded] = [findingLines.slice(0, 2 * ROWS_SHOWN_OPEN), findingLines.slice(2 * ROWS_SHOWN_OPEN)]
  const table = rows.length > 0 ? [TABLE_HEAD, ...rows].join('\n') : ''
  const blocks = [
    head,
    listed.join('\n'),
    folded.length > 0 && fold(count(folded.length, 'more problem'), folded.join('\n')),
    leftOut(findings, findingLines, 'problem'),
    rows.length > ROWS_SHOWN_OPEN ? fold(`Show ${count(rows.length, 'row')}`, table) : table,
    leftOut(results, rows, 'row')
  ]
  return `${blocks.filter(Boolean).join('\n\n')}\n`
}

function fit<T>(items: T[], render: (item: T) => string, room: number): string[] {
  const lines: string[] = []
  for (const item of items) {
    const line = render(item)
    room -= Buffer.byteLength(line) + 1
    if (room < 0) break
    lines.push(line)
  }
  return lines
}

function fold(summary: string, body: string): string {
  return `<details><summary>${summary}</summary>\n\n${body}\n\n</details>`
}

function findingLine(finding: Finding): string {
  const place = finding.at ? `**${plain(formatLocation(finding.at))}** ` : ''
  return `- ${ICONS[finding.severity]} ${place}${escapeMarkdown(shorten(findingText(finding), 2500))}`
}

/** A comment is narrow, so related facts share a cell. */
function tableRow(result: Result): string {
  const { name, id, status, title, url, permalink, period, changes } = result
  const action = digest.actionOf(result)
  const identity =
    id === undefined ? ['observation'] : [...new Set([name, id])].filter(part => part !== (title ?? name))
  const files = result.files.map(({ name, content }) => `${name} (${formatBytes(content.size)})`)
  const cells = [
    [status === 'failed' ? `${ICONS.error}&nbsp;${action}` : result.deletes ? `**${action}**` : action],
    [
      `**${markdownLink(shorten(title ?? name, 255).trim(), url)}**`,
      plain(identity.filter(Boolean).join(' · ')),
      permalink &&
        `by ${markdownLink(digest.permalinkText(permalink), permalink.length < 2000 ? permalink : undefined)}`
    ],
    [
      plain([result.type, result.instrument].filter(Boolean).join(' · ')),
      result.sources.length > 0 && plain(listSome(digest.sourceTexts(result), ITEMS_IN_A_CELL)),
      period && plain(period).replace(/(?<=:\d\d to) /, '<br>')
    ],
    [
      ...some(files),
      ...(changes ? ['**Since the last publish:**', some(changeTexts(result)).join('<br>') || 'no changes'] : [])
    ]
  ]
  return `| ${cells.map(lines => lines.filter(Boolean).join('<br>')).join(' | ')} |`
}

function some(items: string[]): string[] {
  const rest = items.length - ITEMS_IN_A_CELL
  return [...items.slice(0, ITEMS_IN_A_CELL).map(plain), ...(rest > 0 ? [`_and ${formatNumber(rest)} more_`] : [])]
}

function plain(text: string): string {
  return escapeMarkdown(shorten(text, 320))
}
