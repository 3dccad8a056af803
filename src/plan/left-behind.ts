// A value that the manifest no longer gives stays on the gallery, which users do not expect. This says so.

import { getOrCreate } from '../common/maps.js'
import type { Problems } from '../common/problems.js'
import { listSome } from '../common/text.js'
import { FIELD_NAMES } from '../gallery/fields.js'
import {
  drupalNameOf,
  FILE_GROUPS,
  fromDrupalName,
  setBy,
  SOURCE_FIELD_KEYS,
  SOURCE_FIELDS,
  toDrupalName
} from '../gallery/form.js'
import { holds, type StoredNode } from '../gallery/node.js'
import { REFERENCE_KEYS } from '../manifest/clear.js'
import { storedFields } from '../receipt/difference.js'
import type { Kind, Recorded } from '../receipt/receipt.js'
import type { BaseStep } from './step.js'

const PRODUCT_REFERENCES = ['instrument', 'type', 'sources', 'period', 'image', 'fits', 'html'] as const

/** Drupal's names for the fields that a manifest can set and that a reply shows to be empty or not. */
const OPTIONAL_FIELDS: Record<Kind, string[]> = {
  product: [...PRODUCT_REFERENCES.map(drupalNameOf), ...[...FIELD_NAMES, 'produced_by'].map(toDrupalName)],
  observation: ['obsid', drupalNameOf('yaml')],
  source: Object.values(SOURCE_FIELDS).map(({ drupalName }) => drupalName)
}

/** Names the values in a reply that the receipt does not know. They may be a curator's, or those of a lost run. */
export function noteOtherValues(
  { kind, at, form, files, difference }: BaseStep,
  node: StoredNode,
  problems: Problems
): void {
  const known = new Set([...setBy(form, files), ...difference.leftBehind])
  const keys = OPTIONAL_FIELDS[kind]
    .filter(name => !known.has(name) && holds(node, name))
    .flatMap(name => describe(kind, name))
  if (keys.length === 0) return
  problems.notice(`The gallery also holds ${listSome(keys)}, which the manifest does not give. Such values stay.`, at)
}

export function warnOfLeftBehind({ kind, at, previous }: BaseStep, drupalNames: string[], problems: Problems): void {
  const byAdvice = new Map<string, string[]>()
  for (const name of drupalNames) {
    getOrCreate(byAdvice, adviceFor(kind, name), () => []).push(...describe(kind, name, previous))
  }
  for (const [advice, keys] of byAdvice) {
    problems.warning(`No longer sent, but still on the gallery: ${listSome(keys)}. ${advice}`, at)
  }
}

function adviceFor(kind: Kind, name: string): string {
  if (kind !== 'product') return `Write it again, or remove it on the gallery, from the ${kind}'s page.`
  if (name === 'title') return 'A product must have a title. Write the one that you want.'
  if (name === 'in_evidence') return 'To remove it, write in_evidence: false.'
  return 'To remove a value, list its key under clear. To keep it, write it again.'
}

/** What the user calls one of Drupal's fields: the files or keys that the record shows, or else its usual key. */
function describe(kind: Kind, name: string, record?: Recorded): string[] {
  if (kind === 'source') return SOURCE_FIELD_KEYS.filter(key => SOURCE_FIELDS[key].drupalName === name)
  const files = record?.files.filter(({ group }) => drupalNameOf(group) === name) ?? []
  if (files.length > 0) return files.map(file => file.name)
  const fields = storedFields(record?.fields ?? {}).filter(field => toDrupalName(field) === name)
  if (fields.length > 0) return fields
  const group = FILE_GROUPS.find(each => drupalNameOf(each) === name)
  if (group) return [group === 'yaml' ? 'yaml_file_path' : (REFERENCE_KEYS[group][0] as string)]
  return [FIELD_NAMES.find(field => toDrupalName(field) === name) ?? fromDrupalName(name)]
}
