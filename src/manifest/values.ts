import { LIMITS } from '../common/limits.js'
import { InputError } from '../common/problems.js'
import { quote, readBoolean } from '../common/text.js'
import { asciiMinus, assertFinite, readAmount, readEnergy } from './numbers.js'
import { BACKSLASH_HINT } from './parse.js'
import { describe, isNull, itemsOf, type Node } from './tree.js'

/** A type of value: how to read it, and how to describe it to an editor. */
export interface ValueType<T> {
  read: (node: Node) => T
  schema: object
}

const TEXT_SCHEMA = { type: ['string', 'number'] }

export function scalarText(node: Node): string {
  if (node.kind !== 'scalar') {
    throw new InputError(`expected a single value, but this is ${describe(node)}. If it is text, put it in quotes.`)
  }
  if (node.plain && node.text === 'None') {
    throw new InputError('None is Python. Write null for no value, or "None" in quotes for the word.')
  }
  if (node.plain && /^[+-]?(\.?nan|\.inf|infinity)$/i.test(node.text)) assertFinite(node.text)
  return node.text
}

export function freeText(node: Node): string {
  return (node.kind === 'mapping' && node.json) || scalarText(node)
}

/**
 * Removes or normalises the invisible characters and special spaces that pasted text often contains. They would
 * otherwise change an id, or stop a source's name from matching.
 */
function tidy(text: string): string {
  return text
    .replace(/[\u200b\u2060\ufeff]/g, '')
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .trim()
}

function readLine(node: Node): string {
  if (isNull(node)) throw new InputError('an item of the list is null. Remove it.')
  const text = tidy(scalarText(node))
  if (text === '') throw new InputError('the value is empty. Give one, or remove the key.')
  if (/\p{Cc}/u.test(text)) {
    throw new InputError(
      `${JSON.stringify(text.slice(0, 120))} holds a line break or a control character. ${BACKSLASH_HINT}`
    )
  }
  if (/\$\{\{ .* \}\}/.test(text)) {
    throw new InputError('${{ … }} works in a workflow, not in a manifest. Write the value.')
  }
  if (/^[“‘„].*[”’“]$/.test(text)) throw new InputError(`${text} is in curly quotes. Use straight ones, or none.`)
  return text
}

/** One line of text, passed through `convert`. */
export function line<T>(convert: (text: string) => T, schema: object = TEXT_SCHEMA): ValueType<T> {
  return { read: node => convert(readLine(node)), schema }
}

/** The schema for a single item or a list of items, which is what `itemsOf` accepts. */
export function oneOrList(item: object): object {
  return { anyOf: [item, { type: 'array', items: item }] }
}

/**
 * A list or a comma-separated text. The server splits these values at commas, so a comma inside a list item is an
 * error: the item would become two.
 */
function commaSeparated(noun: string, convert: (text: string) => string): ValueType<string[]> {
  const read = (node: Node): string[] => {
    const texts = itemsOf(node).flatMap(item => (tidy(scalarText(item)) ? [readLine(item)] : []))
    const withComma = node.kind === 'list' && texts.find(text => text.includes(','))
    if (withComma) {
      throw new InputError(
        `${quote(withComma)} holds a comma, where the gallery would split it. ` +
          `Write each ${noun} as a separate list item.`
      )
    }
    return [...new Set(texts.flatMap(text => text.split(',').map(tidy).filter(Boolean).map(convert)))]
  }
  return { read, schema: oneOrList(TEXT_SCHEMA) }
}

function withinTitleLimit(text: string): string {
  const { length } = [...text]
  if (length <= LIMITS.titleCharacters) return text
  throw new InputError(
    `it has ${length} characters, and the gallery allows at most ${LIMITS.titleCharacters}. Shorten it.`
  )
}

/** The dispatcher puts this text into a Drupal URL, where `all` matches every row and `..` leads to another page. */
function assertNotSpecialInUrl(text: string): void {
  if (/^(all|\.+)$/i.test(text)) {
    throw new InputError(
      `the dispatcher would misread ${quote(text)} and could overwrite other entries. Choose another.`
    )
  }
}

