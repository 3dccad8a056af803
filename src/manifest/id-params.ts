import { InputError } from '../common/problems.js'
import type { PythonDict, PythonValue } from '../common/python.js'
import { readBoolean } from '../common/text.js'
import { asciiMinus, assertFinite, isDecimal } from './numbers.js'
import { isNull, type Node } from './tree.js'
import { scalarText, type ValueType } from './values.js'

export const idParams: ValueType<PythonDict> = {
  schema: { type: 'object', minProperties: 1 },
  read: node => {
    const value = toPython(node)
    if (value instanceof Map && [...value.values()].some(item => item !== null)) return value
    throw new InputError('expected the mapping of parameters that was given to calculate_param_dict_id.')
  }
}

/** These rules decide ids, so they can never change. */
function toPython(node: Node): PythonValue {
  if (node.kind === 'list') return node.items.map(toPython)
  if (node.kind === 'mapping') return new Map(node.pairs.map(({ key, value }) => [key, toPython(value)]))
  if (isNull(node)) return null
  const text = scalarText(node)
  if (!node.plain) return text
  const number = asciiMinus(text)
  // Python prints no number with a leading zero, so 00123 was text.
  if (/^[+-]?0\d/.test(number)) return text
  if (/^[+-]?\d+$/.test(number)) return BigInt(number)
  assertFinite(number)
  if (isDecimal(number)) return Number(number)
  return readBoolean(text) ?? text
}
