import { createHash } from 'node:crypto'
import type { PythonDict, PythonValue } from '../manifest/id-params.js'

type PythonScalar = Exclude<PythonValue, PythonValue[] | PythonDict>

/**
 * The id that oda_api's `calculate_param_dict_id` gives these parameters.
 * It hashes sorted characters and sorted items, so 2542 and 2524 collide. That is kept, to find the same products.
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

/** What Python's json.dumps writes. */
export function pythonJson(value: PythonScalar): string {
  if (typeof value === 'number') return pythonFloat(value)
  if (typeof value !== 'string') return String(value)
  return JSON.stringify(value).replace(/[^ -~]/g, unit => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** The digits are JavaScript's too. Python turns to an exponent sooner, pads it, and keeps a ".0". */
function pythonFloat(value: number): string {
  if (Object.is(value, -0)) return '-0.0'
  const scientific = value.toExponential()
  const exponent = Number(scientific.split('e')[1])
  if (exponent < -4 || exponent >= 16) return scientific.replace(/(?<=e[+-])\d$/, '0$&')
  return Number.isInteger(value) ? `${value}.0` : String(value)
}
