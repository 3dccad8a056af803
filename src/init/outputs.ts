import { posix } from 'node:path'
import { readPlainAssignment } from '../notebook/assignments.js'
import { type Cell, codeOf, codeTagged, displaysOf } from '../notebook/cell.js'
import { pictureMarkersOf, pictureChoices } from '../notebook/cell-output.js'
import { readLiteral } from '../notebook/python-literal.js'
import { isName, splitAt, type Statement, statementsOf } from '../notebook/python-tokens.js'

/** An output of a notebook, as far as it can be identified without running the notebook. */
export interface Output {
  kind:
    'picture' | 'data' | 'html' | 'pickle' | 'bare table' | 'other picture' | 'other file' | 'not committed' | 'unknown'
  /** Where it is taken from. This is also the ending of its manifest key, as in gallery_image_scrap. */
  from: 'scrap' | 'path' | 'cell'
  /** The scrap's name, the file's path, or the value that selects the cell in gallery_image_cell. */
  name: string
  /** For a cell's picture, the cell. */
  cell?: Cell
}

type Kind = Output['kind']

/** The clues to an output's kind: the class that creates it, its file's ending, or its term in MMODA's ontology. */
const KIND_CLUES: { kind: Kind; maker?: RegExp; ending?: RegExp; term?: RegExp }[] = [
  { kind: 'picture', maker: /^PictureProduct$/, ending: /\.(png|jpe?g|gif)$/i, term: /^ODAPictureProduct$/ },
  {
    kind: 'data',
    maker: /^(BinaryProduct|ODAAstropyTable)$/,
    ending: /\.fits?(\.gz)?$/i,
    term: /^(ODABinaryProduct|ODAAstropyTable)$/
  },
  { kind: 'html', ending: /\.html?$/i },
  {
    kind: 'pickle',
    maker: /^(Numpy|Image|LightCurve)DataProduct$/,
    term: /^(Image|LightCurve|Spectrum|NumpyDataProduct)$/
  },
  { kind: 'bare table', maker: /^Q?Table$/ },
  { kind: 'other picture', ending: /\.(pdf|svg|e?ps|tiff?)$/i },
  { kind: 'other file', ending: /^\S+\.[a-z]\w{1,4}$/i, term: /^POSIXPath$/ }
]

/**
 * The tool that runs a notebook in CI. With `none`, the notebook is not run, and its committed outputs are published.
 */
export type Runner = 'nbrun' | 'papermill' | 'none'

/**
 * A notebook's outputs. The first picture in the list is the best guess for the product's picture. nbrun works in a
 * temporary folder, so the files that the notebook writes are lost, and only scraps remain.
 */
export function findOutputs(path: string, cells: Cell[], runner: Runner): Output[] {
  const statements = statementsOf(codeOf(cells))
  const outputs =
    runner === 'nbrun' ? declaredOutputs(cells, statements) : writtenFiles(posix.dirname(path), statements)
  const makesPicture = runner !== 'none' && outputs.some(({ kind }) => kind === 'picture')
  return makesPicture
    ? similarNamesFirst(outputs, posix.basename(path, '.ipynb'))
    : [...pictureCells(cells, runner), ...vectorPictures(cells), ...outputs]
}

