import { InputError } from '../common/problems.js'
import { assertUnchanged, type Content, readChunks } from '../workspace/content.js'
import { gunzipped } from './gunzip.js'
import type { Hdu } from './hdu.js'

const CHUNK_BYTES = 256 * 1024

/** A file that has been scanned. */
export interface FitsFile {
  content: Content
  isGzip: boolean
  hdus: Hdu[]
  /** When this is aborted, reading throws the signal's reason. */
  stop?: AbortSignal
}

/** One HDU of a scanned file. */
export interface FitsSource extends FitsFile {
  hdu: Hdu
}

/** Lists every HDU of the files, each together with its file. */
export function allHdusOf(files: FitsFile[]): FitsSource[] {
  return files.flatMap(file => file.hdus.map(hdu => ({ ...file, hdu })))
}

/** Streams the first `count` records of the HDU's data. Each batch overwrites the one before it. */
export async function* readRecords(source: FitsSource, recordBytes: number, count: number): AsyncGenerator<DataView> {
  const { content, isGzip, hdu, stop } = source
  let left = recordBytes * count
  if (!Number.isSafeInteger(left) || recordBytes < 1 || left > hdu.dataBytes) {
    throw new InputError(`is damaged: HDU ${hdu.index} has less data than its header describes.`)
  }
  if (left <= 0) return
  const batch = Buffer.allocUnsafe(Math.min(left, Math.ceil(CHUNK_BYTES / recordBytes) * recordBytes))
  let skip = hdu.dataStart
  let filled = 0
  const stored = readChunks(content, Buffer.allocUnsafe(Math.min(content.size, CHUNK_BYTES)))
  for await (const chunk of isGzip ? gunzipped(stored) : stored) {
    stop?.throwIfAborted()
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
