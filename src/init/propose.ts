import { findFitsFiles } from './fits-entries.js'
import { notebookEntries } from './notebook-entries.js'
import { findNotebooks, type FoundNotebook } from './notebooks.js'
import { findOtherFiles } from './other-files.js'
import type { Repository } from './repository.js'
import type { Entry } from './yaml.js'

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
  const others = findOtherFiles(here, new Set(notebooks.flatMap(({ outputs }) => outputs.map(({ name }) => name))))
  const found = { notebooks: here.files.filter(path => path.endsWith('.ipynb')).length, fitsFiles: fits.found }
  const asDraft = (entry: Entry): Entry => ({ ...entry, isDraft: true })
  const entries = withUniqueNames([
    ...notebooks.flatMap(notebook => notebookEntries(notebook, notebooks.length === 1)),
    // Beside notebooks, a FITS file may be an input rather than a result.
    ...(found.notebooks > 0 ? fits.entries.map(asDraft) : fits.entries),
    ...others.entries
  ])
  return {
    entries: mayBePublished ? entries.map(asDraft) : entries,
    notebooks,
    leftOut: new Map([...leftOut, ...fits.leftOut, ...others.leftOut, ...here.unreachableFolders]),
    found
  }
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
