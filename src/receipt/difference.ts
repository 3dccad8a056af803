// Compares what a post would send with what the receipt says the gallery holds.

import {
  CONTROL_FIELDS,
  drupalNameOf,
  FILE_GROUPS,
  type FileGroup,
  type Form,
  fromDrupalName,
  readForm,
  drupalFieldsSetBy,
  toDrupalName
} from '../gallery/form.js'
import type { CheckedFile } from '../product/file.js'
import { periodKey } from '../product/period.js'
import { isSameButForCommit } from '../product/permalink.js'
import type { Recorded, RecordedFile } from './receipt.js'

export interface DesiredState {
  form: Form
  files: CheckedFile[]
  /** True if `produced_by` is a generated permalink. If only its commit differs, the product counts as unchanged. */
  hasPermalink?: boolean
  /** Why the record may be stale, judging by the look-ups. In messages, this text follows the word "but". */
  doubt?: string
  /** A group of files that is sent even if it has not changed. */
  resends?: FileGroup
}

export interface Changes {
  /** `to` is empty for a field that is cleared, and undefined for a field that is replaced by a different field. */
  fields: { field: string; from?: string; to?: string }[]
  files: { group: FileGroup; name: string; change: 'added' | 'changed' | 'moved' | 'removed' }[]
  /** Why the step is posted although nothing has changed. In messages, this text follows the word "but". */
  reason?: string
}

export interface Difference {
  /** The post would change nothing, and may be skipped. */
  isUnchanged: boolean
  /** Undefined if there is no record from an earlier reply to compare with. */
  changes?: Changes
  /** The groups of files that need not be sent. */
  keptGroups: FileGroup[]
  /** Drupal's names for the fields that earlier posts set and that this post omits, so that they keep their values. */
  leftBehind: string[]
}

export const NOT_SKIPPING = 'skip-unchanged is off'

export function compare(baseline: Recorded | undefined, wanted: DesiredState, maySkip: boolean): Difference {
  if (!baseline) return { isUnchanged: false, keptGroups: [], leftBehind: [] }
  const isOnlyCommit = ({ field, from = '', to = '' }: Changes['fields'][number]): boolean =>
    wanted.hasPermalink === true && field === 'produced_by' && isSameButForCommit(from, to)
  const fields = changedFields(baseline, wanted).filter(field => !isOnlyCommit(field))
  const byGroup = FILE_GROUPS.map(group => ({ group, ...compareFiles(baseline, wanted, group) }))
  const files = byGroup.flatMap(({ changes }) => changes)
  const leftBehind = findLeftBehind(baseline, wanted)

  const isSame = files.length === 0 && fields.length === 0
  const reasons = [
    leftBehind.length > 0 && 'the run has to check whether the removed values are still on the gallery',
    byGroup.some(({ mustResend }) => mustResend) &&
      'an earlier release of this tool renamed or may have mixed up a file',
    baseline.unconfirmed && 'the values on the gallery may differ from the receipt',
    wanted.doubt,
    !maySkip && NOT_SKIPPING
  ]
  const reason = isSame ? reasons.find(each => typeof each === 'string') : undefined
  return {
    isUnchanged: isSame && !reason,
    changes: baseline.nid ? { fields, files, reason } : undefined,
    keptGroups: byGroup.flatMap(({ group, isKept }) => (isKept && group !== wanted.resends ? group : [])),
    leftBehind
  }
}

function changedFields(baseline: Recorded, { form, files }: DesiredState): Changes['fields'] {
  const held = baseline.fields
  const sent = storedFields(form)
    .filter(field => held[field] !== form[field])
    .flatMap(field => {
      const name = form[field] === '' ? fromDrupalName(field) : field
      // A cleared group of files is reported as removed files, not as a changed field.
      const showsAsFiles = form[field] === '' && baseline.files.some(({ group }) => group === name)
      return showsAsFiles ? [] : { field: name, from: held[name] || undefined, to: form[field] }
    })
  // A period may be given by its title or by its times, and a source's values by the resolver or by hand.
  const set = drupalFieldsSetBy(form, files).add('auto_update')
  const replaced = storedFields(held).filter(
    field => held[field] && !(field in form) && set.has(toDrupalName(field)) && form[toDrupalName(field)] !== ''
  )
  return [...sent, ...replaced.map(field => ({ field, from: held[field] }))]
}

