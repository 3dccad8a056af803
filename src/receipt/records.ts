import { observationForm, readForm } from '../gallery/form.js'
import { type Kind, KINDS, type Receipt, RECEIPT_VERSION, type Recorded, SECTIONS } from './receipt.js'
import { upgrade } from './upgrade.js'

/** A record, with the kind, id and name of the item that it describes. */
export interface NamedRecord {
  kind: Kind
  /** A product's id, or the title of a source or an observation. */
  id: string
  name: string
  record: Recorded
}

/** A record in the form in which a receipt stores it. */
type Stored = Recorded & { name?: string; product_id?: string; title?: string }

/**
 * An index of a receipt's records, of all kinds. It leaves out records that say nothing about the gallery: those that
 * have no node and are not marked as unconfirmed.
 */
export class Records {
  private readonly byId = new Map<string, NamedRecord>()
  readonly hasReceipt: boolean

  constructor(receipt?: Receipt) {
    this.hasReceipt = receipt !== undefined
    const inReceipt = KINDS.flatMap(kind =>
      (receipt?.[SECTIONS[kind].list] ?? []).map((stored: Stored): NamedRecord => {
        const { name, product_id, title, ...record } = stored
        const id = (kind === 'product' ? product_id : title) as string
        return { kind, id, name: name ?? id, record }
      })
    )
    const known = upgrade(inReceipt.filter(({ record }) => record.nid ?? record.unconfirmed))
    // Older receipts have an observation's times only in the records of its products. If the observation has its own
    // record, that record is added later and overrides the implied one.
    const implied = known.flatMap(({ record }) => observationOf(record) ?? [])
    for (const named of [...implied, ...known]) this.byId.set(keyOf(named), named)
  }

  find(kind: Kind, id: string): Recorded | undefined {
    return this.byId.get(keyOf({ kind, id }))?.record
  }

  all(kind: Kind): NamedRecord[] {
    return [...this.byId.values()].filter(named => named.kind === kind)
  }

  /** The titles of the sources that earlier runs saved, or linked products to. */
  sourceTitles(): string[] {
    const linked = this.all('product').flatMap(({ record }) => readForm(record.fields).sources)
    return [...new Set([...linked, ...this.all('source').flatMap(({ id, record }) => (record.nid ? id : []))])]
  }

  /** Returns all records except those of `others`, marked as skipped, to carry over into the next receipt. */
  allExcept(others: readonly { kind: Kind; id: string }[]): NamedRecord[] {
    const excluded = new Set(others.map(keyOf))
    return [...this.byId]
      .filter(([key]) => !excluded.has(key))
      .map(([, named]) => withRecord(named, { status: 'skipped' }))
  }

  productsExcept(ids: string[]): NamedRecord[] {
    return this.allExcept(ids.map(id => ({ kind: 'product', id }))).filter(({ kind }) => kind === 'product')
  }
}

/** Drupal compares ids and titles without regard to letter case. */
function keyOf({ kind, id }: { kind: Kind; id: string }): string {
  return `${kind} ${id.toLowerCase()}`
}

export function withRecord(named: NamedRecord, changes: Partial<Recorded>): NamedRecord {
  return { ...named, record: { ...named.record, ...changes } }
}

/** Derives an observation's record from a product's record, if the product's post sent both a title and times. */
export function observationOf({ status, fields, observation_nid: nid }: Recorded): NamedRecord | undefined {
  const { observation: title, period } = readForm(fields)
  if (!title || !period.start || !nid) return undefined
  const record = { status, url: null, nid, fields: observationForm(title, period), files: [] }
  return { kind: 'observation', id: title, name: title, record }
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

/** Marks every record as unconfirmed. Used for a receipt that may be missing another run's changes. */
export function markUnconfirmed(receipt: Receipt): Receipt {
  const mark = <T extends Recorded>(records: T[] = []): T[] =>
    records.map(record => (record.nid ? { ...record, unconfirmed: true } : record))
  const { products, observations, sources } = receipt
  return { ...receipt, products: mark(products), observations: mark(observations), sources: mark(sources) }
}
