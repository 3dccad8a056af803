import { createHash } from 'node:crypto'
import { inflateSync } from 'node:zlib'

interface PictureFormat {
  format: string
  mediaType: string
  ending: RegExp
  /** The signature: the bytes with which every file of this format starts. */
  start: string
  /** The width and height in pixels. It throws if the header is cut short. */
  size: (bytes: Buffer) => number[]
  isWhole?: (bytes: Buffer) => boolean
  isOneColour?: (bytes: Buffer) => boolean
}

export const PNG_START = '\x89PNG\r\n\x1a\n'
/** The start of a chunk, from its type on, that records only which program wrote the PNG, or when. */
const PNG_STAMP = /^(tIME|(tEXt|zTXt|iTXt)(Software\0|Creation Time\0|date:))/
const JPEG_END = Buffer.from([0xff, 0xd9])
/**
 * The sizes of PNG that are checked for being one colour. A smaller picture is a deliberate placeholder, and a larger
 * picture takes too much memory to decompress.
 */
const CHECKED_PIXELS = { min: 64, max: 2 ** 24 }

/** The picture formats that the gallery accepts. */
export const PICTURES: PictureFormat[] = [
  {
    format: 'PNG',
    mediaType: 'image/png',
    ending: /\.png$/i,
    start: PNG_START,
    size: bytes => [bytes.readUInt32BE(16), bytes.readUInt32BE(20)],
    isWhole: bytes => pngChunks(bytes).some(({ type }) => type === 'IEND'),
    isOneColour: isOneColourPng
  },
  {
    format: 'JPEG',
    mediaType: 'image/jpeg',
    ending: /\.jpe?g$/i,
    start: '\xff\xd8\xff',
    size: jpegSize,
    isWhole: bytes => bytes.includes(JPEG_END, findJpegSegment(bytes)),
    isOneColour: isOneColourJpeg
  },
  {
    format: 'GIF',
    mediaType: 'image/gif',
    ending: /\.gif$/i,
    start: 'GIF8',
    size: bytes => [bytes.readUInt16LE(6), bytes.readUInt16LE(8)]
  }
]

export function pictureFormat(name: string): PictureFormat | undefined {
  return PICTURES.find(({ ending }) => ending.test(name))
}

/** A PNG is a sequence of chunks. Each chunk has a length, a type, data and a checksum. */
function pngChunks(bytes: Buffer): { start: number; type: string; data: Buffer }[] {
  const chunks = []
  for (let start = 8; start + 12 <= bytes.length; start += 12 + bytes.readUInt32BE(start)) {
    chunks.push({
      start,
      type: bytes.toString('latin1', start + 4, start + 8),
      data: bytes.subarray(start + 8, start + 8 + bytes.readUInt32BE(start))
    })
  }
  return chunks
}

/** The SHA-256 of a PNG as it would be without its stamps, or undefined if it has none. */
export function hashWithoutStamps(png: Buffer): string | undefined {
  const hash = createHash('sha256')
  let from = 0
  for (const { start, type, data } of pngChunks(png)) {
    if (!PNG_STAMP.test(type + data.toString('latin1', 0, 20))) continue
    hash.update(png.subarray(from, start))
    from = start + 12 + data.length
  }
  return from > 0 ? hash.update(png.subarray(from)).digest('hex') : undefined
}

/** Compares the rows in their stored, filtered form, which is much faster than decoding them to pixels. */
function isOneColourPng(bytes: Buffer): boolean {
  const chunks = pngChunks(bytes)
  const header = chunks[0]?.data
  if (header?.length !== 13) return false
  const [width, height, isInterlaced] = [header.readUInt32BE(0), header.readUInt32BE(4), header[12] !== 0]
  const pixels = width * height
  const packed = chunks.flatMap(({ type, data }) => (type === 'IDAT' ? [data] : []))
  // A picture of one colour compresses to almost nothing, so this size check rules out most real pictures.
  const isSmall = packed.reduce((sum, { length }) => sum + length, 0) < 500 + pixels / 40
  if (isInterlaced || !isSmall || pixels < CHECKED_PIXELS.min || pixels > CHECKED_PIXELS.max) return false
  try {
    return areRowsOneColour(inflateSync(Buffer.concat(packed), { maxOutputLength: 8 * pixels + height }), width, height)
  } catch {
    return false
  }
}

/**
 * Whether a PNG's rows are all one colour. Each row starts with its filter type. Every later byte is the difference
 * between the real value and the value that the filter predicts from the pixels to the left and above.
 */
function areRowsOneColour(rows: Buffer, width: number, height: number): boolean {
  const rowBytes = rows.length / height - 1
  const colour = rows.subarray(1, 1 + Math.max(1, Math.floor(rowBytes / width)))
  // With several pixels in each byte, identical bytes could also be stripes, unless their bits are all 0 or all 1.
  if (rowBytes < width && colour[0] !== 0 && colour[0] !== 255) return false
  for (let row = 0; row < height; row++) {
    const start = row * (rowBytes + 1)
    const stored = (hasLeft: boolean): Uint8Array =>
      colour.map(byte => {
        const [left, above] = [hasLeft ? byte : 0, row > 0 ? byte : 0]
        // These are PNG's filters None, Sub, Up, Average and Paeth, for neighbours that are this colour or missing.
        const predictions = [0, left, above, (left + above) >> 1, left || above]
        return byte - (predictions[rows[start] ?? 0] ?? 0)
      })
    const expected = Buffer.alloc(rowBytes, stored(true))
    expected.set(stored(false))
    if (!expected.equals(rows.subarray(start + 1, start + 1 + rowBytes))) return false
  }
  return true
}

/**
 * The offset of a JPEG's pixel data, or of an earlier segment whose marker `isWanted`. Other segments are skipped whole,
 * because they may contain a thumbnail with its own markers.
 */
function findJpegSegment(bytes: Buffer, isWanted?: (marker: number) => boolean): number {
  let segment = 2
  while (segment + 4 <= bytes.length && bytes[segment] === 0xff) {
    const marker = bytes.readUInt8(segment + 1)
    if (marker === 0xda || isWanted?.(marker)) break
    segment += marker === 0xff ? 1 : 2 + bytes.readUInt16BE(segment + 2)
  }
  return segment
}

/** The size is in the frame header, which is baseline, extended or progressive in any JPEG that a browser shows. */
function jpegSize(bytes: Buffer): number[] {
  const frame = findJpegSegment(bytes, marker => marker >= 0xc0 && marker <= 0xc2)
  return [bytes.readUInt16BE(frame + 7), bytes.readUInt16BE(frame + 5)]
}

/**
 * A JPEG stores how each block differs from the previous block. In a picture of one colour, a short pattern of bytes
 * therefore repeats after the first block.
 */
function isOneColourJpeg(bytes: Buffer): boolean {
  const [FIRST_BLOCK_END, MAX_PERIOD] = [32, 16]
  const start = findJpegSegment(bytes)
  // The last byte is padded.
  const blocks = bytes.subarray(start + FIRST_BLOCK_END, bytes.indexOf(JPEG_END, start) - 2)
  const periods = Array.from({ length: MAX_PERIOD }, (_, index) => index + 1)
  return (
    blocks.length > 4 * MAX_PERIOD &&
    periods.some(period => blocks.subarray(period).equals(blocks.subarray(0, -period)))
  )
}
