import * as yaml from 'js-yaml'
import { LIMITS } from '../common/limits.js'
import { InputError, type Location, type Problems } from '../common/problems.js'
import { formatBytes, quote } from '../common/text.js'
import { isNull, itemsOf, type Mapping, type Node, type Pair, type Scalar } from './tree.js'

const { EVENT_ID } = yaml
const BYTES_PER_NODE = 32
export const BACKSLASH_HINT = 'Inside double quotes a backslash starts an escape: use single quotes, or double it.'
/**
 * These LaTeX commands start with a valid YAML escape, so inside double quotes they are corrupted without an error. For
 * example, \nu becomes a line break and a "u".
 */
const LATEX =
  /(?<!\\)\\(nu|times|tau|theta|text|rho|rm|alpha|approx|beta|bar|frac|eta|epsilon|vec|Phi|Psi|Lambda)(?![a-z])/
const TOO_DEEP = `The manifest nests deeper than the limit of ${LIMITS.manifestDepth} levels. Flatten it.`

/** Parses YAML or JSON into nodes that remember their line. Returns undefined for an empty document. */
export function parseTree(source: string, file: string, problems: Problems): Node | undefined {
  try {
    const events = yaml.parseEvents(source, { maxDepth: LIMITS.manifestDepth + 2 })
    return new TreeBuilder(source, file, events, problems).document()
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) throw error
    const line = (error.mark?.line ?? 0) + 1
    throw new InputError(explainSyntax(error.reason, source.split('\n')[line - 1] ?? '', source), { file, line })
  }
}

