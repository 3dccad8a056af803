import { shorten } from '../common/text.js'
import type { Pair } from '../fits/sphere.js'
import { type Box, element, INK, outlinedText } from './svg.js'

const RADIUS = 8
const COLOUR = '#6cf0ff'
const MAX_NAME_LENGTH = 24
/** A generous estimate of a character's width in a name, and the height of a line, in pixels. */
const [CHARACTER_WIDTH, LINE_HEIGHT] = [7.8, 14]

/**
 * Circles the sources, and labels each source if there is a spot where its name hides no other name or circle. Sources
 * earlier in the list have priority.
 */
export function markSources(
  sources: { name: string; place: Pair }[],
  image: Box
): { overlay: string; unnamed: number } {
  const taken = sources.map(({ place: [x, y] }) => boxAt(x - RADIUS, y, 2 * RADIUS))
  const names = sources.flatMap(({ name: whole, place: [x, y] }) => {
    const name = shorten(whole, MAX_NAME_LENGTH)
    const [width, gap] = [CHARACTER_WIDTH * name.length, RADIUS + 3]
    const rows = [y, y - LINE_HEIGHT, y + LINE_HEIGHT]
    const choices = [
      ...rows.map(row => ({ box: boxAt(x + gap, row, width), anchor: 'start' as const, at: x + gap })),
      ...rows.map(row => ({ box: boxAt(x - gap - width, row, width), anchor: 'end' as const, at: x - gap }))
    ]
    const choice = name && choices.find(({ box }) => isWithin(box, image) && !taken.some(other => overlap(box, other)))
    if (!choice) return []
    taken.push(choice.box)
    return outlinedText(name, choice.at, choice.box.bottom - 3, { anchor: choice.anchor, colour: COLOUR })
  })
  const circles = sources.map(({ place: [cx, cy] }) => element('circle', { cx, cy, r: RADIUS })).join('')
  const ring = (stroke: string, width: number): string =>
    element('g', { fill: 'none', stroke, 'stroke-width': width }, circles)
  return { overlay: ring(INK, 3) + ring(COLOUR, 1.5) + names.join(''), unnamed: sources.length - names.length }
}

function boxAt(left: number, middle: number, width: number): Box {
  return { left, right: left + width, top: middle - LINE_HEIGHT / 2, bottom: middle + LINE_HEIGHT / 2 }
}

function isWithin(box: Box, outer: Box): boolean {
  return box.left >= outer.left && box.right <= outer.right && box.top >= outer.top && box.bottom <= outer.bottom
}

function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
}
