import type { GallerySource, Resolution } from '../gallery/replies.js'
import type { Lookups } from './lookups.js'

/** A source that was made from the resolver has all of its names, so a few are enough to find it. */
const RESOLVER_NAMES_TRIED = 8

export interface FoundSource {
  title: string
  /** Undefined if its look-up shows another source instead, whose name contains this one. */
  nid?: string
  /** The node of that other source. */
  hiddenBy?: string
}

/** Equal for the spellings of one name: Cyg X-1 and cyg_x-1, or M1 and SIMBAD's "M   1". */
export function foldName(name: string): string {
  return name
    .replace(/^NAME /, '')
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .replace(/(?<!\d) | (?!\d)/g, '')
}

/** All that a source is called, folded. */
export function namesOf({ name, resolution }: { name: string; resolution?: Resolution | null }): string[] {
  return [name, ...(resolution?.aliases ?? [])].map(foldName)
}

export function withSpaces(name: string): string {
  return name.replaceAll('_', ' ')
}

/**
 * The sources of the gallery that a name may mean: those with that title, or else those with that alias, or else those
 * with another of the resolver's names for it. Undefined if the gallery could not be asked.
 *
 * The gallery's own look-up gives just its first match, and may match any part of a name, so no answer is taken on trust.
 */
export async function findSources(
  name: string,
  resolution: Resolution | undefined,
  lookups: Lookups
): Promise<FoundSource[] | undefined> {
  const first = await lookups.findSource(name)
  if (first === undefined) return undefined
  if (first?.title === name) return [first]

  const firstMatches = async (names: string[]): Promise<GallerySource[]> =>
    (await Promise.all(names.map(each => lookups.findSource(each)))).flatMap(source => source ?? [])
  const [allTitles, direct] = await Promise.all([lookups.sourceTitles(), firstMatches([name, withSpaces(name)])])
  const titles = [...(allTitles ?? []), ...direct.map(({ title }) => title)]
  const describe = (chosen: string[]): Promise<FoundSource[]> =>
    Promise.all([...new Set(chosen)].map(title => findByTitle(title, lookups)))

  const exact = [name, withSpaces(name)].find(spelling => titles.includes(spelling))
  const byTitle = exact ? [exact] : titles.filter(title => foldName(title) === foldName(name))
  if (byTitle.length > 0) return describe(byTitle)

  const otherNames = new Set(resolution?.aliases.map(foldName))
  const byOtherTitle = titles.filter(title => otherNames.has(foldName(title)))
  // Aliases are one text, joined by commas. With a comma beside it, a name may find a source behind the first match.
  const spaced = withSpaces(name)
  const withCommas = direct.length > 0 ? [`${spaced},`, `,${spaced}`, `,${spaced},`] : []
  const seen = [...direct, ...(await firstMatches([...withCommas, ...byOtherTitle]))]
  const byAlias = seen.filter(({ aliases }) => aliases.some(alias => foldName(alias) === foldName(name)))
  if (byAlias.length > 0) return describe(byAlias.map(({ title }) => title))

  seen.push(...(await firstMatches(resolution?.aliases.slice(0, RESOLVER_NAMES_TRIED) ?? [])))
  const byOtherName = seen.filter(({ title, aliases }) =>
    [title, ...aliases].some(each => otherNames.has(foldName(each)))
  )
  const found = await describe([...byOtherTitle, ...byOtherName.map(({ title }) => title)])
  // Without the list of titles, the source may be hidden behind the first match.
  return found.length === 0 && direct.length > 0 && !allTitles ? undefined : found
}

async function findByTitle(title: string, lookups: Lookups): Promise<FoundSource> {
  const first = await lookups.findSource(title)
  return first?.title === title ? { title, nid: first.nid } : { title, hiddenBy: first?.nid }
}
