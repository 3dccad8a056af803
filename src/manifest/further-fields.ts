import { InputError, type Location } from '../common/problems.js'
import { quote } from '../common/text.js'
import { RESERVED_FIELDS } from '../gallery/form.js'
import { duplicateKey } from './parse.js'
import { foldKey, type Spelling } from './spelling.js'
import { describe, isNull, type Node, type Pair } from './tree.js'
import { freeText } from './values.js'

/** A gallery field that has no key of its own, and is written under `fields`. */
export interface FurtherField {
  name: string
  value: string
  at: Location
}

/** @param productKeys the product keys that cannot be used as the names of further fields */
export function readFurtherFields(node: Node, productKeys: Spelling<string>): FurtherField[] {
  if (node.kind !== 'mapping') throw new InputError(`expected names with values, but this is ${describe(node)}.`)
  const fields: FurtherField[] = []
  const seen = new Map<string, Pair>()
  for (const pair of node.pairs) {
    const { key, value, at } = pair
    const first = seen.get(foldKey(key))
    if (first && pair.merged) continue
    if (first) throw new InputError(duplicateKey(key, first), at)
    seen.set(foldKey(key), pair)

    const name = readFieldName(key, productKeys, at)
    const isText = value.kind === 'scalar' || (value.kind === 'mapping' && value.json)
    if (!isText) throw new InputError(`${name} takes a single value, not ${describe(value)}.`, at)
    if (!isNull(value)) fields.push({ name, value: freeText(value), at })
  }
  return fields
}

export function readFieldName(written: string, productKeys: Spelling<string>, at?: Location): string {
  const name = written.trim().replaceAll('-', '_')
  const ownKey = productKeys.canonical(name)
  if (ownKey) {
    throw new InputError(`${name} cannot be set here. Write ${ownKey} as a key of the product, outside fields.`, at)
  }
  if (RESERVED_FIELDS.has(foldKey(name))) throw new InputError(`${name} is reserved by the dispatcher. Remove it.`, at)
  if (!/^[a-z]\w*$/i.test(name)) {
    throw new InputError(`${quote(name)} is not a valid field name. Use letters, digits and _.`, at)
  }
  return name
}
