export type FieldType = 'rightAscension' | 'declination' | 'energy' | 'amount' | 'text'

/**
 * The gallery's plain fields, which have the same name in a post as in a manifest. Adding a line here is enough to make
 * a field a manifest key, add it to the schema, send it, and check it in the reply.
 */
export const FIELDS = {
  RA: { type: 'rightAscension', description: 'Right ascension: degrees, or sexagesimal such as 05h34m31.9s.' },
  DEC: { type: 'declination', description: 'Declination: degrees, or sexagesimal such as +22:00:52.' },
  e1_kev: { type: 'energy', description: 'Lower end of the energy band: keV, or with a unit such as 1 MeV.' },
  e2_kev: { type: 'energy', description: 'Upper end of the energy band: keV, or with a unit such as 1 MeV.' },
  time_bin: { type: 'amount', description: 'Width of a time bin.' },
  additional_information: { type: 'text', description: 'Free text shown with the product.' },
  detected_sources: { type: 'text', description: 'The detected sources, as HTML.' }
} satisfies Record<string, { type: FieldType; description: string }>

export type FieldName = keyof typeof FIELDS

export const FIELD_NAMES = Object.keys(FIELDS) as FieldName[]
