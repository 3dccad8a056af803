import { shorten } from '../text.js'
import type { Renderer } from './renderer.js'
import { document, text } from './svg.js'

export const WIDTH = 800
/** The room above a plot, for the title and the notes. */
export const HEADING_HEIGHT = 62

const LINE_WIDTH = WIDTH - 40
const MOST_CHARACTERS = 255

/** A picture without its heading. */
export interface Figure {
  height: number
  parts: string[]
  /** What a reader must know to trust the picture, such as what it leaves out. */
  notes: string[]
}

export function toPng(renderer: Renderer, { height, parts, notes }: Figure, title: string): Buffer {
  const heading = fit(renderer, title, 18, 13)
  const note = fit(renderer, notes.join(' · '), 12, 10)
  return renderer.png(
    document(WIDTH, height, [
      ...parts,
      text(heading.line, WIDTH / 2, note.line ? 29 : 40, { size: heading.size }),
      text(note.line, WIDTH / 2, 49, { size: note.size, colour: '#5a5a5a' })
    ])
  )
}

/** Makes a long line smaller, and cuts it when even the smallest size is too wide. */
function fit(renderer: Renderer, whole: string, largest: number, smallest: number): { line: string; size: number } {
  let line = shorten(whole.replace(/\s+/g, ' ').trim(), MOST_CHARACTERS)
  const excess = (size: number): number => (line ? renderer.widthOf(line, size) / LINE_WIDTH : 0)
  const size = Math.min(largest, Math.floor(largest / excess(largest)))
  if (size >= smallest) return { line, size }
  for (let ratio = excess(smallest); ratio > 1; ratio = excess(smallest)) {
    line = shorten(line, Math.max(1, Math.floor(line.length / ratio)))
  }
  return { line, size: smallest }
}
