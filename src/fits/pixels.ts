import { type FitsSource, readRecords } from './data.js'
import { axesOf, headerOf } from './hdu.js'
import { decode, type Encoding, NUMBER_TYPES, type NumberType } from './numbers.js'

const TYPE_OF_BITPIX: Record<string, string> = { 8: 'B', 16: 'I', 32: 'J', 64: 'K', '-32': 'E', '-64': 'D' }

/**
 * Streams the values of an image's first planes, each from the bottom row up. Each batch overwrites the one before it.
 */
export async function* readPixels(source: FitsSource, planes = 1): AsyncGenerator<Float64Array> {
  const header = headerOf(source.hdu)
  const [width = 0, height = 0] = axesOf(header)
  // The scanner has already rejected any other BITPIX.
  const type = NUMBER_TYPES[TYPE_OF_BITPIX[String(header.number('BITPIX'))] as string] as NumberType
  const encoding: Encoding = {
    type,
    scale: header.number('BSCALE') ?? 1,
    zero: header.number('BZERO') ?? 0,
    blank: header.number('BLANK')
  }
  let buffer: Float64Array | undefined
  for await (const view of readRecords(source, type.bytes, width * height * planes)) {
    const length = view.byteLength / type.bytes
    // No batch is longer than the first.
    const values = (buffer ??= new Float64Array(length)).subarray(0, length)
    decode(encoding, view, 0, type.bytes, values)
    yield values
  }
}
