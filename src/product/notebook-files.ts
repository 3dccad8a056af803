import { InputError, type Problems } from '../common/problems.js'
import type { ProductEntry } from '../manifest/entry.js'
import { cellOutput, type ExtractedFile } from '../notebook/cell-output.js'
import { type Notebook, readingNotebook, readNotebook, requireIntactText } from '../notebook/notebook.js'
import { scrapFile } from '../notebook/scrap-file.js'
import type { DiskFile } from '../workspace/content.js'
import { keepGenerated } from '../workspace/generated.js'
import type { Workspace } from '../workspace/workspace.js'
import type { Attachment } from './file.js'

const SCRAP_KEYS = { image: 'gallery_image_scrap', fits: 'fits_file_scrap', html: 'html_image_scrap' } as const
const CELL_KEYS = { image: 'gallery_image_cell', html: 'html_image_cell' } as const

type NotebookKey = (typeof SCRAP_KEYS)[keyof typeof SCRAP_KEYS] | (typeof CELL_KEYS)[keyof typeof CELL_KEYS]

/** The files of one group that a product takes from the cells and scraps of its notebook. */
export function fromNotebook(
  entry: ProductEntry,
  group: keyof typeof SCRAP_KEYS,
  workspace: Workspace,
  problems: Problems
): Attachment[] {
  const { values, where, executed } = entry
  const take = (
    key: NotebookKey,
    noun: string,
    extract: (notebook: Notebook, choice: string) => ExtractedFile
  ): Attachment[] => {
    const at = where[key]
    // A failed notebook lacks its later outputs. Reporting them as missing would hide the real cause.
    if (!at || executed?.failed) return []
    const attach = (choice: string): Attachment[] => {
      const file = where.executed_notebook ? executed?.file : committedNotebook(entry, workspace, noun)
      if (!file) return []
      const notebook = readNotebook(file)
      if (group !== 'image') requireIntactText(notebook)
      const { name, bytes } = readingNotebook(file.label, () => extract(notebook, choice))
      return [{ group, name, content: keepGenerated(`${noun} ${choice} of ${file.label}`, bytes), key, at }]
    }
    return [...new Set([values[key] ?? []].flat())].flatMap(
      choice => problems.attempt(() => attach(choice), at, key) ?? []
    )
  }
  return [
    ...(group === 'fits'
      ? []
      : take(CELL_KEYS[group], 'cell', (notebook, choice) => cellOutput(notebook, choice, group))),
    ...take(SCRAP_KEYS[group], 'scrap', (notebook, choice) => scrapFile(notebook, choice, group))
  ]
}

/**
 * Without an executed copy, the outputs stored in the committed notebook are used. The author saw those outputs and
 * committed them, so it does not matter whether other cells failed or never ran.
 */
function committedNotebook({ values, where }: ProductEntry, workspace: Workspace, noun: string): DiskFile {
  const [file] = values.notebook?.endsWith('.ipynb') ? workspace.find(values.notebook, where.notebook) : []
  if (file && readNotebook(file).cells.some(({ outputs }) => outputs.length > 0)) return file
  throw new InputError(
    `a ${noun} needs a notebook with outputs. Add executed_notebook to the product, ` +
      `or commit the notebook with its outputs and name it in notebook.`
  )
}
