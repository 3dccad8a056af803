import { isUtf8 } from 'node:buffer'
import { detectEncoding } from '../common/decode.js'
import { asObject, asText, type JsonObject } from '../common/json.js'
import { LIMITS } from '../common/limits.js'
import { InputError, messageOf } from '../common/problems.js'
import { formatBytes } from '../common/text.js'
import { assertNotLfsPointer, type DiskFile, readWhole } from '../workspace/content.js'
import { type Assignment, readAssignments } from './assignments.js'
import { type Cell, codeTagged, readCells } from './cell.js'
import { parseExactJson } from './exact-json.js'
import { findFailure } from './failure.js'

const SCRAP_TYPE = /^application\/scrapbook\.scrap\.(\w+)\+json$/

/** What a notebook recorded under one name with scrapbook. */
interface Scrap {
  /** How the data are stored: json, text or pandas. Undefined if the scrap was only displayed. */
  encoder?: string
  data?: unknown
  /** The output that the scrap displayed, by media type. */
  display?: JsonObject
}

export interface Notebook {
  label: string
  /** The reason why the notebook's results cannot be trusted, or undefined if they can. */
  failure?: string
  /** True if the file is in a legacy code page, so that all characters but ASCII are lost. */
  isGarbled: boolean
  cells: Cell[]
  metadata: JsonObject
  /** Defaults are read only from Python code. */
  isPython: boolean
  /** The parameters that were passed to papermill. */
  parameters: JsonObject
  /** The variables that the cells tagged `parameters` or `injected-parameters` set. */
  defaults: Map<string, Assignment>
  scraps: Map<string, Scrap>
}

/** Only the last notebook is cached, because all the notebooks of a parameter sweep may not fit in memory. */
let cached: { file: DiskFile; notebook: Notebook } | undefined

export function readNotebook(file: DiskFile): Notebook {
  if (cached?.file !== file) cached = { file, notebook: readingNotebook(file.label, () => parseNotebook(file)) }
  return cached.notebook
}

/** Call this before taking text from a notebook. Its pictures are stored as ASCII, and are intact in any code page. */
export function requireIntactText(notebook: Notebook): Notebook {
  if (notebook.isGarbled) throw notUtf8(notebook.label, 'a legacy code page such as Windows-1252')
  return notebook
}

function notUtf8(label: string, found: string): InputError {
  return new InputError(`${label} is not UTF-8, and seems to be saved in ${found}. Save it as UTF-8.`)
}

/**
 * Turns any exception of `read` into an error that names the notebook. A notebook can hold anything, and one that
 * overwhelms a reader must fail only its own product.
 */
export function readingNotebook<T>(label: string, read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw asNotebookError(label, error)
  }
}

export function asNotebookError(label: string, error: unknown): InputError {
  if (error instanceof InputError) return error
  return new InputError(`${label} cannot be read (${messageOf(error)}). Look for a very large cell or output in it.`)
}

function parseNotebook(file: DiskFile): Notebook {
  const { label } = file
  if (file.size > LIMITS.notebookBytes) {
    throw new InputError(`${label} is over the limit of ${formatBytes(LIMITS.notebookBytes)}. Clear large outputs.`)
  }
  const bytes = readWhole(file)
  assertNotLfsPointer(bytes, label)
  const encoding = detectEncoding(bytes)
  if (encoding === 'utf-32') throw notUtf8(label, 'UTF-32')
  const text = new TextDecoder(encoding).decode(bytes)
  const json = asObject(parseExactJson(text, key => key === 'parameters' || SCRAP_TYPE.test(key)))
  if (Array.isArray(json.worksheets)) {
    throw new InputError(
      `${label} is in the old nbformat 3. Convert it with "jupyter nbconvert --to notebook --inplace".`
    )
  }
  if (!Array.isArray(json.cells)) {
    throw new InputError(
      `${label} is not a Jupyter notebook, or is cut short. Give the path of the .ipynb that papermill wrote.`
    )
  }
  const cells = readCells(json)
  const metadata = asObject(json.metadata)
  const papermill = asObject(metadata.papermill)
  const failure = findFailure(cells, papermill)
  const isPython = /python/i.test(asText(asObject(metadata.kernelspec).language) ?? 'python')
  return {
    label,
    failure: failure && `${label} ${failure}`,
    isGarbled: encoding === 'utf-8' && !isUtf8(bytes),
    cells,
    metadata,
    isPython,
    parameters: asObject(papermill.parameters),
    // papermill's own cell counts too, in case a tool has stripped the notebook's metadata.
    defaults: readAssignments(isPython ? codeTagged(cells, 'parameters', 'injected-parameters') : ''),
    scraps: readScraps(cells)
  }
}

function readScraps(cells: Cell[]): Map<string, Scrap> {
  const scraps = new Map<string, Scrap>()
  const add = (name: unknown, part: Scrap): void =>
    void scraps.set(String(name), { ...scraps.get(String(name)), ...part })
  for (const output of cells.flatMap(({ outputs }) => outputs)) {
    const { name, display } = asObject(asObject(output.metadata).scrapbook)
    if (display === true) add(name, { display: asObject(output.data) })
    for (const [mediaType, scrap] of Object.entries(asObject(output.data))) {
      const encoder = SCRAP_TYPE.exec(mediaType)?.[1]
      if (encoder) add(asObject(scrap).name, { encoder, data: asObject(scrap).data })
    }
  }
  return scraps
}
