import { observationForm, readForm } from '../gallery/form.js'
import { type Kind, KINDS, type Receipt, RECEIPT_VERSION, type Recorded, SECTIONS } from './receipt.js'
import { upgrade } from './upgrade.js'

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
    const known = upgrade(listed.filter(({ record }) => record.nid ?? record.unconfirmed))
    // Older receipts show an observation's times only in its products. A record of its own comes later, and wins.
    const implied = known.flatMap(({ record }) => observationOf(record) ?? [])
    for (const named of [...implied, ...known]) this.byId.set(keyOf(named), named)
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

/** The record of the observation for which a product's post has sent both a title and times. */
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

/** Marks every record as unconfirmed, for a receipt that may lack what another run has changed. */
export function distrust(receipt: Receipt): Receipt {
  const mark = <T extends Recorded>(records: T[] = []): T[] =>
    records.map(record => (record.nid ? { ...record, unconfirmed: true } : record))
  const { products, observations, sources } = receipt
  return { ...receipt, products: mark(products), observations: mark(observations), sources: mark(sources) }
}
