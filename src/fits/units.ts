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

/** How many seconds a unit of time is, if it is one. */
export function secondsIn(unit: string): number | undefined {
  return SECONDS.find(([pattern]) => pattern.test(unit))?.[1]
}

/** What a unit is divided by. That is s and keV in count/s/keV, in count/(s keV) and in count s-1 keV-1. */
export function divisorsOf(unit = ''): string[] {
  const afterSlash = [...unit.matchAll(/(?:\/|\bper ) *(\([^)]*\)|\w+)/gi)].flatMap(
    ([, divisor = '']) => divisor.match(/\w+/g) ?? []
  )
  return [...afterSlash, ...(unit.match(/[a-z]+(?=(\^|\*\*)?[({]?-1\b)/gi) ?? [])]
}

/** How many keV a unit of energy is, if it is one. OGIP files that name no unit mean keV. */
export function kevIn(unit = 'keV'): number | undefined {
  return KEV[unit.toUpperCase()]
}
