import { LIMITS } from '../common/limits.js'
import { formatNumber } from '../common/text.js'
import type { Content } from '../workspace/content.js'

/** A post replaces all the files of each group that it sends, and leaves the other groups unchanged. */
export const FILE_GROUPS = ['image', 'fits', 'html', 'yaml'] as const
export type FileGroup = (typeof FILE_GROUPS)[number]

/** The text fields of a post, without the token. */
export type Form = Record<string, string>

export interface Upload {
  group: FileGroup
  name: string
  content: Content
}

export interface Period {
  start?: string
  end?: string
  obsids: string[]
}

/**
 * A product's references to files, terms and other nodes, as opposed to its plain fields. Each reference has a field
 * name in Drupal, and the form fields that set it.
 */
const REFERENCES = {
  image: { drupalName: 'image_png', setBy: [] },
  fits: { drupalName: 'fits_file', setBy: [] },
  html: { drupalName: 'html_file', setBy: [] },
  sources: { drupalName: 'describes_astro_entity', setBy: ['src_name'] },
  instrument: { drupalName: 'instrumentused', setBy: ['instrument'] },
  type: { drupalName: 'data_product_type', setBy: ['product_type'] },
  period: { drupalName: 'derived_from_observation', setBy: ['observation_id', 'T1', 'T2'] }
} satisfies Record<string, { drupalName: string; setBy: string[] }>

export type Reference = keyof typeof REFERENCES

export const REFERENCE_NAMES = Object.keys(REFERENCES) as Reference[]

/** A product as it is to be posted. */
export interface Submission {
  id: string
  title?: string
  instrument?: string
  type?: string
  inEvidence?: boolean
  /** The titles of its sources, which must exist by the time of the post. Posting a product never creates a source. */
  sources: string[]
  observation?: string
  period: Period
  /** Written to the gallery as they are. An empty value removes the field. */
  fields: Form
  cleared: Reference[]
}

/**
 * Form fields that tell the dispatcher what to do, and are not stored. Some are no longer sent, but still appear in
 * older receipts.
 */
export const CONTROL_FIELDS: ReadonlySet<string> = new Set([
  ...['content_type', 'insert_new_source', 'update_observation', 'create_new', 'update_astro_entity'],
  ...['entity_portal_link_list', 'source_coord_list', 'object_ids_list', 'object_type_list']
])

/**
 * Names that are not allowed under `fields` in a manifest: the control fields, the dispatcher's own arguments, and the
 * references that the dispatcher sets.
 */
export const RESERVED_FIELDS: ReadonlySet<string> = new Set([
  ...CONTROL_FIELDS,
  ...['token', 'decoded_token', 'gallery_jwt_token', 'files', 'timezone', 'job_id', 'sentry_dsn', 'disp_conf'],
  ...['product_gallery_url', 'converttime_revnum_service_url', 'data_product_id', 'user_id_product_creator'],
  ...['img_fid', 'fits_file_fid_list', 'html_file_fid_list', 'observation_attachment_file_fid_list'],
  ...Object.values(REFERENCES).map(({ drupalName }) => drupalName)
])

export function productForm(submission: Submission): Form {
  const { inEvidence, observation } = submission
  return definedOnly({
    content_type: 'data_product',
    product_id: submission.id,
    product_title: submission.title,
    instrument: submission.instrument,
    product_type: submission.type,
    src_name: submission.sources.join(',') || undefined,
    observation_id: observation && titleInUrl(observation),
    ...periodFields(submission.period),
    // Sending 0 by default would undo a curator's choice at each update.
    in_evidence: inEvidence === undefined ? undefined : String(Number(inEvidence)),
    ...submission.fields,
    ...Object.fromEntries(submission.cleared.map(reference => [REFERENCES[reference].drupalName, '']))
  })
}

/** The dispatcher puts an observation's title into a URL unescaped, where Drupal would read + as a space. */
export function titleInUrl(title: string): string {
  return title.replaceAll('+', '%2B')
}

/**
 * Removing an HTML file does not remove the rendered copy on the product's page. The returned form clears that copy
 * too.
 */
export function withoutHtmlCopy(form: Form): Form {
  return { ...form, rendered_html_file: '' }
}

/** The fields of a product's form that its reply should show with the same values. */
export function echoedFields(submission: Submission): Form {
  const { product_id, in_evidence } = productForm(submission)
  return definedOnly({ ...submission.fields, product_id, in_evidence })
}

/** Extracts the sources, type and observation from a product's form, such as a form stored in a receipt. */
export function readForm(form: Form): { sources: string[]; type?: string; observation?: string; period: Period } {
  return {
    sources: form.src_name?.split(',') ?? [],
    type: form.product_type,
    observation: form.observation_id?.replaceAll('%2B', '+'),
    period: { start: form.T1, end: form.T2, obsids: [] }
  }
}

/** The form fields that set a reference. */
export function fieldsOf(reference: Reference): string[] {
  return REFERENCES[reference].setBy
}

