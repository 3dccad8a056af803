/** A Python value: a bigint stands for an int, and a number for a float. */
type PythonScalar = null | boolean | bigint | number | string
export type PythonValue = PythonScalar | PythonValue[] | PythonDict
export type PythonDict = Map<string, PythonValue>

/** Serialises a value as Python's json.dumps does. Product ids depend on the output, so it must never change. */
export function pythonJson(value: PythonScalar): string {
  if (typeof value === 'number') return pythonFloat(value)
  if (typeof value !== 'string') return String(value)
  return JSON.stringify(value).replace(/[^ -~]/g, unit => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/**
 * Python prints the same digits as JavaScript, but it switches to exponent notation sooner, pads the exponent to two
 * digits, and ends a whole number with ".0".
 */
function pythonFloat(value: number): string {
  if (Object.is(value, -0)) return '-0.0'
  const scientific = value.toExponential()
  const exponent = Number(scientific.split('e')[1])
  if (exponent < -4 || exponent >= 16) return scientific.replace(/(?<=e[+-])\d$/, '0$&')
  return Number.isInteger(value) ? `${value}.0` : String(value)
}
