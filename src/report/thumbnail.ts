import { convertIndexedToRgb, decode, type DecodedPng, encode, hasPngSignature } from 'fast-png'
import { tryOrUndefined } from '../workspace/disk.js'

/** Decoding holds several copies of a picture in memory. */
const MAX_PIXELS = 4096 * 3072
/** A narrower picture tells a reviewer nothing. */
const MIN_WIDTH = 80
/** The approximate width of a tile on the preview page, in pixels. */
const TILE_WIDTH = 250

/** The channels are grey, grey and alpha, RGB or RGBA. */
interface Pixels extends Pick<DecodedPng, 'width' | 'height' | 'channels' | 'data'> {
  /** The highest value that a sample can have, such as 255. */
  maxValue: number
}

/** A scaled-down copy of a PNG in at most `maxBytes`, or undefined if no such copy can be made. */
export function thumbnail(png: Buffer, maxBytes: number): Buffer | undefined {
  // A picture that cannot be decoded is not an error: it just gets no thumbnail.
  const pixels = tryOrUndefined(() => readPixels(png))
  if (!pixels) return undefined
  // The file size falls roughly with the square of the scale factor. The first guess is cautious, because a PNG may
  // contain other data besides its pixels.
  const guess = Math.min(Math.sqrt(png.length / maxBytes), pixels.width / TILE_WIDTH)
  let factor = Math.max(2, Math.floor(guess))
  while (pixels.width / factor >= MIN_WIDTH) {
    const smaller = encode(shrink(pixels, factor))
    if (smaller.length <= maxBytes) return Buffer.from(smaller)
    factor = Math.max(factor + 1, Math.floor(factor * Math.sqrt(smaller.length / maxBytes)))
  }
  return undefined
}

function readPixels(png: Buffer): Pixels | undefined {
  if (!hasPngSignature(png) || png.readUInt32BE(16) * png.readUInt32BE(20) > MAX_PIXELS) return undefined
  const decoded = decode(png)
  const { width, height, channels, depth, data, palette, transparency } = decoded
  if (palette && channels === 1) {
    const colours = convertIndexedToRgb(decoded)
    return { width, height, channels: colours.length / (width * height), data: colours, maxValue: 255 }
  }
  return depth < 8 || transparency ? undefined : { width, height, channels, data, maxValue: 2 ** depth - 1 }
}

/**
 * Averages each block of pixels, on a white background. Sampling one pixel per block would lose thin lines and single
 * points.
 */
function shrink(pixels: Pixels, factor: number): Omit<Pixels, 'maxValue'> {
  const { channels, data, maxValue } = pixels
  const [width, height] = [Math.ceil(pixels.width / factor), Math.ceil(pixels.height / factor)]
  const [hasAlpha, colourStep] = [channels % 2 === 0, channels < 3 ? 0 : 1]
  const rgb = new Uint8ClampedArray(width * height * 3)
  for (let row = 0; row < height; row++) {
    const top = row * factor
    const bottom = Math.min(top + factor, pixels.height)
    for (let column = 0; column < width; column++) {
      const left = column * factor
      const right = Math.min(left + factor, pixels.width)
      // Sums of how far each colour is from white, weighted by opacity.
      let red = 0
      let green = 0
      let blue = 0
      for (let y = top; y < bottom; y++) {
        for (let x = left; x < right; x++) {
          const at = (y * pixels.width + x) * channels
          const alpha = hasAlpha ? (data[at + channels - 1] as number) : maxValue
          red += (maxValue - (data[at] as number)) * alpha
          green += (maxValue - (data[at + colourStep] as number)) * alpha
          blue += (maxValue - (data[at + 2 * colourStep] as number)) * alpha
        }
      }
      const scale = 255 / (maxValue * maxValue * (right - left) * (bottom - top))
      const out = (row * width + column) * 3
      rgb[out] = 255 - red * scale
      rgb[out + 1] = 255 - green * scale
      rgb[out + 2] = 255 - blue * scale
    }
  }
  return { width, height, channels: 3, data: rgb }
}
