import { bisector } from 'd3-array'
import picomatch from 'picomatch'
import { groupBy } from '../common/maps.js'
import { foldCase } from '../common/text.js'

const WILDCARD = /[*?[{]/

export function isPattern(text: string): boolean {
  return WILDCARD.test(text)
}

/**
 * A pattern also matches its own literal text, so that `lc[1].fits` finds a file with that name. Only `*`, `?`, `[]`
 * and `{}` are special.
 */
function matcher(pattern: string, options: { hidden: boolean }): (text: string) => boolean {
  if (!isPattern(pattern)) return text => text === pattern
  // Source names are full of characters that picomatch would read as a regular expression.
  const glob = pattern.replace(/[()|+"]/g, '\\$&')
  const matches = picomatch(glob, { dot: options.hidden, noextglob: true, nonegate: true, posix: true, windows: false })
  return text => text === pattern || matches(text)
}

/** Globs are matched one folder at a time, so braces that span folders, as in {a/x,b/y}, are expanded first. */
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

/**
 * Returns a function that tests whether any of the globs matches a path. The globs and the path must use forward
 * slashes, and be relative to the same folder.
 */
export function pathMatcher(patterns: string[]): (path: string) => boolean {
  const written = new Set(patterns.map(pattern => pattern.normalize('NFC')))
  const globs = [...written].filter(isPattern).map(glob => matcher(glob, { hidden: false }))
  return path => written.has(path.normalize('NFC')) || globs.some(matches => matches(path.normalize('NFC')))
}

/**
 * An index of the names in one folder. Matching ignores Unicode normal form, because macOS may write è as two
 * characters. A binary search on a glob's literal prefix or suffix keeps matching fast with thousands of globs.
 */
export class NameIndex {
  private readonly byNormalForm: Map<string, string[]>
  private readonly sorted: string[]
  private backwards?: string[]

  constructor(readonly names: readonly string[]) {
    this.byNormalForm = groupBy(names, name => name.normalize('NFC'))
    this.sorted = [...this.byNormalForm.keys()].sort()
  }

  /** Finds a name in any Unicode normal form, and returns it as it is spelt in the folder. */
  find(name: string): string | undefined {
    const found = this.byNormalForm.get(name.normalize('NFC'))
    return found?.includes(name) ? name : found?.[0]
  }

  findInAnyCase(name: string): string | undefined {
    return this.find(name) ?? this.names.find(each => foldCase(each) === foldCase(name))
  }

  match(written: string): string[] {
    const pattern = written.normalize('NFC')
    const [start = '', end = ''] = [pattern.split(WILDCARD)[0], pattern.split(/[*?\]}]/).at(-1)]
    const byStart = startingWith(this.sorted, start)
    const byEnd = startingWith((this.backwards ??= this.sorted.map(reverse).sort()), reverse(end))
    const candidates =
      byStart.to - byStart.from <= byEnd.to - byEnd.from
        ? this.sorted.slice(byStart.from, byStart.to)
        : this.backwards.slice(byEnd.from, byEnd.to).map(reverse)
    return candidates.filter(matcher(pattern, { hidden: false })).flatMap(name => this.byNormalForm.get(name) ?? [])
  }
}

function startingWith(sorted: readonly string[], start: string): { from: number; to: number } {
  const byPrefix = bisector((name: string) => name.slice(0, start.length))
  return { from: byPrefix.left(sorted, start), to: byPrefix.right(sorted, start) }
}

function reverse(text: string): string {
  return [...text].reverse().join('')
}
