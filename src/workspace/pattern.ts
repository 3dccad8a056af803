import picomatch from 'picomatch'

const WILDCARD = /[*?[{]/

export function isPattern(text: string): boolean {
  return WILDCARD.test(text)
}

/** Matches the pattern's own text too, so that `lc[1].fits` finds itself. Only `*`, `?`, `[]` and `{}` are special. */
function matcher(pattern: string, options: { hidden: boolean }): (text: string) => boolean {
  if (!isPattern(pattern)) return text => text === pattern
  // Source names are full of characters that picomatch would read as a regular expression.
  const glob = pattern.replace(/[()|+"]/g, '\\$&')
  const matches = picomatch(glob, { dot: options.hidden, noextglob: true, nonegate: true, posix: true, windows: false })
  return text => text === pattern || matches(text)
}

/** Globs are matched one folder at a time, so braces that span folders, as in {a/x,b/y}, are written out first. */
export function expandFolderBraces(pattern: string): string[] {
  if (!/\{.*\/.*\}/.test(pattern)) return [pattern]
  const braces = /\{([^{}]*,[^{}]*)\}/.exec(pattern)
  if (!braces) return [pattern]
  const [whole, choices = ''] = braces
  const [before, after] = [pattern.slice(0, braces.index), pattern.slice(braces.index + whole.length)]
  return choices.split(',').flatMap(choice => expandFolderBraces(before + choice + after))
}

/** For names of products and artifacts, in which a slash is a character like any other. */
export function nameMatcher(pattern: string): (name: string) => boolean {
  const flatten = (text: string): string => text.normalize('NFC').replaceAll('/', '\u2215')
  const matches = matcher(flatten(pattern), { hidden: true })
  return name => matches(flatten(name))
}

/** The names in one folder. A binary search on a glob's fixed start or end keeps it fast with thousands of globs. */
export class NameIndex {
  private backwards?: string[]

  constructor(readonly sorted: readonly string[]) {}

  match(pattern: string): string[] {
    const [start = '', end = ''] = [pattern.split(WILDCARD)[0], pattern.split(/[*?\]}]/).at(-1)]
    const byStart = startingWith(this.sorted, start)
    const byEnd = startingWith((this.backwards ??= this.sorted.map(reverse).sort()), reverse(end))
    const candidates =
      byStart.to - byStart.from <= byEnd.to - byEnd.from
        ? this.sorted.slice(byStart.from, byStart.to)
        : this.backwards.slice(byEnd.from, byEnd.to).map(reverse)
    return candidates.filter(matcher(pattern, { hidden: false }))
  }
}

function startingWith(sorted: readonly string[], start: string): { from: number; to: number } {
  const firstWhere = (test: (name: string) => boolean): number => {
    let [low, high] = [0, sorted.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (test(sorted[middle] as string)) high = middle
      else low = middle + 1
    }
    return low
  }
  return { from: firstWhere(name => name >= start), to: firstWhere(name => name > start && !name.startsWith(start)) }
}

function reverse(text: string): string {
  return [...text].reverse().join('')
}
