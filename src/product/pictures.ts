interface PictureFormat {
  format: string
  mediaType: string
  ending: RegExp
  /** Its first bytes. */
  start: string
  isWhole?: (bytes: Buffer) => boolean
}

/** The pictures that the gallery takes. */
export const PICTURES: PictureFormat[] = [
  { format: 'PNG', mediaType: 'image/png', ending: /\.png$/i, start: '\x89PNG\r\n\x1a\n', isWhole: hasPngEnd },
  { format: 'JPEG', mediaType: 'image/jpeg', ending: /\.jpe?g$/i, start: '\xff\xd8\xff', isWhole: hasJpegEnd },
  { format: 'GIF', mediaType: 'image/gif', ending: /\.gif$/i, start: 'GIF8' }
]

export function pictureMediaType(name: string): string | undefined {
  return PICTURES.find(({ ending }) => ending.test(name))?.mediaType
}

/** A PNG is a row of chunks, each a length, a type, data and a checksum. The last has the type IEND. */
function hasPngEnd(bytes: Buffer): boolean {
  for (let chunk = 8; chunk + 12 <= bytes.length; chunk += 12 + bytes.readUInt32BE(chunk)) {
    if (bytes.toString('latin1', chunk + 4, chunk + 8) === 'IEND') return true
  }
  return false
}

/** The segments before a JPEG's pixels are skipped, because a thumbnail among them has an end mark of its own. */
function hasJpegEnd(bytes: Buffer): boolean {
  const [START_OF_PIXELS, END] = [0xffda, Buffer.from([0xff, 0xd9])]
  let segment = 2
  while (segment + 4 <= bytes.length && bytes[segment] === 0xff && bytes.readUInt16BE(segment) !== START_OF_PIXELS) {
    segment += bytes[segment + 1] === 0xff ? 1 : 2 + bytes.readUInt16BE(segment + 2)
  }
  return bytes.includes(END, segment)
}
