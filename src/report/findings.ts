import { remember } from '../memo.js'
import { formatLocation, type Problem, type Severity } from '../problems.js'
import type { Report } from '../publish/results.js'
import { listSome } from '../words.js'

const SEVERITIES: Severity[] = ['error', 'warning', 'notice']

export interface Finding extends Problem {
  /** The products or observations that have it. */
  names: string[]
}

/** Every problem once, errors first. A fault in `defaults` is one finding, however many products inherit it. */
export function gatherFindings(report: Report): Finding[] {
  const findings = new Map<string, Finding>()
  const add = (problem: Problem, name?: string): void => {
    const place = problem.at && problem.severity !== 'notice' ? formatLocation(problem.at) : ''
    const { names } = remember(findings, `${problem.severity} ${place} ${problem.message}`, (): Finding => ({
      ...problem,
      names: []
    }))
    if (name && names.at(-1) !== name) names.push(name)
  }
  for (const problem of report.problems) add(problem)
  for (const { name, problems } of [...report.observations, ...report.products]) {
    for (const problem of problems) add(problem, name)
  }

  return [...findings.values()].sort((a, b) => {
    const [fileA = '', fileB = ''] = [a.at?.file, b.at?.file]
    return (
      SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
      Number(fileA > fileB) - Number(fileA < fileB) ||
      (a.at?.line ?? 0) - (b.at?.line ?? 0)
    )
  })
}

/** The message, led by whom it concerns. An entry without a name goes by its place, which is shown anyway. */
export function findingText({ names, message, at }: Finding): string {
  const named = names.filter(name => !at || !name.startsWith(`${at.file}:`))
  return named.length > 0 ? `[${listSome(named, 3)}] ${message}` : message
}
