import { groupBy } from '../common/maps.js'
import { formatLocation, type Location, type Problem, type Severity } from '../common/problems.js'
import { compareNaturally, count, listSome } from '../common/text.js'
import type { Report, ReportItem } from './report.js'

const SEVERITIES: Severity[] = ['error', 'warning', 'notice']
/**
 * Up to this many alike problems are reported separately, so that each line of the manifest gets its own annotation.
 */
const MOST_SAID_APART = 3
const NAMES_SHOWN = 3
const PLACES_SHOWN = 8

const FILE_NAME = /(?<![^\s"(])[^\s"(]*\.[a-z][a-z\d]{1,4}\b/gi
const QUOTE_OR_NUMBER = /("[^"]*")|-?\d[\d.,]*(?:e[+-]?\d+)?/g

/** One problem that stands for several alike ones. Its wording and its place are those of the first in the manifest. */
export interface GroupedProblem extends Problem {
  /** The products, sources or observations that have it, in natural order. */
  items?: ReportItem[]
  /** The other places of the manifest that it stands for. */
  alsoAt?: Location[]
  /** The other items have it with files and values of their own. */
  varies?: boolean
}

interface Occurrence {
  problem: Problem
  item?: ReportItem
}

/**
 * Every problem once, errors first, however many products have it. A hint is added only to the first problem that has
 * it.
 */
export function groupProblems({ problems, items }: Report): GroupedProblem[] {
  const occurrences: Occurrence[] = [
    ...problems.map(problem => ({ problem })),
    ...items
      .filter(item => item.problems.length > 0)
      .sort((a, b) => compareNaturally(a.name, b.name))
      .flatMap(item => item.problems.map(problem => ({ problem, item })))
  ]
  const groups = [...groupBy(occurrences, patternOf).values()]
    .flatMap(alike => (alike.length > MOST_SAID_APART ? [alike] : [...groupBy(alike, identityOf).values()]))
    .map(merge)
    .sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || comparePlaces(a.at, b.at))
  const said = new Set<string>()
  return groups.map(({ hint, ...group }) => {
    if (!hint || said.has(hint)) return group
    said.add(hint)
    return { ...group, message: `${group.message} ${hint}` }
  })
}

/**
 * Problems with the same text and place are one. A notice asks for no change at its line, so its place does not count.
 */
function identityOf({ problem: { severity, at, message } }: Occurrence): string {
  return `${at && severity !== 'notice' ? formatLocation(at) : ''} ${message}`
}

/**
 * The key that alike problems share. Messages about files may differ in the file's name and in the numbers read from
 * it.
 * Any other difference, such as a quoted name, needs a fix of its own.
 */
function patternOf({ problem: { severity, message, hint = '' }, item }: Occurrence): string {
  const withoutFiles = item ? message.replace(FILE_NAME, '\0') : message
  const pattern = withoutFiles === message ? message : withoutFiles.replace(QUOTE_OR_NUMBER, '$1')
  return `${severity} ${pattern} ${hint}`
}

function merge(occurrences: Occurrence[]): GroupedProblem {
  const { problem } = occurrences.reduce((first, next) =>
    comparePlaces(next.problem.at, first.problem.at) < 0 ? next : first
  )
  const places = new Map(occurrences.flatMap(({ problem: { at } }) => (at ? [[formatLocation(at), at]] : [])))
  if (problem.at) places.delete(formatLocation(problem.at))
  return {
    ...problem,
    items: [...new Set(occurrences.flatMap(({ item }) => item ?? []))],
    alsoAt: problem.severity === 'notice' ? [] : [...places.values()].sort(comparePlaces),
    varies: occurrences.some(other => other.problem.message !== problem.message)
  }
}

function comparePlaces(a: Location | undefined, b: Location | undefined): number {
  const [fileA = '', fileB = ''] = [a?.file, b?.file]
  return Number(fileA > fileB) - Number(fileA < fileB) || (a?.line ?? 0) - (b?.line ?? 0)
}

/** The message, after the names of the items that have it. An unnamed entry's name is its place, and is not repeated. */
export function problemText(problem: GroupedProblem): string {
  const { items = [], at } = problem
  const names = items.map(({ name }) => name).filter(name => !at || !name.startsWith(`${at.file}:`))
  const total = items.length > NAMES_SHOWN && countItems(items)
  const who = [total, names[0] && listSome(names, NAMES_SHOWN)].filter(Boolean).join(': ')
  return who ? `[${who}] ${groupMessage(problem)}` : groupMessage(problem)
}

/** The message, and what else it stands for. */
export function groupMessage({ message, at, alsoAt = [], varies }: GroupedProblem): string {
  const isOneFile = alsoAt.every(({ file }) => file === at?.file)
  const places = alsoAt.map(place => (isOneFile ? String(place.line) : formatLocation(place)))
  const lines = isOneFile ? `line${places.length === 1 ? '' : 's'} ` : ''
  const where = places.length > 0 ? ` at ${lines}${listSome(places, PLACES_SHOWN)}` : ''
  if (varies) return `${message} Likewise for the others${where}.`
  return where ? `${message} The same${where}.` : message
}

/** As in "200 products". */
export function countItems(items: ReportItem[]): string {
  const [kind = 'item', ...otherKinds] = new Set(items.map(item => item.kind))
  return count(items.length, otherKinds.length > 0 ? 'item' : kind)
}
