import type { Problems } from '../common/problems.js'
import { nearest, quote } from '../common/text.js'
import { duplicateKey } from './parse.js'
import { describe, isNull, type Node, type Pair } from './tree.js'

export function foldKey(key: string): string {
  return key.trim().toLowerCase().replaceAll('-', '_')
}

interface Options<Name> {
  /** Other names that are accepted. */
  aliases?: Record<string, Name>
  /** Common wrong names, each mapped to the correct key. They are rejected, and the error suggests the correct key. */
  mistakes?: Record<string, Name>
  advice?: string
}

/** Recognises the keys of one kind of mapping, in any letter case and with `-` for `_`. */
export class Spelling<Name extends string> {
  /** Maps each accepted spelling, normalised by `foldKey`, to its canonical key. */
  readonly accepted: ReadonlyMap<string, Name>
  private readonly names: Name[]

  constructor(
    keys: Record<Name, unknown>,
    private readonly options: Options<NoInfer<Name>>
  ) {
    this.names = Object.keys(keys) as Name[]
    const own = this.names.map((name): [string, Name] => [foldKey(name), name])
    this.accepted = new Map([...own, ...Object.entries(options.aliases ?? {})])
  }

  canonical(key: string): Name | undefined {
    return this.accepted.get(foldKey(key))
  }

  /** The key that the user probably meant by an unknown key. */
  suggest(key: string): string | undefined {
    const folded = foldKey(key)
    return new Map(Object.entries(this.options.mistakes ?? {})).get(folded) ?? nearest(folded, this.names)
  }

  /** The pairs of a mapping under their canonical keys. Unknown and repeated keys are reported. */
  read(node: Node | undefined, subject: string, problems: Problems): Map<Name, Pair> {
    const pairs = new Map<Name, Pair>()
    if (!node || isNull(node)) return pairs
    if (node.kind !== 'mapping') {
      problems.error(`${subject} must be keys with values, like "key: value", but this is ${describe(node)}.`, node.at)
      return pairs
    }
    for (const pair of node.pairs) {
      const name = this.canonical(pair.key)
      const first = name && pairs.get(name)
      if (!name) problems.error(this.explainUnknown(pair), pair.at)
      else if (!first) pairs.set(name, pair)
      else if (!pair.merged) problems.error(duplicateKey(pair.key, first), pair.at)
    }
    return pairs
  }

  private explainUnknown({ key, value }: Pair): string {
    if (foldKey(key) === 'token') {
      return 'A token never goes in a manifest. Remove it, and pass it as ODA_TOKEN or the token input.'
    }
    if (this.canonical('name') && value.kind === 'mapping' && value.pairs.some(pair => this.canonical(pair.key))) {
      return `Unknown key ${quote(key)}. Products are a list: start each with "- name: ${key}".`
    }
    const meant = this.suggest(key)
    const advice = meant
      ? `Did you mean ${meant}?`
      : (this.options.advice ?? `The keys here are ${this.names.join(', ')}.`)
    return `Unknown key ${quote(key)}. ${advice}`
  }
}
