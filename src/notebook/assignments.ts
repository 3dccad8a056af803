import { asObject } from '../common/json.js'
import { NUMBER } from './exact-json.js'
import { readLiteral } from './python-literal.js'
import { isName, splitAt, type Statement, statementsOf } from './python-tokens.js'

/** The tokens that bind a name without a plain `=`, such as `for`, `import` and `+=`. */
const BINDS = /^(for|as|del|import|def|class|global|(\*\*|\/\/|<<|>>|[-+*/%&|^@:])=)$/

export interface Assignment {
  /** Undefined if the value cannot be known without running Python. */
  value?: unknown
  /** The statement that last set the variable, or may have changed it. */
  statement: Statement
}

/** The variables that a cell sets, with the values of those that are plain literals. Nothing is run. */
export function readAssignments(code: string): Map<string, Assignment> {
  const variables = new Map<string, Assignment>()
  for (const statement of statementsOf(code)) {
    const assigned = statement.isTopLevel ? readPlainAssignment(statement.tokens) : undefined
    for (const name of mayChange(statement.tokens, assigned !== undefined, variables)) {
      variables.set(name, { statement })
    }
    for (const [name, value] of assigned ?? []) variables.set(name, { value, statement })
  }
  return variables
}

/** Reads `a = 1`, `a: float = 1`, `a = b = 1` and `a, b = 1, 2`. */
export function readPlainAssignment(tokens: string[]): [string, unknown][] | undefined {
  const targets = splitAt(tokens, '=')
  const value = readLiteral(targets.pop() ?? [])
  const nameLists = targets.map(target => splitAt(splitAt(target, ':')[0] ?? [], ','))
  if (targets.length === 0 || !nameLists.flat().every(([name, more]) => isName(name) && !more)) return undefined
  return nameLists.flatMap(names =>
    names.map(([name = ''], index): [string, unknown] => {
      if (names.length === 1) return [name, value]
      return [name, Array.isArray(value) && value.length === names.length ? value[index] : undefined]
    })
  )
}

/**
 * The variables that a statement may change in a way that this module does not track. In doubt, a variable is included.
 */
function mayChange(tokens: string[], isPlainAssignment: boolean, variables: Map<string, Assignment>): string[] {
  const isMutable = (value: unknown): boolean =>
    typeof value === 'object' && value !== null && !(NUMBER in asObject(value))
  const targets = isPlainAssignment ? [] : splitAt(tokens, '=').slice(0, -1).flat()
  const binds = tokens.some(token => BINDS.test(token))
  return tokens.filter((token, index) => {
    if (!isName(token) || tokens[index - 1] === '.') return false
    const known = variables.get(token)
    if (!known) return targets.includes(token) && tokens[index + 1] === '='
    const mayBeMutated = isMutable(known.value) && (!isPlainAssignment || tokens[index + 1] === '.')
    const mayBeRebound = binds && (!isPlainAssignment || tokens[index + 1] === ':=')
    return targets.includes(token) || mayBeRebound || mayBeMutated
  })
}
