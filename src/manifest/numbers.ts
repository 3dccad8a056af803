import { InputError } from '../common/problems.js'
import { quote } from '../common/text.js'
import { kevIn } from '../fits/units.js'

/** Papers and word processors write a minus as U+2212 or as a dash. */
export function asciiMinus(text: string): string {
  return text.replace(/[\u2212\u2010-\u2013]/g, '-')
}

export function isDecimal(text: string): boolean {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text)
}

export function assertFinite(text: string): void {
  if (/^[+-]?\.?(nan|inf|infinity)$/i.test(text) || (isDecimal(text) && !Number.isFinite(Number(text)))) {
    throw new InputError(`${quote(text)} is not a finite number (NaN or infinity). Check the step that computed it.`)
  }
}

/**
 * Returns a plain decimal exactly as written, so that the gallery gets the same text that Python would send. Other
 * forms, such as 1e3, are normalised.
 */
export function readDecimal(written: string): string {
  const text = asciiMinus(written)
  assertFinite(text)
  if (!isDecimal(text)) {
    throw new InputError(
      `${quote(written)} is not a number. Write it like 28.5: with a point, and no unit or separator.`
    )
  }
  return /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) ? text : String(Number(text))
}

export function readAmount(written: string): string {
  const decimal = readDecimal(written)
  if (Number(decimal) < 0) throw new InputError(`${decimal} is negative. Write zero or more.`)
  return decimal
}

/** Reads a number in keV, or a number followed by its unit, and returns keV. */
export function readEnergy(written: string): string {
  const [, number, unit] = /^(.*[\d.]) *([kmgt]?ev)$/i.exec(written) ?? []
  if (number === undefined) return readAmount(written)
  if (written.endsWith('meV')) {
    throw new InputError(`${quote(written)} means millielectronvolts. Write MeV, or a number of keV.`)
  }
  const factor = kevIn(unit) as number
  return factor === 1 ? readAmount(number) : String(Number((Number(readAmount(number)) * factor).toPrecision(15)))
}
