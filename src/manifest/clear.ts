import { InputError } from '../common/problems.js'
import { quote } from '../common/text.js'
import { FIELD_NAMES } from '../gallery/fields.js'
import type { Reference } from '../gallery/form.js'
import { readFieldName } from './further-fields.js'
import type { Spelling } from './spelling.js'
import { itemsOf, type Node } from './tree.js'
import { text } from './values.js'

/**
 * The keys that set each of a product's references, such as its picture or its sources. Clearing any one of these keys
 * removes the reference.
 */
export const REFERENCE_KEYS: Record<Reference, string[]> = {
  image: ['gallery_image_path', 'gallery_image_cell', 'gallery_image_scrap', 'gallery_image_fits'],
  fits: ['fits_file_path', 'fits_file_scrap', 'from_fits'],
  html: ['html_image_path', 'html_image', 'html_image_cell', 'html_image_scrap'],
  sources: ['src_name'],
  instrument: ['instrument'],
  type: ['product_type'],
  period: ['observation_id', 'T1', 'T2']
}

const NOT_CLEARABLE: Partial<Record<string, string>> = {
  product_title: 'A product must have a title.',
  in_evidence: 'Write in_evidence: false instead.',
  obsid: 'It belongs to the observation, which other products may share.',
  yaml_file_path: 'It belongs to the observation, which other products may share.',
  fields: 'List each field that you want to clear, as in fields.x.'
}

/** What the key `clear` removes from a product on the gallery. */
export interface Clearing {
  references: Reference[]
  fields: string[]
}

export function readClear(node: Node, spelling: Spelling<string>): Clearing {
  const references = new Set<Reference>()
  const fields = new Set<string>()
  for (const written of itemsOf(node).flatMap(item => text.read(item).split(/ *, */))) {
    const key = spelling.canonical(written)
    const reference = (Object.keys(REFERENCE_KEYS) as Reference[]).find(each =>
      REFERENCE_KEYS[each].includes(key ?? '')
    )
    if (reference) references.add(reference)
    else fields.add(key ? fieldOfKey(key) : furtherField(written, spelling))
  }
  return { references: [...references], fields: [...fields] }
}

function fieldOfKey(key: string): string {
  if (key === 'notebook' || key === 'produced_by') return 'produced_by'
  if ((FIELD_NAMES as string[]).includes(key)) return key
  throw new InputError(`${key} cannot be cleared. ${NOT_CLEARABLE[key] ?? 'The gallery stores no value for this key.'}`)
}

/**
 * Reads a name in `clear` that is not a product key as the name of a further field. A name that resembles a key is
 * rejected as a likely typo, unless it is written as `fields.x`.
 */
function furtherField(written: string, spelling: Spelling<string>): string {
  const name = written.replace(/^fields\./i, '')
  const meant = name === written && spelling.suggest(written)
  if (meant) {
    throw new InputError(
      `${quote(written)} is not a known key. Did you mean ${meant}? For a further field, write fields.${written}.`
    )
  }
  return readFieldName(name, spelling)
}
