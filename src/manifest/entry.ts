import { InputError, type Location, type Problems } from '../problems.js'
import { HOLDS_A_TOKEN, type Secret } from '../secret.js'
import type { KeyTable, OBSERVATION_KEYS, PRODUCT_KEYS, Values } from './keys.js'
import type { Notebook } from './notebook.js'
import { hasReference, substitute } from './references.js'
import { isNull, type Pair, someText } from './tree.js'

export interface Entry<Table extends KeyTable> {
  at: Location
  /** The keys that were read without fault. */
  values: Values<Table>
  /** Where each key was written, faulty ones included. */
  where: { [Name in keyof Table]?: Location }
  problems: Problems
}

export type ObservationEntry = Entry<typeof OBSERVATION_KEYS>

export interface ProductEntry extends Entry<typeof PRODUCT_KEYS> {
  namespace?: string
  executed?: Notebook
}

/** An observation's keys are a product's too, apart from its title. */
export type AnyEntry = Entry<typeof PRODUCT_KEYS>

export interface EntrySource<Name> {
  at: Location
  pairs: ReadonlyMap<Name, Pair>
  problems: Problems
  /** 'unusable' when the notebook has been reported already, so that its references need not be. */
  notebook?: Notebook | 'unusable'
}

/** Turns the pairs of one mapping into typed values. */
export function readEntry<Table extends KeyTable>(
  table: Table,
  { at, pairs, problems, notebook }: EntrySource<keyof Table & string>,
  secret: Secret
): Entry<Table> {
  const values: Record<string, unknown> = {}
  const where: Record<string, Location> = {}
  for (const [name, pair] of pairs) {
    try {
      const node = typeof notebook === 'object' ? substitute(pair.value, notebook) : pair.value
      if (isNull(node)) continue
      if (someText(node, text => secret.isIn(text))) throw new InputError(`the value ${HOLDS_A_TOKEN}`)
      if (typeof notebook === 'object' || !hasReference(node)) values[name] = table[name]?.read(node)
      else if (!notebook) {
        throw new InputError('${…} takes values from a notebook. Add executed_notebook to the product.')
      }
    } catch (error) {
      // A failed notebook lacks the scraps of its later cells, and saying so would bury the cause.
      const followsFromFailure = typeof notebook === 'object' && notebook.failure && hasReference(pair.value)
      if (!followsFromFailure) problems.record(error, pair.at, name)
    }
    where[name] = pair.at
  }
  return { at, values, where, problems } as Entry<Table>
}
