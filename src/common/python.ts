/** A value as Python holds it: a bigint is an int and a number is a float. */
type PythonScalar = null | boolean | bigint | number | string
export type PythonValue = PythonScalar | PythonValue[] | PythonDict
export type PythonDict = Map<string, PythonValue>

/** What Python's json.dumps writes. Ids depend on it, so it can never change. */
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
