import { createHash } from 'node:crypto'
import { posix } from 'node:path'
import { asObject, asText } from '../common/json.js'
import { InputError } from '../common/problems.js'
import { didYouMean, listSome, quote } from '../common/text.js'
import { FITS_START } from '../fits/scanner.js'
import { type ExtractedFile, fromDisplays, type OutputKind } from './cell-output.js'
import { ecsvToFits } from './ecsv.js'
import { parseExactJson } from './exact-json.js'
import type { Notebook } from './notebook.js'

/** The first bytes of each known format, used to choose an ending for a file name that has none. */
const SIGNATURES = Object.entries({
  [FITS_START]: 'fits',
  '\x1f\x8b': 'fits.gz',
  '\x89PNG': 'png',
  '\xff\xd8\xff': 'jpg',
  GIF8: 'gif'
})

/** The default name that older versions of oda_api give to a table. */
const UNNAMED_TABLE = 'astropy table'

/** The file that a scrap holds, in any of the forms in which nb2workflow and scrapbook store files. */
export function scrapFile(notebook: Notebook, name: string, kind: OutputKind | 'fits'): ExtractedFile {
  const { label, scraps } = notebook
  const scrap = scraps.get(name)
  if (!scrap) {
    const names = [...scraps.keys()].filter(each => !each.endsWith('_content'))
    throw new InputError(
      `${label} has no scrap ${quote(name)}.${didYouMean(name, names)} Its scraps are: ${listSome(names)}. ` +
        'nbrun records the variables of the cell tagged "outputs"; papermill records only the values passed to scrapbook.glue.'
    )
  }
  const subject = `the scrap ${quote(name)} of ${label}`
  if (scrap.display && kind !== 'fits') return fromDisplays([scrap.display], kind, notebook, name, subject)

  const text = scrap.encoder === 'text' ? asText(scrap.data) : undefined
  const content = asText(scraps.get(`${name}_content`)?.data)
  if (text && content !== undefined) return toExtractedFile(text, decode(content), kind)
  // nb2workflow stores oda_api's products as a string of JSON.
  const product = asObject(text?.startsWith('{') ? parseExactJson(text, () => false) : scrap.data)
  const givenName = asText(product.filename ?? product.name) || name
  if (typeof product.b64data === 'string') return toExtractedFile(givenName, decode(product.b64data), kind)
  if (typeof product.data === 'string' && typeof product.md5 === 'string') {
    const bytes = decode(product.data)
    if (createHash('md5').update(bytes).digest('hex') === product.md5) return toExtractedFile(givenName, bytes, kind)
    throw new InputError(`${subject} is damaged: its MD5 sum does not match. Run the notebook again.`)
  }
  if (typeof product.ascii === 'string') {
    return tableFile(product.ascii, givenName === UNNAMED_TABLE ? name : givenName, kind, subject)
  }
  if ('data_unit_list' in product || typeof product.binary === 'string') {
    throw new InputError(
      `${subject} is a product that oda_api stored as a Python pickle, its format for images and light curves. Pickles are never opened. ` +
        `End the "outputs" cell with: ${pythonToSaveAsFits(name)} and name ${name}_file here.`
    )
  }
  const html = asText(product.value) ?? text
  if (kind === 'html' && html !== undefined && /<|^\s*$/.test(html)) {
    return { name: `${name}.html`, bytes: Buffer.from(html) }
  }
  throw new InputError(`${subject} ${explainNoFile(notebook, name, text)}`)
}

/** An ODAAstropyTable is stored as ECSV. */
function tableFile(ecsv: string, name: string, kind: OutputKind | 'fits', subject: string): ExtractedFile {
  if (kind !== 'fits') throw new InputError(`${subject} is a table. Name it in fits_file_scrap.`)
  try {
    return toExtractedFile(name.replace(/(\.fits?(\.gz)?|\.e?csv)?$/i, '.fits'), ecsvToFits(ecsv), kind)
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${subject} ${error.message}`) : error
  }
}

/** The line of Python that saves a pickled product as FITS, and declares the file as a new output, `<name>_file`. */
export function pythonToSaveAsFits(name: string): string {
  return `${name}.write_fits_file("${name}.fits"); ${name}_file = "${name}.fits"`
}

function explainNoFile({ scraps }: Notebook, name: string, text: string | undefined): string {
  if (scraps.has(`${name}_url`)) {
    return 'names a file that was too large for nbrun to put into the notebook. Publish the file by its path instead.'
  }
  if (scraps.get(name)?.encoder === 'pandas') {
    return 'is a pandas table, not a file. Write it to a file, and record the name of the file.'
  }
  if (text) {
    return `is only the text ${quote(text)}. If that names a file on disk, write \${scraps.${name}} in a key that takes a path.`
  }
  return 'holds no file. Make it a PictureProduct, a BinaryProduct, an ODAAstropyTable, or the name of a file that the notebook wrote.'
}

/** Node reads both kinds of base64: oda_api's URL-safe one, and nb2workflow's standard one. */
function decode(base64: string): Buffer {
  return Buffer.from(base64, 'base64')
}

function toExtractedFile(path: string, bytes: Buffer, kind: OutputKind | 'fits'): ExtractedFile {
  const name = posix.basename(path.replaceAll('\\', '/'))
  // The ".5" of a name such as "Crab 2.5" is not a file's ending.
  if (/\.[a-z][a-z\d]{0,5}$/i.test(name)) return { name, bytes }
  const ending = SIGNATURES.find(([start]) => bytes.toString('latin1', 0, start.length) === start)?.[1]
  return { name: `${name}.${ending ?? (kind === 'html' ? 'html' : 'dat')}`, bytes }
}
