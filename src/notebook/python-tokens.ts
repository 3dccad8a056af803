const STRING = String.raw`[a-zA-Z]{0,2}(?:"""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*')`
const NUMBER = String.raw`(?:\d|\.\d)(?:[eE][+-]\d|[\w.])*`
const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`
const OPERATOR = String.raw`(?:\*\*|//|<<|>>|[-+*/%&|^@:<>!=])=|[^]`
const TOKEN = new RegExp([String.raw`#.*|\\\n|[ \t\r]+`, STRING, NUMBER, NAME, OPERATOR].join('|'), 'gu')

export interface Statement {
  tokens: string[]
  /** It is not inside an `if`, a loop or the like, so it runs exactly once. */
  isTopLevel: boolean
  /** The comment at the end of its line, where nb2workflow looks for its annotations. */
  comment: string
}

export function isName(token: string | undefined): boolean {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(token ?? '')
}

/** How a token changes the depth of brackets. */
export function nesting(token: string): number {
  return /^[([{]$/.test(token) ? 1 : /^[)\]}]$/.test(token) ? -1 : 0
}

/** Splits Python code into statements, without running or fully parsing it. */
export function statementsOf(code: string): Statement[] {
  const statements: Statement[] = []
  let line: Statement[] = []
  let [depth, isIndented, isOpen] = [0, false, false]
  for (const [token] of code.matchAll(TOKEN)) {
    if (token.startsWith('#')) for (const statement of line) statement.comment = token
    else if (token === '\n' && depth <= 0) [line, depth, isIndented, isOpen] = [[], 0, false, false]
    else if (/^\\?\s/.test(token)) isIndented ||= line.length === 0
    else if (token === ';') isOpen = false
    else {
      if (!isOpen) {
        // After `if x: a = 1;` the rest of the line belongs to the `if` too.
        const startsBlock = /^(if|elif|else|for|while|with|try|except|finally|def|class)$/.test(
          line[0]?.tokens[0] ?? token
        )
        line.push({ tokens: [], isTopLevel: !isIndented && !startsBlock, comment: '' })
        statements.push(line.at(-1) as Statement)
        isOpen = true
      }
      line.at(-1)?.tokens.push(token)
      depth += nesting(token)
    }
  }
  return statements
}

/** Splits at each `separator` that is outside brackets. */
export function splitAt(tokens: string[], separator: string): string[][] {
  const parts: string[][] = [[]]
  let depth = 0
  for (const token of tokens) {
    depth += nesting(token)
    if (token === separator && depth === 0) parts.push([])
    else parts.at(-1)?.push(token)
  }
  return parts
}
