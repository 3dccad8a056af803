import { namedParts } from '../gallery/form.js'
import { formatLocation } from '../problems.js'
import type { Report, Result } from '../publish/results.js'
import { formatBytes } from '../words.js'
import { changeTexts } from './changes.js'
import { headline, uncheckedText, verdict } from './digest.js'
import { type Finding, findingText, gatherFindings } from './findings.js'

const NAME_WIDTH = 25

export function renderReport(report: Report): string {
  const posts = report.dryRun ? renderPosts(report) : []
  return [...posts, ...gatherFindings(report).map(renderFinding), renderConclusion(report)].join('\n')
}

/** Every field and file that a post would send, apart from the token. */
export function renderPosts({ observations, products }: Report): string[] {
  return [...observations, ...products].filter(({ status }) => status !== 'failed').map(renderPost)
}

function renderPost(result: Result): string {
  const { status, name, url, form, files, changes } = result
  const row = (key: string, value: string): string =>
    `  ${key.padEnd(NAME_WIDTH - 1)} ${value.replaceAll('\n', `\n${' '.repeat(NAME_WIDTH + 2)}`)}`
  const created = result.sources.flatMap(source => (source.isNew ? source.name : []))
  const uploads = namedParts(files).map(([part, { content, sha256, unchanged }]) =>
    row(
      part,
      `${content.label} (${formatBytes(content.size)}, ${unchanged ? 'unchanged, not sent again' : `sha256 ${sha256}`})`
    )
  )
  return [
    [status, result.id === undefined ? `observation ${name}` : name, url].filter(Boolean).join(' '),
    ...Object.entries(form).map(([field, value]) => row(field, value)),
    ...uploads,
    ...(created.length > 0 ? [row('creates the sources', created.join(', '))] : []),
    ...(changes ? [row('since the last publish', changeTexts(result).join('\n') || 'no changes')] : []),
    ''
  ].join('\n')
}

export function renderFinding(finding: Finding): string {
  return `${finding.at ? `${formatLocation(finding.at)}: ` : ''}${finding.severity}: ${findingText(finding)}`
}

export function renderConclusion(report: Report): string {
  return [uncheckedText(report), `${headline(report)}. ${verdict(report)}`].filter(Boolean).join('\n')
}
