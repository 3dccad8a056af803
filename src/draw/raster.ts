import { rgb } from 'd3-color'
import { interpolateViridis } from 'd3-scale-chromatic'
import { encode } from 'fast-png'
import { type Box, element } from './svg.js'

const COLOURS = 255
const WHITE = [255, 255, 255]
/** The colours from low to high, and then that of a blank pixel, which is the page's. */
const PALETTE = Array.from({ length: COLOURS }, (_, index) => rgb(interpolateViridis(index / (COLOURS - 1))))
  .map(({ r, g, b }) => [r, g, b])
  .concat([WHITE])

/** Fills a box with colour. `shareAt` takes a pixel from the top left, and gives 0 to 1, or NaN for a blank. */
export function raster(box: Box, shareAt: (x: number, y: number) => number): string {
  const [width, height] = [box.right - box.left, box.bottom - box.top]
  const data = new Uint8Array(width * height)
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const share = Math.max(0, Math.min(1, shareAt(x, y)))
      data[y * width + x] = Number.isNaN(share) ? COLOURS : Math.round(share * (COLOURS - 1))
    }
  }
  // The renderer unpacks this at once, so compressing it would only cost time.
  const png = encode({ width, height, data, channels: 1, palette: PALETTE }, { zlib: { level: 0 } })
  const href = `data:image/png;base64,${Buffer.from(png).toString('base64')}`
  return element('image', { x: box.left, y: box.top, width, height, 'image-rendering': 'optimizeSpeed', href })
}
