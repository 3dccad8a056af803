import { isObject, type JsonObject } from '../common/json.js'
import { InputError } from '../common/problems.js'
import { didYouMean, listSome, shorten } from '../common/text.js'
import { NUMBER } from './exact-json.js'
import type { Notebook } from './notebook.js'

/** scrapbook stores NaN and the infinities, which JSON lacks, as these strings. */
const NOT_FINITE = new Map<unknown, string>(Object.entries({ nan: 'NaN', inf: 'Infinity', '-inf': '-Infinity' }))

/** The value of a reference such as `parameters.source` or `scraps.fit.index`. */
export function findValue(notebook: Notebook, reference: string): unknown {
  const [group, ...path] = reference.split('.')
  const names = namesIn(notebook, group)
  // Ids may be made from a bare `${parameters}`, so it must keep giving only the passed parameters, without the
  // defaults.
  if (names && path.length === 0) return group === 'parameters' ? notebook.parameters : plainScraps(notebook)

  // The whole path is tried as a name first, since a name may contain dots. Otherwise, each dot selects an item of a
  // mapping or list.
  const [name = '', ...steps] = names?.includes(path.join('.')) ? [path.join('.')] : path
  const valueOf = group === 'scraps' ? scrapValue : parameterValue
  let value = names?.includes(name) ? valueOf(notebook, name) : undefined
  for (const step of steps) {
    value = typeof value === 'object' && value && Object.hasOwn(value, step) ? Reflect.get(value, step) : undefined
  }
  if (value !== undefined) return value

  const known = ['parameters', 'scraps'].flatMap(each => namesIn(notebook, each)?.map(key => `${each}.${key}`) ?? [])
  throw new InputError(
    `${notebook.label} has no \${${reference}}.${didYouMean(reference, known)} It has: ${listSome(known)}. ` +
      'Set a parameter in the cell tagged "parameters", or record a value with scrapbook.glue.'
  )
}

/** The parameters that the notebook ran with, except defaults that cannot be known without running Python. */
export function knownParameters({ parameters, defaults }: Notebook): JsonObject {
  const known = [...defaults].filter(([, { value }]) => value !== undefined)
  return { ...Object.fromEntries(known.map(([name, { value }]) => [name, value])), ...parameters }
}

function namesIn({ parameters, defaults, scraps }: Notebook, group: string | undefined): string[] | undefined {
  if (group === 'parameters') return [...new Set([...Object.keys(parameters), ...defaults.keys()])]
  return group === 'scraps' ? [...scraps.keys()] : undefined
}

function parameterValue({ label, parameters, defaults }: Notebook, name: string): unknown {
  if (Object.hasOwn(parameters, name)) return parameters[name]
  const { value, statement } = defaults.get(name) ?? {}
  if (value !== undefined) return value
  throw new InputError(
    `the default of ${name} in ${label} cannot be known without running Python (${shorten(statement?.tokens.join(' ') ?? '', 80)}). ` +
      `Write it as a plain value, pass it with papermill -p, or record it with scrapbook.glue and use \${scraps.${name}}.`
  )
}

function scrapValue({ label, scraps }: Notebook, name: string): unknown {
  const { encoder, data } = scraps.get(name) ?? {}
  if (encoder === 'text') return data
  if (encoder === 'json') return withNotFinite(data)
  const cause =
    encoder === undefined
      ? 'has only a displayed output, and no value. Name it in gallery_image_scrap or html_image_scrap'
      : `is stored with scrapbook's ${encoder} encoder, which is not read. Record a text, as in sb.glue("${name}", table.to_html())`
  throw new InputError(`the scrap ${name} of ${label} ${cause}.`)
}

function plainScraps({ scraps }: Notebook): JsonObject {
  const plain = [...scraps].filter(([, { encoder }]) => encoder === 'json' || encoder === 'text')
  return Object.fromEntries(plain.map(([name, { data }]) => [name, data]))
}

function withNotFinite(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withNotFinite)
  if (isObject(value)) return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withNotFinite(item)]))
  return NOT_FINITE.has(value) ? { [NUMBER]: NOT_FINITE.get(value) } : value
}

/** JSON with Python's spacing, and with the original digits of each number. */
export function toJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toJson).join(', ')}]`
  if (!isObject(value)) return JSON.stringify(value)
  if (NUMBER in value) return String(value[NUMBER])
  const items = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${toJson(item)}`)
  return `{${items.join(', ')}}`
}
