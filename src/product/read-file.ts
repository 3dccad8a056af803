import { createHash } from 'node:crypto'
import { LIMITS } from '../common/limits.js'
import { InputError } from '../common/problems.js'
import { HOLDS_A_TOKEN, type Secret } from '../common/secret.js'
import { formatBytes } from '../common/text.js'
import { DamagedGzip, gunzipped } from '../fits/gunzip.js'
import { FitsHashes } from '../fits/hashes.js'
import { FITS_START, type FitsScan, FitsScanner } from '../fits/scanner.js'
import { type Content, readChunks, readWhole } from '../workspace/content.js'
import { hashWithoutStamps, PNG_START } from './pictures.js'

const TEXT_ENDING = /\.(html?|ya?ml|json|ipynb|txt|log|oda-token)$/i
const HEAD_BYTES = 64

/** Recognises a plain-text table: a line that starts with two numbers, in a file that is neither HTML nor JSON. */
const TEXT_TABLE = /^(?!\s*[<{])[^]*?(?:^|\n)[ \t]*[-+.\d]+\S*[ \t,;]+[-+.\d]/

/** The result of reading a file. */
export interface Inspection {
  sha256: string
  head: Buffer
  gzip?: 'whole' | 'damaged'
  // The rest are facts about the file's content, after decompression if the file is gzipped.
  /** See `CheckedFile.contentSha256`. */
  contentSha256: string
  /** Set if the content starts with a FITS header. */
  fits?: FitsScan
  isTextTable?: boolean
}

interface ReadOptions {
  secret: Secret
  stop: AbortSignal
  /** Each chunk of the file is read into this buffer in turn. */
  buffer: Buffer
  onBytes: (count: number) => void
}

/**
 * Hashes a file, reads its FITS headers and searches it for a token, all in one pass.
 * A gzip file is read a second time, to do the same for its decompressed content, and a PNG to find its stamps.
 */
export async function inspectFile(content: Content, options: ReadOptions): Promise<Inspection> {
  const outer = await scan(content, readChunks(content, options.buffer), options)
  const { sha256, head } = outer
  if (head.toString('latin1').startsWith(PNG_START)) {
    return { ...outer, contentSha256: hashWithoutStamps(readWhole(content)) ?? sha256 }
  }
  if (head[0] !== 0x1f || head[1] !== 0x8b) return outer

  try {
    const unpacked = gunzipped(readChunks(content, options.buffer))
    return { ...(await scan(content, unpacked, options, LIMITS.fileBytes)), sha256, head, gzip: 'whole' }
  } catch (error) {
    if (error instanceof DamagedGzip) return { ...outer, gzip: 'damaged' }
    throw error
  }
}

async function scan(
  content: Content,
  chunks: AsyncIterable<Buffer>,
  { secret, stop, onBytes }: ReadOptions,
  maxBytes = Infinity
): Promise<Inspection> {
  stop.throwIfAborted()
  const holdsToken = secret.searchStream('bytes' in content || content.isGenerated || TEXT_ENDING.test(content.label))
  const [hash, fitsHashes] = [createHash('sha256'), new FitsHashes()]
  let head: Buffer | undefined
  let isTextTable = false
  let bytes = 0
  let scanner: FitsScanner | undefined
  for await (const chunk of chunks) {
    stop.throwIfAborted()
    if (holdsToken(chunk)) throw new InputError(`${content.label} ${HOLDS_A_TOKEN}`)
    if (!head) {
      head = Buffer.from(chunk.subarray(0, HEAD_BYTES))
      const start = chunk.toString('latin1', 0, 4096)
      if (start.startsWith(FITS_START)) scanner = new FitsScanner(fitsHashes)
      else isTextTable = TEXT_TABLE.test(start)
    }
    if (scanner) scanner.push(chunk)
    else hash.update(chunk)
    onBytes(chunk.length)
    bytes += chunk.length
    if (Math.max(bytes, scanner?.announcedBytes ?? 0) > maxBytes) {
      const cause = bytes > maxBytes ? 'unpacks to more than' : 'announces in its headers more than'
      throw new InputError(
        `${content.label} ${cause} ${formatBytes(maxBytes)}, ` +
          `the limit for a file once it is unpacked. Crop or split it.`
      )
    }
  }
  head ??= Buffer.alloc(0)
  if (scanner) return { fits: scanner.end(), ...fitsHashes.digest(), head }
  const sha256 = hash.digest('hex')
  return { sha256, contentSha256: sha256, head, isTextTable }
}
