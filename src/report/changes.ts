import { shorten } from '../common/text.js'
import type { Changes } from '../receipt/difference.js'
import type { ReportItem } from './report.js'

/** One phrase for each difference from the last receipt. */
export function changeTexts({ changes }: ReportItem): string[] {
  const describe = ({ field, from = 'not set', to = 'not set' }: Changes['fields'][number]): string => {
    if (to === '') return `${field}: cleared`
    // If two permalinks differ only in their commit, show just the commits.
    const [old, now] = [from, to].map(link => link.split(/(?<=\/(?:blob|tree)\/)([\da-f]{7})[\da-f]{33,}/))
    const onlyCommit = old?.[1] && now?.[1] && old[0] === now[0] && old[2] === now[2]
    return `${field}: ${onlyCommit ? `commit ${old[1]} → ${now[1]}` : shortenToDifference(from, to).join(' → ')}`
  }
  return [
    ...(changes?.fields ?? []).map(describe),
    ...(changes?.files ?? []).map(({ name, change }) => `${name}: ${change}`),
    ...(changes?.reason ? [`no changes, but ${changes.reason}`] : [])
  ]
}

/** Shortens two long texts to the part where they begin to differ. */
function shortenToDifference(a: string, b: string): string[] {
  let same = 0
  while (same < a.length && a[same] === b[same]) same++
  const start = same > 50 ? same - 20 : 0
  return [a, b].map(text => (start > 0 ? '…' : '') + shorten(text.slice(start).replace(/^[\udc00-\udfff]/, ''), 80))
}
