import { rgb } from 'd3-color'
import { interpolateInferno, interpolateViridis } from 'd3-scale-chromatic'
import { encode } from 'fast-png'
import { type Box, element } from './svg.js'

const COLOURS = 255
const WHITE = [255, 255, 255]
const COLOUR_MAPS = { viridis: interpolateViridis, inferno: interpolateInferno }

export type Palette = keyof typeof COLOUR_MAPS

/** @param share from 0 for the lowest colour to 1 for the highest */
export function colourAt(palette: Palette, share: number): string {
  return COLOUR_MAPS[palette](share)
}

/** Fills a box with colour. `shareAt` takes a pixel from the top left, and gives 0 to 1, or NaN for a blank. */
export function raster(box: Box, palette: Palette, shareAt: (x: number, y: number) => number): string {
  const [width, height] = [box.right - box.left, box.bottom - box.top]
  const data = new Uint8Array(width * height)
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const share = Math.max(0, Math.min(1, shareAt(x, y)))
      data[y * width + x] = Number.isNaN(share) ? COLOURS : Math.round(share * (COLOURS - 1))
    }
  }
  // The palette runs from low to high. Its last entry is for blank pixels, which are as white as the page.
  const colours = Array.from({ length: COLOURS }, (_, index) => rgb(colourAt(palette, index / (COLOURS - 1))))
  const table = [...colours.map(({ r, g, b }) => [r, g, b]), WHITE]
  // The renderer unpacks this at once, so compressing it would only cost time.
  const png = encode({ width, height, data, channels: 1, palette: table }, { zlib: { level: 0 } })
  const href = `data:image/png;base64,${Buffer.from(png).toString('base64')}`
  return element('image', { x: box.left, y: box.top, width, height, 'image-rendering': 'optimizeSpeed', href })
}
