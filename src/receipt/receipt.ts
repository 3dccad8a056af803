import { readFile } from 'node:fs/promises'
import { shortDigest } from '../common/digest.js'
import { asObject, isObject, parseJson } from '../common/json.js'
import { InputError, messageOf } from '../common/problems.js'
import { VERSION } from '../common/version.js'
import { FILE_GROUPS, type FileGroup, type Form } from '../gallery/form.js'

export const RECEIPT_VERSION = 1

/** For each kind of record: the name of its list in the receipt, and the key that identifies a record in that list. */
export const SECTIONS = {
  product: { list: 'products', key: 'product_id' },
  observation: { list: 'observations', key: 'title' },
  source: { list: 'sources', key: 'title' }
} as const

export type Kind = keyof typeof SECTIONS

export const KINDS = Object.keys(SECTIONS) as Kind[]

export interface RecordedFile {
  group: FileGroup
  name: string
  /** The name under which it was sent. Older receipts lack it. */
  stored_name?: string
  size: number
  sha256: string
  /** A hash of the content, without the parts that change each time the file is written. Older receipts lack it. */
  content_sha256?: string
  /** For a drawn picture, a hash of all the inputs to the drawing. */
  drawn_from?: string
  /** The file's id on the gallery. Null if no reply has shown it. */
  file_id: string | null
}

/**
 * The last state of a product, an observation or a source that a reply confirmed. `nid` is missing if no reply has
 * confirmed anything.
 */
export interface Recorded {
  status: string
  /**
   * The namespace from which, together with the name, a product's id was derived. Null if the id was made in another
   * way. Older receipts lack it.
   */
  namespace?: string | null
  url: string | null
  nid?: string
  uuid?: string
  observation_nid?: string
  source_nids?: string[]
  fields: Form
  files: RecordedFile[]
  /** True if the record may be stale, so that the next publish must post it rather than skip it. */
  unconfirmed?: boolean
  /** True if the product is no longer in the manifest, and a run has already warned about that. */
  unlisted?: boolean
}

export interface Receipt {
  version: typeof RECEIPT_VERSION
  /** The release that wrote the receipt, such as 1.1.0. Older receipts lack it. */
  written_by?: string
  dispatcher: string
  commit: string | null
  /** In CI, the run that last published. A different run may have written this receipt. Older receipts lack it. */
  last_publish?: { run: number; commit: string | null }
  /** The ids of the stored receipts that were known to the run that wrote this receipt. Older receipts lack it. */
  follows?: string[]
  products: (Recorded & { name: string; product_id: string })[]
  observations: (Recorded & { title: string })[]
  /** Older receipts lack it. */
  sources?: (Recorded & { title: string })[]
}

/**
 * Identifies the receipts of one manifest on one dispatcher. Stored receipts are found by this value, so it must never
 * change.
 */
export function receiptScope(dispatcherUrl: string, manifest: string): string {
  return shortDigest(`${dispatcherUrl}\n${manifest}`)
}

/** Throws an InputError that says why, if the file cannot be used. */
export async function readReceipt(path: string, dispatcherUrl: string): Promise<Receipt> {
  const text = await readFile(path, 'utf8').catch((error: NodeJS.ErrnoException) => {
    throw new InputError(error.code === 'ENOENT' ? `there is none at ${path}.` : `${messageOf(error)}.`)
  })
  return parseReceipt(text, dispatcherUrl)
}

export function parseReceipt(text: string, dispatcherUrl: string): Receipt {
  const json = asObject(parseJson(text.replace(/^\ufeff/, '')))
  if (typeof json.version === 'number' && json.version > RECEIPT_VERSION) {
    throw new InputError(`it has version ${json.version}, from a later release.`)
  }
  const isValid =
    json.version === RECEIPT_VERSION &&
    areStrings([json.commit ?? '', asObject(json.last_publish).commit ?? '']) &&
    isStringList(json.follows) &&
    Object.values(SECTIONS).every(({ list, key }) => areRecorded(json[list] ?? (list === 'sources' && []), key))
  if (!isValid) throw new InputError('it is not a receipt, or is damaged.')
  if (json.dispatcher !== dispatcherUrl) throw new InputError('it is from another dispatcher.')
  return json as unknown as Receipt
}

export function formatReceipt(receipt: Receipt): string {
  return `${JSON.stringify({ ...receipt, written_by: VERSION }, null, 2)}\n`
}

function areRecorded(list: unknown, identity: string): boolean {
  const isFile = (file: unknown): boolean =>
    isObject(file) &&
    FILE_GROUPS.includes(file.group as FileGroup) &&
    areStrings([file.name, file.sha256, file.file_id ?? ''])
  const isRecorded = (item: unknown): boolean =>
    isObject(item) &&
    isObject(item.fields) &&
    areStrings([item[identity], item.url ?? '', item.nid ?? '', ...Object.values(item.fields)]) &&
    isStringList(item.source_nids) &&
    Array.isArray(item.files) &&
    item.files.every(isFile)
  return Array.isArray(list) && list.every(isRecorded)
}

function isStringList(value: unknown = []): boolean {
  return Array.isArray(value) && areStrings(value)
}

function areStrings(values: unknown[]): boolean {
  return values.every(value => typeof value === 'string')
}