function compareFiles(
  baseline: Recorded,
  { form, files }: DesiredState,
  group: FileGroup
): { changes: Changes['files']; isKept: boolean; mustResend: boolean } {
  const now = inGroup(files, group)
  const isLeftAlone = now.length === 0 && form[drupalNameOf(group)] !== ''
  const before =
    isLeftAlone || (group === 'yaml' && isOfOtherObservation(baseline, form)) ? [] : inGroup(baseline.files, group)
  const gone = before.filter(old => !now.some(file => file.name === old.name || isSameFile(old, file)))
  const changes: Changes['files'] = []
  for (const { name } of now.filter(file => !before.some(old => isSameFile(old, file)))) {
    changes.push({ group, name, change: before.some(old => old.name === name) ? 'changed' : 'added' })
  }
  for (const { name } of gone) changes.push({ group, name, change: 'removed' })
  if (changes.length === 0) {
    const longer = now.length >= before.length ? now : before
    const moved = longer.filter((_, index) => !isSameFile(before[index], now[index]))
    for (const { name } of moved) changes.push({ group, name, change: 'moved' })
  }
  const isMisnamed = (old: RecordedFile): boolean =>
    now.some(file => file.isCompanion && file.name === old.name && file.storedName !== old.stored_name)
  const mustResend = before.some(old => isMisnamed(old) || (old.file_id === null && group !== 'yaml'))
  return { changes, mustResend, isKept: now.length > 0 && changes.length === 0 && !mustResend }
}

/**
 * A picture's name is ignored, since oda_api puts the time into it, unless the HTML image loads the picture by name.
 */
function isSameFile(old: RecordedFile | undefined, file: CheckedFile | undefined): boolean {
  if (!old || !file) return false
  const isSameName = old.name === file.name || (file.group === 'image' && !file.renamedFrom)
  return isSameName && hasSameContent(old, file)
}

/** The exact hashes are compared too, because an earlier release may have computed the content hash differently. */
export function hasSameContent(old: RecordedFile, file: CheckedFile): boolean {
  return old.sha256 === file.sha256 || old.content_sha256 === file.contentSha256
}

function findLeftBehind({ fields, files }: Recorded, wanted: DesiredState): string[] {
  const set = drupalFieldsSetBy(wanted.form, wanted.files).add('auto_update')
  // obsid and the YAML files are not stored on a product. Its post passes them on to an observation that it creates.
  if ('product_id' in wanted.form) set.add('obsid').add(drupalNameOf('yaml'))
  const withValue = storedFields(fields).filter(field => fields[field] !== (field === 'in_evidence' ? '0' : ''))
  const held = new Set([...withValue.map(toDrupalName), ...files.map(({ group }) => drupalNameOf(group))])
  return [...held].filter(name => !set.has(name))
}

/**
 * A product's YAML attachments are stored on its observation, so the recorded ones do not count if the period changes.
 */
function isOfOtherObservation({ fields }: Recorded, form: Form): boolean {
  return 'product_id' in form && drupalFieldsSetBy(form, []).has(drupalNameOf('period')) && !isSamePeriod(fields, form)
}

/** Whether two forms of a product name the same observation. */
export function isSamePeriod(a: Form, b: Form): boolean {
  const [first, second] = [readForm(a), readForm(b)]
  if (first.observation ?? second.observation) return first.observation === second.observation
  return periodKey(first.period) === periodKey(second.period)
}

/** The state of an observation after it is saved. `nid` is undefined while its node is not known. */
export interface SavedObservation {
  title: string
  times?: string
  nid?: string
}

/**
 * Returns a function that tells whether saving an observation may change this product's times, or replace the
 * observation that it links to.
 */
export function affects({ fields, observation_nid }: Recorded): (observation: SavedObservation) => boolean {
  // The gallery ignores letter case in an observation's title.
  const [ownTitle, ownTimes] = [readForm(fields).observation?.toLowerCase(), timesOf(fields)]
  return ({ title: written, times, nid }) => {
    const title = written.toLowerCase()
    if (nid && nid !== observation_nid) return title === ownTitle
    // A product that gives only times may be linked to an observation of any title.
    const mayBeLinked = nid !== undefined || (ownTitle ?? title) === title
    return mayBeLinked && ownTimes !== undefined && times !== undefined && ownTimes !== times
  }
}

export function timesOf(form: Form): string | undefined {
  const { period } = readForm(form)
  return period.start && periodKey(period)
}

export function inGroup<File extends { group: FileGroup }>(files: readonly File[], group: FileGroup): File[] {
  return files.filter(file => file.group === group)
}

export function storedFields(form: Form): string[] {
  return Object.keys(form).filter(field => !CONTROL_FIELDS.has(field))
}