/** The terms of MMODA's ontology in a comment: Energy_keV and GeV in `oda:Energy_keV ; oda:unit unit:GeV`. */
export function ontologyTermsIn({ comment }: Statement): string[] {
  const withoutTexts = comment.replace(/(?<=[:#]unit\s+)["'](\w+)["']/g, 'unit:$1').replace(/"[^"]*"|'[^']*'/g, '')
  return [...withoutTexts.matchAll(/(?:odahub\.io\/ontology(?:\/unit)?#|\b(?:oda|unit):)(\w+)/g)].map(
    ([, term = '']) => term
  )
}

export function isPublishable({ kind }: Output): boolean {
  return kind === 'picture' || kind === 'data' || kind === 'html'
}

/** An output for each variable that the outputs cell assigns, or names on a line of its own. */
function declaredOutputs(cells: Cell[], statements: Statement[]): Output[] {
  const declarations = new Map<string, string[]>()
  for (const statement of statementsOf(codeTagged(cells, 'outputs')).filter(({ isTopLevel }) => isTopLevel)) {
    const { tokens } = statement
    const names =
      tokens.length === 1 ? tokens.filter(isName) : (readPlainAssignment(tokens) ?? []).map(([name]) => name)
    for (const name of names) declarations.set(name, ontologyTermsIn(statement))
  }
  return [...declarations].map(([name, terms]) => ({
    kind: kindOf(name, originOf(name, statements), terms),
    from: 'scrap',
    name
  }))
}

/** The best evidence is the code that makes an output, then its annotation, and last a name such as fit_png. */
function kindOf(name: string, origin: string[], terms: string[]): Kind {
  const maker = origin.slice(0, origin.indexOf('(') + 1)
  const text = fileNameIn(origin)
  const byCode = KIND_CLUES.find(clue => maker.some(token => clue.maker?.test(token)) || clue.ending?.test(text ?? ''))
  const byTerm = KIND_CLUES.find(({ term }) => terms.some(each => term?.test(each)))
  return (byCode ?? byTerm)?.kind ?? (/(^|_)(png|jpe?g)$/i.test(name) ? 'picture' : 'unknown')
}

/** The string at the end of an expression such as `f"{name}.png"` or `stem + ".fits"`, with x for the unknown parts. */
function fileNameIn(tokens: string[]): string | undefined {
  const last = readLiteral([tokens.at(-1)?.replace(/^f/i, '') ?? ''])
  return typeof last === 'string' ? last.replace(/\{[^}]*\}|^(?=\.)/g, 'x') : undefined
}

/** The expression that was last assigned to a variable. An assignment such as `a = b` is followed back to `b`. */
function originOf(variable: string, statements: Statement[]): string[] {
  let name = variable
  for (const { tokens } of statements.toReversed()) {
    if (!readPlainAssignment(tokens)?.some(([target]) => target === name)) continue
    const value = splitAt(tokens, '=').at(-1) ?? []
    const [only = '', more] = value.filter(token => token !== '(' && token !== ')')
    // A branch that has no result often assigns None, which tells nothing of the output's kind.
    if (only === 'None') continue
    if (more !== undefined || !isName(only) || value[1] === '(') return value
    name = only
  }
  return []
}

/** The pictures and FITS files that the code writes under fixed names inside the repository. */
function writtenFiles(folder: string, statements: Statement[]): Output[] {
  const outputs = new Map<string, Output>()
  for (const [index, { tokens }] of statements.entries()) {
    const call = tokens.findIndex(token => /^(savefig|writeto|write|write_fits_file|write_html)$/.test(token))
    if (call < 0 || tokens[call + 1] !== '(' || !/^[,)]$/.test(tokens[call + 3] ?? '')) continue
    const argument = tokens[call + 2] ?? ''
    const written = readLiteral(isName(argument) ? originOf(argument, statements.slice(0, index)) : [argument])
    if (typeof written !== 'string') continue
    const name = posix.join(folder, written)
    const output: Output = {
      kind: KIND_CLUES.find(({ ending }) => ending?.test(name))?.kind ?? 'unknown',
      from: 'path',
      name
    }
    const isOfUse = isPublishable(output) || output.kind === 'other picture'
    if (isOfUse && !/^[/~]/.test(written) && !name.startsWith('../')) outputs.set(name, output)
  }
  return [...outputs.values()]
}

/**
 * The pictures saved in the notebook. Those of marked cells come first, and within each group the last picture comes
 * first.
 */
function pictureCells(cells: Cell[], runner: Runner): Output[] {
  const stored = pictureChoices(cells).reverse()
  // A marked cell without a stored picture will show one once the notebook is run.
  const toBeRun = runner === 'none' ? [] : cells.filter(cell => !stored.some(picture => picture.cell === cell))
  return [...toBeRun.flatMap(cell => pictureMarkersOf(cell).map(choice => ({ cell, choice }))), ...stored]
    .toSorted((a, b) => Math.sign(pictureMarkersOf(b.cell).length) - Math.sign(pictureMarkersOf(a.cell).length))
    .map(({ cell, choice }) => ({ kind: 'picture', from: 'cell', name: choice, cell }))
}

/** The cells whose pictures are stored only as SVG or PDF. */
function vectorPictures(cells: Cell[]): Output[] {
  const hasVector = (cell: Cell): boolean =>
    displaysOf(cell).some(data => data['image/svg+xml'] ?? data['application/pdf'])
  return cells
    .filter(cell => hasVector(cell) && pictureChoices([cell]).length === 0)
    .map(({ number }) => ({ kind: 'other picture', from: 'cell', name: `the picture of cell ${number}` }))
}

/**
 * Moves pictures that are named like the notebook to the front. In spectrum.ipynb, a picture with "spec" in its name is
 * probably the main result.
 */
function similarNamesFirst(outputs: Output[], stem: string): Output[] {
  const starts = stem.toLowerCase().match(/(?<![a-z])[a-z]{4}/g) ?? []
  const isAlike = ({ kind, name }: Output): boolean =>
    kind === 'picture' && starts.some(start => posix.basename(name).toLowerCase().includes(start))
  return outputs.toSorted((a, b) => Number(isAlike(b)) - Number(isAlike(a)))
}
