import { groupBy } from '../common/maps.js'
import { formatLocation, type Location, type Problem, type Severity } from '../common/problems.js'
import { compareNaturally, count, listSome } from '../common/text.js'
import type { Report, ReportItem } from './report.js'

const SEVERITIES: Severity[] = ['error', 'warning', 'notice']
/**
 * Up to this many similar problems are reported separately, so that each line of the manifest gets its own annotation.
 */
const MAX_REPORTED_SEPARATELY = 3
const NAMES_SHOWN = 3
const PLACES_SHOWN = 8

const FILE_NAME = /(?<![^\s"(])[^\s"(]*\.[a-z][a-z\d]{1,4}\b/gi
const QUOTE_OR_NUMBER = /("[^"]*")|-?\d[\d.,]*(?:e[+-]?\d+)?/g

/** Several similar problems merged into one. It has the message and location of the first in the manifest. */
export interface GroupedProblem extends Problem {
  /** The products, sources or observations that have the problem, in natural sort order. */
  items?: ReportItem[]
  /** The other locations in the manifest that have the problem. */
  alsoAt?: Location[]
  /** The merged messages differ in their file names or values. */
  messagesDiffer?: boolean
}

interface Occurrence {
  problem: Problem
  item?: ReportItem
}

/**
 * Lists each problem once, however many products have it, with errors first. A hint that several problems share is
 * added only to the first of them.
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
    .flatMap(similar =>
      similar.length > MAX_REPORTED_SEPARATELY ? [similar] : [...groupBy(similar, identityOf).values()]
    )
    .map(merge)
    .sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || comparePlaces(a.at, b.at))
  const shownHints = new Set<string>()
  return groups.map(({ hint, ...group }) => {
    if (!hint || shownHints.has(hint)) return group
    shownHints.add(hint)
    return { ...group, message: `${group.message} ${hint}` }
  })
}

/**
 * The key that identical problems share: the message and the location. A notice asks for no change at its line, so its
 * location is ignored.
 */
function identityOf({ problem: { severity, at, message } }: Occurrence): string {
  return `${at && severity !== 'notice' ? formatLocation(at) : ''} ${message}`
}

/**
 * The key that similar problems share. Messages about files may differ in the file's name and in the numbers read from
 * the file. Any other difference, such as a quoted name, needs a separate fix, and so gives a different key.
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
    messagesDiffer: occurrences.some(other => other.problem.message !== problem.message)
  }
}

function comparePlaces(a: Location | undefined, b: Location | undefined): number {
  const [fileA = '', fileB = ''] = [a?.file, b?.file]
  return Number(fileA > fileB) - Number(fileA < fileB) || (a?.line ?? 0) - (b?.line ?? 0)
}

/**
 * The message, preceded by the names of the items that have the problem. An unnamed entry is named after its location,
 * so that name is left out to avoid repeating the location.
 */
export function problemText(problem: GroupedProblem): string {
  const { items = [], at } = problem
  const names = [...new Set(items.map(({ name }) => name))].filter(name => !at || !name.startsWith(`${at.file}:`))
  const total = items.length > NAMES_SHOWN && countItems(items)
  const who = [total, names[0] && listSome(names, NAMES_SHOWN)].filter(Boolean).join(': ')
  return who ? `[${who}] ${groupMessage(problem)}` : groupMessage(problem)
}

/** The message, followed by a note on the other occurrences of the problem. */
export function groupMessage({ message, at, alsoAt = [], messagesDiffer }: GroupedProblem): string {
  const isOneFile = alsoAt.every(({ file }) => file === at?.file)
  const places = alsoAt.map(place => (isOneFile ? String(place.line) : formatLocation(place)))
  const lines = isOneFile ? `line${places.length === 1 ? '' : 's'} ` : ''
  const where = places.length > 0 ? ` at ${lines}${listSome(places, PLACES_SHOWN)}` : ''
  if (messagesDiffer) return `${message} Likewise for the others${where}.`
  return where ? `${message} The same${where}.` : message
}

/** As in "200 products". */
export function countItems(items: ReportItem[]): string {
  const [kind = 'item', ...otherKinds] = new Set(items.map(item => item.kind))
  return count(items.length, otherKinds.length > 0 ? 'item' : kind)
}