/** The name of the Drupal field that a form field sets, without the `field_` prefix. */
export function toDrupalName(field: string): string {
  if (field === 'product_title') return 'title'
  const reference = REFERENCE_NAMES.find(each => fieldsOf(each).includes(field))
  if (reference) return REFERENCES[reference].drupalName
  return Object.values(SOURCE_FIELDS).find(each => each.field === field)?.drupalName ?? field.toLowerCase()
}

export function drupalNameOf(reference: Reference | FileGroup): string {
  return reference === 'yaml' ? 'attachments' : REFERENCES[reference].drupalName
}

/** The names of all the Drupal fields that a post sets or clears. */
export function drupalFieldsSetBy(form: Form, uploads: readonly { group: FileGroup }[]): Set<string> {
  // With auto_update, the dispatcher fills in all of a source's fields from the name resolver.
  const resolved = form.auto_update ? Object.values(SOURCE_FIELDS).map(({ drupalName }) => drupalName) : []
  return new Set([
    ...Object.keys(form).map(toDrupalName),
    ...uploads.map(({ group }) => drupalNameOf(group)),
    ...resolved
  ])
}

/** The form field or file group that corresponds to a Drupal field. */
export function fromDrupalName(name: string): string {
  if (name === 'title') return 'product_title'
  if (name === 'attachments') return 'yaml'
  const reference = REFERENCE_NAMES.find(each => REFERENCES[each].drupalName === name)
  return reference ? (fieldsOf(reference)[0] ?? reference) : name
}

export function observationForm(title: string, period: Period): Form {
  return definedOnly({ title, update_observation: 'True', create_new: 'True', ...periodFields(period) })
}

/** The values to set on a source. With `resolve`, the dispatcher fills them in from the name resolver. */
export interface SourceValues {
  resolve?: boolean
  RA?: string
  DEC?: string
  object_type?: string
  link?: string
}

/** For each of a source's values, its form field, and the name that it has in a reply. */
export const SOURCE_FIELDS = {
  RA: { field: 'source_ra', drupalName: 'source_ra' },
  DEC: { field: 'source_dec', drupalName: 'source_dec' },
  object_type: { field: 'object_type', drupalName: 'object_type' },
  link: { field: 'src_portal_link', drupalName: 'link' }
} as const

export const SOURCE_FIELD_KEYS = Object.keys(SOURCE_FIELDS) as (keyof typeof SOURCE_FIELDS)[]

/** The dispatcher finds a source by putting its title into a URL path, so a title with a slash is never found. */
export function canUpdateSource(title: string): boolean {
  return !title.includes('/')
}

/** The form that updates the source with this title. */
export function sourceForm(title: string, values: SourceValues): Form {
  return definedOnly({
    src_name: title,
    update_astro_entity: 'True',
    auto_update: values.resolve ? 'True' : undefined,
    ...Object.fromEntries(SOURCE_FIELD_KEYS.map(key => [SOURCE_FIELDS[key].field, values[key]]))
  })
}

export function deletionForm(id: string): Form {
  return { content_type: 'data_product', product_id: id }
}

/**
 * The default title that the dispatcher gives a new product posted without a title. Undefined if the product has
 * neither sources nor a type, because the dispatcher then picks a random title.
 */
export function defaultTitle(sources: string[], type?: string): string | undefined {
  return [...sources, type ?? []].flat().join('_') || undefined
}

/**
 * Whether an update that sends no title would corrupt this title. In such an update, the dispatcher copies the old
 * title from a listing, where it is HTML-escaped.
 */
export function isEscapedInListings(title: string): boolean {
  return /[&<>"']/.test(title)
}

export function namedParts<File extends Upload>(uploads: readonly File[]): [string, File][] {
  const next = { fits: 0, yaml: 0 }
  return uploads.map(upload => {
    const { group } = upload
    return [group === 'image' ? 'img' : group === 'html' ? 'html_file' : `${group}_file_${next[group]++}`, upload]
  })
}

/** The ways in which a form exceeds Flask's limits. `field` is set when a single field is the cause. */
export function exceededLimits(form: Form, fileCount: number): { field?: string; message: string }[] {
  const excesses: { field?: string; message: string }[] = []
  for (const [field, value] of Object.entries(form)) {
    const bytes = Buffer.byteLength(value)
    if (bytes > LIMITS.fieldBytes) {
      const sizes = `${formatNumber(bytes)} bytes, but the limit for a field is ${formatNumber(LIMITS.fieldBytes)}`
      excesses.push({ field, message: `${field} has ${sizes}. Shorten it, or attach it as a file.` })
    }
  }
  const parts = Object.keys(form).length + fileCount + 1 // and the token
  if (parts > LIMITS.formParts) {
    const sizes = `${formatNumber(parts)} fields and files, and the server takes ${formatNumber(LIMITS.formParts)} parts`
    excesses.push({ message: `This post has ${sizes}. Pack the files into an archive, or split the product.` })
  }
  return excesses
}

function periodFields({ start, end, obsids }: Period): Partial<Form> {
  return { T1: start, T2: end, obsid: obsids.join(',') || undefined }
}

export function definedOnly(fields: Partial<Form>): Form {
  return Object.fromEntries(Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined))
}