function explainSyntax(reason: string, line: string, source: string): string {
  if (/maxDepth/.test(reason)) return TOO_DEEP
  const hints: [boolean, string][] = [
    [/escape|hexadecimal/.test(reason), BACKSLASH_HINT],
    [/^ *\t/.test(line), 'Indent with spaces, not tabs.'],
    [/(^ *|[:-])\u00a0/m.test(source), 'The file has no-break spaces, as pasted text often does: use ordinary ones.'],
    [line.startsWith('```'), 'Remove the Markdown fence around the manifest.'],
    [/^\s*\/[/*]/m.test(source), 'Start a comment with #.'],
    [/[[{,].*\$\{/.test(line), 'Inside [ ] or { }, put a ${…} reference in quotes.'],
    [/: [[{].*[\]}] *[^\s,#\]}]/.test(line), 'Put a text that starts with [ or { in quotes.'],
    [/: .*: /.test(line), 'Put a value that holds ": " in quotes.']
  ]
  const hint = hints.find(([applies]) => applies)?.[1] ?? 'Check the indentation, quotes and brackets up to this line.'
  return `Not valid YAML or JSON: ${reason}. ${hint}`
}

interface Anchor {
  node: Node
  bytes: number
  height: number
}

class TreeBuilder {
  private readonly anchors = new Map<string, Anchor>()
  private next = 0
  private line = 1
  private nextLineEnd: number
  // Aliases share nodes, so a small file can expand to a huge tree. These counters measure the tree as if every alias
  // were expanded.
  private bytes = 0
  private aliasBytes = 0
  private deepest = 0

  constructor(
    private readonly source: string,
    private readonly file: string,
    private readonly events: yaml.Event[],
    private readonly problems: Problems
  ) {
    this.nextLineEnd = source.indexOf('\n')
  }

  document(): Node | undefined {
    const documents: Node[] = []
    while (this.events[this.next++]?.type === EVENT_ID.DOCUMENT) {
      while (!this.consumeEnd()) documents.push(this.node(1))
    }
    const [first, second] = documents.filter(node => !isNull(node))
    if (second) throw new InputError('A second YAML document starts here. Remove the ---, or use include.', second.at)
    return first
  }

  private consumeEnd(): boolean {
    const isEnd = this.events[this.next]?.type === EVENT_ID.POP
    if (isEnd) this.next++
    return isEnd
  }

  /** Events come in the order of the text, so the line only ever moves forward. */
  private locate(offset: number): Location {
    while (this.nextLineEnd >= 0 && this.nextLineEnd < offset) {
      this.line++
      this.nextLineEnd = this.source.indexOf('\n', this.nextLineEnd + 1)
    }
    return { file: this.file, line: this.line }
  }

  private node(depth: number): Node {
    const event = this.events[this.next++] as Exclude<yaml.Event, yaml.DocumentEvent | yaml.PopEvent>
    const anchor = this.source.slice(event.anchorStart, event.anchorEnd)
    if (event.type === EVENT_ID.ALIAS) return this.alias(anchor, depth, this.locate(event.anchorStart))

    const at = this.locate(event.type === EVENT_ID.SCALAR ? event.valueStart : event.start)
    const tag = this.source.slice(event.tagStart, event.tagEnd)
    if (!['', '!!str', '!!seq', '!!map'].includes(tag)) {
      throw new InputError(`The YAML tag ${quote(tag)} is not supported. Remove it, or put the value in quotes.`, at)
    }
    const before = { bytes: this.bytes, deepest: this.deepest }
    this.deepest = 0
    this.grow(BYTES_PER_NODE, depth, at)

    let node: Node
    if (event.type === EVENT_ID.SCALAR) node = this.scalar(event, tag, at)
    else if (event.type === EVENT_ID.MAPPING) node = this.mapping(depth, at)
    else {
      node = { kind: 'list', items: [], at }
      while (!this.consumeEnd()) node.items.push(this.node(depth + 1))
    }
    if (anchor) this.anchors.set(anchor, { node, bytes: this.bytes - before.bytes, height: this.deepest - depth })
    this.deepest = Math.max(this.deepest, before.deepest)
    return node
  }

  private grow(bytes: number, depth: number, at: Location): void {
    if (depth > LIMITS.manifestDepth) throw new InputError(TOO_DEEP, at)
    this.bytes += bytes
    this.deepest = Math.max(this.deepest, depth)
  }

  private alias(name: string, depth: number, at: Location): Node {
    const anchor = this.anchors.get(name)
    if (!anchor) {
      throw new InputError(
        `YAML reads *${name} as an alias, but no anchor &${name} is defined before it. ` +
          'Put a glob that starts with * in quotes.',
        at
      )
    }
    this.aliasBytes += anchor.bytes
    if (this.aliasBytes > LIMITS.aliasBytes) {
      throw new InputError(
        `Aliases expand past the limit of ${formatBytes(LIMITS.aliasBytes)}. Use defaults instead.`,
        at
      )
    }
    this.grow(anchor.bytes, depth + anchor.height, at)
    return anchor.node
  }

  private scalar(event: yaml.ScalarEvent, tag: string, at: Location): Scalar {
    const text = yaml.getScalarValue(this.source, event)
    const plain = event.style === yaml.SCALAR_STYLE.PLAIN
    if (plain && text && /^ #\d/.test(this.source.slice(event.valueEnd, event.valueEnd + 3))) {
      this.problems.warning(`The value ends at ${quote(text)}: " #" starts a comment. Quote it to keep the rest.`, at)
    }
    if (event.style === yaml.SCALAR_STYLE.DOUBLE_QUOTED && text.includes('$')) {
      const command = LATEX.exec(this.source.slice(event.valueStart, event.valueEnd))?.[0]
      if (command) this.problems.warning(`${command} is not read as LaTeX. ${BACKSLASH_HINT}`, at)
    }
    this.bytes += text.length
    return { kind: 'scalar', text, plain: plain && !tag, at }
  }

  private mapping(depth: number, at: Location): Mapping {
    const pairs = new Map<string, Pair>()
    const merged: Pair[] = []
    while (!this.consumeEnd()) {
      const keyEvent = this.events[this.next]
      const key = this.node(depth + 1)
      const value = this.node(depth + 1)
      if (key.kind !== 'scalar') throw new InputError('A key must be text. Quote a value that starts with {.', key.at)
      // YAML reads the unquoted text {a, b} as two keys without values.
      const hasNoColon =
        keyEvent?.type === EVENT_ID.SCALAR &&
        /^["']?\s*[,}]/.test(this.source.slice(keyEvent.valueEnd, keyEvent.valueEnd + 80))
      if (hasNoColon && isNull(value)) {
        throw new InputError(
          `${quote(key.text)} is inside { } but has no value. ` +
            `If the braces are part of a text, put the text in quotes.`,
          key.at
        )
      }
      const first = pairs.get(key.text)
      if (first) this.problems.error(duplicateKey(key.text, first), key.at)
      else if (key.plain && key.text === '<<') {
        for (const pair of itemsOf(value).flatMap(pairsToMerge)) merged.push(pair)
      } else pairs.set(key.text, { key: key.text, value, at: key.at })
    }
    for (const pair of merged) if (!pairs.has(pair.key)) pairs.set(pair.key, { ...pair, merged: true })
    return { kind: 'mapping', pairs: [...pairs.values()], at }
  }
}

function pairsToMerge(node: Node): Pair[] {
  if (node.kind !== 'mapping') throw new InputError('<< takes a mapping or a list of mappings.', node.at)
  return node.pairs
}

export function duplicateKey(key: string, first: Pair): string {
  const spelling = first.key === key ? '' : `, as ${first.key}`
  const fix = key === 'name' ? 'Start each product with "- ".' : 'Remove one of them.'
  return `Duplicate key ${quote(key)}: it is already set on line ${first.at.line}${spelling}. ${fix}`
}
