import { createHash } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import { formatLocation, type ProblemList, Problems } from '../common/problems.js'
import { quote } from '../common/text.js'
import type { ProductEntry } from '../manifest/entry.js'
import { odaId } from './oda-id.js'

export interface Identified {
  entry: ProductEntry
  /** Empty if the id could not be determined because of an error in the entry. */
  id: string
  /** The product's name in reports: its `name`, or else its id. */
  name: string
  /** The namespace. Set only if the id is derived from the namespace and the name. */
  namespace?: string
  /** An earlier entry has the same id. */
  collides: boolean
  problems: ProblemList
}

/** Published products are looked up by this id, so the formula must never change. */
export function idFromName(namespace: string, name: string): string {
  return createHash('sha256').update(`${namespace}\n${name}`.normalize('NFC')).digest('hex').slice(0, 16)
}

/** Whether `from_fits` has named the product after its file, because the entry gives no name. */
export function isNamedAfterFile({ fits, where }: ProductEntry): boolean {
  return fits !== undefined && where.name === fits.at
}

export function identify(entries: ProductEntry[], defaultNamespace: string | undefined): Identified[] {
  const firstWithId = new Map<string, Identified & { problems: Problems }>()
  return entries.map(entry => {
    const problems = new Problems(entry.problems)
    const namespace = entry.namespace ?? defaultNamespace
    const id = idOf(entry, namespace, problems) ?? ''
    const isFromName = id !== '' && !entry.where.product_id && !entry.where.id_params
    // Drupal compares ids without regard to letter case.
    const first = firstWithId.get(id.toLowerCase())
    const name = entry.values.name ?? (id || formatLocation(entry.at))
    const identified = {
      entry,
      id,
      name,
      namespace: isFromName ? namespace : undefined,
      collides: first !== undefined,
      problems
    }
    if (first) {
      const message = explainCollision(first, identified)
      problems.error(message, entry.at)
      first.problems.error(message, entry.at)
    } else if (id) firstWithId.set(id.toLowerCase(), identified)
    return identified
  })
}

function idOf(entry: ProductEntry, namespace: string | undefined, problems: Problems): string | undefined {
  const { values, where, at } = entry
  if (where.product_id && where.id_params) {
    problems.warning('id_params is not used, since product_id is set.', where.id_params)
  }
  if (where.product_id) return values.product_id
  if (where.id_params) return values.id_params && odaId(values.id_params)
  if (values.name && namespace) return idFromName(namespace, values.name)
  if (values.name) {
    const message =
      'Ids need a namespace, and there is no git remote to take it from. ' +
      'Run "git remote add origin URL", or add "namespace: owner/repo" at the top.'
    problems.error(message, { file: at.file, line: 1 })
  } else if (!where.name && !problems.failed) {
    problems.error('This product has no name. Give it one, or a product_id or id_params.', at)
  }
  return undefined
}

function explainCollision(first: Identified, second: Identified): string {
  const fileOf = ({ fits, executed }: ProductEntry): string | undefined => (fits ?? executed)?.file.label
  const describe = ({ entry }: Identified): string => {
    const label = entry.values.name ?? entry.values.product_title
    const place = `${formatLocation(entry.at)}${fileOf(entry) ? `, from ${fileOf(entry)}` : ''}`
    return `${label ? quote(label) : 'the entry'} (${place})`
  }
  const pair = `${describe(first)} and ${describe(second)}`
  const both = `${pair} have the same id, ${second.id}, so one would overwrite the other.`
  const [a, b] = [first, second].map(({ entry }) => (entry.where.product_id ? undefined : entry.values.id_params))
  if (a && b && !isDeepStrictEqual(a, b)) {
    return (
      `${both} oda_api gives the same id to anagrams such as 2542 and 2524. ` +
      `Remove id_params from one of them, and give it a name.`
    )
  }
  const example = second.entry.fits ? '${fits.OBJECT}' : second.entry.executed && '${parameters.X}'
  if (second.entry.where.product_id) return `${both} Remove product_id from one of them, and give it a name.`
  return `${both} Give each its own name${example ? `, for example with ${example} in it` : ''}.`
}
