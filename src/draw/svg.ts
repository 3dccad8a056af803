export const INK = '#1c1c1c'

/** A rectangle, in pixels from the top left corner. */
export interface Box {
  left: number
  top: number
  right: number
  bottom: number
}

interface TextStyle {
  size?: number
  anchor?: 'start' | 'middle' | 'end'
  colour?: string
  /** Whether it reads from the bottom up. */
  isVertical?: boolean
}

type Attributes = Record<string, string | number | undefined>

export function document(width: number, height: number, parts: string[]): string {
  const attributes = { xmlns: 'http://www.w3.org/2000/svg', width, height, 'font-family': 'DejaVu Sans' }
  return element('svg', attributes, parts.join(''))
}

/** The attributes are never the user's text, and so are not escaped. */
export function element(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${typeof value === 'number' ? round(value) : value}"`
  )
  return `<${name}${written.join('')}>${content}</${name}>`
}

export function text(line: string, x: number, y: number, style: TextStyle = {}): string {
  const { size = 13, anchor = 'middle', colour = INK, isVertical } = style
  const transform = `translate(${round(x)} ${round(y)})${isVertical ? ' rotate(-90)' : ''}`
  // XML allows neither control characters nor half a surrogate pair, even escaped.
  const escaped = line
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>]/g, character => `&#${character.charCodeAt(0)};`)
  return element('text', { transform, 'font-size': size, 'text-anchor': anchor, fill: colour }, escaped)
}

/** A label with a dark outline, which can be read on any colour. */
export function outlinedText(label: string, x: number, y: number, style: TextStyle = {}): string {
  const rim = { stroke: INK, 'stroke-width': 2.5, 'stroke-linejoin': 'round', 'paint-order': 'stroke' }
  return element('g', rim, text(label, x, y, { size: 12, colour: 'white', ...style }))
}

/** Draws the steps of a path, such as those that `segment` gives. */
export function stroke(steps: string[], colour: string, attributes: Attributes = {}): string {
  return element('path', { d: steps.join(''), stroke: colour, fill: 'none', ...attributes })
}

export function segment(x1: number, y1: number, x2: number, y2: number): string {
  return `M${round(x1)} ${round(y1)}L${round(x2)} ${round(y2)}`
}

export function outline({ left, top, right, bottom }: Box): string {
  return stroke([`M${left - 0.5} ${top - 0.5}H${right + 0.5}V${bottom + 0.5}H${left - 0.5}Z`], INK)
}

/** Moves a coordinate to the centre of its pixel, where a thin line is drawn sharply. */
export function snap(place: number): number {
  return Math.floor(round(place)) + 0.5
}

/** Rounding also removes the last digits, which can differ between versions of Node. */
export function round(value: number): number {
  return Math.round(value * 100) / 100
}
