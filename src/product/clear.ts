import type { Location, Problems } from '../common/problems.js'
import { REFERENCE_KEYS } from '../manifest/clear.js'
import type { ProductEntry } from '../manifest/entry.js'

/** Other keys that give a field its value. */
const ALSO_SET_BY: Partial<Record<string, string[]>> = { produced_by: ['notebook'] }

/** A value that is both set and cleared is an error, since nobody can tell which was meant. */
export function checkClearing({ values, where }: ProductEntry, problems: Problems): void {
  const { references = [], fields = [] } = values.clear ?? {}
  const places: Partial<Record<string, Location>> = where
  const setsPosition = values.apply_fields_source_resolution && values.validate_source
  const keys = [
    ...references.flatMap(reference => REFERENCE_KEYS[reference]),
    ...fields.flatMap(field => [field, ...(ALSO_SET_BY[field] ?? [])]),
    ...(setsPosition && fields.some(field => ['RA', 'DEC'].includes(field)) ? ['apply_fields_source_resolution'] : [])
  ]
  const further = (values.fields ?? []).filter(({ name }) =>
    fields.some(field => field.toLowerCase() === name.toLowerCase())
  )
  for (const { name, at } of [...keys.map(name => ({ name, at: places[name] })), ...further]) {
    if (!at) continue
    problems.error(
      `clear: ${name} is both set (line ${at.line}) and cleared. Remove one. To undo a default, write ${name}: null.`,
      where.clear
    )
  }
}
