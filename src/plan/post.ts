import { getOrCreate } from '../common/maps.js'
import type { Location, Problems } from '../common/problems.js'
import { listSome } from '../common/text.js'
import { FIELD_NAMES } from '../gallery/fields.js'
import {
  drupalNameOf,
  fromDrupalName,
  overLimits,
  SOURCE_FIELD_KEYS,
  SOURCE_FIELDS,
  toDrupalName
} from '../gallery/form.js'
import { REFERENCE_KEYS } from '../manifest/clear.js'
import type { AnyEntry } from '../manifest/entry.js'
import type { Attachment } from '../product/file.js'
import { compare, NOT_SKIPPING, setByUs, storedFields, type Wanted } from '../receipt/difference.js'
import type { Kind, Recorded } from '../receipt/receipt.js'
import type { PlanContext } from './context.js'
import type { Post } from './step.js'

type Draft = Wanted & Pick<Post, 'kind' | 'at' | 'places' | 'previous'>

/** Checks a post against the server's limits, and compares it with the last receipt. */
export function planPost(draft: Draft, context: PlanContext, problems: Problems): Post {
  const { kind, at, places, form, files, previous } = draft
  for (const { field = '', message } of overLimits(form, files.length)) {
    problems.error(message, places[field.toLowerCase()] ?? at)
  }
  const difference = compare(previous, draft, context.skipUnchanged)
  const post = { kind, at, places, form, files, previous, difference }
  if (problems.failed || !previous) return post

  const { changes, leftBehind } = difference
  if (context.dryRun) {
    // A publish goes by the reply instead, which also tells of the fields that a post may or may not have set.
    const confirmed = setByUs(previous.unconfirmed ? { ...previous, unknown_fields: [] } : previous)
    warnOfLeftBehind(
      post,
      leftBehind.filter(name => confirmed.has(name)),
      problems
    )
  } else if (changes?.reason && changes.reason !== NOT_SKIPPING) {
    problems.notice(`It is posted again: it has no changes, but ${changes.reason}.`, at)
  }
  return post
}

/** A value that the manifest no longer gives stays on the gallery, which users do not expect. */
export function warnOfLeftBehind({ kind, at, previous }: Post, drupalNames: string[], problems: Problems): void {
  const byAdvice = new Map<string, string[]>()
  for (const name of drupalNames) getOrCreate(byAdvice, adviceFor(kind, name), () => []).push(...keysOf(name, previous))
  for (const [advice, keys] of byAdvice) {
    problems.warning(`No longer sent, but still on the gallery: ${listSome(keys)}. ${advice}`, at)
  }
}

function adviceFor(kind: Kind, name: string): string {
  if (kind !== 'product') return `Write it again, or remove it on the gallery, from the ${kind}'s page.`
  if (name === 'title') return 'A product must have a title. Write the one that you want.'
  if (name === 'in_evidence') return 'To remove it, write in_evidence: false.'
  if (isObservations(name)) {
    return "It belongs to the observation, so remove it on the gallery, from the observation's page."
  }
  return 'To remove a value, list its key under clear. To keep it, write it again.'
}

/** Whether a product's post gives this field to its observation, so that no reply shows it. */
export function isObservations(drupalName: string): boolean {
  return drupalName === 'obsid' || drupalName === drupalNameOf('yaml')
}

/** What the manifest calls a field of Drupal's. Files go by their names, if those are known. */
export function keysOf(name: string, record?: Recorded): string[] {
  const files = record?.files.filter(({ group }) => drupalNameOf(group) === name).map(file => file.name) ?? []
  const sourceKeys = SOURCE_FIELD_KEYS.filter(
    key => record?.fields.update_astro_entity && SOURCE_FIELDS[key].drupalName === name
  )
  const fields = storedFields(record?.fields ?? {}).filter(field => toDrupalName(field) === name)
  const other = fromDrupalName(name)
  const fileKeys: Partial<Record<string, string[]>> = { ...REFERENCE_KEYS, yaml: ['yaml_file_path'] }
  const key = FIELD_NAMES.find(field => toDrupalName(field) === name) ?? (other !== name && fileKeys[other]?.[0])
  return [files, sourceKeys, fields].find(keys => keys.length > 0) ?? [key || other]
}

export function placesOf({ where, values }: AnyEntry, attachments: Attachment[]): Partial<Record<string, Location>> {
  return {
    produced_by: where.notebook,
    ...Object.fromEntries(Object.entries(where).map(([key, at]) => [key.toLowerCase(), at])),
    ...Object.fromEntries(values.clear?.fields.map(name => [name.toLowerCase(), where.clear]) ?? []),
    ...Object.fromEntries(values.fields?.map(({ name, at }) => [name.toLowerCase(), at]) ?? []),
    ...Object.fromEntries(attachments.map(({ group, at }) => [group, at]))
  }
}
