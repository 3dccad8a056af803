import { parseJson } from '../common/json.js'

/**
 * An exact number is represented by an object with its digits under this key, because JSON.parse alone would turn 28.0
 * into 28.
 */
export const NUMBER = '#number'

/**
 * Parses JSON as Python writes it, including NaN. Numbers keep their exact digits only under the keys that `isExact`
 * accepts, because a notebook's plots can hold millions of numbers. Returns undefined if the text is not JSON.
 */
export function parseExactJson(text: string, isExact: (key: string) => boolean): unknown {
  // The text is copied with each exact number, and each NaN or Infinity, wrapped in an object that JSON.parse accepts.
  const outside = /["{[]|NaN|-?Infinity/g
  const inside = /["{}[\]]|NaN|-?(?:Infinity|\d[\d.eE+-]*)/g
  const pieces: string[] = []
  let [copied, position] = [0, 0]
  // This counts the open brackets inside a value whose numbers are exact. It is 0 everywhere else.
  let depth = 0
  let followsExactKey = false
  for (;;) {
    const tokens = depth > 0 ? inside : outside
    tokens.lastIndex = position
    const match = tokens.exec(text)
    if (!match) return parseJson(pieces.join('') + text.slice(copied))
    const [token] = match
    position = token === '"' ? endOfString(text, match.index) : tokens.lastIndex

    if (token === '{' || token === '[') depth += depth > 0 || followsExactKey ? 1 : 0
    else if (token === '}' || token === ']') depth--
    else if (token !== '"') {
      pieces.push(text.slice(copied, match.index), `{"${NUMBER}":"${token}"}`)
      copied = position
    }
    followsExactKey = token === '"' && isExact(text.slice(match.index + 1, position - 1))
  }
}

function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0
    while (text[quote - 1 - backslashes] === '\\') backslashes++
    if (backslashes % 2 === 0) return quote + 1
  }
  return text.length
}
