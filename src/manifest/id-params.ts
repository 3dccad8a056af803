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

/**
 * Converts a YAML value to the equivalent Python value. Product ids depend on these rules, so they must never change.
 */
function toPython(node: Node): PythonValue {
  if (node.kind === 'list') return node.items.map(toPython)
  if (node.kind === 'mapping') return new Map(node.pairs.map(({ key, value }) => [key, toPython(value)]))
  if (isNull(node)) return null
  const text = scalarText(node)
  if (!node.plain) return text
  const number = asciiMinus(text)
  // Python never prints a number with a leading zero, so a value such as 00123 must have been a string.
  if (/^[+-]?0\d/.test(number)) return text
  if (/^[+-]?\d+$/.test(number)) return BigInt(number)
  assertFinite(number)
  if (isDecimal(number)) return Number(number)
  return readBoolean(text) ?? text
}
