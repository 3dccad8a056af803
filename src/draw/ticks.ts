import { ticks as niceValues, tickStep } from 'd3-array'

/** The smallest and the largest magnitude that an axis can show. Far beyond them, its arithmetic would overflow. */
export const [TINY, HUGE] = [1e-100, 1e100]

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹'

export interface Tick {
  value: number
  /** A minor tick has no label. */
  label?: string
}

/** Ticks at round values. There are fewer ticks if their labels are long. */
export function linearTicks(low: number, high: number, wanted = 7): Tick[] {
  const step = tickStep(low, high, wanted)
  const ticks = niceValues(low, high, wanted).map(value => ({ value, label: formatValue(value, step) }))
  const isCrowded = ticks.some(({ label }) => label.length > 8 || label.length * ticks.length > 70)
  return wanted > 4 && isCrowded ? linearTicks(low, high, 4) : ticks
}

/** Labels the powers of ten, and also 2 and 5 times each power if the axis spans few decades. */
export function logTicks(low: number, high: number): Tick[] {
  const decades = Math.log10(high) - Math.log10(low)
  if (decades < 0.7) return linearTicks(low, high, 5)
  const labelled = decades < 2.5 ? [1, 2, 5] : [1]
  const digits = decades < 10 ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1]
  const isPlain = low >= 1e-4 && high < 1e5
  const stride = Math.ceil(decades / 10)
  const ticks: Tick[] = []
  for (let power = Math.floor(Math.log10(low)); power <= Math.ceil(Math.log10(high)); power++) {
    for (const digit of power % stride === 0 ? digits : []) {
      const value = Number(`${digit}e${power}`)
      const label = isPlain ? String(value) : scientific(String(digit), power)
      if (value >= low && value <= high) ticks.push({ value, label: labelled.includes(digit) ? label : undefined })
    }
  }
  return ticks
}

/** Formats a value with enough digits to distinguish it from a value that is `step` away. */
export function formatValue(value: number, step: number): string {
  const last = exponentOf(step)
  const first = exponentOf(value)
  const isPlain = (last >= -4 && first < 7) || (first >= -2 && last <= 0)
  if (isPlain) return value.toFixed(clampDigits(-last)).replace('-', '−')
  if (value === 0) return '0'
  const [mantissa = '', power] = value.toExponential(clampDigits(first - last)).split('e')
  return scientific(mantissa.replace('-', '−'), Number(power))
}

export function exponentOf(value: number): number {
  return value === 0 ? -Infinity : Number(value.toExponential(6).split('e')[1])
}

function scientific(mantissa: string, power: number): string {
  const raised = String(power)
    .replace('-', '⁻')
    .replace(/\d/g, digit => SUPERSCRIPTS.charAt(Number(digit)))
  return `${mantissa === '1' ? '' : `${mantissa}×`}10${raised}`
}

function clampDigits(digits: number): number {
  return Math.max(0, Math.min(15, digits))
}
