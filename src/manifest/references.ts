import { cardValue } from '../fits/choose.js'
import { isObject } from '../json.js'
import { NUMBER } from '../notebook/exact-json.js'
import type { Notebook } from '../notebook/notebook.js'
import { findValue, parametersAsJson } from '../notebook/values.js'
import { InputError, type Location } from '../problems.js'
import { aboutFile, type FitsHeaders } from './from-fits.js'
import { assertFinite } from './numbers.js'
import { describe, isNull, type Node, someText } from './tree.js'

/** `$${…}` is the way to write the text itself. */
const REFERENCE = /\$(\$?)\{\s*([a-z_]\w*(?:\.[^{}]*?)?)\s*\}/gi

/** These also find a reference that is mistyped, such as `${{ parameters.X }}`. */
const MEANT_AS_REFERENCE = { notebook: /(?<!\$)\$\{+\s*(parameters|scraps)\b/, fits: /(?<!\$)\$\{+\s*fits\./ }

/** What references can take values from. 'unusable' means that it could not be read, which is reported just once. */
export interface Scope {
  notebook?: Notebook | 'unusable'
  fits?: FitsHeaders | 'unusable'
}

/** Replaces `${parameters.X}`, `${scraps.X}` and `${fits.X}`. What comes from a file is not searched again. */
export function substitute(node: Node, scope: Scope): Node {
  if (typeof scope.notebook !== 'object' && typeof scope.fits !== 'object') return node
  if (node.kind === 'list') return { ...node, items: node.items.map(item => substitute(item, scope)) }
  if (node.kind === 'mapping') {
    return { ...node, pairs: node.pairs.map(pair => ({ ...pair, value: substitute(pair.value, scope) })) }
  }
  if (referencedIn({ ...node, text: node.text.replace(REFERENCE, '') }).length > 0) {
    throw new InputError('a reference is mistyped. Write it like ${parameters.X}, ${scraps.X} or ${fits.X}.', node.at)
  }
  const [first] = node.text.matchAll(REFERENCE)
  if (!first) return node
  if (first[0] === node.text.trim() && !first[1]) return lookUp(first[2] as string, scope, node.at)
  const text = node.text.replace(REFERENCE, (whole, escaped: string, reference: string) =>
    escaped ? whole.slice(1) : inline(reference, lookUp(reference, scope, node.at))
  )
  return { ...node, text, plain: false }
}

/** What a value takes references from. */
export function referencedIn(node: Node): (keyof Scope)[] {
  return (['notebook', 'fits'] as const).filter(origin => someText(node, text => MEANT_AS_REFERENCE[origin].test(text)))
}

function lookUp(reference: string, { notebook, fits }: Scope, at: Location): Node {
  try {
    if (typeof fits === 'object' && reference.startsWith('fits.')) {
      const card = aboutFile(fits.file, () => cardValue(fits.hdus, fits.hdu, reference.slice('fits.'.length)))
      return { kind: 'scalar', text: card.text, plain: !card.isString, at }
    }
    if (typeof notebook !== 'object') {
      throw new InputError(`\${${reference}} is no reference. Write it like \${fits.OBJECT}.`)
    }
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
