// The starter files are built line by line rather than serialised, because they contain many comments.

import { dump } from 'js-yaml'

/** A string or a list of strings, as YAML on one line. */
export function toYaml(value: string | string[]): string {
  const plain = dump(value, { flowLevel: 0, lineWidth: -1 }).trim()
  return plain.includes('\n') ? JSON.stringify(value) : plain
}

export function keyLine(key: string, value: string | string[]): string {
  // Outside YAML brackets, a reference such as ${parameters.RA} needs no quotes, and the docs show it without them.
  const isPlainReference = typeof value === 'string' && /^\$\{[\w.]+\}( \w+)?$/.test(value)
  return `${key}: ${isPlainReference ? value : toYaml(value)}`
}

/** An entry under `products`. */
export interface Entry {
  /** Undefined for an entry with `from_fits`, whose products are named after their files. */
  name?: string
  lines: string[]
  isDraft: boolean
  /** The number of products that a pattern gives. */
  matches?: number
}

/** The line `draft: true` stands alone and is not the first, so that deleting it accepts the draft. */
export function listItem({ name, lines, isDraft }: Entry): string[] {
  const [first, ...rest] = name === undefined ? lines : [keyLine('name', name), ...lines]
  return [`- ${first}`, ...[...(isDraft ? ['draft: true'] : []), ...rest].map(line => `  ${line}`)]
}

export function commentedOut(lines: string[]): string[] {
  return lines.map(line => `# ${line}`)
}

/** A line break in a file's name would end a comment, so it is written as an escape. */
export function indent(lines: string[], spaces: string): string {
  return lines.map(line => spaces + line.replace(/\r?\n|\r/g, '\\n')).join('\n')
}
