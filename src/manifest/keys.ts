import * as types from './values.js'
import { type FieldName, FIELDS, type FieldType } from '../gallery/fields.js'
import { type Clearing, readClear, REFERENCE_KEYS } from './clear.js'
import { readDeclination, readRightAscension } from './coordinates.js'
import { type FurtherField, readFurtherFields } from './further-fields.js'
import { idParams } from './id-params.js'
import { Spelling } from './spelling.js'
import { readTime } from './times.js'

export type Key<T> = types.ValueType<T> & { description: string }
export type KeyTable = Record<string, Key<unknown>>
export type Values<Table extends KeyTable> = { [Name in keyof Table]?: ReturnType<Table[Name]['read']> }

function key<T>(type: types.ValueType<T>, description: string): Key<T> {
  return { ...type, description }
}

const FIELD_TYPES: Record<FieldType, types.ValueType<string>> = {
  rightAscension: types.line(readRightAscension),
  declination: types.line(readDeclination),
  energy: types.energy,
  amount: types.amount,
  text: types.longText
}

const FIELD_KEYS = Object.fromEntries(
  Object.entries(FIELDS).map(([name, { type, description }]) => [name, key(FIELD_TYPES[type], description)])
) as Record<FieldName, Key<string>>

const furtherFields: types.ValueType<FurtherField[]> = {
  schema: { type: 'object', additionalProperties: { type: ['string', 'number', 'boolean', 'null'] } },
  read: node => readFurtherFields(node, NOT_FURTHER_FIELDS)
}

const clearing: types.ValueType<Clearing> = {
  schema: types.oneOrList({ type: 'string' }),
  read: node => readClear(node, NOT_FURTHER_FIELDS)
}

const PERIOD_KEYS = {
  T1: key(types.line(readTime), 'Start of the period: an ISO time (UTC unless it has an offset) or an MJD.'),
  T2: key(types.line(readTime), 'End of the period: an ISO time (UTC unless it has an offset) or an MJD.'),
  observation_time_format: key(types.timeFormat, 'ISOT or MJD. When given, T1 and T2 must be written that way.'),
  obsid: key(types.obsids, 'Observation ids: a single id, several ids separated by commas, or a list.'),
  yaml_file_path: key(types.paths, 'Files to attach to the observation.')
}

export const OBSERVATION_KEYS = {
  title: key(types.observationTitle, 'The title under which the observation is created or updated.'),
  ...PERIOD_KEYS
}

export const SOURCE_KEYS = {
  name: key(types.sourceTitle, 'The exact title under which the source is created or updated.'),
  resolve: key(types.flag, "If true, take the source's position, type, link and aliases from MMODA's name resolver."),
  RA: key(FIELD_TYPES.rightAscension, FIELDS.RA.description),
  DEC: key(FIELD_TYPES.declination, FIELDS.DEC.description),
  object_type: key(types.title, 'The kind of object, such as GRB.'),
  link: key(types.link, 'A web page about the source.')
}

/**
 * Every key that is defined directly in this table has code that handles it. A field that is only passed on to the
 * gallery belongs in gallery/fields.ts.
 */
export const PRODUCT_KEYS = {
  name: key(
    types.text,
    "A name that identifies the product in this repository. The product's id on the gallery is derived from the " +
      'name, unless product_id or id_params is set.'
  ),
  product_id: key(types.productId, "The product's id on the gallery, used exactly as written."),
  id_params: key(idParams, 'The parameters from which oda_api computed the id of an existing product.'),
  product_title: key(
    types.title,
    "The product's title on the gallery. Write ${summary} to build a title from the other keys."
  ),
  instrument: key(types.text, 'An instrument that the gallery knows, such as isgri.'),
  product_type: key(types.text, 'A product type that the gallery knows, such as isgri_lc.'),
  in_evidence: key(
    types.flag,
    "Whether the gallery features the product. If this key is left out, the gallery's current setting is kept."
  ),
  src_name: key(types.sources, "The product's sources: a single name, several names separated by commas, or a list."),
  validate_source: key(
    types.flag,
    "If true, look up each source with MMODA's name resolver, and leave out the sources that it does not know."
  ),
  insert_new_source: key(types.flag, 'If true, create the sources that do not exist on the gallery yet.'),
  force_insert_not_valid_new_source: key(
    types.flag,
    'If true, keep a source even if validate_source finds that the name resolver does not know it.'
  ),
  apply_fields_source_resolution: key(
    types.flag,
    "If true, replace RA and DEC with the position of the product's source. Needs validate_source and a single source."
  ),
  observation_id: key(types.observationTitle, 'The title of the observation that the product comes from.'),
  ...PERIOD_KEYS,
  ...FIELD_KEYS,
  fields: key(furtherFields, 'Further gallery fields that have no key of their own. Their values are sent as written.'),
  gallery_image_path: key(types.paths, "The path of the product's picture: exactly one PNG, JPEG or GIF file."),
  fits_file_path: key(types.paths, 'The data files to attach: one or more paths, or globs such as out/*.fits.'),
  html_image_path: key(types.paths, 'The path of one HTML image, such as an interactive plot.'),
  html_image: key(
    types.html,
    'An HTML image, such as an interactive plot, written as HTML text rather than as a path.'
  ),
  from_fits: key(
    types.paths,
    'Paths or globs of FITS files. Each file becomes one product, and its header fills the keys that are not set.'
  ),
  gallery_image_fits: key(types.path, 'A FITS file to draw the picture from.'),
  notebook: key(
    types.path,
    'The committed notebook or script that made the product. The product links to this file at its commit.'
  ),
  produced_by: key(
    types.text,
    'A link to the code that made the product. It replaces the automatic link to the notebook or the manifest.'
  ),
  executed_notebook: key(
    types.paths,
    'The path or glob of the notebook with outputs that papermill, nbconvert or nbrun wrote. ' +
      'Each matching file becomes one product.'
  ),
  gallery_image_cell: key(
    types.text,
    'The notebook cell that shows the picture, given by its tag, id, number or "# gallery:" comment. ' +
      'Write auto if the notebook shows only one picture.'
  ),
  html_image_cell: key(
    types.text,
    'The notebook cell that shows the HTML image, given by its tag, id, number or "# gallery:" comment. ' +
      'Write auto if the notebook has only one HTML output.'
  ),
  gallery_image_scrap: key(
    types.text,
    'The name of the scrap (a value that the notebook recorded) or MMODA notebook output that holds the picture.'
  ),
  html_image_scrap: key(
    types.text,
    'The name of the scrap (a value that the notebook recorded) or MMODA notebook output that holds the HTML image.'
  ),
  fits_file_scrap: key(
    types.scrapNames,
    'The names of one or more scraps (values that the notebook recorded) or MMODA notebook outputs ' +
      'that hold data files or tables.'
  ),
  clear: key(clearing, 'Keys whose values are removed from the product on the gallery.'),
  delete: key(types.flag, 'If true, remove the product from the gallery.'),
  draft: key(types.flag, 'If true, show the product on the preview page, but do not publish it.')
}

