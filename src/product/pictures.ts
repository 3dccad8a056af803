import { inflateSync } from 'node:zlib'

interface PictureFormat {
  format: string
  mediaType: string
  ending: RegExp
  /** Its first bytes. */
  start: string
  isWhole?: (bytes: Buffer) => boolean
  isOneColour?: (bytes: Buffer) => boolean
}

const JPEG_END = Buffer.from([0xff, 0xd9])
/** A picture with fewer pixels is a deliberate placeholder, and one with more takes too much memory to unpack. */
const JUDGED_PIXELS = { least: 64, most: 2 ** 24 }

/** The pictures that the gallery takes. */
export const PICTURES: PictureFormat[] = [
  {
    format: 'PNG',
    mediaType: 'image/png',
    ending: /\.png$/i,
    start: '\x89PNG\r\n\x1a\n',
    isWhole: hasPngEnd,
    isOneColour: isPlainPng
  },
  {
    format: 'JPEG',
    mediaType: 'image/jpeg',
    ending: /\.jpe?g$/i,
    start: '\xff\xd8\xff',
    isWhole: hasJpegEnd,
    isOneColour: isPlainJpeg
  },
  { format: 'GIF', mediaType: 'image/gif', ending: /\.gif$/i, start: 'GIF8' }
]

export function pictureMediaType(name: string): string | undefined {
  return PICTURES.find(({ ending }) => ending.test(name))?.mediaType
}

/** A PNG is a row of chunks, each a length, a type, data and a checksum. */
function pngChunks(bytes: Buffer): { type: string; data: Buffer }[] {
  const chunks = []
  for (let start = 8; start + 12 <= bytes.length; start += 12 + bytes.readUInt32BE(start)) {
    chunks.push({
      type: bytes.toString('latin1', start + 4, start + 8),
      data: bytes.subarray(start + 8, start + 8 + bytes.readUInt32BE(start))
    })
  }
  return chunks
}

function hasPngEnd(bytes: Buffer): boolean {
  return pngChunks(bytes).some(({ type }) => type === 'IEND')
}

/** It compares the rows as they are stored, which takes a small part of the time that decoding them would. */
function isPlainPng(bytes: Buffer): boolean {
  const chunks = pngChunks(bytes)
  const header = chunks[0]?.data
  if (header?.length !== 13) return false
  const [width, height, isInterlaced] = [header.readUInt32BE(0), header.readUInt32BE(4), header[12] !== 0]
  const pixels = width * height
  const packed = chunks.flatMap(({ type, data }) => (type === 'IDAT' ? [data] : []))
  // One colour compresses to almost nothing, so few real pictures get past this.
  const isSmall = packed.reduce((sum, { length }) => sum + length, 0) < 500 + pixels / 40
  if (isInterlaced || !isSmall || pixels < JUDGED_PIXELS.least || pixels > JUDGED_PIXELS.most) return false
  try {
    return isPlainRows(inflateSync(Buffer.concat(packed), { maxOutputLength: 8 * pixels + height }), width, height)
  } catch {
    return false
  }
}

/**
 * Whether a PNG's rows are all one colour. A row starts with the number of its filter, and then holds how each byte
 * differs from what that filter predicts from the left and from above.
 */
function isPlainRows(rows: Buffer, width: number, height: number): boolean {
  const rowBytes = rows.length / height - 1
  const colour = rows.subarray(1, 1 + Math.max(1, Math.floor(rowBytes / width)))
  // With less than a byte to a pixel, equal bytes may also be stripes.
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

/** The segments before a JPEG's pixels are skipped, because a thumbnail among them has marks of its own. */
function jpegPixelsStart(bytes: Buffer): number {
  let segment = 2
  while (segment + 4 <= bytes.length && bytes[segment] === 0xff && bytes[segment + 1] !== 0xda) {
    segment += bytes[segment + 1] === 0xff ? 1 : 2 + bytes.readUInt16BE(segment + 2)
  }
  return segment
}

function hasJpegEnd(bytes: Buffer): boolean {
  return bytes.includes(JPEG_END, jpegPixelsStart(bytes))
}

/** A JPEG stores how each block differs from the one before. With one colour, a few bytes repeat after the first block. */
function isPlainJpeg(bytes: Buffer): boolean {
  const [FIRST_BLOCK_END, LONGEST_PERIOD] = [32, 16]
  const start = jpegPixelsStart(bytes)
  // The last byte is padded.
  const blocks = bytes.subarray(start + FIRST_BLOCK_END, bytes.indexOf(JPEG_END, start) - 2)
  const periods = Array.from({ length: LONGEST_PERIOD }, (_, index) => index + 1)
  return (
    blocks.length > 4 * LONGEST_PERIOD &&
    periods.some(period => blocks.subarray(period).equals(blocks.subarray(0, -period)))
  )
}
