import { createHash } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import type { ProductEntry } from '../manifest/entry.js'
import { formatLocation } from '../problems.js'
import { quote } from '../words.js'
import { odaId } from './oda-id.js'

export interface Identified {
  entry: ProductEntry
  /** Empty when the entry's faults leave it without one. */
  id: string
  /** What reports call it: its name, or else its id. */
  name: string
}

/** Published products are found by this formula, so it can never change. */
export function idFromName(namespace: string, name: string): string {
  return createHash('sha256').update(`${namespace}\n${name}`.normalize('NFC')).digest('hex').slice(0, 16)
}

export function identify(entries: ProductEntry[], defaultNamespace: string | undefined): Identified[] {
  const firstWithId = new Map<string, Identified>()
  return entries.map(entry => {
    const id = idOf(entry, entry.namespace ?? defaultNamespace) ?? ''
    const identified = { entry, id, name: entry.values.name ?? (id || formatLocation(entry.at)) }
    // Drupal compares ids without regard to letter case.
    const first = firstWithId.get(id.toLowerCase())
    if (first) {
      const message = explainCollision(first, identified)
      entry.problems.error(message, entry.at)
      first.entry.problems.error(message, entry.at)
    } else if (id) firstWithId.set(id.toLowerCase(), identified)
    return identified
  })
}

function idOf({ values, where, at, problems }: ProductEntry, namespace: string | undefined): string | undefined {
  if (where.product_id && where.id_params) {
    problems.warning('id_params is not used, since product_id is set.', where.id_params)
  }
  if (where.product_id) return values.product_id
  if (where.id_params) return values.id_params && odaId(values.id_params)
  if (values.name && namespace) return idFromName(namespace, values.name)
  if (values.name) {
    const message =
      'Ids need a namespace, and there is no git remote to take it from. Run "git remote add origin URL", or add "namespace: owner/repo" at the top.'
    problems.error(message, { file: at.file, line: 1 })
  } else if (!where.name && !problems.failed) {
    problems.error('This product has no name. Give it one, or a product_id or id_params.', at)
  }
  return undefined
}

function explainCollision(first: Identified, second: Identified): string {
  const describe = ({ name, entry }: Identified): string =>
    `${quote(name)} (${formatLocation(entry.at)}${entry.executed ? `, from ${entry.executed.label}` : ''})`
  const both = `${describe(first)} and ${describe(second)} have the same id, ${second.id}, so one would overwrite the other.`
  const [a, b] = [first, second].map(({ entry }) => (entry.where.product_id ? undefined : entry.values.id_params))
  if (a && b && !isDeepStrictEqual(a, b)) {
    return `${both} oda_api gives anagrams such as 2542 and 2524 one id. Remove id_params from one of them, and give it a name.`
  }
  return `${both} Give each its own name${second.entry.executed ? ', for example with ${parameters.X} in it' : ''}.`
}
