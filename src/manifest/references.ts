import { isObject } from '../common/json.js'
import { InputError, type Location } from '../common/problems.js'
import type { Secret } from '../common/secret.js'
import { quote } from '../common/text.js'
import { cardValue } from '../fits/choose.js'
import { NUMBER } from '../notebook/exact-json.js'
import type { Notebook } from '../notebook/notebook.js'
import { findParameterWarning } from '../notebook/parameter-use.js'
import { findValue, knownParameters, toJson } from '../notebook/values.js'
import { withFileLabel, type FitsHeaders } from './from-fits.js'
import { assertFinite } from './numbers.js'
import { describe, isNull, type Mapping, type Node, someText } from './tree.js'

/** A reference such as `${parameters.X}`. With a second $, as in `$${…}`, it is plain text instead. */
const REFERENCE = /\$(\$?)\{\s*([a-z_]\w*(?:\.[^{}]*?)?)\s*\}/gi

/** Looser patterns, which also match a mistyped reference such as `${{ parameters.X }}`. */
const LOOSE_REFERENCE = { notebook: /(?<!\$)\$\{+\s*(parameters|scraps)\b/, fits: /(?<!\$)\$\{+\s*fits\./ }

const SUMMARY = 'summary'

/**
 * The files from which references take their values. 'unusable' marks a file that could not be read, and whose error
 * has already been reported.
 */
export interface Scope {
  notebook?: Notebook | 'unusable'
  fits?: FitsHeaders | 'unusable'
  /** The text of `${summary}`. Set only for the keys that support it. */
  summary?: string
}

/** What `substitute` needs in order to replace the references in one value. */
export interface SubstitutionContext extends Scope {
  /**
   * Used to find the parameters that contain a token, so that `${parameters}` can leave them out. Unset for the keys
   * that determine an id, since leaving out a parameter would change the id.
   */
  secret?: Secret
  /** Reports a problem that does not prevent the value from being used. */
  report: (severity: 'warning' | 'notice', message: string) => void
}

/**
 * Replaces `${parameters.X}`, `${scraps.X}`, `${fits.X}` and `${summary}` with their values. References inside those
 * values are not expanded.
 */
export function substitute(node: Node, reading: SubstitutionContext): Node {
  const hasFile = typeof reading.notebook === 'object' || typeof reading.fits === 'object'
  if (!hasFile && reading.summary === undefined) return node
  if (node.kind === 'list') return { ...node, items: node.items.map(item => substitute(item, reading)) }
  if (node.kind === 'mapping') {
    return { ...node, pairs: node.pairs.map(pair => ({ ...pair, value: substitute(pair.value, reading) })) }
  }
  if (referencedIn({ ...node, text: node.text.replace(REFERENCE, '') }).length > 0) {
    throw new InputError('a reference is mistyped. Write it like ${parameters.X}, ${scraps.X} or ${fits.X}.', node.at)
  }
  // If there is no notebook or FITS file, only `${summary}` is a reference. Any other `${…}` stays as plain text.
  const isReference = (name: string): boolean => hasFile || name === SUMMARY
  const [first] = node.text.matchAll(REFERENCE)
  if (!first) return node
  const [whole, escaped, name = ''] = first
  if (whole === node.text.trim() && !escaped && isReference(name)) return lookUp(name, reading, node.at)
  const text = node.text.replace(REFERENCE, (whole, escaped: string, name: string) => {
    if (!isReference(name)) return whole
    return escaped ? whole.slice(1) : inline(name, lookUp(name, reading, node.at))
  })
  return { ...node, text, plain: false }
}

/** The kinds of file (notebook, FITS) that the references in a value need. */
export function referencedIn(node: Node): (keyof typeof LOOSE_REFERENCE)[] {
  return (['notebook', 'fits'] as const).filter(origin => someText(node, text => LOOSE_REFERENCE[origin].test(text)))
}

/** @param countsEscaped whether `$${summary}` counts too */
export function hasSummary(node: Node, countsEscaped = false): boolean {
  return someText(node, text =>
    [...text.matchAll(REFERENCE)].some(([, escaped, name]) => name === SUMMARY && (countsEscaped || !escaped))
  )
}

function lookUp(reference: string, reading: SubstitutionContext, at: Location): Node {
  const { notebook, fits, summary } = reading
  if (reference === SUMMARY && summary !== undefined) return { kind: 'scalar', text: summary, plain: false, at }
  try {
    if (typeof fits === 'object' && reference.startsWith('fits.')) {
      const card = withFileLabel(fits.file, () => cardValue(fits.hdus, fits.hdu, reference.slice('fits.'.length)))
      return { kind: 'scalar', text: card.text, plain: !card.isString, at }
    }
    if (typeof notebook !== 'object') {
      throw new InputError(`\${${reference}} is not a valid reference. Write it like \${fits.OBJECT}.`)
    }
    const node = toNode(findValue(notebook, reference), at)
    const [group, name] = reference.split('.')
    if (group !== 'parameters') return node
    if (name === undefined) return allParameters(node as Mapping, notebook, reading)
    const doubt = findParameterWarning(notebook, name)
    if (doubt) reading.report('warning', `\${parameters.${name}} may not be what ${notebook.label} used: ${doubt}`)
    return node
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, at) : error
  }
}

/**
 * The value of `${parameters}`. A notebook is often passed a token to fetch its data, and the token must not be
 * published. If a parameter contains a token, the result is the JSON text of the other parameters instead of a mapping.
 */
function allParameters(passed: Mapping, notebook: Notebook, { secret, report }: SubstitutionContext): Node {
  const known = Object.entries(knownParameters(notebook))
  const tokens = known.filter(([, value]) => secret?.isIn(toJson(value))).map(([name]) => name)
  const json = toJson(Object.fromEntries(known.filter(([name]) => !tokens.includes(name))))
  for (const name of tokens) report('notice', `\${parameters} leaves out ${quote(name)}, which holds an access token.`)
  return tokens.length > 0 ? { kind: 'scalar', text: json, plain: false, at: passed.at } : { ...passed, json }
}

function inline(reference: string, value: Node): string {
  if (value.kind === 'mapping' && value.json) return value.json
  if (value.kind !== 'scalar' || isNull(value)) {
    const what = isNull(value) ? 'null' : describe(value)
    throw new InputError(
      `\${${reference}} is ${what}, which cannot be part of a text. Use it as the whole value.`,
      value.at
    )
  }
  if (value.plain) assertFinite(value.text)
  return value.text
}

function toNode(value: unknown, at: Location): Node {
  if (Array.isArray(value)) return { kind: 'list', items: value.map(item => toNode(item, at)), at }
  if (!isObject(value)) return { kind: 'scalar', text: String(value), plain: typeof value !== 'string', at }
  if (NUMBER in value) return { kind: 'scalar', text: String(value[NUMBER]), plain: true, at }
  const pairs = Object.entries(value).map(([key, item]) => ({ key, value: toNode(item, at), at }))
  return { kind: 'mapping', pairs, at }
}
