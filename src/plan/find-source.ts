import { quote } from '../common/text.js'
import type { GallerySource, Resolution } from '../gallery/replies.js'
import type { Lookups } from './lookups.js'

/** A source that was filled in from the resolver has all the resolver's names, so trying a few is enough to find it. */
const RESOLVER_NAMES_TRIED = 8
const MAX_PADDING = 6

export interface FoundSource {
  title: string
  /** The source's node number. Undefined if a look-up of the title returns another source whose name contains it. */
  nid?: string
  /** The node number of the other source that the look-up returned instead. */
  shadowedBy?: string
}

/** Normalises a name, so that its spellings compare equal: Cyg X-1 and cyg_x-1, or M1 and SIMBAD's "M   1". */
export function foldName(name: string): string {
  return name
    .replace(/^NAME /, '')
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .replace(/(?<!\d) | (?!\d)/g, '')
}

/** A source's name and aliases, normalised with `foldName`. */
export function namesOf({ name, aliases }: { name: string; aliases: string[] }): string[] {
  return [name, ...aliases].map(foldName)
}

/** Looks a source up in a map keyed by folded names. It tries the name, then each alias, and returns the first hit. */
export function findByAnyName<T>(byName: Map<string, T>, source: { name: string; aliases: string[] }): T | undefined {
  return namesOf(source).flatMap(name => byName.get(name) ?? [])[0]
}

export function withSpaces(name: string): string {
  return name.replaceAll('_', ' ')
}

/** The dispatcher splits names at commas, so a source with one in its title can be named only by an alias. */
export function postedName({ name, title }: { name: string; title: string }): string {
  return title.includes(',') ? name : title
}

export interface Search {
  /** The sources on the gallery that the name may refer to. Undefined if the gallery could not be queried. */
  candidates?: FoundSource[]
  /** The resolver's names for the source. Empty if the resolver was not queried. */
  aliases: string[]
  /**
   * A warning, set if the resolver could not be queried, so that the gallery may have the source under another name.
   */
  caveat?: string
}

export interface NameFindings extends Search {
  name: string
  /** Null if the name does not resolve, and undefined if the resolver was not asked. */
  resolution?: Resolution | null
  /** Set by the plan if the name is not found, but the receipt has a source by that name: its title in the receipt. */
  publishedAs?: string
}

/** @param spelling the spelling to send to the resolver, if the name is to be validated */
export async function findName(
  name: string,
  validates: boolean,
  lookups: Lookups,
  spelling = withSpaces(name)
): Promise<NameFindings> {
  const [resolution] = await Promise.all([
    validates ? lookups.resolve(spelling) : undefined,
    lookups.findSource(name) // needed next, and asked now to save a round trip
  ])
  return { name, resolution, ...(await findSources(name, resolution, lookups)) }
}

/**
 * Finds the sources on the gallery that a name refers to. It tries titles first, then aliases, and then the resolver's
 * other names for the source. The gallery's look-up returns only its first match, and may match any part of a name, so
 * every match is checked.
 * @param validated the resolver's result, if it has been queried already; null if it does not know the name
 */
export async function findSources(
  name: string,
  validated: Resolution | null | undefined,
  lookups: Lookups
): Promise<Search> {
  const known = { aliases: validated?.aliases ?? [] }
  const first = await lookups.findSource(name)
  if (first === undefined) return known
  if (first?.title === name) return { ...known, candidates: [first] }

  const [allTitles, direct] = await Promise.all([
    lookups.sourceTitles(),
    firstMatches([name, withSpaces(name)], lookups)
  ])
  const titles = [...(allTitles ?? []), ...direct.map(({ title }) => title)]
  const describe = (chosen: string[]): Promise<FoundSource[]> =>
    Promise.all([...new Set(chosen)].map(title => findByTitle(title, lookups)))
  const named = await withTitleOrAlias(name, titles, lookups)
  if (named.length > 0) return { ...known, candidates: await describe(named) }

  // The gallery has nothing by this name, so the resolver is asked what else the source is called.
  const resolution = validated === undefined ? await lookups.otherNames(withSpaces(name)) : validated
  const aliases = resolution?.aliases ?? []
  const candidates = await describe(await withOtherName(name, aliases, titles, lookups))
  // Without the list of titles, the source may exist but be shadowed by the first match, so the result is unknown.
  if (candidates.length === 0 && direct.length > 0 && !allTitles) return { aliases }
  const caveat = `It is not known whether the gallery has ${quote(name)} under another name. ${lookups.resolverError}`
  return { candidates, aliases, caveat: resolution === undefined ? caveat.trim() : undefined }
}

