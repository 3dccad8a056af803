import { shorten } from '../common/text.js'
import { type Box, INK, segment, snap, stroke, text } from './svg.js'

/** About the width of a digit in a tick's label. */
const DIGIT_WIDTH = 8.3

export interface Mark {
  /** The x coordinate on the bottom axis, or the y coordinate on a side axis. */
  at: number
  label?: string
}

export interface Axis {
  title: string
  marks: Mark[]
}

export function bottomAxis({ left, right, bottom }: Box, { title, marks }: Axis): string {
  const lines = marks.map(({ at, label }) => segment(snap(at), bottom, snap(at), bottom + (label ? 6 : 3)))
  const labels = marks.map(({ at, label }) => (label ? text(label, at, bottom + 21) : ''))
  return stroke(lines, INK) + labels.join('') + text(shorten(title, 70), (left + right) / 2, bottom + 45, { size: 14 })
}

export function sideAxis(box: Box, side: 'left' | 'right', { title, marks }: Axis): string {
  const out = (distance: number): number => box[side] + (side === 'left' ? -distance : distance)
  const anchor = side === 'left' ? 'end' : 'start'
  const lines = marks.map(({ at, label }) => segment(out(0), snap(at), out(label ? 6 : 3), snap(at)))
  const labels = marks.map(({ at, label }) => (label ? text(label, out(9), at + 4.5, { anchor }) : ''))
  // Text that reads from the bottom up lies to the left of its baseline, so the two sides need different offsets.
  const baseline = out(sideAxisWidth(marks) - (side === 'left' ? 24 : 14))
  const heading = text(shorten(title, 50), baseline, (box.top + box.bottom) / 2, { size: 14, isVertical: true })
  return stroke(lines, INK) + labels.join('') + heading
}

/** The width that an axis at the side takes, with its labels and its title. */
export function sideAxisWidth(marks: { label?: string }[]): number {
  return Math.ceil(DIGIT_WIDTH * Math.max(1, ...marks.map(({ label = '' }) => label.length))) + 46
}
