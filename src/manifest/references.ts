import { isObject } from '../json.js'
import { NUMBER } from '../notebook/exact-json.js'
import type { Notebook } from '../notebook/notebook.js'
import { findValue, parametersAsJson } from '../notebook/values.js'
import { InputError, type Location } from '../problems.js'
import { assertFinite } from './numbers.js'
import { describe, isNull, type Node, someText } from './tree.js'

/** `$${…}` is the way to write the text itself. */
const REFERENCE = /\$(\$?)\{\s*([a-z_]\w*(?:\.[^{}]*?)?)\s*\}/gi

/** Also finds one that is mistyped, such as `${{ parameters.X }}`. */
const MEANT_AS_REFERENCE = /(?<!\$)\$\{+\s*(parameters|scraps)\b/

/** Replaces `${parameters.X}` and `${scraps.X}`. What comes from the notebook is not searched again. */
export function substitute(node: Node, notebook: Notebook): Node {
  if (node.kind === 'list') return { ...node, items: node.items.map(item => substitute(item, notebook)) }
  if (node.kind === 'mapping') {
    return { ...node, pairs: node.pairs.map(pair => ({ ...pair, value: substitute(pair.value, notebook) })) }
  }
  if (MEANT_AS_REFERENCE.test(node.text.replace(REFERENCE, ''))) {
    throw new InputError('a reference is mistyped. Write it like ${parameters.X} or ${scraps.X}.', node.at)
  }
  const [first] = node.text.matchAll(REFERENCE)
  if (!first) return node
  if (first[0] === node.text.trim() && !first[1]) return lookUp(first[2] as string, notebook, node.at)
  const text = node.text.replace(REFERENCE, (whole, escaped: string, reference: string) =>
    escaped ? whole.slice(1) : inline(reference, lookUp(reference, notebook, node.at))
  )
  return { ...node, text, plain: false }
}

export function hasReference(node: Node): boolean {
  return someText(node, text => MEANT_AS_REFERENCE.test(text))
}

function lookUp(reference: string, notebook: Notebook, at: Location): Node {
  try {
    const node = toNode(findValue(notebook, reference), at)
    return reference === 'parameters' && node.kind === 'mapping' ? { ...node, json: parametersAsJson(notebook) } : node
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, at) : error
  }
}

function inline(reference: string, value: Node): string {
  if (value.kind === 'mapping' && value.json) return value.json
  if (value.kind !== 'scalar' || isNull(value)) {
    const what = isNull(value) ? 'null' : describe(value)
    throw new InputError(`\${${reference}} is ${what}, which cannot be part of a text. Use it alone.`, value.at)
  }
  if (value.plain) assertFinite(value.text)
  return value.text
}

function toNode(value: unknown, at: Location): Node {
  if (Array.isArray(value)) return { kind: 'list', items: value.map(item => toNode(item, at)), at }
  if (!isObject(value)) return { kind: 'scalar', text: String(value), plain: typeof value !== 'string', at }
  if (NUMBER in value) return { kind: 'scalar', text: String(value[NUMBER]), plain: true, at }
  return {
    kind: 'mapping',
    pairs: Object.entries(value).map(([key, item]) => ({ key, value: toNode(item, at), at })),
    at
  }
}
