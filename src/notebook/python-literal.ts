import { LIMITS } from '../common/limits.js'
import { pythonJson } from '../common/python.js'
import { NUMBER } from './exact-json.js'
import { bracketDepthChange, splitAt } from './python-tokens.js'

const CONSTANTS = new Map<string | undefined, unknown>(Object.entries({ True: true, False: false, None: null }))
const ESCAPES: Partial<Record<string, string>> = {
  ...{ '\n': '', '\\': '\\', "'": "'", '"': '"' },
  ...{ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }
}

/**
 * The value of a Python literal, in the form that `parseExactJson` gives for the same value.
 * Undefined if the tokens are anything but a plain literal.
 */
export function readLiteral(tokens: string[], depth = 0): unknown {
  if (tokens.length === 0 || depth > LIMITS.manifestDepth) return undefined
  if (splitAt(tokens, ',').length > 1) return readItems(tokens, item => readLiteral(item, depth + 1))
  if (!isEnclosed(tokens)) return readScalar(tokens)

  const inner = tokens.slice(1, -1)
  if (tokens[0] === '[') return readItems(inner, item => readLiteral(item, depth + 1))
  if (tokens[0] === '(') return inner.length === 0 ? [] : readLiteral(inner, depth + 1)
  const pairs = readItems(inner, (item): [string, unknown] | undefined => {
    const [key, value, extra] = splitAt(item, ':').map(part => readLiteral(part, depth + 1))
    return typeof key === 'string' && value !== undefined && extra === undefined ? [key, value] : undefined
  })
  return pairs && Object.fromEntries(pairs)
}

/** Whether the first token is a bracket that the last one closes. */
function isEnclosed(tokens: string[]): boolean {
  if (tokens.length < 2 || bracketDepthChange(tokens[0] ?? '') <= 0) return false
  let depth = 0
  return tokens.findIndex(token => (depth += bracketDepthChange(token)) <= 0) === tokens.length - 1
}

function readItems<T>(tokens: string[], read: (item: string[]) => T | undefined): T[] | undefined {
  const items = splitAt(tokens, ',')
  if (items.at(-1)?.length === 0) items.pop()
  const values = items.map(read)
  return values.includes(undefined) ? undefined : (values as T[])
}

function readScalar(tokens: string[]): unknown {
  if (tokens.length === 1 && CONSTANTS.has(tokens[0])) return CONSTANTS.get(tokens[0])
  // Python concatenates adjacent string literals.
  const texts = tokens.map(readString)
  if (!texts.includes(undefined)) return texts.join('')

  const [, sign = '', digits = ''] = /^([+-]?) ?(\S+)$/.exec(tokens.join(' ')) ?? []
  const plain = /^[\d.]/.test(digits) ? digits.replaceAll('_', '') : ''
  if (/^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(plain)) {
    return { [NUMBER]: String(sign === '-' ? -BigInt(plain) : BigInt(plain)) }
  }
  const isFloat = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain))
  return isFloat ? { [NUMBER]: pythonJson(Number(sign + plain)) } : undefined
}

/** Undefined for bytes, f-strings, and strings with a named character such as `\N{DASH}`. */
function readString(token: string): string | undefined {
  const [, prefix, , body] = /^([ru]?)("""|'''|"|')([^]*)\2$/i.exec(token) ?? []
  if (body === undefined || /r/i.test(prefix ?? '')) return body
  if (/\\N\{/.test(body)) return undefined
  return body.replace(
    /\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[0-7]{1,3}|[^])/g,
    (whole, escape: string) => {
      if (/^[0-7]/.test(escape)) return String.fromCodePoint(parseInt(escape, 8))
      return escape.length > 1 ? String.fromCodePoint(parseInt(escape.slice(1), 16)) : (ESCAPES[escape] ?? whole)
    }
  )
}
