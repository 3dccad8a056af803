import { createGunzip } from 'node:zlib'
import { InputError } from '../problems.js'
import { assertUnchanged, type Content, readChunks } from '../workspace/content.js'
import type { Hdu } from './hdu.js'

const CHUNK_BYTES = 256 * 1024

/** An HDU of a file that has been scanned. */
export interface FitsSource {
  content: Content
  isGzip: boolean
  hdus: Hdu[]
  hdu: Hdu
}

/** Streams the first `count` records of the HDU's data, in batches that are valid until the next is taken. */
export async function* readRecords(source: FitsSource, recordBytes: number, count: number): AsyncGenerator<DataView> {
  const { content, isGzip, hdu } = source
  let left = recordBytes * count
  if (!Number.isSafeInteger(left) || recordBytes < 1 || left > hdu.dataBytes) {
    throw new InputError(`is damaged: HDU ${hdu.index} has less data than its header describes.`)
  }
  if (left <= 0) return
  const batch = Buffer.allocUnsafe(Math.min(left, Math.ceil(CHUNK_BYTES / recordBytes) * recordBytes))
  let skip = hdu.dataStart
  let filled = 0
  for await (const chunk of isGzip ? gunzipped(content) : borrowed(content)) {
    let offset = Math.min(skip, chunk.length)
    skip -= offset
    while (offset < chunk.length && left > 0) {
      const copied = chunk.copy(batch, filled, offset, Math.min(chunk.length, offset + left))
      offset += copied
      filled += copied
      left -= copied
      if (filled < batch.length && left > 0) continue
      yield new DataView(batch.buffer, batch.byteOffset, filled)
      filled = 0
    }
    if (left === 0) return assertUnchanged(content)
  }
  throw new InputError(`is cut short: it ends within the data of HDU ${hdu.index}.`)
}

function borrowed(content: Content): AsyncGenerator<Buffer> {
  return readChunks(content, Buffer.allocUnsafe(Math.min(content.size, CHUNK_BYTES)))
}

async function* gunzipped(content: Content): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: 64 * 1024 })
  // Each chunk is used up before the next is read, so that one buffer serves for the whole file.
  const feed = async (): Promise<void> => {
    for await (const chunk of borrowed(content)) {
      if (gunzip.destroyed) return
      await new Promise(resolve => {
        gunzip.once('close', resolve).write(chunk, () => resolve(gunzip.off('close', resolve)))
      })
    }
    gunzip.end()
  }
  const feeding = feed().catch((error: Error) => gunzip.destroy(error))
  try {
    yield* gunzip
  } catch (error) {
    throw error instanceof InputError ? error : new InputError('is a damaged or incomplete gzip file.')
  } finally {
    gunzip.destroy()
    await feeding
  }
}
