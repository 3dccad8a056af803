import { BLOCK_BYTES } from '../fits/scanner.js'
import { FIELD_NAMES } from '../gallery/fields.js'
import { drupalNameOf, SOURCE_FIELDS, toDrupalName } from '../gallery/form.js'
import { rivals } from '../product/stored-names.js'
import {
  type Kind,
  KINDS,
  type Receipt,
  RECEIPT_VERSION,
  type Recorded,
  type RecordedFile,
  SECTIONS
} from './receipt.js'

/** A record, with what it is the record of. */
export interface NamedRecord {
  kind: Kind
  /** A product's id, or else the title. */
  id: string
  name: string
  record: Recorded
}

/** A record as it stands in a receipt. */
type Stored = Recorded & { name?: string; product_id?: string; title?: string }

const PRODUCT_REFERENCES = ['instrument', 'type', 'sources', 'period', 'image', 'fits', 'html'] as const

/** Drupal's names for the fields that a manifest can set and that a reply shows to be empty or not. */
export const OPTIONAL_FIELDS: Record<Kind, string[]> = {
  product: [...PRODUCT_REFERENCES.map(drupalNameOf), ...[...FIELD_NAMES, 'produced_by'].map(toDrupalName)],
  observation: ['obsid', drupalNameOf('yaml')],
  source: Object.values(SOURCE_FIELDS).map(({ drupalName }) => drupalName)
}

/** The records of a receipt that say something about the gallery, whatever their kind. */
export class Records {
  private readonly byId = new Map<string, NamedRecord>()

  constructor(receipt?: Receipt) {
    const listed = KINDS.flatMap(kind =>
      (receipt?.[SECTIONS[kind].list] ?? []).map((stored: Stored): NamedRecord => {
        const { name, product_id, title, ...record } = stored
        const id = (kind === 'product' ? product_id : title) as string
        return { kind, id, name: name ?? id, record }
      })
    )
    const known = upgradeFiles(listed.filter(({ record }) => record.nid ?? record.unconfirmed))
    for (const named of known) this.byId.set(keyOf(named), named)
  }

  find(kind: Kind, id: string): Recorded | undefined {
    return this.byId.get(keyOf({ kind, id }))?.record
  }

  all(kind: Kind): NamedRecord[] {
    return [...this.byId.values()].filter(named => named.kind === kind)
  }

  /** The records of everything else, marked as skipped, to carry over into the next receipt. */
  apartFrom(others: readonly { kind: Kind; id: string }[]): NamedRecord[] {
    const excluded = new Set(others.map(keyOf))
    return [...this.byId]
      .filter(([key]) => !excluded.has(key))
      .map(([, named]) => withRecord(named, { status: 'skipped' }))
  }
}

/** Drupal compares ids and titles without regard to letter case. */
function keyOf({ kind, id }: { kind: Kind; id: string }): string {
  return `${kind} ${id.toLowerCase()}`
}

export function withRecord(named: NamedRecord, changes: Partial<Recorded>): NamedRecord {
  return { ...named, record: { ...named.record, ...changes } }
}

/**
 * Marks a record as unconfirmed. A run that we know nothing of may also have set any field that is not somebody else's.
 */
function inDoubt(named: NamedRecord): NamedRecord {
  const { unknown_fields = [], set_by_others: others } = named.record
  const free = others ? OPTIONAL_FIELDS[named.kind].filter(name => !others.includes(name)) : []
  return withRecord(named, { unconfirmed: true, unknown_fields: [...new Set([...unknown_fields, ...free])] })
}

/**
 * Upgrades the file records of older receipts, which have no `stored_name`. Those that may be wrong are marked to be
 * sent again.
 */
function upgradeFiles(records: NamedRecord[]): NamedRecord[] {
  const older = records.map(({ record }) => record.files.filter(file => file.stored_name === undefined))
  const mixedUp = rivals(older)
  const upgrade = (file: RecordedFile): RecordedFile => {
    if (file.stored_name !== undefined) return file
    // Older releases hashed a plain file named .gz like its gzipped correction, so that hash is dropped.
    const mayBePlain =
      /\.gz$/i.test(file.name) && (file.size % BLOCK_BYTES === 0 || file.sha256 === file.content_sha256)
    const content_sha256 = mayBePlain ? undefined : file.content_sha256
    return { ...file, stored_name: file.name, content_sha256, unconfirmed: mixedUp.has(file) || undefined }
  }
  return records.map(named => withRecord(named, { files: named.record.files.map(upgrade) }))
}

export function makeReceipt(dispatcher: string, commit: string | undefined, all: NamedRecord[]): Receipt {
  const sections = KINDS.map(kind => {
    const { list, key } = SECTIONS[kind]
    const records = all
      .filter(named => named.kind === kind && named.id)
      .map(({ id, name, record }) => ({ ...(kind === 'product' && { name }), [key]: id, ...record }))
    return [list, records]
  })
  return { version: RECEIPT_VERSION, dispatcher, commit: commit ?? null, ...Object.fromEntries(sections) } as Receipt
}

export const OVERLAP =
  'Another publish ran at the same time, and may have changed what this one relied on. Run again to make sure, and let publishes take turns.'

/**
 * For a receipt that may lack what another run has changed.
 * @param before the receipt that its own run started from. A value that has appeared since may be the other run's.
 */
export function distrust(receipt: Receipt, before?: Receipt): Receipt {
  const [records, earlier] = [new Records(receipt), new Records(before)]
  const doubted = KINDS.flatMap(kind => records.all(kind)).map(named => {
    const { set_by_others } = earlier.find(named.kind, named.id) ?? {}
    return inDoubt(set_by_others ? withRecord(named, { set_by_others }) : named)
  })
  return { ...receipt, ...makeReceipt(receipt.dispatcher, receipt.commit ?? undefined, doubted) }
}
