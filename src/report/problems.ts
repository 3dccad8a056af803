import { getOrCreate } from '../maps.js'
import { formatLocation, type Problem, type Severity } from '../problems.js'
import type { Report } from './report.js'
import { listSome } from '../text.js'

const SEVERITIES: Severity[] = ['error', 'warning', 'notice']

export interface GroupedProblem extends Problem {
  /** The products or observations that have it. */
  names: string[]
}

/** Every problem once, errors first. A mistake in `defaults` is listed once, however many products inherit it. */
export function groupProblems(report: Report): GroupedProblem[] {
  const problems = new Map<string, GroupedProblem>()
  const add = (problem: Problem, name?: string): void => {
    const place = problem.at && problem.severity !== 'notice' ? formatLocation(problem.at) : ''
    const { names } = getOrCreate(problems, `${problem.severity} ${place} ${problem.message}`, (): GroupedProblem => ({
      ...problem,
      names: []
    }))
    if (name && names.at(-1) !== name) names.push(name)
  }
  for (const problem of report.problems) add(problem)
  for (const { name, problems } of report.items) {
    for (const problem of problems) add(problem, name)
  }

  return [...problems.values()].sort((a, b) => {
    const [fileA = '', fileB = ''] = [a.at?.file, b.at?.file]
    return (
      SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
      Number(fileA > fileB) - Number(fileA < fileB) ||
      (a.at?.line ?? 0) - (b.at?.line ?? 0)
    )
  })
}

/** The message, after the names of the items that have it. An unnamed entry's name is its place, and is not repeated. */
export function problemText({ names, message, at }: GroupedProblem): string {
  const named = names.filter(name => !at || !name.startsWith(`${at.file}:`))
  return named.length > 0 ? `[${listSome(named, 3)}] ${message}` : message
}
