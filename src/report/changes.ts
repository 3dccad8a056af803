import { shorten } from '../common/text.js'
import { FILE_GROUPS, type FileGroup } from '../gallery/form.js'
import { type Changes, inGroup } from '../receipt/difference.js'
import type { ReportItem } from './report.js'

const GROUP_NAMES: Record<FileGroup, string> = { image: 'picture', fits: 'data', html: 'HTML image', yaml: 'YAML' }
/** A longer phrase would push the others off a card's one line. */
const PHRASE_LENGTH = 36

/** The differences from the last receipt in one line, such as "e2_kev 50 → 80, data changed, same picture". */
export function changeSummary({ changes, files }: ReportItem): string {
  if (!changes) return ''
  const has = (some: { group: FileGroup }[], group: FileGroup): boolean => inGroup(some, group).length > 0
  const ofFiles = FILE_GROUPS.flatMap(group => {
    const [first, second] = inGroup(changes.files, group)
    if (!first) return []
    if (!has(files, group)) return `${GROUP_NAMES[group]} removed`
    return `${GROUP_NAMES[group]} ${first.change === 'added' && !second ? 'added' : 'changed'}`
  })
  if (has(changes.files, 'fits') && has(files, 'image') && !has(changes.files, 'image')) ofFiles.push('same picture')
  const ofFields = changes.fields.map(({ field, from = 'not set', to = 'not set' }) => {
    const phrase = to === '' ? `${field} cleared` : `${field} ${from} → ${to}`
    return to === '' || phrase.length <= PHRASE_LENGTH ? phrase : `${field} changed`
  })
  return [...ofFields, ...ofFiles].join(', ') || (changes.reason ? `no changes, but ${changes.reason}` : '')
}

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
