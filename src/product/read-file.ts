import { createHash } from 'node:crypto'
import { pipeline } from 'node:stream/promises'
import { createGunzip } from 'node:zlib'
import { InputError } from '../problems.js'
import { HOLDS_A_TOKEN, type Secret } from '../secret.js'
import { type Content, readChunks } from '../workspace/content.js'
import { FitsHash } from './fits-hash.js'

const TEXT_ENDING = /\.(html?|ya?ml|json|ipynb|txt|log|oda-token)$/i
const HEAD_BYTES = 64

/** What reading a file found. */
export interface Inspection {
  sha256: string
  /** The same for the same data: without gzip's header, and without the date and checksums of FITS. */
  contentSha256: string
  head: Buffer
  /** The start and size of what a gzip file holds. */
  unpacked?: { head: Buffer; size: number } | 'damaged'
}

export interface Reading {
  secret: Secret
  stop: AbortSignal
  /** For the chunks of the file, one after another. */
  buffer: Buffer
  onBytes: (count: number) => void
}

/** Hashes a file, and searches it for a token. A gzip file is read a second time, to do the same for what it holds. */
export async function inspectFile(content: Content, reading: Reading): Promise<Inspection> {
  const hash = createHash('sha256')
  const { head, fitsHash } = await scan(content, readChunks(content, reading.buffer), reading, chunk =>
    hash.update(chunk)
  )
  const sha256 = hash.digest('hex')
  if (head[0] !== 0x1f || head[1] !== 0x8b) return { sha256, contentSha256: fitsHash ?? sha256, head }

  const gunzip = createGunzip({ chunkSize: 256 * 1024 })
  const feeding = pipeline(readChunks(content), gunzip).catch(() => undefined)
  try {
    const plainHash = createHash('sha256')
    const unpacked = await scan(content, gunzip, reading, (chunk, isFits) => isFits || plainHash.update(chunk))
    return { sha256, contentSha256: unpacked.fitsHash ?? plainHash.digest('hex'), head, unpacked }
  } catch (error) {
    if (error instanceof InputError) throw error
    return { sha256, contentSha256: sha256, head, unpacked: 'damaged' }
  } finally {
    await feeding
  }
}

async function scan(
  content: Content,
  chunks: AsyncIterable<Buffer>,
  { secret, stop, onBytes }: Reading,
  each: (chunk: Buffer, isFits: boolean) => unknown
): Promise<{ head: Buffer; size: number; fitsHash?: string }> {
  stop.throwIfAborted()
  const holdsToken = secret.searchStream('bytes' in content || content.isGenerated || TEXT_ENDING.test(content.label))
  let head = Buffer.alloc(0)
  let size = 0
  let fits: FitsHash | undefined
  for await (const chunk of chunks) {
    stop.throwIfAborted()
    if (size === 0 && chunk.toString('latin1', 0, 9) === 'SIMPLE  =') fits = new FitsHash()
    if (size < HEAD_BYTES) head = Buffer.concat([head, chunk.subarray(0, HEAD_BYTES)])
    if (holdsToken(chunk)) throw new InputError(`${content.label} ${HOLDS_A_TOKEN}`)
    fits?.update(chunk)
    each(chunk, fits !== undefined)
    size += chunk.length
    onBytes(chunk.length)
  }
  return { head, size, fitsHash: fits?.digest() }
}
