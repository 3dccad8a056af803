import { readFile } from 'node:fs/promises'
import { shortDigest } from '../common/digest.js'
import { asObject, isObject, parseJson } from '../common/json.js'
import { InputError, messageOf } from '../common/problems.js'
import { FILE_GROUPS, type FileGroup, type Form } from '../gallery/form.js'

export const RECEIPT_VERSION = 1

/** For each kind of record, the receipt's list of them, and the key that tells them apart. */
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
  /** The hash of what the file holds, without the parts that differ at each writing. Older receipts lack it. */
  content_sha256?: string
  /** For a drawn picture, a hash of all that it depends on. */
  drawn_from?: string
  /** Null if no reply has shown which of the gallery's files it is. */
  file_id: string | null
}

/** What the gallery last confirmed of a product, an observation or a source. `nid` is missing if it has confirmed nothing. */
export interface Recorded {
  status: string
  /** With its name, it makes a product's id. Null for an id of another kind. Older receipts lack it. */
  namespace?: string | null
  url: string | null
  nid?: string
  uuid?: string
  observation_nid?: string
  source_nids?: string[]
  fields: Form
  files: RecordedFile[]
  /** The gallery may hold other values than these, so the next publish must not skip it. */
  unconfirmed?: boolean
  /** The manifest no longer lists it, and a run has said so. */
  unlisted?: boolean
}

export interface Receipt {
  version: typeof RECEIPT_VERSION
  dispatcher: string
  commit: string | null
  /** In CI, the run that last published, which need not be the one that wrote this. Older receipts lack it. */
  last_publish?: { run: number; commit: string | null }
  /** The ids of the stored receipts that its run knew of. Older receipts lack it. */
  follows?: string[]
  products: (Recorded & { name: string; product_id: string })[]
  observations: (Recorded & { title: string })[]
  /** Older receipts lack it. */
  sources?: (Recorded & { title: string })[]
}

/** Names the receipts of one manifest on one dispatcher. Stored receipts are found by it, so it cannot change. */
export function receiptScope(dispatcherUrl: string, manifest: string): string {
  return shortDigest(`${dispatcherUrl}\n${manifest}`)
}

/** Throws an InputError that says why the file is of no use. */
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
  const isWhole =
    json.version === RECEIPT_VERSION &&
    areTexts([json.commit ?? '', asObject(json.last_publish).commit ?? '']) &&
    isListOfTexts(json.follows) &&
    Object.values(SECTIONS).every(({ list, key }) => areRecorded(json[list] ?? (list === 'sources' && []), key))
  if (!isWhole) throw new InputError('it is not a receipt, or is damaged.')
  if (json.dispatcher !== dispatcherUrl) throw new InputError('it is from another dispatcher.')
  return json as unknown as Receipt
}

export function formatReceipt(receipt: Receipt): string {
  return `${JSON.stringify(receipt, null, 2)}\n`
}

function areRecorded(list: unknown, identity: string): boolean {
  const isFile = (file: unknown): boolean =>
    isObject(file) &&
    FILE_GROUPS.includes(file.group as FileGroup) &&
    areTexts([file.name, file.sha256, file.file_id ?? ''])
  const isRecorded = (item: unknown): boolean =>
    isObject(item) &&
    isObject(item.fields) &&
    areTexts([item[identity], item.url ?? '', item.nid ?? '', ...Object.values(item.fields)]) &&
    isListOfTexts(item.source_nids) &&
    Array.isArray(item.files) &&
    item.files.every(isFile)
  return Array.isArray(list) && list.every(isRecorded)
}

function isListOfTexts(value: unknown = []): boolean {
  return Array.isArray(value) && areTexts(value)
}

function areTexts(values: unknown[]): boolean {
  return values.every(value => typeof value === 'string')
}
