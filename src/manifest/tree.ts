import type { Location } from '../common/problems.js'

/** A scalar stays a string until its key's type reads it, so that `00123` and `28.0` keep their exact digits. */
export interface Scalar {
  kind: 'scalar'
  text: string
  /** Written without quotes, so it may stand for a number, a boolean or null. */
  plain: boolean
  at: Location
}

export interface List {
  kind: 'list'
  items: Node[]
  at: Location
}

export interface Pair {
  key: string
  value: Node
  at: Location
  /**
   * True if the pair came from YAML's merge key, `<<`. Merged pairs are listed after the mapping's own pairs, which
   * override them.
   */
  merged?: boolean
}

export interface Mapping {
  kind: 'mapping'
  pairs: Pair[]
  /** Set only for `${parameters}`. A key that takes free text gets this JSON instead of the mapping. */
  json?: string
  at: Location
}

export type Node = Scalar | List | Mapping

export function isNull(node: Node): boolean {
  return node.kind === 'scalar' && node.plain && /^(|~|null|Null|NULL)$/.test(node.text)
}

/** The items of a list. A single value counts as a list with one item, and null as an empty list. */
export function itemsOf(node: Node | undefined): Node[] {
  if (!node || isNull(node)) return []
  return node.kind === 'list' ? node.items : [node]
}

export function someText(node: Node, test: (text: string) => boolean): boolean {
  if (node.kind === 'scalar') return test(node.text)
  if (node.kind === 'list') return node.items.some(item => someText(item, test))
  return test(node.json ?? '') || node.pairs.some(pair => test(pair.key) || someText(pair.value, test))
}

export function describe(node: Node): string {
  return { scalar: 'a single value', list: 'a list', mapping: 'a mapping' }[node.kind]
}
