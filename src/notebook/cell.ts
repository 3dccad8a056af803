import { createHash } from 'node:crypto'
import { asList, asObject, asText, type JsonObject } from '../common/json.js'
import { quote, shorten } from '../common/text.js'

export interface Cell {
  /**
   * The cell's position in the notebook, from 1. Cells that papermill and nbrun inject are not counted, so a cell keeps
   * its number in the executed copy. An injected cell repeats the number of the cell before it.
   */
  number: number
  /** Colab keeps a cell's id in the metadata. papermill then adds the standard id too, so a cell may have two. */
  ids: string[]
  isCode: boolean
  isMarkdown: boolean
  source: string
  tags: string[]
  outputs: JsonObject[]
  /** Null if the cell has not been run. */
  executionCount: unknown
  /** The metadata that papermill recorded about the cell's run. */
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
        ids: [cell.id, metadata.id].flatMap(id => asText(id) ?? []),
        isCode: cell.cell_type === 'code',
        isMarkdown: cell.cell_type === 'markdown',
        source: joinLines(cell.source),
        tags,
        outputs: asList(cell.outputs).map(asObject),
        executionCount: cell.execution_count,
        papermill: asObject(metadata.papermill),
        timing: asObject(metadata.execution)
      }
    })
}

/** The notebook format stores text either as one string or as a list of lines. */
export function joinLines(text: unknown): string {
  return [text].flat().join('')
}

/** The outputs that a cell displayed. Each maps media types to the content in that type. */
export function displaysOf({ outputs }: Cell): JsonObject[] {
  return outputs.map(output => asObject(output.data))
}

/** The code of the cells that have any of these tags. */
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

/** A hash of each code cell that is not empty, so that notebooks can be compared without keeping them in memory. */
export function codeDigests(cells: Cell[]): string[] {
  return cells
    .filter(({ isCode, source }) => isCode && source.trim() !== '')
    .map(({ source }) => createHash('sha256').update(source.replace(/\s+/g, ' ').trim()).digest('base64'))
}
