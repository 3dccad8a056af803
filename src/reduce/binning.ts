import type { FitsSource } from '../fits/data.js'
import { readPixels } from '../fits/pixels.js'
import type { Pair } from '../fits/sphere.js'

export interface Binning {
  /** The width and height of the image, in pixels. */
  size: Pair
  /** The width and height of a block, in pixels of the image. */
  block: Pair
  /** Whether a block takes the mean of its pixels, or the highest of them. */
  keep: 'mean' | 'highest'
}

/**
 * Downsamples each plane of an image while streaming it, so that memory use does not depend on the image's size. Each
 * result has one value per block, row by row from the bottom. A block with only blank pixels is NaN.
 */
export async function* binPlanes(source: FitsSource, binning: Binning, planes: number): AsyncGenerator<Float64Array> {
  let plane = new Plane(binning)
  for await (const pixels of readPixels(source, planes)) {
    for (let index = 0; index < pixels.length;) {
      index = plane.add(pixels, index)
      if (!plane.isFull) continue
      yield plane.values()
      plane = new Plane(binning)
    }
  }
}

class Plane {
  private readonly columns: number
  private readonly totals: Float64Array
  private readonly counts: Float64Array
  private x = 0
  private y = 0

  constructor(private readonly binning: Binning) {
    const { size, block, keep } = binning
    this.columns = Math.ceil(size[0] / block[0])
    this.counts = new Float64Array(this.columns * Math.ceil(size[1] / block[1]))
    this.totals = new Float64Array(this.counts.length)
    if (keep === 'highest') this.totals.fill(-Infinity)
  }

  get isFull(): boolean {
    return this.y === this.binning.size[1]
  }

  /**
   * Adds pixels from `index` on, until they run out or the plane is full. Returns the index of the first unused pixel.
   */
  add(pixels: Float64Array, index: number): number {
    const { totals, counts, columns } = this
    const [[width, height], [blockWidth, blockHeight]] = [this.binning.size, this.binning.block]
    const isMean = this.binning.keep === 'mean'
    let { x, y } = this
    while (index < pixels.length && y < height) {
      // These are the next pixels that lie in one row of one block.
      const run = Math.min(blockWidth - (x % blockWidth), width - x, pixels.length - index)
      const cell = Math.floor(y / blockHeight) * columns + Math.floor(x / blockWidth)
      let total = totals[cell] as number
      let count = counts[cell] as number
      for (const end = index + run; index < end; index++) {
        const value = pixels[index] as number
        if (!Number.isFinite(value)) continue
        total = isMean ? total + value : Math.max(total, value)
        count++
      }
      totals[cell] = total
      counts[cell] = count
      x = (x + run) % width
      if (x === 0) y++
    }
    this.x = x
    this.y = y
    return index
  }

  values(): Float64Array {
    const isMean = this.binning.keep === 'mean'
    this.counts.forEach((count, cell) => {
      if (count === 0) this.totals[cell] = NaN
      else if (isMean) this.totals[cell] = (this.totals[cell] as number) / count
    })
    return this.totals
  }
}
