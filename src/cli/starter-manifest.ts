import { posix } from 'node:path'
import { dump } from 'js-yaml'
import { readAssignments } from '../notebook/assignments.js'
import { picturesIn } from '../notebook/cell-output.js'
import { codeTagged, displaysOf } from '../notebook/cell.js'
import type { FoundNotebook } from './found-notebook.js'

const PICTURE_ENDINGS = 'png|jpe?g|gif'
const DATA_ENDINGS = String.raw`fits|fits\.gz`
const RESPONSE_NAME = /(?<![a-z])(rmf|arf|rsp)(?![a-z])/i

/** The keys that MMODA's parameters fill, with the word that marks each: a term of its ontology, or the usual name. */
const PARAMETER_TERMS = {
  src_name: 'AstrophysicalObject',
  RA: 'PointOfInterestRA',
  DEC: 'PointOfInterestDEC',
  T1: 'StartTime',
  T2: 'EndTime',
  e1_kev: 'E1_keV',
  e2_kev: 'E2_keV'
}

type Keys = Record<string, string | string[] | undefined>

/** Beside notebooks, FITS files may as well be their input, so their entries are only offered. */
export function starterManifest(notebooks: FoundNotebook[], fitsFiles: string[]): string {
  const patternOf = (path: string): string => path.replace(/[^/]*?(?=\.fits?(\.gz)?$)/i, '*')
  // A response is no product, so the files beside one are named singly.
  const responses = fitsFiles.filter(path => RESPONSE_NAME.test(posix.basename(path)))
  const unsafe = new Set(responses.map(patternOf))
  const patterns = new Set(
    fitsFiles
      .filter(path => !responses.includes(path))
      .map(path => (unsafe.has(patternOf(path)) ? path : patternOf(path)))
  )
  const prefix = notebooks.length > 0 ? '  # - ' : '  - '
  const fromFits = [...patterns].map(pattern => `${prefix}${toLines({ from_fits: pattern })[0]}\n`)
  const hints = responses.map(
    path => `  # Add this response to its spectrum's fits_file_path: ${JSON.stringify(path)}\n`
  )
  const entries = [...notebooks.map(starterEntry), ...fromFits, ...(hints.length > 0 ? [hints.join('')] : [])]
  return `# What to publish to the MMODA gallery. Check it with: mmoda-gallery plan --offline
# Remove the entries that are no product. Paths start here${notebooks.length > 0 ? ', and each notebook runs in its own folder' : ''}.
defaults:
  validate_source: true # leave out, with a warning, the sources that the name resolver does not know
  # insert_new_source: true   # create the others, if the gallery lacks them
  # instrument: isgri

products:
${entries.join('\n') || '  # - name: my-first-product\n  #   notebook: analysis.ipynb\n  #   gallery_image_path: plot.png\n'}`
}

function starterEntry(notebook: FoundNotebook): string {
  const { path, cells, executed, isWorkflow } = notebook
  const heading = /^# +(.{1,200})/.exec(cells.find(({ isCode }) => !isCode)?.source ?? '')?.[1]?.trim()
  const found = isWorkflow ? { ...parameterKeys(notebook), ...scrapKeys(notebook) } : fileKeys(notebook)
  const hint = (pattern: RegExp, text: string): string[] =>
    Object.keys(found).some(key => found[key] && pattern.test(key)) ? [] : [`# ${text}`]
  const lines = [
    `${toLines({ name: path.replace(/^notebooks\/|\.ipynb$/g, '') })[0]} # decides the id: keep it once published`,
    ...toLines({
      notebook: path,
      executed_notebook: executed,
      product_title: heading ?? posix.basename(path, '.ipynb')
    }),
    '# product_type: such as isgri_image, isgri_lc or isgri_spectrum',
    ...toLines(found),
    ...hint(/^src_name/, 'src_name: such as Crab'),
    ...hint(/^gallery_image/, isWorkflow ? 'gallery_image_scrap: an output' : 'gallery_image_path: plot.png'),
    ...hint(/^fits_file/, isWorkflow ? 'fits_file_scrap: an output' : 'fits_file_path: data.fits')
  ]
  return `  - ${lines.join('\n    ')}\n`
}

function toLines(keys: Keys): string[] {
  return Object.entries(keys).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}: ${dump(value, { flowLevel: 0, lineWidth: -1 }).trim()}`
  )
}

/** The files that a notebook writes under fixed names, or else the cell that shows its picture. */
function fileKeys(notebook: FoundNotebook): Keys {
  const written = (endings: string): string[] => {
    const calls = codeOf(notebook).matchAll(
      new RegExp(String.raw`^[^#\n]*\.(?:savefig|writeto|write)\(\s*["']([^"'{}/][^"'{}]*\.(?:${endings}))["']`, 'gm')
    )
    return [...new Set([...calls].map(([, file = '']) => posix.join(posix.dirname(notebook.path), file)))]
  }
  const [[picture], data] = [written(PICTURE_ENDINGS), written(DATA_ENDINGS)]
  return {
    gallery_image_path: picture,
    gallery_image_cell: picture ? undefined : pictureCell(notebook),
    fits_file_path: data.length > 0 ? data : undefined
  }
}

function pictureCell({ cells }: FoundNotebook): string | undefined {
  const tag = cells.flatMap(({ tags }) => tags).find(name => /image|plot|figure/i.test(name))
  return tag ?? (picturesIn(cells.flatMap(displaysOf)).length === 1 ? 'auto' : undefined)
}

function parameterKeys({ cells }: FoundNotebook): Keys {
  const literals = [...readAssignments(codeTagged(cells, 'parameters'))].filter(([, { value }]) => value !== undefined)
  const keys = Object.entries(PARAMETER_TERMS).map(([key, term]): [string, string | undefined] => {
    const [name] =
      literals.find(([name, { statement }]) => statement.comment.includes(term) || [key, term].includes(name)) ?? []
    return [key, name && `\${parameters.${name}}`]
  })
  const { T1, T2, ...rest } = Object.fromEntries(keys)
  return T1 && T2 ? { ...rest, T1, T2 } : rest
}

/** The outputs that are files, going by their annotations and by how they, or the variables they repeat, are made. */
function scrapKeys(notebook: FoundNotebook): Keys {
  const everywhere = readAssignments(codeOf(notebook))
  const outputs = [...readAssignments(codeTagged(notebook.cells, 'outputs'))].map(([name, { statement }]) => {
    const origin = statement.tokens.length === 3 ? everywhere.get(statement.tokens[2] ?? '')?.statement.tokens : []
    return { name, evidence: [statement.tokens.join(''), origin?.join(''), statement.comment].join('\n') }
  })
  const matching = (product: string, endings: string): string[] => {
    const pattern = new RegExp(String.raw`${product}|=["'][^"']*\.(${endings})["']$`, 'm')
    return outputs.filter(({ evidence }) => pattern.test(evidence)).map(({ name }) => name)
  }
  const [[picture], data] = [matching('PictureProduct', PICTURE_ENDINGS), matching('BinaryProduct', DATA_ENDINGS)]
  return {
    gallery_image_scrap: picture,
    gallery_image_cell: picture ? undefined : pictureCell(notebook),
    fits_file_scrap: data.length > 0 ? data : undefined
  }
}

function codeOf({ cells }: FoundNotebook): string {
  return cells.flatMap(({ isCode, source }) => (isCode ? source : [])).join('\n')
}
