import * as keys from './keys.js'
import type { Spelling } from './spelling.js'
import { oneOrList, path, text } from './values.js'

/** The JSON Schema for editors, made from the tables that validate a manifest. */
export function manifestSchema(): string {
  const about = keys.MANIFEST_KEYS
  const topKeys: Record<keyof typeof about, { description: string; schema: object }> = {
    namespace: { description: about.namespace, schema: text.schema },
    defaults: { description: about.defaults, schema: { $ref: '#/definitions/product' } },
    products: { description: about.products, schema: oneOrList({ $ref: '#/definitions/product' }) },
    observations: { description: about.observations, schema: oneOrList({ $ref: '#/definitions/observation' }) },
    sources: { description: about.sources, schema: oneOrList({ $ref: '#/definitions/source' }) },
    include: { description: about.include, schema: oneOrList(path.schema) }
  }
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'MMODA gallery manifest',
    ...mappingSchema('#', topKeys, keys.MANIFEST_SPELLING, '^(<<$|[xX]-)'),
    definitions: {
      product: mappingSchema('#/definitions/product', keys.PRODUCT_KEYS, keys.PRODUCT_SPELLING),
      observation: mappingSchema('#/definitions/observation', keys.OBSERVATION_KEYS, keys.OBSERVATION_SPELLING),
      source: mappingSchema('#/definitions/source', keys.SOURCE_KEYS, keys.SOURCE_SPELLING),
      nullOrReference: { type: ['null', 'string'], pattern: '^\\s*\\$\\{.+\\}\\s*$' }
    }
  }
  return `${JSON.stringify(schema, null, 2)}\n`
}

function mappingSchema(
  pointer: string,
  table: Record<string, { description: string; schema: object }>,
  spelling: Spelling<string>,
  ignored = '^<<$'
): object {
  const properties = Object.entries(table).map(([name, { description, schema }]): [string, object] => [
    name,
    { description, anyOf: [schema, { $ref: '#/definitions/nullOrReference' }] }
  ])
  // Editors autocomplete only the canonical spelling of a key. These patterns make them accept the other spellings.
  const spellings = [...spelling.accepted].map(([folded, name]): [string, object] => [
    `^${folded.replace(/[a-z_]/g, letter => (letter === '_' ? '[_-]' : `[${letter}${letter.toUpperCase()}]`))}$`,
    { $ref: `${pointer}/properties/${name}` }
  ])
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    patternProperties: { ...Object.fromEntries(spellings), [ignored]: {} },
    additionalProperties: false
  }
}