export const text = line(value => value)

export const longText: ValueType<string> = { read: node => freeText(node).trim(), schema: TEXT_SCHEMA }

export const title = line(withinTitleLimit, { ...TEXT_SCHEMA, maxLength: LIMITS.titleCharacters })

function tidySourceName(name: string): string {
  if (/^(\[['"]|-[a-z])/i.test(name)) {
    throw new InputError(`${quote(name)} is a list that became text. Write it like [Crab, Vela X-1].`)
  }
  return withinTitleLimit(asciiMinus(name).replace(/ +/g, ' '))
}

export const sources = commaSeparated('source', tidySourceName)

export const sourceTitle = line(value => {
  if (value.includes(',')) {
    throw new InputError(
      `${quote(value)} holds a comma, so no product could name it. Write a separate entry for each source.`
    )
  }
  if (value.includes('/')) {
    throw new InputError(`the dispatcher would misread the "/" in ${quote(value)}, since it puts the title into a URL.`)
  }
  assertNotSpecialInUrl(value)
  return tidySourceName(value)
})

export const link = line(
  value => {
    if (/^https?:\/\/\S+$/i.test(value) && URL.canParse(value)) return value
    throw new InputError(`${quote(value)} is not a web address. Write it like https://example.org/page.`)
  },
  { type: 'string' }
)

export const obsids = commaSeparated('obsid', obsid => obsid)

export const path = line(value => value.replaceAll('\\', '/'), { type: 'string' })

export const paths = oneOrMore(path, 'a file')

export const scrapNames = oneOrMore(text, 'a scrap')

function oneOrMore(item: ValueType<string>, noun: string): ValueType<string[]> {
  return {
    schema: oneOrList(item.schema),
    read: node => {
      if (itemsOf(node).length === 0) throw new InputError(`the list is empty. Name ${noun}, or remove the key.`)
      return itemsOf(node).map(item.read)
    }
  }
}

export const flag = line(
  value => {
    const meaning = /^(on|y|1)$/i.test(value) ? true : /^(off|n|0)$/i.test(value) ? false : readBoolean(value)
    if (meaning === undefined) throw new InputError(`${quote(value)} is neither true nor false. Write one of those.`)
    return meaning
  },
  { anyOf: [{ type: 'boolean' }, { enum: [0, 1] }, { type: 'string' }] }
)

export const amount = line(readAmount, { ...TEXT_SCHEMA, minimum: 0 })

export const energy = line(readEnergy, amount.schema)

export const timeFormat = line(
  value => {
    const format = value.toUpperCase()
    if (format === 'ISOT' || format === 'MJD') return format
    throw new InputError(`${quote(value)} is not a time format. Write ISOT or MJD.`)
  },
  { type: 'string', examples: ['ISOT', 'MJD'] }
)

export const productId = line(value => {
  if (!/^[\w.-]+$/.test(value)) {
    throw new InputError(`the dispatcher would misread ${quote(value)}. Use only letters, digits, ".", "_" and "-".`)
  }
  assertNotSpecialInUrl(value)
  return withinTitleLimit(value)
})

export const observationTitle = line(value => {
  const character = /[/\\?#%]/.exec(value)?.[0]
  if (character) {
    throw new InputError(
      `the dispatcher would misread the "${character}" in ${quote(value)}, since it puts the title into a URL. ` +
        'Write it without / \\ ? # and %.'
    )
  }
  assertNotSpecialInUrl(value)
  return withinTitleLimit(value)
})

export const html: ValueType<string> = {
  schema: { type: 'string' },
  read: node => {
    const value = scalarText(node)
    if (!value.includes('<') && /\.\w{2,5}$|[/\\]/.test(value.trim())) {
      throw new InputError(`${quote(value)} is a path, but this key takes the HTML itself. Use html_image_path.`)
    }
    return value
  }
}
