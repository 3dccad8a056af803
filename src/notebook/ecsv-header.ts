import * as yaml from 'js-yaml'
import { LIMITS } from '../common/limits.js'
import { InputError } from '../common/problems.js'
import { cardsFor, type WrittenValue } from '../fits/write-header.js'

/** Cards that describe the file itself. A table that was read from FITS may still carry those of its old file. */
const STRUCTURAL =
  /^(SIMPLE|EXTEND|XTENSION|BITPIX|NAXIS\d*|[PG]COUNT|TFIELDS|THEAP|END|CONTINUE|CHECKSUM|DATASUM|T(TYPE|FORM|UNIT|NULL|SCAL|ZERO|DISP|BCOL|DIM)\d+)$/i
const CONSTANTS = new Map<string, WrittenValue>(Object.entries({ true: true, false: false, null: null }))
const YAML_COMMENT_WIDTH = 70

export interface ColumnDeclaration {
  name: string
  datatype: string
  subtype?: string
  unit?: string
  /** The Python class that astropy restores from the COMMENT cards, if the column is a kind of Quantity. */
  quantityClass?: string
}

/** What the YAML at the start of an ECSV text says. */
interface EcsvHeader {
  columns: ColumnDeclaration[]
  delimiter: string
  /** The table's metadata, as cards of a FITS header. */
  cards: string[]
}

type Item = yaml.MappingNode['items'][number]

export function damagedTableError(cause: string): InputError {
  return new InputError(`is a damaged table: ${cause}. Run the notebook again.`)
}

/**
 * The YAML is kept as a tree of nodes, because its tags name Python classes and its numbers must keep their exact
 * digits.
 */
export function readEcsvHeader(source: string): EcsvHeader {
  const root = parse(source)
  const datatype = valueOf(root, 'datatype')
  if (datatype?.kind !== 'sequence') throw damagedTableError('its header lists no columns')
  const objects = objectsIn(valueOf(valueOf(root, 'meta'), '__serialized_columns__'))
  const quantities = objects.filter(object => valueOf(object, 'unit'))
  const times = objects.filter(object => classOf(object) === 'astropy.time.core.Time')
  times.forEach(convertDatetimeToIsot)
  const columns = datatype.items.map(node => {
    const [name, type, subtype, unit] = ['name', 'datatype', 'subtype', 'unit'].map(key => textOf(valueOf(node, key)))
    if (name === undefined || type === undefined) throw damagedTableError('a column has no name or no type')
    const quantity = quantities.find(object => columnOf(object) === name)
    return { name, datatype: type, subtype, unit, quantityClass: classOf(quantity) }
  })

  const { cards, rest } = toCards(itemsOf(valueOf(root, 'meta')))
  const timeCards = timeScaleCards(times, columns, valueOf(root, 'meta'))
  const isDescribed = datatype.items.some(node => valueOf(node, 'description') ?? valueOf(node, 'meta'))
  return {
    columns,
    delimiter: textOf(valueOf(root, 'delimiter')) ?? ' ',
    cards: [...timeCards, ...cards, ...(isDescribed || rest.length > 0 ? asComments(datatype, rest) : [])]
  }
}

function parse(source: string): yaml.Node | undefined {
  try {
    const events = yaml.parseEvents(source, { maxDepth: LIMITS.manifestDepth })
    return yaml.eventsToAst(events, { source, schema: yaml.FAILSAFE_SCHEMA })[0]?.contents ?? undefined
  } catch (error) {
    throw error instanceof yaml.YAMLException ? damagedTableError(`its header is not YAML (${error.reason})`) : error
  }
}

/** astropy writes an ordered mapping as a list of mappings with one key each. */
function itemsOf(node: yaml.Node | undefined): Item[] {
  if (node?.kind === 'sequence') return node.items.flatMap(itemsOf)
  return node?.kind === 'mapping' ? node.items : []
}

function valueOf(node: yaml.Node | undefined, key: string): yaml.Node | undefined {
  return itemsOf(node).find(item => textOf(item.key) === key)?.value
}

function textOf(node: yaml.Node | undefined): string | undefined {
  return node?.kind === 'scalar' ? node.value : undefined
}

/**
 * The Python objects that astropy has serialised, including nested objects such as the two Quantities of a SkyCoord.
 */
function objectsIn(node: yaml.Node | undefined): yaml.Node[] {
  const inside = itemsOf(node).flatMap(({ value }) => objectsIn(value))
  return node && classOf(node) ? [node, ...inside] : inside
}

function classOf(object: yaml.Node | undefined): string | undefined {
  return textOf(valueOf(object, '__class__'))
}

/** The name of the column that holds an object's values. A masked Time has it one level deeper. */
function columnOf(object: yaml.Node): string | undefined {
  const value = valueOf(object, 'value')
  return textOf(valueOf(valueOf(value, 'data') ?? value, 'name'))
}

