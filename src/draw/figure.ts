import { shorten } from '../common/text.js'
import type { Renderer } from './renderer.js'
import { document, text } from './svg.js'

export const WIDTH = 800
/** The room above a plot, for the title and the notes. */
export const HEADING_HEIGHT = 62

const LINE_WIDTH = WIDTH - 40
const MAX_LINE_LENGTH = 255
const MAX_NOTE_LINE_LENGTH = 105

/** A picture without its heading. */
export interface Figure {
  height: number
  parts: string[]
  /** What a reader must know to trust the picture, such as what it leaves out. */
  notes: string[]
}

export function toPng(renderer: Renderer, { height, parts, notes }: Figure, title: string): Buffer {
  const heading = fit(renderer, title, 18, 13)
  const lines = noteLines(notes).map(line => fit(renderer, line, 12, 10))
  const baseline = 40 - 10 * lines.length
  return renderer.png(
    document(WIDTH, height, [
      ...parts,
      text(heading.line, WIDTH / 2, baseline, { size: heading.size }),
      ...lines.map(({ line, size }, row) =>
        text(line, WIDTH / 2, baseline + 19 + 15 * row, { size, colour: '#5a5a5a' })
      )
    ])
  )
}

/** Splits the notes over two lines if they are too long for one, so that they are not cut off. */
function noteLines(notes: string[]): string[] {
  const half = notes.join('').length > MAX_NOTE_LINE_LENGTH ? Math.ceil(notes.length / 2) : notes.length
  return [notes.slice(0, half), notes.slice(half)].map(some => some.join(' · ')).filter(Boolean)
}

/** Reduces the font size until a line fits, and truncates the line if it is too wide even at the smallest size. */
function fit(renderer: Renderer, whole: string, largest: number, smallest: number): { line: string; size: number } {
  let line = shorten(whole.replace(/\s+/g, ' ').trim(), MAX_LINE_LENGTH)
  const excess = (size: number): number => (line ? renderer.widthOf(line, size) / LINE_WIDTH : 0)
  const size = Math.min(largest, Math.floor(largest / excess(largest)))
  if (size >= smallest) return { line, size }
  for (let ratio = excess(smallest); ratio > 1; ratio = excess(smallest)) {
    line = shorten(line, Math.max(1, Math.floor(line.length / ratio)))
  }
  return { line, size: smallest }
}
