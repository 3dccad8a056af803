import picomatch from 'picomatch'

const WILDCARD = /[*?[{]/

export function isPattern(text: string): boolean {
  return WILDCARD.test(text)
}

/** Matches the pattern's own text too, so that `lc[1].fits` finds itself. Only `*`, `?`, `[]` and `{}` are special. */
export function matcher(pattern: string, options: { hidden: boolean }): (text: string) => boolean {
  if (!isPattern(pattern)) return text => text === pattern
  // Source names are full of characters that picomatch would read as a regular expression.
  const glob = pattern.replace(/[()|+"]/g, '\\$&')
  const matches = picomatch(glob, { dot: options.hidden, noextglob: true, nonegate: true, posix: true, windows: false })
  return text => text === pattern || matches(text)
}

/** For names of products and artifacts, in which a slash is a character like any other. */
export function nameMatcher(pattern: string): (name: string) => boolean {
  const flatten = (text: string): string => text.normalize('NFC').replaceAll('/', '\u2215')
  const matches = matcher(flatten(pattern), { hidden: true })
  return name => matches(flatten(name))
}

/** Bisects on the pattern's fixed start, so that a glob for each of many files in one folder stays linear. */
export function matchSorted(names: readonly string[], pattern: string): string[] {
  const start = pattern.split(WILDCARD, 1)[0] ?? ''
  let low = 0
  for (let high = names.length; low < high;) {
    const middle = (low + high) >> 1
    if ((names[middle] as string) < start) low = middle + 1
    else high = middle
  }
  let end = low
  while (names[end]?.startsWith(start)) end++
  return names.slice(low, end).filter(matcher(pattern, { hidden: false }))
}