/**
 * A Time made from datetime or datetime64 objects is stored as ISO text, but astropy can restore those two formats only
 * from ECSV. So the format is changed to isot, with as many decimals as the text has.
 */
function convertDatetimeToIsot(time: yaml.Node): void {
  const [format, precision] = [valueOf(time, 'format'), valueOf(time, 'precision')]
  if (format?.kind !== 'scalar' || !format.value.startsWith('datetime')) return
  if (precision?.kind === 'scalar') precision.value = format.value === 'datetime' ? '6' : '9'
  format.value = 'isot'
}

/**
 * The cards that tell programs other than astropy the time scale of the Time columns. TIMESYS applies to the whole
 * table, and a column with a different scale gets a TCTYP card.
 */
function timeScaleCards(times: yaml.Node[], columns: ColumnDeclaration[], meta: yaml.Node | undefined): string[] {
  const scaleOf = (time: yaml.Node | undefined): string | undefined => textOf(valueOf(time, 'scale'))?.toUpperCase()
  const stated = textOf(itemsOf(meta).find(({ key }) => textOf(key)?.toUpperCase() === 'TIMESYS')?.value)
  const system = stated?.toUpperCase() ?? scaleOf(times[0])
  const ofColumns = columns.flatMap(({ name }, index) => {
    const scale = scaleOf(times.find(time => columnOf(time) === name))
    return (scale && scale !== system && cardsFor(`TCTYP${index + 1}`, scale)) || []
  })
  return [...((system && !stated && cardsFor('TIMESYS', system)) || []), ...ofColumns]
}

/**
 * Converts metadata to cards: one for a simple value, and one for each item of a list of simple values. `rest` is the
 * metadata that cards cannot hold.
 */
function toCards(meta: Item[]): { cards: string[]; rest: Item[] } {
  const [cards, rest, keys] = [[] as string[][], [] as Item[], new Set<string>()]
  for (const item of meta) {
    const written = textOf(item.key) ?? ''
    const key = written === 'comments' ? 'COMMENT' : written
    if (STRUCTURAL.test(key)) continue
    const { value } = item
    // A list with a YAML anchor is not split into cards, because an alias elsewhere may refer to it.
    const nodes = value.kind === 'sequence' && !value.tagged && !value.anchor ? value.items : [value]
    const own = nodes.map(simpleValue).map(each => (each === undefined ? undefined : cardsFor(key, each)))
    const isTaken = keys.has(key.toUpperCase()) && !/^(COMMENT|HISTORY)$/i.test(key)
    if (isTaken || own.includes(undefined)) rest.push(item)
    else cards.push((own as string[][]).flat())
    keys.add(key.toUpperCase())
  }
  return { cards: cards.flat(), rest }
}

/**
 * Python's YAML writer quotes any string that looks like another type, so only unquoted values need their type
 * detected.
 */
function simpleValue(node: yaml.Node): WrittenValue | undefined {
  if (node.kind !== 'scalar' || node.tagged) return undefined
  const { value, style } = node
  if (style !== yaml.SCALAR_STYLE.PLAIN) return value
  if (/^-?\.(nan|inf)$/.test(value)) return undefined
  if (/^-?\d+(\.\d*(e[+-]\d+)?)?$/.test(value)) return { digits: value }
  return CONSTANTS.has(value) ? CONSTANTS.get(value) : value
}

/**
 * Writes the metadata that FITS has no keywords for, such as descriptions and classes like SkyCoord, as COMMENT cards.
 * astropy restores the metadata from these cards when it reads the file.
 */
function asComments(datatype: yaml.Node, meta: Item[]): string[] {
  const plain = { tag: '', tagged: false }
  const mapping = (items: Item[]): yaml.Node => ({
    ...plain,
    kind: 'mapping',
    style: yaml.COLLECTION_STYLE.BLOCK,
    items
  })
  const item = (key: string, value: yaml.Node): Item => ({
    key: { tag: yaml.strTag.tagName, tagged: false, kind: 'scalar', style: yaml.SCALAR_STYLE.PLAIN, value: key },
    value
  })
  const contents = mapping([item('datatype', datatype), item('meta', mapping(meta))])
  const text = yaml.present([{ contents, directives: [] }], { schema: yaml.FAILSAFE_SCHEMA, lineWidth: -1 })
  // Non-ASCII characters occur only inside double quotes, where YAML allows them to be escaped.
  const ascii = text.replace(/[^\n -~]/gu, character => `\\U${character.codePointAt(0)?.toString(16).padStart(8, '0')}`)
  const lines = ascii
    .trimEnd()
    .split('\n')
    .flatMap(line => line.replace(new RegExp(`.{${YAML_COMMENT_WIDTH}}(?=.)`, 'g'), '$&\\\n').split('\n'))
  return ['--BEGIN-ASTROPY-SERIALIZED-COLUMNS--', ...lines, '--END-ASTROPY-SERIALIZED-COLUMNS--'].flatMap(
    line => cardsFor('COMMENT', line) ?? []
  )
}
