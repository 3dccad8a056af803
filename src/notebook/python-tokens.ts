// A string can be megabytes long. The patterns match whole runs of plain characters, and do without the flag u, because
// the regular expression engine would otherwise use stack space for each character.
const oneLine = (quote: string): string => String.raw`${quote}[^${quote}\\\n]*(?:\\[^][^${quote}\\\n]*)*${quote}`
const triple = (quote: string): string =>
  String.raw`${quote}{3}[^${quote}\\]*(?:(?:\\[^]|${quote}(?!${quote}{2}))[^${quote}\\]*)*${quote}{3}`
const STRING = `[a-zA-Z]{0,2}(?:${[triple('"'), triple("'"), oneLine('"'), oneLine("'")].join('|')})`
const NUMBER = String.raw`(?:\d|\.\d)(?:[eE][+-]\d|[\w.])*`
const NAME = String.raw`[a-zA-Z_\u00aa-\uffff][\w\u00aa-\uffff]*`
const OPERATOR = String.raw`(?:\*\*|//|<<|>>|[-+*/%&|^@:<>!=])=|[^]`
const TOKEN = new RegExp([String.raw`#.*|\\\n|[ \t\r]+`, STRING, NUMBER, NAME, OPERATOR].join('|'), 'g')
const BLOCK_KEYWORD = /^(if|elif|else|for|while|with|try|except|finally|def|class)$/

export interface Statement {
  tokens: string[]
  /** True if the statement is not inside an `if`, a loop or another block, so that it runs exactly once. */
  isTopLevel: boolean
  /** The width of its line's indentation. */
  indent: number
  /** The comment at the end of its line, where nb2workflow looks for its annotations. */
  comment: string
}

/** A logical line, which goes on past a line break while a bracket is open. */
interface Line {
  statements: Statement[]
  /** The statement that takes the next token. A semicolon ends it. */
  current?: Statement
  /** How many brackets are open. */
  depth: number
  indent: number
}

export function isName(token: string | undefined): boolean {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(token ?? '')
}

/** How a token changes the depth of brackets. */
export function bracketDepthChange(token: string): number {
  return /^[([{]$/.test(token) ? 1 : /^[)\]}]$/.test(token) ? -1 : 0
}

/** Splits Python code into statements, without running or fully parsing it. */
export function statementsOf(code: string): Statement[] {
  const statements: Statement[] = []
  let line = newLine()
  for (const [token] of code.matchAll(TOKEN)) {
    if (token.startsWith('#')) for (const statement of line.statements) statement.comment = token
    else if (token === '\n' && line.depth <= 0) line = newLine()
    else if (/^\\?\s/.test(token)) line.indent += line.statements.length === 0 ? token.length : 0
    else if (token === ';') line.current = undefined
    else {
      if (!line.current) {
        // After `if x: a = 1;` the rest of the line belongs to the `if` too.
        const startsBlock = BLOCK_KEYWORD.test(line.statements[0]?.tokens[0] ?? token)
        line.current = { tokens: [], isTopLevel: line.indent === 0 && !startsBlock, indent: line.indent, comment: '' }
        line.statements.push(line.current)
        statements.push(line.current)
      }
      line.current.tokens.push(token)
      line.depth += bracketDepthChange(token)
    }
  }
  return statements
}

function newLine(): Line {
  return { statements: [], depth: 0, indent: 0 }
}

/** Splits at each `separator` that is outside brackets. */
export function splitAt(tokens: string[], separator: string): string[][] {
  const parts: string[][] = [[]]
  let depth = 0
  for (const token of tokens) {
    depth += bracketDepthChange(token)
    if (token === separator && depth === 0) parts.push([])
    else parts.at(-1)?.push(token)
  }
  return parts
}