/**
 * Returns the titles of the matching sources, from the first search that finds any: by title in any spelling, then by
 * alias, then by alias padded with spaces as SIMBAD writes it.
 */
async function withTitleOrAlias(name: string, titles: string[], lookups: Lookups): Promise<string[]> {
  const byTitle = withTitle(name, titles)
  if (byTitle.length > 0) return byTitle
  const byAlias = await withAlias(name, [name, withSpaces(name)], lookups)
  return byAlias.length > 0 ? byAlias : withAlias(name, paddings(name), lookups)
}

function withTitle(name: string, titles: string[]): string[] {
  const exact = [name, withSpaces(name)].find(spelling => titles.includes(spelling))
  return exact ? [exact] : titles.filter(title => foldName(title) === foldName(name))
}

/** Queries each spelling, and returns the titles of the sources found that have the name as an alias. */
async function withAlias(name: string, spellings: string[], lookups: Lookups): Promise<string[]> {
  const matches = await Promise.all(
    spellings.map(async spelling => {
      const first = await firstMatches([spelling], lookups)
      // The gallery searches the aliases as one comma-joined string, and returns only the first match. Adding commas to
      // the query can find a source that the first match shadows.
      const withCommas = first.length > 0 ? [`${spelling},`, `,${spelling}`, `,${spelling},`] : []
      return [...first, ...(await firstMatches(withCommas, lookups))]
    })
  )
  const hasAlias = ({ aliases }: GallerySource): boolean => aliases.some(alias => foldName(alias) === foldName(name))
  return matches
    .flat()
    .filter(hasAlias)
    .map(({ title }) => title)
}

/**
 * SIMBAD pads catalogue numbers with spaces, as in "NGC   224". The gallery stores aliases with that padding, and its
 * look-up matches spaces exactly, so each width has to be tried.
 */
function paddings(name: string): string[] {
  const [, catalogue, number] = /^(\d*[a-z]+) *(\d.*)$/i.exec(withSpaces(name)) ?? []
  return catalogue
    ? Array.from({ length: MAX_PADDING + 1 }, (_, spaces) => catalogue + ' '.repeat(spaces) + number)
    : []
}

/**
 * Returns the titles of the sources whose title or alias is one of the resolver's names. If a source with such a title
 * also has `name` itself as an alias, that source is preferred.
 */
async function withOtherName(name: string, aliases: string[], titles: string[], lookups: Lookups): Promise<string[]> {
  const otherNames = new Set(aliases.map(foldName))
  const byTitle = titles.filter(title => otherNames.has(foldName(title)))
  const byOwnName = await withAlias(name, byTitle, lookups)
  if (byOwnName.length > 0) return byOwnName
  const seen = await firstMatches([name, ...aliases.slice(0, RESOLVER_NAMES_TRIED)], lookups)
  const byAlias = seen.filter(source => [source.title, ...source.aliases].some(each => otherNames.has(foldName(each))))
  return [...byTitle, ...byAlias.map(({ title }) => title)]
}

async function firstMatches(names: string[], lookups: Lookups): Promise<GallerySource[]> {
  return (await Promise.all(names.map(name => lookups.findSource(name)))).flatMap(source => source ?? [])
}

async function findByTitle(title: string, lookups: Lookups): Promise<FoundSource> {
  const first = await lookups.findSource(title)
  return first?.title === title ? { title, nid: first.nid } : { title, shadowedBy: first?.nid }
}
