import { quote } from '../common/text.js'
import type { GallerySource, Resolution } from '../gallery/replies.js'
import type { Lookups } from './lookups.js'

/** A source that was made from the resolver has all of its names, so a few are enough to find it. */
const RESOLVER_NAMES_TRIED = 8
const MOST_PADDING = 6

export interface FoundSource {
  title: string
  /** Its node. Undefined if looking up its title gives another source, whose name contains this one. */
  nid?: string
  /** The node of the source that the look-up gave instead. */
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
export function namesOf({ name, aliases }: { name: string; aliases: string[] }): string[] {
  return [name, ...aliases].map(foldName)
}

/** What a map by folded names has under the first of a source's names that it knows. */
export function byAnyName<T>(byName: Map<string, T>, source: { name: string; aliases: string[] }): T | undefined {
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
  /** The sources of the gallery that the name may mean. Undefined if the gallery could not be asked. */
  candidates?: FoundSource[]
  /** The resolver's names for it, if the resolver was asked. */
  aliases: string[]
  /** Set if the gallery may have it under a name that the resolver could not give. It says why. */
  caveat?: string
}

export interface NameFindings extends Search {
  name: string
  /** Null if the name does not resolve, and undefined if the resolver was not asked. */
  resolution?: Resolution | null
}

/** @param spelling what the resolver is asked for, if the name is to be validated */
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
 * Finds the sources that have a name as their title, or else as an alias, or else that have another of the resolver's
 * names for it. The gallery's own look-up gives just its first match, and may match any part of a name, so no answer is
 * taken on trust.
 * @param validated what the resolver has said already; null if it does not know the name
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
  // Without the list of titles, the source may be hidden behind the first match.
  if (candidates.length === 0 && direct.length > 0 && !allTitles) return { aliases }
  const caveat = `It is not known whether the gallery has ${quote(name)} under another name. ${lookups.resolverTrouble}`
  return { candidates, aliases, caveat: resolution === undefined ? caveat.trim() : undefined }
}

/** Gives the titles that the first of these finds: any spelling of a title, an alias, an alias as SIMBAD pads it. */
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

/** Gives the titles of the sources that have the name as an alias, as far as these spellings of it find them. */
async function withAlias(name: string, spellings: string[], lookups: Lookups): Promise<string[]> {
  const matches = await Promise.all(
    spellings.map(async spelling => {
      const first = await firstMatches([spelling], lookups)
      // The gallery searches the aliases as one text, joined by commas, and gives only the first match. Adding commas
      // can reach a source that this match hides.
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

/** SIMBAD pads a catalogue's numbers, as in "NGC   224". The gallery stores them so, and its look-up minds the spaces. */
function paddings(name: string): string[] {
  const [, catalogue, number] = /^(\d*[a-z]+) *(\d.*)$/i.exec(withSpaces(name)) ?? []
  return catalogue
    ? Array.from({ length: MOST_PADDING + 1 }, (_, spaces) => catalogue + ' '.repeat(spaces) + number)
    : []
}

/** Gives the titles of the sources that go by one of the resolver's names. One that has this very name wins. */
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
  return first?.title === title ? { title, nid: first.nid } : { title, hiddenBy: first?.nid }
}
