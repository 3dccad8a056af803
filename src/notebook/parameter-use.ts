import { isDeepStrictEqual } from 'node:util'
import { asObject } from '../common/json.js'
import { listSome, shorten } from '../common/text.js'
import { readAssignments, readPlainAssignment } from './assignments.js'
import { type Cell, codeTagged, describeCell } from './cell.js'
import { NUMBER } from './exact-json.js'
import type { Notebook } from './notebook.js'
import { isName, bracketDepthChange, splitAt, type Statement, statementsOf } from './python-tokens.js'
import { toJson } from './values.js'

/** papermill writes the values that were passed into a cell with this tag, after the first cell tagged `parameters`. */
const INJECTED = 'injected-parameters'

/** A warning, with advice, if the notebook's results may not have been computed from this parameter's value. */
export function findParameterWarning(notebook: Notebook, name: string): string | undefined {
  const { cells, isPython, parameters, defaults } = notebook
  if (!isPython) return undefined
  const isPassed = Object.hasOwn(parameters, name)
  const overwriting = findOverwriting(cells, name, isPassed ? parameters[name] : defaults.get(name)?.value, isPassed)
  if (overwriting) return `${overwriting}. Set it only in the first cell tagged "parameters".`
  if (!isPassed) return undefined
  const declared = readAssignments(codeTagged(cells, 'parameters'))
  if (declared.has(name) || isUsed(cells, name)) return undefined
  return `it was passed, but the notebook neither declares nor reads it. Its parameters are: ${listSome([...declared.keys()])}.`
}

/**
 * Describes the first cell that overwrites the parameter with a literal other than `value`, if there is such a cell.
 */
export function findOverwriting(cells: Cell[], name: string, value: unknown, isPassed = false): string | undefined {
  const injected = isPassed ? cells.findIndex(({ tags }) => tags.includes(INJECTED)) : -1
  const start = injected >= 0 ? injected : lastParametersCell(cells)
  for (const cell of cells.slice(start + 1)) {
    for (const { tokens, isTopLevel } of statementsWith(cell, name)) {
      // Only a statement at the top level is sure to run.
      const other = isTopLevel ? new Map(readPlainAssignment(tokens)).get(name) : undefined
      if (other === undefined || isSame(other, value)) continue
      return `${describeCell(cell)} then sets it to ${shorten(toJson(other), 60)}`
    }
  }
  return undefined
}

/**
 * Whether the code reads a parameter. Reading another variable that shadows or replaces the parameter does not count.
 */
export function isUsed(cells: Cell[], name: string): boolean {
  const start = lastParametersCell(cells)
  for (const [index, cell] of cells.entries()) {
    // The parameter is shadowed in lines that are indented at least this far.
    let shadowedFromIndent = Infinity
    for (const statement of cell.tags.includes(INJECTED) ? [] : statementsWith(cell, name)) {
      const { tokens, indent, isTopLevel } = statement
      if (indent >= shadowedFromIndent) continue
      const scopes = tokens.map((token, at) => (token === name ? scopeOfBinding(tokens, at) : undefined))
      const unbound = tokens.map((token, at) => (scopes[at] ? '_' : token))
      if (!scopes.includes('statement') && reads(unbound, name)) return true

      const isCertain = isTopLevel || /^(for|with)$/.test(tokens[0] ?? '')
      const rebinds = scopes.includes('block')
      if (rebinds && indent === 0 && isCertain && start >= 0 && index > start) return false
      if (rebinds && indent > 0) shadowedFromIndent = indent
      else shadowedFromIndent = rebinds || scopes.includes('body') ? indent + 1 : Infinity
    }
  }
  return false
}

/**
 * The scope in which the name at index `at` is bound to a new value: this statement, the body of the function that the
 * statement defines, or the rest of the block. Undefined if this occurrence does not bind the name.
 */
function scopeOfBinding(tokens: string[], at: number): 'statement' | 'body' | 'block' | undefined {
  const before = tokens.slice(0, at)
  const [previous = '', next = ''] = [tokens[at - 1], tokens[at + 1]]
  if (previous === '.') return undefined
  if (/^(as|def|class|import)$/.test(previous) || next === ':=') return 'block'
  const loop = before.lastIndexOf('for')
  if (loop > before.lastIndexOf('in')) return loop === 0 ? 'block' : 'statement'
  if (before.lastIndexOf('lambda') > before.lastIndexOf(':') && /^(lambda|,)$/.test(previous)) return 'statement'
  if (tokens[0] === 'def') {
    const depth = before.reduce((sum, token) => sum + bracketDepthChange(token), 0)
    const isInHeader = splitAt(before, ':').length === 1
    if (!isInHeader || depth !== 1 || !/^[(,]$/.test(previous)) return undefined
    return tokens.at(-1) === ':' ? 'body' : 'statement'
  }
  const parts = splitAt(tokens, '=')
  const place = splitAt(before, '=').length
  const target = splitAt(parts[place - 1] ?? [], ':')[0] ?? []
  // In `a[T1] = 1` and `T1.x = 1`, the name is read.
  const isOnlyNames = target.every((token, index) =>
    isName(token) ? /^[,)\]]$/.test(target[index + 1] ?? ',') : /^[,*()[\]]$/.test(token)
  )
  return place < parts.length && isOnlyNames && target.includes(tokens[at] ?? '') ? 'block' : undefined
}

function lastParametersCell(cells: Cell[]): number {
  return cells.findLastIndex(({ tags }) => tags.includes('parameters'))
}

/** Only cells that contain the name are parsed, because a parameter sweep can have thousands of notebooks. */
function statementsWith({ isCode, source }: Cell, name: string): Statement[] {
  return isCode && source.includes(name) ? statementsOf(source) : []
}

function reads(tokens: string[], name: string): boolean {
  return tokens.some((token, index) => {
    if (token === name) return tokens[index - 1] !== '.' && tokens[index + 1] !== '='
    // A string can read variables, as {name} or $name, if it is an f-string or an argument of a shell command or magic.
    const isTemplate = /^r?fr?["']/i.test(token) || (/^[!%]$/.test(tokens[0] ?? '') && /^["']/.test(token))
    return isTemplate && (token.match(/\{[^{}]*\}|\$\w+/g) ?? []).some(field => field.split(/\W+/).includes(name))
  })
}

/** Numbers are compared by value, so 28 equals 28.0. */
function isSame(one: unknown, other: unknown): boolean {
  const [a, b] = [one, other].map(value => asObject(value)[NUMBER])
  return a !== undefined && b !== undefined ? Number(a) === Number(b) : isDeepStrictEqual(one, other)
}
