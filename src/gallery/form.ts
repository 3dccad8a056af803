import { LIMITS } from '../limits.js'
import { formatNumber } from '../text.js'
import type { Content } from '../workspace/content.js'

/** A post replaces each group that it sends, and leaves the others as they are. */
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

export interface Resolution {
  ra?: number
  dec?: number
  portalLink?: string
  objectType?: string
  aliases: string[]
}

/** A product as it is to be posted. */
export interface Submission {
  id: string
  title?: string
  instrument?: string
  type?: string
  inEvidence?: boolean
  sources: { name: string; resolution?: Resolution }[]
  validated: boolean
  insertNewSources: boolean
  observation?: string
  period: Period
  /** Written to the gallery as they are. */
  fields: Form
}

const SOURCE_LISTS = ['entity_portal_link_list', 'source_coord_list', 'object_ids_list', 'object_type_list']

/** Form fields that tell the dispatcher what to do, and are not stored with the product. */
export const CONTROL_FIELDS: ReadonlySet<string> = new Set([
  ...SOURCE_LISTS,
  ...['content_type', 'insert_new_source', 'update_observation', 'create_new']
])

/** What `fields` may not name: the above, the dispatcher's own arguments, and the references that it sets itself. */
export const RESERVED_FIELDS: ReadonlySet<string> = new Set([
  ...CONTROL_FIELDS,
  ...['token', 'files', 'timezone', 'data_product_id', 'user_id_product_creator', 'img_fid', 'fits_file_fid_list'],
  ...['html_file_fid_list', 'observation_attachment_file_fid_list', 'instrumentused', 'data_product_type'],
  ...['describes_astro_entity', 'derived_from_observation', 'image_png', 'fits_file', 'html_file']
])

/** The fields that decide which observation a product is linked to. */
export const PERIOD_FIELDS = ['observation_id', 'T1', 'T2']

export function productForm(submission: Submission): Form {
  const { sources, inEvidence } = submission
  return definedOnly({
    content_type: 'data_product',
    product_id: submission.id,
    product_title: submission.title,
    instrument: submission.instrument,
    product_type: submission.type,
    src_name: sources.map(({ name }) => name).join(',') || undefined,
    insert_new_source: submission.insertNewSources ? 'True' : 'False',
    observation_id: submission.observation,
    ...periodFields(submission.period),
    // Sending 0 by default would undo a curator's choice at each update.
    in_evidence: inEvidence === undefined ? undefined : String(Number(inEvidence)),
    ...submission.fields,
    ...(submission.validated && sources.length > 0 ? sourceLists(sources.map(({ resolution }) => resolution)) : {})
  })
}

/** The fields of a product's form that its reply should show with the same values. */
export function echoedFields(submission: Submission): Form {
  const { product_id, in_evidence } = productForm(submission)
  return definedOnly({ ...submission.fields, product_id, in_evidence })
}

/** The title of the observation that a product's form names. */
export function observationOf(form: Form): string | undefined {
  return form.observation_id
}

export function observationForm(title: string, period: Period): Form {
  return definedOnly({ title, update_observation: 'True', create_new: 'True', ...periodFields(period) })
}

export function deletionForm(id: string): Form {
  return { content_type: 'data_product', product_id: id }
}

/** The title that the dispatcher gives a new product. Without one, sources or a type, it makes up a random one. */
export function expectedTitle({ title, sources, type }: Submission): string | undefined {
  return title ?? ([...sources.map(({ name }) => name), type ?? []].flat().join('_') || undefined)
}

export function namedParts<File extends Upload>(uploads: readonly File[]): [string, File][] {
  const next = { fits: 0, yaml: 0 }
  return uploads.map(upload => {
    const { group } = upload
    return [group === 'image' ? 'img' : group === 'html' ? 'html_file' : `${group}_file_${next[group]++}`, upload]
  })
}

/** What Flask would refuse. `field` is set when a single field is the cause. */
export function overLimits(form: Form, fileCount: number): { field?: string; message: string }[] {
  const excesses: { field?: string; message: string }[] = []
  for (const [field, value] of Object.entries(form)) {
    const bytes = Buffer.byteLength(value)
    if (bytes > LIMITS.fieldBytes) {
      const sizes = `${formatNumber(bytes)} bytes, and the server takes ${formatNumber(LIMITS.fieldBytes)} in a field`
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

/** Four lists that line up with src_name, from which the dispatcher fills in a new source. */
function sourceLists(resolutions: (Resolution | undefined)[]): Form {
  return {
    entity_portal_link_list: resolutions.map(found => found?.portalLink?.replaceAll(',', '%2C') ?? '').join(','),
    source_coord_list: spacedJson(resolutions.map(found => ({ source_ra: found?.ra, source_dec: found?.dec }))),
    object_ids_list: spacedJson(resolutions.map(found => found?.aliases ?? [])),
    object_type_list: spacedJson(resolutions.map(found => found?.objectType ?? ''))
  }
}

/** JSON on one line, spaced as the Python client sends it. */
function spacedJson(value: unknown): string {
  return JSON.stringify(value, null, 1).replace(/(,?)\n */g, (_, comma: string) => (comma ? ', ' : ''))
}

export function definedOnly(fields: Partial<Form>): Form {
  return Object.fromEntries(Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined))
}
