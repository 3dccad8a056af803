import { convertIndexedToRgb, decode, encode, hasPngSignature } from 'fast-png'

/** Decoding holds several copies of a picture in memory. */
const MOST_PIXELS = 4096 * 3072
/** A narrower picture tells a reviewer nothing. */
const LEAST_WIDTH = 80

interface Pixels {
  width: number
  height: number
  /** Grey, grey and alpha, RGB or RGBA. */
  channels: number
  data: Uint8Array | Uint8ClampedArray | Uint16Array
  /** The value of a full sample. */
  most: number
}

/** A smaller copy of a PNG that takes at most `maxBytes`, or undefined if there can be none. */
export function thumbnail(png: Buffer, maxBytes: number): Buffer | undefined {
  const pixels = readPixels(png)
  if (!pixels) return undefined
  let factor = Math.max(2, Math.min(Math.floor(Math.sqrt(png.length / maxBytes)), Math.floor(pixels.width / 400)))
  while (pixels.width / factor >= LEAST_WIDTH) {
    const smaller = encode(shrink(pixels, factor))
    if (smaller.length <= maxBytes) return Buffer.from(smaller)
    // The size falls with about the square of the factor.
    factor = Math.max(factor + 1, Math.floor(factor * Math.sqrt(smaller.length / maxBytes)))
  }
  return undefined
}

function readPixels(png: Buffer): Pixels | undefined {
  try {
    if (!hasPngSignature(png) || png.readUInt32BE(16) * png.readUInt32BE(20) > MOST_PIXELS) return undefined
    const decoded = decode(png)
    const { width, height, channels, depth, data, palette, transparency } = decoded
    if (palette && channels === 1) {
      const colours = convertIndexedToRgb(decoded)
      return { width, height, channels: colours.length / (width * height), data: colours, most: 255 }
    }
    return depth < 8 || transparency ? undefined : { width, height, channels, data, most: 2 ** depth - 1 }
  } catch {
    // A picture that cannot be decoded costs the page a thumbnail, and nothing more.
    return undefined
  }
}

/** Averages blocks of pixels on white. Taking one pixel of each block would lose thin lines and single points. */
function shrink(pixels: Pixels, factor: number): Omit<Pixels, 'most'> {
  const { channels, data, most } = pixels
  const [width, height] = [Math.ceil(pixels.width / factor), Math.ceil(pixels.height / factor)]
  const [hasAlpha, colourStep] = [channels % 2 === 0, channels < 3 ? 0 : 1]
  const rgb = new Uint8ClampedArray(width * height * 3)
  for (let out = 0; out < width * height; out++) {
    const [left, top] = [(out % width) * factor, Math.floor(out / width) * factor]
    const [right, bottom] = [Math.min(left + factor, pixels.width), Math.min(top + factor, pixels.height)]
    for (let colour = 0; colour < 3; colour++) {
      let ink = 0
      for (let y = top; y < bottom; y++) {
        for (let x = left; x < right; x++) {
          const at = (y * pixels.width + x) * channels
          const alpha = hasAlpha ? (data[at + channels - 1] as number) : most
          ink += (most - (data[at + colour * colourStep] as number)) * alpha
        }
      }
      rgb[out * 3 + colour] = 255 * (1 - ink / (most * most * (right - left) * (bottom - top)))
    }
  }
  return { width, height, channels: 3, data: rgb }
}
