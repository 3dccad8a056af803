import { createHash } from 'node:crypto'
import { type PythonDict, pythonJson, type PythonValue } from '../common/python.js'

/**
 * The id that oda_api's `calculate_param_dict_id` gives these parameters.
 * oda_api sorts characters and items before hashing, so 2542 and 2524 collide. This flaw is reproduced on purpose, so
 * that products published with oda_api are still found.
 */
export function odaId(params: PythonDict): string {
  return hashValue(new Map([...params].filter(([, value]) => value !== null)))
}

function hashValue(value: PythonValue): string {
  if (value instanceof Map) return hashValue([...value])
  return hashUnordered(Array.isArray(value) ? value.map(hashValue) : [...pythonJson(value)])
}

function hashUnordered(parts: string[]): string {
  const list = `[${parts.sort().map(pythonJson).join(', ')}]`
  return createHash('md5').update(list).digest('hex').slice(0, 16)
}
