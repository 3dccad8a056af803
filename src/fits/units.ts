export const DAY_SECONDS = 86_400

const SECONDS: [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/i, 1],
  [/^us$/, 1e-6],
  [/^ms$/, 0.001],
  [/^ks$/i, 1000],
  [/^(min|minutes?)$/i, 60],
  [/^(h|hr|hours?)$/i, 3600],
  [/^(d|days?)$/i, DAY_SECONDS],
  [/^(a|yr)$/i, 365.25 * DAY_SECONDS]
]
const KEV: Record<string, number> = { EV: 1e-3, KEV: 1, MEV: 1e3, GEV: 1e6, TEV: 1e9 }

/** The length of a time unit in seconds, or undefined if it is not a known time unit. */
export function secondsIn(unit: string): number | undefined {
  return SECONDS.find(([pattern]) => pattern.test(unit))?.[1]
}

/** The units in a unit's denominator: s and keV for each of count/s/keV, count/(s keV) and count s-1 keV-1. */
export function divisorsOf(unit = ''): string[] {
  const afterSlash = [...unit.matchAll(/(?:\/|\bper ) *(\([^)]*\)|\w+)/gi)].flatMap(
    ([, divisor = '']) => divisor.match(/\w+/g) ?? []
  )
  return [...afterSlash, ...(unit.match(/[a-z]+(?=(\^|\*\*)?[({]?-1\b)/gi) ?? [])]
}

/** The size of an energy unit in keV, or undefined if it is not a known energy unit. OGIP's default unit is keV. */
export function kevIn(unit = 'keV'): number | undefined {
  return KEV[unit.toUpperCase()]
}
