import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { PRODUCT_FIELDS } from './catalogue.js'
import { drupalError, invalid, UNEXPECTED_ERROR } from './refusal.js'
import type { Site } from './site.js'
import type { ProductNode, StoredFile } from './store.js'

/** The dispatcher handles these parameters itself. It writes every other one to the Drupal field of the same name. */
const NOT_FIELDS = new Set([
  ...['token', 'content_type', 'product_title', 'instrument', 'product_type', 'src_name', 'insert_new_source'],
  ...['observation_id', 'T1', 'T2', 'obsid'],
  ...['entity_portal_link_list', 'source_coord_list', 'object_ids_list', 'object_type_list']
])

/** Drupal's names for a product's references. Posting an empty value under one of these names removes the reference. */
const REFERENCES = new Map<string, keyof ProductNode>([
  ['image_png', 'image'],
  ['fits_file', 'fits'],
  ['html_file', 'html'],
  ['rendered_html_file', 'renderedHtml'],
  ['describes_astro_entity', 'sources'],
  ['instrumentused', 'instrument'],
  ['data_product_type', 'type'],
  ['derived_from_observation', 'observation']
])

/** A product's fields after a post, and the references that the post removes. */
export function applyFields(
  before: ProductNode['fields'],
  params: Map<string, string>,
  site: Site
): { fields: ProductNode['fields']; removed: (keyof ProductNode)[] } {
  const fields = { ...before }
  const removed: (keyof ProductNode)[] = []
  for (const [written, text] of params) {
    if (NOT_FIELDS.has(written)) continue
    const name = written.toLowerCase()
    const reference = REFERENCES.get(name)
    if (reference && text === '') removed.push(reference)
    else {
      fields[name] = readValue(name, text, site)
      if (text === '') delete fields[name]
    }
  }
  return { fields, removed }
}

function readValue(name: string, text: string, site: Site): string | number | boolean {
  const type = PRODUCT_FIELDS.get(name)
  if (!type) {
    const cause = `InvalidArgumentException: Field field_${name} is unknown. in getTranslatedField() (line 587 of ContentEntityBase.php)`
    throw drupalError(site.hidesErrors ? UNEXPECTED_ERROR : cause)
  }
  const isOfType = type === 'boolean' ? /^[01]$/.test(text) : type === 'text' || Number.isFinite(Number(text))
  if (!isOfType) throw invalid(`field_${name}.0.value: This value should be of the correct primitive type.`)
  const most = site.maxLengths[name] ?? Infinity
  if (text.length > most) throw invalid(`field_${name}.0.value: ${name}: may not be longer than ${most} characters.`)
  return type === 'number' ? Number(text) : type === 'boolean' ? text === '1' : text
}

export function checkFiles(data: StoredFile[] = [], html: StoredFile[] = [], { dataEndings }: Site): void {
  const refused = data.findIndex(({ name }) => dataEndings?.every(ending => !name.endsWith(`.${ending}`)))
  if (refused >= 0) {
    throw invalid(
      `field_fits_file.${refused}: Only files with the following extensions are allowed: ${dataEndings?.join(' ')}.`
    )
  }
  if (html.some(({ path }) => !isUtf8(readFileSync(path)))) throw drupalError(UNEXPECTED_ERROR)
}
