import { createHash } from 'node:crypto'
import { asList, asObject, asText, type JsonObject } from '../common/json.js'
import { quote, shorten } from '../common/text.js'

export interface Cell {
  /** Its place in the notebook, from 1. Cells that papermill and nbrun inject do not count, so copies agree. */
  number: number
  id?: string
  isCode: boolean
  source: string
  tags: string[]
  outputs: JsonObject[]
  /** Null if it has not been run. */
  executionCount: unknown
  /** What papermill recorded of its run. */
  papermill: JsonObject
  /** When the kernel sent each of its messages about the cell, by the kind of message. */
  timing: JsonObject
}

export function readCells(notebook: JsonObject): Cell[] {
  let number = 0
  return asList(notebook.cells)
    .map(asObject)
    .map(cell => {
      const metadata = asObject(cell.metadata)
      const tags = asList(metadata.tags).map(String)
      if (!tags.some(tag => tag.startsWith('injected-'))) number++
      return {
        number,
        id: asText(cell.id ?? metadata.id), // Colab keeps it in the metadata.
        isCode: cell.cell_type === 'code',
        source: joinLines(cell.source),
        tags,
        outputs: asList(cell.outputs).map(asObject),
        executionCount: cell.execution_count,
        papermill: asObject(metadata.papermill),
        timing: asObject(metadata.execution)
      }
    })
}

/** A notebook stores a text whole, or as a list of lines. */
export function joinLines(text: unknown): string {
  return [text].flat().join('')
}

/** What a cell displayed: each output as its versions by media type. */
export function displaysOf({ outputs }: Cell): JsonObject[] {
  return outputs.map(output => asObject(output.data))
}

/** The code of the cells that have a tag. */
export function codeTagged(cells: Cell[], ...tags: string[]): string {
  return codeOf(cells.filter(cell => tags.some(tag => cell.tags.includes(tag))))
}

export function hasTag(cells: Cell[], tag: string): boolean {
  return cells.some(({ tags }) => tags.includes(tag))
}

export function codeOf(cells: Cell[]): string {
  return cells.flatMap(({ isCode, source }) => (isCode ? source : [])).join('\n')
}

export function describeCell({ number, executionCount, source }: Cell): string {
  const run = asText(executionCount)
  const firstLine = source.trim().split('\n')[0] ?? ''
  return `cell ${number} (${run ? `In [${run}], ` : ''}${quote(shorten(firstLine, 60))})`
}

/** A short stand-in for each cell that has code, to compare notebooks without keeping them. */
export function codeDigests(cells: Cell[]): string[] {
  return cells
    .filter(({ isCode, source }) => isCode && source.trim() !== '')
    .map(({ source }) => createHash('sha256').update(source.replace(/\s+/g, ' ').trim()).digest('base64'))
}
