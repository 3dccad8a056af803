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
  read: node => readFurtherFields(node, PRODUCT_SPELLING)
}

const clearing: types.ValueType<Clearing> = {
  schema: types.oneOrList({ type: 'string' }),
  read: node => readClear(node, PRODUCT_SPELLING)
}

const PERIOD_KEYS = {
  T1: key(types.line(readTime), 'Start of the period: an ISO time (UTC unless it has an offset) or an MJD.'),
  T2: key(types.line(readTime), 'End of the period: an ISO time (UTC unless it has an offset) or an MJD.'),
  observation_time_format: key(types.timeFormat, 'ISOT or MJD. When given, T1 and T2 must be written that way.'),
  obsid: key(types.obsids, 'Observation ids: one, a comma-separated text or a list.'),
  yaml_file_path: key(types.paths, 'Files to attach to the observation.')
}

export const OBSERVATION_KEYS = {
  title: key(types.observationTitle, 'The title under which the observation is created or updated.'),
  ...PERIOD_KEYS
}

export const SOURCE_KEYS = {
  name: key(types.sourceTitle, 'The exact title under which the source is created or updated.'),
  resolve: key(types.flag, 'Take the position, type, link and other names from the name resolver.'),
  RA: key(FIELD_TYPES.rightAscension, FIELDS.RA.description),
  DEC: key(FIELD_TYPES.declination, FIELDS.DEC.description),
  object_type: key(types.title, 'The kind of object, such as GRB.'),
  link: key(types.link, 'A web page about the source.')
}

/** Each key written out here has code that acts on it. A field that is only passed on belongs in gallery/fields.ts. */
export const PRODUCT_KEYS = {
  name: key(types.text, "The product's identity in this repository. Its id is derived from it."),
  product_id: key(types.productId, 'The id on the gallery, as written.'),
  id_params: key(idParams, 'The parameters from which oda_api computed the id of an existing product.'),
  product_title: key(types.title, 'The title on the gallery. ${summary} makes one from the other keys.'),
  instrument: key(types.text, 'An instrument that the gallery knows, such as isgri.'),
  product_type: key(types.text, 'A product type that the gallery knows, such as isgri_lc.'),
  in_evidence: key(types.flag, "Feature the product. When left out, a curator's choice stands."),
  src_name: key(types.sources, 'Sources: one name, a comma-separated text or a list.'),
  validate_source: key(types.flag, 'Resolve each source, and leave out those that do not resolve.'),
  insert_new_source: key(types.flag, 'Create the sources that the gallery lacks.'),
  force_insert_not_valid_new_source: key(types.flag, 'Keep a source that does not resolve.'),
  apply_fields_source_resolution: key(types.flag, 'Take RA and DEC from the one validated source.'),
  observation_id: key(types.observationTitle, 'The title of the observation that the product comes from.'),
  ...PERIOD_KEYS,
  ...FIELD_KEYS,
  fields: key(furtherFields, 'Further gallery fields, passed as they are.'),
  gallery_image_path: key(types.paths, 'Exactly one PNG, JPEG or GIF.'),
  fits_file_path: key(types.paths, 'One or more data files or globs.'),
  html_image_path: key(types.paths, 'One HTML image, as a file.'),
  html_image: key(types.html, 'An HTML image, as text.'),
  from_fits: key(
    types.paths,
    'FITS files, each of which is one product. Their headers fill the keys that are not set.'
  ),
  gallery_image_fits: key(types.path, 'A FITS file to draw the picture from.'),
  notebook: key(types.path, 'The committed notebook or script that made the product. produced_by links it.'),
  produced_by: key(types.text, 'A link to use instead of the permalink.'),
  executed_notebook: key(
    types.paths,
    'The notebook that papermill, nbconvert or nbrun wrote. Each match is one product.'
  ),
  gallery_image_cell: key(
    types.text,
    'The cell that shows the picture: its tag, id, number or "# gallery:" comment, or auto.'
  ),
  html_image_cell: key(
    types.text,
    'The cell that shows the HTML image: its tag, id, number or "# gallery:" comment, or auto.'
  ),
  gallery_image_scrap: key(types.text, 'The scrap, or output of an MMODA notebook, that holds the picture.'),
  html_image_scrap: key(types.text, 'The scrap, or output of an MMODA notebook, that holds the HTML image.'),
  fits_file_scrap: key(
    types.scrapNames,
    'One or more scraps, or outputs of an MMODA notebook, that hold data files or tables.'
  ),
  clear: key(clearing, 'Keys whose values are removed from the product on the gallery.'),
  delete: key(types.flag, 'Remove the product from the gallery.')
}

export const MANIFEST_KEYS = {
  namespace: 'What names are unique within. Defaults to the lower-cased owner/repo. Changing it changes the ids.',
  defaults: 'Keys that every product gets, unless it sets them itself. null removes one.',
  products: 'The products to publish.',
  observations: 'Periods to create or update by title, before the products.',
  sources: 'Sources to create or update by their exact title, before the products.',
  include: 'Paths or globs of further manifests, which inherit namespace and defaults.'
}

export type ProductKey = keyof typeof PRODUCT_KEYS

/** The keys that can decide a product's id. */
export const IDENTITY_KEYS: ProductKey[] = ['name', 'product_id', 'id_params']

/** Groups of keys that give the same thing in different ways. A product's key replaces its whole group in `defaults`. */
export const ALTERNATIVES = [REFERENCE_KEYS.image, REFERENCE_KEYS.html] as ProductKey[][]

export const PRODUCT_SPELLING = new Spelling(PRODUCT_KEYS, {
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
})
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
  advice: `The top-level keys are ${Object.keys(MANIFEST_KEYS).join(', ')}. A key for every product goes under defaults.`
})
