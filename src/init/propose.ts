import { posix } from 'node:path'
import { pictureFormat } from '../product/pictures.js'
import { findFitsFiles } from './fits-entries.js'
import { notebookEntries } from './notebook-entries.js'
import { findNotebooks, type FoundNotebook } from './notebooks.js'
import type { Repository } from './repository.js'
import { type Entry, keyLine } from './yaml.js'

/** Results that cannot be published as they are. Each reason is printed after the words "Left out as". */
const UNPUBLISHABLE: [ending: RegExp, reason: string][] = [
  [/\.(pdf|svg|e?ps)$/i, 'PDF, SVG or PostScript (the gallery needs a PNG)'],
  [/\.(pkl|pickle)$/i, 'pickles (save the data as FITS)']
]

interface Proposal {
  entries: Entry[]
  /** The notebooks that have entries. */
  notebooks: FoundNotebook[]
  /** The paths that get no entry, each with the reason. */
  leftOut: Map<string, string>
  found: { notebooks: number; fitsFiles: number }
}

/** @param mayBePublished the repository already posts products, so any entry may be a second copy */
export async function propose(here: Repository, mayBePublished: boolean): Promise<Proposal> {
  const { notebooks, leftOut } = findNotebooks(here)
  const fits = await findFitsFiles(here)
  const fromNotebooks = new Set(notebooks.flatMap(({ outputs }) => outputs.map(({ name }) => name)))
  const isOtherPicture = (path: string): boolean => pictureFormat(path) !== undefined && !fromNotebooks.has(path)
  const found = { notebooks: here.files.filter(path => path.endsWith('.ipynb')).length, fitsFiles: fits.found }
  const asDraft = (entry: Entry): Entry => ({ ...entry, isDraft: true })
  const entries = withUniqueNames([
    ...notebooks.flatMap(notebook => notebookEntries(notebook, notebooks.length === 1)),
    // Beside notebooks, a FITS file may be an input rather than a result.
    ...(found.notebooks > 0 ? fits.entries.map(asDraft) : fits.entries),
    ...here.files.filter(isOtherPicture).map(pictureEntry)
  ])

  const skippedPictures = [...here.skippedFiles].filter(([path]) => isOtherPicture(path))
  const unpublishable = UNPUBLISHABLE.flatMap(([ending, reason]) =>
    here.files.filter(path => ending.test(path)).map(path => [path, reason] as const)
  )
  return {
    entries: mayBePublished ? entries.map(asDraft) : entries,
    notebooks,
    leftOut: new Map([...leftOut, ...fits.leftOut, ...skippedPictures, ...unpublishable, ...here.unreachableFolders]),
    found
  }
}

/** Each picture gets a draft, because it could also be a logo or a screenshot. */
function pictureEntry(path: string): Entry {
  const lines = [keyLine('product_title', posix.parse(path).name), keyLine('gallery_image_path', path)]
  return { name: path, lines, isDraft: true }
}

/** Two notebooks may save the same file, and so propose the same name. */
function withUniqueNames(entries: Entry[]): Entry[] {
  const uses = new Map<string | undefined, number>()
  return entries.map(entry => {
    const use = (uses.get(entry.name) ?? 0) + 1
    uses.set(entry.name, use)
    return entry.name && use > 1 ? { ...entry, name: `${entry.name} (${use})` } : entry
  })
}
