import { posix } from 'node:path'
import { readPlainAssignment } from '../notebook/assignments.js'
import { type Cell, codeOf, codeTagged } from '../notebook/cell.js'
import { countPictures, pictureMarkersOf, stableNameOf } from '../notebook/cell-output.js'
import { readLiteral } from '../notebook/python-literal.js'
import { isName, splitAt, type Statement, statementsOf } from '../notebook/python-tokens.js'
import { headingsAbove } from './headings.js'

/** An output of a notebook, as far as it can be identified without running the notebook. */
export interface Output {
  kind: 'picture' | 'data' | 'html' | 'pickle' | 'bare table' | 'other picture' | 'other file' | 'unknown'
  /** Where it is taken from. This is also the ending of its manifest key, as in gallery_image_scrap. */
  from: 'scrap' | 'path' | 'cell'
  /** The scrap's name, the file's path, or the value that selects the cell in gallery_image_cell. */
  name: string
  /** The cell that makes it. Undefined for a scrap. */
  cell?: Cell
  /** The nearest heading above that cell. */
  heading?: string
  /** For the picture of a cell that has no id or tag, the path of a file that the cell saves. */
  savedAs?: string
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
 * A notebook's outputs, in the order of its cells. nbrun works in a temporary folder, so the files that the notebook
 * writes are lost, and only scraps remain.
 * @param pictures the repository's picture files, which are the only files that a notebook gives if it is not run
 */
export function findOutputs(path: string, cells: Cell[], runner: Runner, pictures: string[]): Output[] {
  const declared = runner === 'nbrun' ? declaredOutputs(cells, statementsOf(codeOf(cells))) : []
  if (declared.some(({ kind }) => kind === 'picture')) return declared

  const written = runner === 'nbrun' ? [] : writtenFiles(posix.dirname(path), cells)
  const usable = written.flatMap(file => {
    if (runner === 'none') return committedPicture(file, pictures)
    return file.isWhole && isPublishable(file) ? file : []
  })
  // A file that is written twice holds what the later cell wrote.
  const lastUsable = [...new Map(usable.map(file => [file.name, file])).values()]
  const ofCells = cells.flatMap((cell): Output[] => {
    const files = lastUsable.filter(file => file.cell === cell)
    // A marked cell without a stored picture will show one once the notebook is run.
    const shown = countPictures(cell) || Number(runner !== 'none' && pictureMarkersOf(cell).length > 0)
    // A cell that saves its figures shows the same figures.
    if (shown <= files.filter(({ kind }) => kind === 'picture').length) return files
    const name = stableNameOf(cell, cells)
    const savedAs = name ? undefined : written.find(file => file.cell === cell && !file.name.includes('*'))?.name
    const choice = name ?? String(cell.number)
    const choices = shown === 1 ? [choice] : Array.from({ length: shown }, (_, index) => `${choice}[${index + 1}]`)
    return [...files, ...choices.map((name): Output => ({ kind: 'picture', from: 'cell', name, cell, savedAs }))]
  })
  const headings = headingsAbove(cells)
  return [...declared, ...ofCells.map(output => ({ ...output, heading: output.cell && headings.get(output.cell) }))]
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

/** The string at the end of an expression such as `f"{name}.png"` or `stem + ".fits"`, with * for the unknown parts. */
function fileNameIn(tokens: string[]): string | undefined {
  const last = readLiteral([tokens.at(-1)?.replace(/^f/i, '') ?? ''])
  return typeof last === 'string' ? last.replace(/\{[^}]*\}|^(?=\.)/g, '*') : undefined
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

/** A file that the code writes. `isWhole` is false if only the end of its path is fixed, as in `folder + "a.png"`. */
type WrittenFile = Output & { isWhole: boolean }

function writtenFiles(folder: string, cells: Cell[]): WrittenFile[] {
  const earlier: Statement[] = []
  return cells.flatMap((cell, index) => {
    const statements = cell.isCode ? statementsOf(cell.source) : []
    // A cell that does nothing but save belongs to the cell before it, which drew the figure.
    const onlySaves = countPictures(cell) === 0 && statements.every(({ tokens }) => tokens.includes('savefig'))
    const drawing = (onlySaves && cells[index - 1]) || cell
    return statements.flatMap(statement => {
      const argument = argumentOfWrite(statement, earlier)
      earlier.push(statement)
      const whole = readLiteral(argument)
      const written = typeof whole === 'string' ? whole : fileNameIn(argument.filter(token => token !== ')'))
      const kind = written && KIND_CLUES.find(({ ending }) => ending?.test(written))?.kind
      if (!kind) return []
      const name = posix.join(folder, written)
      const isWhole = written === whole && !/^[/~]/.test(written) && !name.startsWith('../')
      return { kind, from: 'path', name, cell: drawing, isWhole } as const
    })
  })
}

/** The tokens of the first argument, if the statement calls a method that writes a file. */
function argumentOfWrite({ tokens }: Statement, earlier: Statement[]): string[] {
  const call = tokens.findIndex(token => /^(savefig|writeto|write|write_fits_file|write_html)$/.test(token))
  if (call < 0 || tokens[call + 1] !== '(') return []
  const [argument = []] = splitAt(tokens.slice(call + 2, tokens.lastIndexOf(')')), ',')
  return argument.length === 1 && isName(argument[0]) ? originOf(argument[0] as string, earlier) : argument
}

/** The committed picture that a cell saved, or that was converted from the PDF that it saved. */
function committedPicture(saved: WrittenFile, pictures: string[]): Output[] {
  const keyOf = (path: string): string => (saved.isWhole ? path : posix.basename(path)).replace(/\.\w+$/, '')
  const alike = saved.kind.endsWith('picture') ? pictures.filter(path => keyOf(path) === keyOf(saved.name)) : []
  const name = alike.length === 1 ? alike[0] : alike.find(path => path === saved.name)
  return name ? [{ ...saved, kind: 'picture', name }] : []
}