export const MANIFEST_KEYS = {
  namespace:
    "The prefix that makes product ids unique. Defaults to the repository's owner/repo in lower case. " +
    'Changing it changes every id that is derived from a name.',
  defaults:
    'Default keys for every product. A product can override a default, or remove it by setting the key to null.',
  products: 'The products to publish.',
  observations:
    'Observations (periods with a title) to create or update. They are found by title, and saved before the products.',
  sources: 'Sources to create or update. They are found by their exact title, and saved before the products.',
  include: 'Paths or globs of further manifests, which inherit namespace and defaults.'
}

export type ProductKey = keyof typeof PRODUCT_KEYS

/** The keys that can determine a product's id. */
export const IDENTITY_KEYS: ProductKey[] = ['name', 'product_id', 'id_params']

/**
 * Groups of keys that are alternative ways to set the same thing. If a product sets one key of a group, all the keys of
 * that group in `defaults` are ignored.
 */
export const ALTERNATIVES = [REFERENCE_KEYS.image, REFERENCE_KEYS.html] as ProductKey[][]

const PRODUCT_SPELLING_OPTIONS = {
  aliases: { src_names: 'src_name' },
  mistakes: {
    title: 'product_title',
    type: 'product_type',
    id: 'product_id',
    source: 'src_name',
    sources: 'src_name',
    source_name: 'src_name',
    image: 'gallery_image_path',
    image_path: 'gallery_image_path',
    fits: 'fits_file_path',
    fits_file: 'fits_file_path',
    fits_files: 'fits_file_path',
    description: 'additional_information',
    tstart: 'T1',
    start: 'T1',
    tstop: 'T2',
    stop: 'T2',
    end: 'T2',
    t_format: 'observation_time_format',
    emin: 'e1_kev',
    emax: 'e2_kev'
  },
  advice: 'Remove it or, if the gallery has a field of that name, put it under fields.'
} as const
export const PRODUCT_SPELLING = new Spelling(PRODUCT_KEYS, PRODUCT_SPELLING_OPTIONS)

/**
 * The product keys that `fields` refuses, and that `clear` reads as keys. Never add to this list: a manifest may
 * already use the name of a new key for a further field, and must stay valid.
 */
const RESERVED_KEYS = `name product_id id_params product_title instrument product_type in_evidence src_name
  validate_source insert_new_source force_insert_not_valid_new_source apply_fields_source_resolution observation_id T1 T2
  observation_time_format obsid yaml_file_path RA DEC e1_kev e2_kev time_bin additional_information detected_sources
  fields gallery_image_path fits_file_path html_image_path html_image from_fits gallery_image_fits notebook produced_by
  executed_notebook gallery_image_cell html_image_cell gallery_image_scrap html_image_scrap fits_file_scrap clear delete`
const NOT_FURTHER_FIELDS = new Spelling(
  Object.fromEntries(RESERVED_KEYS.split(/\s+/).map(name => [name, true])),
  PRODUCT_SPELLING_OPTIONS
)

export const OBSERVATION_SPELLING = new Spelling(OBSERVATION_KEYS, {
  mistakes: { observation_title: 'title', observation_id: 'title', name: 'title' }
})
export const SOURCE_SPELLING = new Spelling(SOURCE_KEYS, {
  mistakes: {
    title: 'name',
    src_name: 'name',
    source_ra: 'RA',
    source_dec: 'DEC',
    type: 'object_type',
    url: 'link',
    src_portal_link: 'link',
    auto_update: 'resolve'
  },
  advice: `A source's keys are ${Object.keys(SOURCE_KEYS).join(', ')}.`
})
export const MANIFEST_SPELLING = new Spelling(MANIFEST_KEYS, {
  advice:
    `The top-level keys are ${Object.keys(MANIFEST_KEYS).join(', ')}. ` + 'A key for every product goes under defaults.'
})
