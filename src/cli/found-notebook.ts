import { posix } from 'node:path'
import { asObject, asText, parseJson } from '../json.js'
import { type Cell, readCells } from '../notebook/cell.js'

/** A notebook that `init` has found in the repository. */
export interface FoundNotebook {
  /** From the top of the repository, with slashes. */
  path: string
  cells: Cell[]
  /** The kernel that it was saved with. */
  kernel?: string
  /** It has an `outputs` cell, as MMODA's own notebooks do, and is run with nbrun. */
  isWorkflow: boolean
  /** Where its executed copy goes. */
  executed: string
}

/** Undefined for a copy that papermill, nbconvert or nbrun wrote. */
export function readFoundNotebook(path: string, text: string): FoundNotebook | undefined {
  const json = asObject(parseJson(text))
  const cells = readCells(json)
  const hasTag = (tag: string): boolean => cells.some(({ tags }) => tags.includes(tag))
  const { kernelspec, papermill } = asObject(json.metadata)
  const { input_path: input, output_path: output } = asObject(papermill)
  const isPapermillCopy = input !== output && posix.basename(asText(output) ?? '') === posix.basename(path)
  if (isPapermillCopy || hasTag('injected-gather-outputs') || path.endsWith('.nbconvert.ipynb')) return undefined

  const isWorkflow = hasTag('outputs')
  const executed = isWorkflow ? path.replace(/\.ipynb$/, '_output.ipynb') : `executed/${path}`
  return { path, cells, kernel: asText(asObject(kernelspec).name), isWorkflow, executed }
}
