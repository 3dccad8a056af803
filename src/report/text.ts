import { namedParts } from '../gallery/form.js'
import { formatLocation } from '../problems.js'
import type { Report, ReportItem } from './report.js'
import { formatBytes } from '../text.js'
import { changeTexts } from './changes.js'
import { headline, uncheckedText, verdict } from './summary.js'
import { type GroupedProblem, problemText, groupProblems } from './problems.js'

const NAME_WIDTH = 25

export function renderReport(report: Report): string {
  const posts = report.dryRun ? renderPosts(report) : []
  return [...posts, ...groupProblems(report).map(renderProblem), renderConclusion(report)].join('\n')
}

/** Every field and file that a post would send, apart from the token. */
export function renderPosts({ items }: Report): string[] {
  return items.filter(({ status }) => status !== 'failed').map(renderPost)
}

function renderPost(item: ReportItem): string {
  const { kind, status, name, url, form, files, changes, sources = [] } = item
  const row = (key: string, value: string): string =>
    `  ${key.padEnd(NAME_WIDTH - 1)} ${value.replaceAll('\n', `\n${' '.repeat(NAME_WIDTH + 2)}`)}`
  const created = sources.flatMap(source => (source.isNew ? source.name : []))
  const uploads = namedParts(files).map(([part, { content, sha256, kept }]) =>
    row(
      part,
      `${content.label} (${formatBytes(content.size)}, ${kept ? 'unchanged, not sent again' : `sha256 ${sha256}`})`
    )
  )
  return [
    [status, kind === 'product' ? name : `${kind} ${name}`, url].filter(Boolean).join(' '),
    ...Object.entries(form).map(([field, value]) => row(field, value)),
    ...uploads,
    ...(created.length > 0 ? [row('creates the sources', created.join(', '))] : []),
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
