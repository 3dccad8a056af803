import { rgb } from 'd3-color'
import { interpolateInferno, interpolateViridis } from 'd3-scale-chromatic'
import { encode } from 'fast-png'
import { type Box, element } from './svg.js'

const COLOURS = 255
const WHITE = [255, 255, 255]
const COLOUR_MAPS = { viridis: interpolateViridis, inferno: interpolateInferno }

export type Palette = keyof typeof COLOUR_MAPS

/** @param fraction from 0 for the lowest colour to 1 for the highest */
export function colourAt(palette: Palette, fraction: number): string {
  return COLOUR_MAPS[palette](fraction)
}

/**
 * Fills a box with colour. `fractionAt` takes a pixel's position from the top left corner, and returns its place on the
 * palette from 0 to 1, or NaN for a blank pixel.
 */
export function raster(box: Box, palette: Palette, fractionAt: (x: number, y: number) => number): string {
  const [width, height] = [box.right - box.left, box.bottom - box.top]
  const data = new Uint8Array(width * height)
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const fraction = Math.max(0, Math.min(1, fractionAt(x, y)))
      data[y * width + x] = Number.isNaN(fraction) ? COLOURS : Math.round(fraction * (COLOURS - 1))
    }
  }
  // The palette runs from low to high. Its last entry is for blank pixels, which are as white as the page.
  const colours = Array.from({ length: COLOURS }, (_, index) => rgb(colourAt(palette, index / (COLOURS - 1))))
  const table = [...colours.map(({ r, g, b }) => [r, g, b]), WHITE]
  // The renderer decodes this PNG straight away, so compressing it would only cost time.
  const png = encode({ width, height, data, channels: 1, palette: table }, { zlib: { level: 0 } })
  const href = `data:image/png;base64,${Buffer.from(png).toString('base64')}`
  return element('image', { x: box.left, y: box.top, width, height, 'image-rendering': 'optimizeSpeed', href })
}
