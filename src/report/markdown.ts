import * as summary from './summary.js'
import { formatLocation, type Severity } from '../common/problems.js'
import { count, formatNumber, listSome, shorten } from '../common/text.js'
import { NOT_SKIPPING } from '../receipt/difference.js'
import { changeTexts } from './changes.js'
import { escapeMarkdown, markdownLink, markdownPicture } from './escape.js'
import { type GroupedProblem, groupProblems, problemText } from './problems.js'
import type { Report, ReportItem } from './report.js'

const ICONS: Record<Severity, string> = { error: '❌', warning: '⚠️', notice: 'ℹ️' }
const TABLE_HEAD = '| Action | Product | Type, sources, period (UTC) | Files |\n|:--|:--|:--|:--|'
const ROWS_SHOWN_OPEN = 10
const ITEMS_IN_A_CELL = 8
const PICTURES_SHOWN = 6
/** The bytes reserved for table headers, collapsed sections and the notes on what was left out. */
const RESERVED_BYTES = 1500

export interface Link {
  text: string
  url: string
}

interface MarkdownOptions {
  /** GitHub and GitLab reject a longer text instead of truncating it. */
  maxBytes: number
  links: Link[]
  /** The name of the place that has whatever does not fit, such as "the log". */
  elsewhere: string
}

export function renderMarkdown(report: Report, { maxBytes, links, elsewhere }: MarkdownOptions): string {
  const { shown: items, unchanged } = summary.byUrgency(report)
  const unchecked = summary.uncheckedText(report)
  const context = [
    ...links.map(({ text, url }) => markdownLink(text, url)),
    report.commit && `commit ${escapeMarkdown(report.commit.slice(0, 7))}`,
    escapeMarkdown(shorten(report.dispatcherUrl.replace(/^https?:\/\//, ''), 200))
  ]
  const head = [
    `### ${report.failed ? `${ICONS.error} ` : ''}${summary.headline(report)}`,
    `${summary.verdict(report)}<br>${context.filter(Boolean).join(' · ')}`,
    unchecked && `> ${escapeMarkdown(unchecked)}`,
    storedPictures(items)
  ]
    .filter(Boolean)
    .join('\n\n')

  const problems = groupProblems(report)
  const room = maxBytes - Buffer.byteLength(head) - RESERVED_BYTES
  // Problems have priority, but a quarter of the space is kept for the table.
  const problemLines = fit(problems, problemLine, items.length > 0 ? room * 0.75 : room)
  const roomAfter = (...parts: string[][]): number => room - Buffer.byteLength(parts.flat().join('\n'))
  const rows = fit(items, tableRow, roomAfter(problemLines))
  const unchangedLines = fit(unchanged, unchangedLine, roomAfter(problemLines, rows))
  const leftOut = (all: unknown[], shown: unknown[], noun: string): string =>
    all.length > shown.length
      ? `_${count(all.length - shown.length, `more ${noun}`)} did not fit here: see ${elsewhere}._`
      : ''

  const [visible, folded] = [problemLines.slice(0, 2 * ROWS_SHOWN_OPEN), problemLines.slice(2 * ROWS_SHOWN_OPEN)]
  const table = rows.length > 0 ? [TABLE_HEAD, ...rows].join('\n') : ''
  const blocks = [
    head,
    visible.join('\n'),
    folded.length > 0 && fold(count(folded.length, 'more problem'), folded.join('\n')),
    leftOut(problems, problemLines, 'problem'),
    rows.length > ROWS_SHOWN_OPEN ? fold(`Show ${count(rows.length, 'row')}`, table) : table,
    leftOut(items, rows, 'row'),
    unchanged.length > 0 &&
      fold(
        summary.tallyText(unchanged),
        `${unchangedLines.join('\n')}\n\n${leftOut(unchanged, unchangedLines, 'item')}`
      )
  ]
  return `${blocks.filter(Boolean).join('\n\n')}\n`
}

/** The first few pictures that a publish has stored, each linked to its product. */
function storedPictures(items: ReportItem[]): string {
  return items
    .flatMap(
      ({ name, title = name, url, storedPictureUrl }) =>
        markdownPicture(shorten(title, 100), storedPictureUrl, url) ?? []
    )
    .slice(0, PICTURES_SHOWN)
    .join(' ')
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

function problemLine(problem: GroupedProblem): string {
  const place = problem.at ? `**${plain(formatLocation(problem.at))}** ` : ''
  return `- ${ICONS[problem.severity]} ${place}${escapeMarkdown(shorten(problemText(problem), 2500))}`
}

function unchangedLine({ name, title = name, url, changes }: ReportItem): string {
  const why = changes?.reason && changes.reason !== NOT_SKIPPING ? `: ${escapeMarkdown(changes.reason)}` : ''
  return `- ${markdownLink(shorten(title, 255).trim(), url)}${why}`
}

/** A comment is narrow, so related facts share a cell. */
function tableRow(item: ReportItem): string {
  const { kind, name, id, status, title, url, permalink, period, changes } = item
  const action = summary.statusLabel(item)
  const identity = kind === 'product' ? [...new Set([name, id])].filter(part => part !== (title ?? name)) : [kind]
  const files = item.files.map(file => summary.fileText(file))
  const filled = Object.keys(item.header?.filled ?? {}).join(', ')
  const { unfilled } = summary.headerTexts(item)
  const cells = [
    [status === 'failed' ? `${ICONS.error}&nbsp;${action}` : item.deletes ? `**${action}**` : action],
    [
      `**${markdownLink(shorten(title ?? name, 255).trim(), url)}**`,
      plain(identity.filter(Boolean).join(' · ')),
      permalink &&
        `by ${markdownLink(summary.permalinkText(permalink), permalink.length < 2000 ? permalink : undefined)}`
    ],
    [
      plain([item.type, item.instrument].filter(Boolean).join(' · ')),
      item.sources?.[0] && plain(listSome(summary.sourceTexts(item), ITEMS_IN_A_CELL)),
      plain([summary.positionText(item), summary.bandText(item)].filter(Boolean).join(' · ')),
      period && plain(period).replace(/(?<=:\d\d to) /, '<br>'),
      filled && `<sub>From the header: ${plain(filled)}</sub>`,
      unfilled && `<sub>Not in the header: ${plain(unfilled)}</sub>`
    ],
    [
      ...cellLines(files),
      item.cleared?.[0] && `**Clears:** ${plain(item.cleared.join(', '))}`,
      ...(changes ? ['**Since the last publish:**', cellLines(changeTexts(item)).join('<br>') || 'no changes'] : [])
    ]
  ]
  return `| ${cells.map(lines => lines.filter(Boolean).join('<br>')).join(' | ')} |`
}

function cellLines(items: string[]): string[] {
  const rest = items.length - ITEMS_IN_A_CELL
  return [...items.slice(0, ITEMS_IN_A_CELL).map(plain), ...(rest > 0 ? [`_and ${formatNumber(rest)} more_`] : [])]
}

function plain(text: string): string {
  return escapeMarkdown(shorten(text, 320))
}
