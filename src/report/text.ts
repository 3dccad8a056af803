import { namedParts } from '../gallery/form.js'
import { formatLocation } from '../problems.js'
import type { Report, ReportItem } from './report.js'
import { formatBytes } from '../text.js'
import { changeTexts } from './changes.js'
import { headline, sourceTexts, uncheckedText, verdict } from './summary.js'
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
  const { kind, status, name, url, form, files, changes, sources = [], cleared = [] } = item
  const heading = [status, kind === 'product' ? name : `${kind} ${name}`, url].filter(Boolean).join(' ')
  if (status === 'unchanged') return heading
  const row = (key: string, value: string): string =>
    `  ${key.padEnd(NAME_WIDTH - 1)} ${value.replaceAll('\n', `\n${' '.repeat(NAME_WIDTH + 2)}`)}`
  const uploads = namedParts(files).map(([part, { name, content, sha256, kept, renamedFrom, loads }]) => {
    const facts = [formatBytes(content.size), kept ? 'unchanged, not sent again' : `sha256 ${sha256}`]
    const change = renamedFrom ? `, stored as ${name}` : loads ? `, changed to load ${loads.join(', ')}` : ''
    return row(part, `${content.label} (${facts.join(', ')})${change}`)
  })
  const hasSourceNews = sources.some(source => source.isNew || source.name !== source.title)
  return [
    heading,
    ...Object.entries(form).flatMap(([field, value]) => (value === '' ? [] : row(field, value))),
    ...uploads,
    ...(hasSourceNews ? [row('links the sources', sourceTexts(item).join(', '))] : []),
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
