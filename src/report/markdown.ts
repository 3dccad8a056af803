import { formatLocation, type Severity } from '../problems.js'
import { hasFailed, type Report, type Result } from '../publish/results.js'
import { count, formatBytes, formatNumber, shorten } from '../words.js'
import * as digest from './digest.js'
import { escapeMarkdown, markdownLink } from './escape.js'

const ICONS: Record<Severity, string> = { error: '❌', warning: '⚠️', notice: 'ℹ️' }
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
  const withChanges = results.some(({ changes }) => changes)
  const findings = digest.gatherFindings(report)
  const room = maxBytes - Buffer.byteLength(head) - FRAME_BYTES
  // Problems come first, but leave the table a share.
  const findingLines = fit(findings, findingLine, results.length > 0 ? room * 0.75 : room)
  const rows = fit(results, result => tableRow(result, withChanges), room - Buffer.byteLength(findingLines.join('\n')))
  const leftOut = (all: unknown[], shown: unknown[], noun: string): string =>
    all.length > shown.length
      ? `_${count(all.length - shown.length, `more ${noun}`)} did not fit here: see ${elsewhere}._`
      : ''

  const [listed, folded] = [findingLines.slice(0, 2 * ROWS_SHOWN_OPEN), findingLines.slice(2 * ROWS_SHOWN_OPEN)]
  const table = rows.length > 0 ? [...tableHead(withChanges), ...rows].join('\n') : ''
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

function findingLine(finding: digest.Finding): string {
  const place = finding.at ? `**${plain(formatLocation(finding.at))}** ` : ''
  return `- ${ICONS[finding.severity]} ${place}${escapeMarkdown(shorten(digest.findingText(finding), 2500))}`
}

function tableHead(withChanges: boolean): string[] {
  const columns = [
    'Action',
    'Product',
    'Type',
    'Sources',
    'Period (UTC)',
    'Files',
    'Made by',
    ...(withChanges ? ['Changes'] : [])
  ]
  return [`| ${columns.join(' | ')} |`, `|${'---|'.repeat(columns.length)}`]
}

function tableRow(result: Result, withChanges: boolean): string {
  const { name, id, title, url, permalink, changes } = result
  const identity =
    id === undefined ? ['observation'] : [...new Set([name, id])].filter(part => part && part !== (title ?? name))
  const files = result.files.map(({ name, content }) => `${name} (${formatBytes(content.size).replace(' ', '\u00a0')})`)
  const cells = [
    result.status === 'failed'
      ? `${ICONS.error} failed`
      : result.deletes
        ? `**${digest.actionOf(result)}**`
        : digest.actionOf(result),
    `**${markdownLink(shorten(title ?? name, 255).trim(), url)}**${identity.length > 0 ? `<br><sub>${identity.map(plain).join(' · ')}</sub>` : ''}`,
    plain(result.type ?? '') + (result.instrument ? `<br><sub>${plain(result.instrument)}</sub>` : ''),
    stack(digest.sourceTexts(result)),
    plain(result.period ?? ''),
    stack(files),
    permalink ? markdownLink(digest.permalinkText(permalink), permalink.length < 2000 ? permalink : undefined) : '',
    ...(withChanges ? [changes ? stack(digest.changeTexts(result)) || 'none' : ''] : [])
  ]
  return `| ${cells.join(' | ')} |`
}

function stack(items: string[]): string {
  const rest = items.length - ITEMS_IN_A_CELL
  return [
    ...items.slice(0, ITEMS_IN_A_CELL).map(plain),
    ...(rest > 0 ? [`_and ${formatNumber(rest)} more_`] : [])
  ].join('<br>')
}

function plain(text: string): string {
  return escapeMarkdown(shorten(text, 320))
}
