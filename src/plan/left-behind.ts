// A value that is removed from the manifest stays on the gallery. Users do not expect that, so this module warns them.

import { getOrCreate } from '../common/maps.js'
import type { Problems } from '../common/problems.js'
import { listSome } from '../common/text.js'
import { FIELD_NAMES } from '../gallery/fields.js'
import {
  drupalNameOf,
  FILE_GROUPS,
  fromDrupalName,
  drupalFieldsSetBy,
  SOURCE_FIELD_KEYS,
  SOURCE_FIELDS,
  toDrupalName
} from '../gallery/form.js'
import { hasValue, type StoredNode } from '../gallery/node.js'
import { REFERENCE_KEYS } from '../manifest/clear.js'
import { storedFields } from '../receipt/difference.js'
import type { Kind, Recorded } from '../receipt/receipt.js'
import type { BaseStep } from './step.js'

const PRODUCT_REFERENCES = ['instrument', 'type', 'sources', 'period', 'image', 'fits', 'html'] as const

/** Drupal's names for the fields that a manifest can set, and for which a reply shows whether they have a value. */
const OPTIONAL_FIELDS: Record<Kind, string[]> = {
  product: [...PRODUCT_REFERENCES.map(drupalNameOf), ...[...FIELD_NAMES, 'produced_by'].map(toDrupalName)],
  observation: ['obsid', drupalNameOf('yaml')],
  source: Object.values(SOURCE_FIELDS).map(({ drupalName }) => drupalName)
}

/**
 * Reports the values in a reply that are neither in the manifest nor in the receipt. A curator may have set them, or a
 * run whose receipt was lost.
 */
export function noteOtherValues(
  { kind, at, form, files, difference }: BaseStep,
  node: StoredNode,
  problems: Problems
): void {
  const known = new Set([...drupalFieldsSetBy(form, files), ...difference.leftBehind])
  const keys = OPTIONAL_FIELDS[kind]
    .filter(name => !known.has(name) && hasValue(node, name))
    .flatMap(name => describe(kind, name))
  if (keys.length === 0) return
  problems.notice(
    `The gallery also holds ${listSome(keys)}, which the manifest does not give. These values are left unchanged.`,
    at
  )
}

export function warnOfLeftBehind(
  { kind, at, namesSources, baseline }: BaseStep,
  drupalNames: string[],
  problems: Problems
): void {
  const byAdvice = new Map<string, string[]>()
  for (const name of drupalNames) {
    // The manifest still names sources, and each already has a warning that says why it is left out.
    if (name === drupalNameOf('sources') && namesSources) continue
    getOrCreate(byAdvice, adviceFor(kind, name), () => []).push(...describe(kind, name, baseline))
  }
  for (const [advice, keys] of byAdvice) {
    problems.warning(`No longer sent, but still on the gallery: ${listSome(keys)}. ${advice}`, at)
  }
}

function adviceFor(kind: Kind, name: string): string {
  if (kind !== 'product') return `Put it back in the manifest, or remove it from the ${kind}'s page on the gallery.`
  if (name === 'title') return 'A product must have a title. Write the one that you want.'
  if (name === 'in_evidence') return 'To remove it, write in_evidence: false.'
  return 'To remove a value, list its key under clear. To keep it, put it back in the manifest.'
}

/**
 * Translates a Drupal field name for a message: to the file names or keys in the record, or else to the usual manifest
 * key.
 */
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
