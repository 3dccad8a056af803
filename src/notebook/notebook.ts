import { asList, asObject, asText, type JsonObject } from '../json.js'
import { LIMITS } from '../limits.js'
import { InputError } from '../problems.js'
import { didYouMean, formatBytes, listSome, quote, shorten } from '../text.js'
import { type DiskFile, readWhole } from '../workspace/content.js'
import { assertNotLfsPointer } from '../workspace/lfs.js'
import { parseExactJson } from './exact-json.js'

const SCRAP = /^application\/scrapbook\.scrap\.(json|text)\+json$/

export interface Notebook {
  label: string
  /** Why its results cannot be trusted, if they cannot. */
  failure?: string
  parameters: JsonObject
  scraps: JsonObject
  /** For each cell tag, the rich outputs of the cells that carry it, by media type. */
  outputs: Map<string, JsonObject[]>
}

export function readNotebook(file: DiskFile): Notebook {
  if (file.size > LIMITS.notebookBytes) {
    throw new InputError(
      `${file.label} is over the limit of ${formatBytes(LIMITS.notebookBytes)}. Clear large outputs.`
    )
  }
  const bytes = readWhole(file)
  assertNotLfsPointer(bytes, file.label)
  const json = asObject(parseExactJson(new TextDecoder().decode(bytes), key => key === 'parameters' || SCRAP.test(key)))
  if (!Array.isArray(json.cells)) {
    throw new InputError(
      `${file.label} is not a Jupyter notebook, or is cut short. Name the .ipynb that papermill wrote.`
    )
  }
  const cells = json.cells.map(asObject)
  const papermill = asObject(asObject(json.metadata).papermill)
  const failure = findFailure(cells, papermill)
  return {
    label: file.label,
    failure: failure && `${file.label} ${failure}`,
    parameters: asObject(papermill.parameters),
    scraps: Object.fromEntries(cells.flatMap(richOutputs).flatMap(scrapsOf)),
    outputs: outputsByTag(cells)
  }
}

/** The one output of the given media types under a cell tag. */
export function cellOutput(notebook: Notebook, tag: string, mediaTypes: string[]): { mediaType: string; text: string } {
  const tags = [...notebook.outputs.keys()]
  const outputs = notebook.outputs.get(tag)
  if (!outputs) {
    throw new InputError(
      `no cell of ${notebook.label} is tagged ${quote(tag)}.${didYouMean(tag, tags)} Its tags are: ${listSome(tags)}.`
    )
  }
  const found = new Map<string, string>()
  for (const output of outputs) {
    const mediaType = mediaTypes.find(type => type in output)
    // A cell that ends in its figure shows the same picture twice.
    if (mediaType) found.set([output[mediaType]].flat().join(''), mediaType)
  }
  const [first] = found
  if (first && found.size === 1) return { text: first[0], mediaType: first[1] }
  const has = `the cell tagged ${quote(tag)} in ${notebook.label} has ${found.size || 'no'} outputs of type ${mediaTypes.join(' or ')}`
  const types = listSome([...new Set(outputs.flatMap(Object.keys))])
  throw new InputError(
    first ? `${has}. Make it show one.` : `${has}. Make it show one; the types it has are: ${types}.`
  )
}

function findFailure(cells: JsonObject[], papermill: JsonObject): string | undefined {
  const states = cells.map(cell => asObject(asObject(cell.metadata).papermill))
  const fix = 'Run it to the end without errors before publishing.'
  for (const [index, cell] of cells.entries()) {
    const error = outputsOf(cell).find(output => output.output_type === 'error')
    if (error || states[index]?.exception === true || states[index]?.status === 'failed') {
      const cause = error ? `: ${asText(error.ename)}: ${shorten(asText(error.evalue) ?? '', 200)}` : ''
      return `failed in ${nameCell(cell, index)}${cause}. ${fix}`
    }
  }
  if (papermill.exception === true) return `is marked as failed by papermill. ${fix}`
  // A killed kernel leaves no error output behind.
  const unfinished = states.findIndex(state => state.status === 'pending' || state.status === 'running')
  if (unfinished >= 0) return `stopped at ${nameCell(cells[unfinished] ?? {}, unfinished)}. ${fix}`
  const code = cells.filter(
    cell => cell.cell_type === 'code' && sourceOf(cell).trim() && !tagsOf(cell).includes('skip-execution')
  )
  const lastRun = code.findLastIndex(cell => cell.execution_count !== null || outputsOf(cell).length > 0)
  const notRun = code[lastRun + 1]
  if (notRun && lastRun < 0) return 'has not been executed. Name the copy that papermill or nbconvert wrote.'
  return notRun && `stopped at ${nameCell(notRun, cells.indexOf(notRun))}. ${fix}`
}

export function sourceOf(cell: JsonObject): string {
  return [cell.source].flat().join('')
}

export function tagsOf(cell: JsonObject): string[] {
  return asList(asObject(cell.metadata).tags).map(String)
}

function nameCell(cell: JsonObject, index: number): string {
  const run = asText(cell.execution_count)
  const firstLine = sourceOf(cell).trim().split('\n')[0] ?? ''
  return `cell ${index + 1} (${run ? `In [${run}], ` : ''}${quote(shorten(firstLine, 60))})`
}

function outputsOf(cell: JsonObject): JsonObject[] {
  return asList(cell.outputs).map(asObject)
}

function richOutputs(cell: JsonObject): JsonObject[] {
  return outputsOf(cell).map(output => asObject(output.data))
}

function scrapsOf(output: JsonObject): [string, unknown][] {
  return Object.entries(output)
    .filter(([mediaType]) => SCRAP.test(mediaType))
    .map(([, scrap]) => [asText(asObject(scrap).name) ?? '', asObject(scrap).data])
}

function outputsByTag(cells: JsonObject[]): Map<string, JsonObject[]> {
  const outputs = new Map<string, JsonObject[]>()
  for (const cell of cells) {
    for (const tag of tagsOf(cell)) {
      outputs.set(tag, [...(outputs.get(tag) ?? []), ...richOutputs(cell)])
    }
  }
  return outputs
}
