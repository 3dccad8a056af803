export type FieldType = 'rightAscension' | 'declination' | 'energy' | 'amount' | 'text'

/**
 * The gallery's plain fields, which have the same name in a post as in a manifest. Adding a line here is enough to make
 * a field a manifest key, add it to the schema, send it, and check it in the reply.
 */
export const FIELDS = {
  RA: field('rightAscension', 'Right ascension: degrees, or sexagesimal such as 05h34m31.9s.'),
  DEC: field('declination', 'Declination: degrees, or sexagesimal such as +22:00:52.'),
  e1_kev: field('energy', 'Lower end of the energy band: keV, or with a unit such as 1 MeV.'),
  e2_kev: field('energy', 'Upper end of the energy band: keV, or with a unit such as 1 MeV.'),
  time_bin: field('amount', 'Width of a time bin.'),
  additional_information: field('text', 'Free text shown with the product.'),
  detected_sources: field('text', 'The detected sources, as HTML.')
}

export type FieldName = keyof typeof FIELDS

export const FIELD_NAMES = Object.keys(FIELDS) as FieldName[]

function field(type: FieldType, description: string): { type: FieldType; description: string } {
  return { type, description }
}
