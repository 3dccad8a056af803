// A value that the manifest no longer gives stays on the gallery, which users do not expect. This says so.

import { getOrCreate } from '../common/maps.js'
import type { Problems } from '../common/problems.js'
import { listSome } from '../common/text.js'
import { FIELD_NAMES } from '../gallery/fields.js'
import {
  drupalNameOf,
  FILE_GROUPS,
  fromDrupalName,
  SOURCE_FIELD_KEYS,
  SOURCE_FIELDS,
  toDrupalName
} from '../gallery/form.js'
import { REFERENCE_KEYS } from '../manifest/clear.js'
import { storedFields } from '../receipt/difference.js'
import type { Kind, Recorded } from '../receipt/receipt.js'
import type { Post } from './step.js'

export function warnOfLeftBehind({ kind, at, previous }: Post, drupalNames: string[], problems: Problems): void {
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
  if (goesToObservation(name)) {
    return "It belongs to the observation, so remove it on the gallery, from the observation's page."
  }
  return 'To remove a value, list its key under clear. To keep it, write it again.'
}

/** Whether a product's post gives this field to its observation, so that the product's reply does not show it. */
export function goesToObservation(drupalName: string): boolean {
  return drupalName === 'obsid' || drupalName === drupalNameOf('yaml')
}

/** The names of the files, or else the keys, by which the user gave a value, as far as the record shows them. */
function describe(kind: Kind, name: string, record?: Recorded): string[] {
  if (kind === 'source') return SOURCE_FIELD_KEYS.filter(key => SOURCE_FIELDS[key].drupalName === name)
  const files = record?.files.filter(({ group }) => drupalNameOf(group) === name) ?? []
  if (files.length > 0) return files.map(file => file.name)
  const fields = storedFields(record?.fields ?? {}).filter(field => toDrupalName(field) === name)
  if (fields.length > 0) return fields
  return kind === 'observation' && name === drupalNameOf('period') ? ['T1', 'T2'] : [keyFor(name)]
}

/** The usual key of the manifest for one of Drupal's fields. */
export function keyFor(drupalName: string): string {
  const group = FILE_GROUPS.find(each => drupalNameOf(each) === drupalName)
  if (group) return group === 'yaml' ? 'yaml_file_path' : (REFERENCE_KEYS[group][0] as string)
  return FIELD_NAMES.find(field => toDrupalName(field) === drupalName) ?? fromDrupalName(drupalName)
}
