import { InputError, type Location, type ProblemList, Problems } from '../common/problems.js'
import { HOLDS_A_TOKEN, type Secret } from '../common/secret.js'
import { asNotebookError } from '../notebook/notebook.js'
import type { DiskFile } from '../workspace/content.js'
import type { FromFits } from './from-fits.js'
import {
  IDENTITY_KEYS,
  type KeyTable,
  type OBSERVATION_KEYS,
  type PRODUCT_KEYS,
  type SOURCE_KEYS,
  type Values
} from './keys.js'
import { hasSummary, type SubstitutionContext, referencedIn, type Scope, substitute } from './references.js'
import { summarize } from './summary.js'
import { isNull, type Node, type Pair, someText } from './tree.js'

/** One item of a manifest, as it was written. */
interface Entry<Table extends KeyTable> {
  readonly at: Location
  /** The keys that were read without an error. */
  readonly values: Readonly<Values<Table>>
  /** Where each key was written, including those with an error. */
  readonly where: { readonly [Name in keyof Table]?: Location }
  readonly problems: ProblemList
  readonly fits?: FromFits
}

export type ObservationEntry = Entry<typeof OBSERVATION_KEYS>

export type SourceEntry = Entry<typeof SOURCE_KEYS>

export interface ProductEntry extends Entry<typeof PRODUCT_KEYS> {
  readonly namespace?: string
  /** The executed notebook. Its contents are not kept in memory, since a parameter sweep may have thousands. */
  readonly executed?: { file: DiskFile; failed: boolean; code: string[] }
}

/**
 * An entry for code that handles both products and observations. Every key of an observation, except `title`, is also a
 * product key.
 */
export type AnyEntry = Entry<typeof PRODUCT_KEYS>

/** The pairs of one mapping, under their canonical keys, before their values are read. */
export interface Item<Name> {
  at: Location
  pairs: ReadonlyMap<Name, Pair>
  /** The problems that were found earlier, while collecting the key-value pairs. */
  problems: ProblemList
}

const SUMMARY_KEYS = ['product_title', 'additional_information', 'fields']

const MISSING_FILE_MESSAGES = {
  notebook: '${…} takes values from a notebook. Add executed_notebook to the product.',
  fits: '${fits.…} takes values from a FITS file. Add from_fits to the product.'
}

/** Turns the pairs of one mapping into typed values. */
export function readEntry<Table extends KeyTable>(
  table: Table,
  item: Item<keyof Table & string>,
  secret: Secret,
  scope: Scope = {}
): Entry<Table> {
  const { at, pairs } = item
  const problems = new Problems(item.problems)
  const values: Record<string, unknown> = {}
  const where: Record<string, Location> = {}

  const read = (name: string, pair: Pair, summary?: string): void => {
    const referenced = referencedIn(pair.value)
    try {
      const missing = referenced.find(origin => !scope[origin])
      if (missing) throw new InputError(MISSING_FILE_MESSAGES[missing])
      if (summary === undefined) refuseSummary(name, pair.value)
      const reading: SubstitutionContext = {
        ...scope,
        summary,
        secret: isIdentityKey(name) ? undefined : secret,
        report: (severity, message) => problems[severity](`${name}: ${message}`, pair.at)
      }
      const isReadable = referenced.every(origin => scope[origin] !== 'unusable')
      const node = isReadable ? substitute(pair.value, reading) : pair.value
      if (isNull(node)) return
      if (someText(node, text => secret.isIn(text))) throw new InputError(`the value ${HOLDS_A_TOKEN}`)
      if (isReadable) values[name] = table[name]?.read(node)
    } catch (error) {
      // A failed notebook lacks the scraps of its later cells. Reporting each missing scrap would hide the real cause,
      // which is the failure.
      const notebook =
        typeof scope.notebook === 'object' && referenced.includes('notebook') ? scope.notebook : undefined
      if (!notebook?.failure) problems.record(notebook ? asNotebookError(notebook.label, error) : error, pair.at, name)
    }
    where[name] = pair.at
  }

  // The summary is built from the other keys, so the keys that use `${summary}` are read last.
  const last = [...pairs].filter(([name, { value }]) => SUMMARY_KEYS.includes(name) && hasSummary(value, true))
  for (const [name, pair] of pairs) if (!last.some(([other]) => other === name)) read(name, pair)
  for (const [name, pair] of last) read(name, pair, summarize(values, scope))
  return { at, values, where, problems } as Entry<Table>
}

function isIdentityKey(name: string): boolean {
  return IDENTITY_KEYS.some(key => key === name)
}

/**
 * Throws if `${summary}` appears in a key that does not support it. Keys that contain HTML are exempt, since a script
 * in the HTML may contain the same text.
 */
function refuseSummary(name: string, value: Node): void {
  if (name === 'html_image' || name === 'detected_sources' || !hasSummary(value)) return
  throw new InputError(
    isIdentityKey(name)
      ? '${summary} cannot be part of an id, since its wording changes with the product. Use it in product_title.'
      : `\${summary} works only in a product's ${SUMMARY_KEYS.join(', ')}.`
  )
}
