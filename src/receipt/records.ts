import { type Kind, KINDS, type Receipt, RECEIPT_VERSION, type Recorded, SECTIONS } from './receipt.js'

/** A record, with what it is the record of. */
export interface NamedRecord {
  kind: Kind
  /** A product's id, or else the title. */
  id: string
  name: string
  record: Recorded
}

/** The records of a receipt that say something about the gallery, whatever their kind. */
export class Records {
  private readonly byId = new Map<string, NamedRecord>()

  constructor(receipt?: Receipt) {
    for (const kind of KINDS) {
      const { list, key } = SECTIONS[kind]
      for (const record of receipt?.[list] ?? []) {
        const id = Reflect.get(record, key) as string
        if (!record.nid && !record.unconfirmed) continue
        this.byId.set(`${kind} ${id}`, { kind, id, name: 'name' in record ? record.name : id, record })
      }
    }
  }

  find(kind: Kind, id: string): Recorded | undefined {
    return this.byId.get(`${kind} ${id}`)?.record
  }

  all(kind: Kind): Recorded[] {
    return [...this.byId.values()].filter(named => named.kind === kind).map(({ record }) => record)
  }

  /** The records of everything but these. */
  apartFrom(others: readonly { kind: Kind; id: string }[]): NamedRecord[] {
    const excluded = new Set(others.map(({ kind, id }) => `${kind} ${id}`))
    return [...this.byId].filter(([key]) => !excluded.has(key)).map(([, named]) => named)
  }
}

/** Records that this run did not touch are carried over, so that a partial or failed run costs the next one nothing. */
export function makeReceipt(
  dispatcher: string,
  commit: string | undefined,
  current: NamedRecord[],
  earlier: Records
): Receipt {
  const untouched = earlier
    .apartFrom(current)
    .map(named => ({ ...named, record: { ...named.record, status: 'skipped' } }))
  const all = [...current, ...untouched]
  const sections = KINDS.map(kind => {
    const { list, key } = SECTIONS[kind]
    const records = all
      .filter(named => named.kind === kind && named.id)
      .map(({ id, name, record }) => ({ ...(kind === 'product' && { name }), [key]: id, ...record }))
    return [list, records]
  })
  return { version: RECEIPT_VERSION, dispatcher, commit: commit ?? null, ...Object.fromEntries(sections) } as Receipt
}
