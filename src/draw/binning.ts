import type { FitsSource } from '../fits/data.js'
import { readPixels } from '../fits/pixels.js'
import type { Pair } from '../fits/sphere.js'

/** The means of blocks of pixels, row by row from the bottom. A block of blank pixels is NaN. */
export interface Binned {
  values: Float64Array
  columns: number
  /** The width and height of a block, in pixels of the image. */
  block: Pair
}

/** Shrinks an image to at most `most` blocks as it streams by, so that its size does not matter to memory. */
export async function binImage(source: FitsSource, [width, height]: Pair, most: Pair): Promise<Binned> {
  const block: Pair = [Math.ceil(width / most[0]), Math.ceil(height / most[1])]
  const [blockWidth, blockHeight] = block
  const columns = Math.ceil(width / blockWidth)
  const sums = new Float64Array(columns * Math.ceil(height / blockHeight))
  const counts = new Float64Array(sums.length)
  let [x, y] = [0, 0]
  const add = (pixels: Float64Array): void => {
    for (let index = 0; index < pixels.length;) {
      // These are the next pixels that lie in one row of one block.
      const run = Math.min(blockWidth - (x % blockWidth), width - x, pixels.length - index)
      const cell = Math.floor(y / blockHeight) * columns + Math.floor(x / blockWidth)
      let sum = sums[cell] as number
      let count = counts[cell] as number
      for (const end = index + run; index < end; index++) {
        const value = pixels[index] as number
        if (!Number.isFinite(value)) continue
        sum += value
        count++
      }
      sums[cell] = sum
      counts[cell] = count
      x = (x + run) % width
      if (x === 0) y++
    }
  }
  for await (const pixels of readPixels(source)) add(pixels)
  return { values: sums.map((sum, cell) => sum / (counts[cell] as number)), columns, block }
}
