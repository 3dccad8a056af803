import { createHash } from 'node:crypto'
import { pipeline } from 'node:stream/promises'
import { createGunzip } from 'node:zlib'
import pLimit from 'p-limit'
import { getOrCreate } from '../maps.js'
import { InputError, type ProblemList, Problems } from '../problems.js'
import { HOLDS_A_TOKEN, type Secret } from '../secret.js'
import { type Content, readChunks } from '../workspace/content.js'
import type { Attachment } from './attachments.js'
import { checkFormat, type Inspection } from './formats.js'

export interface CheckedFile extends Attachment {
  sha256: string
}

const TEXT_ENDING = /\.(html?|ya?ml|json|ipynb|txt|log|oda-token)$/i
const HEAD_BYTES = 64
const BUFFER_BYTES = 1024 ** 2
const FILES_AT_ONCE = 4

/** Hashes and checks files. Each is inspected once, however many products use it. */
export class Inspector {
  bytesRead = 0
  private readonly inspections = new Map<unknown, Promise<Inspection>>()
  private readonly spareBuffers: Buffer[] = []
  private readonly limit = pLimit(FILES_AT_ONCE)

  constructor(
    private readonly secret: Secret,
    private readonly stop: AbortSignal
  ) {}

  /** Gives the attachments that are fit to send, and the problems of the others. */
  async check(attachments: Attachment[]): Promise<{ files: CheckedFile[]; problems: ProblemList }> {
    const problems = new Problems()
    const inspections = await Promise.allSettled(attachments.map(({ content }) => this.inspect(content)))
    if (this.stop.aborted) return { files: [], problems }
    const files = attachments.flatMap((attachment, index) => {
      const { key, at, name } = attachment
      const result = inspections[index] as PromiseSettledResult<Inspection>
      const check = (): CheckedFile => {
        if (result.status === 'rejected') throw result.reason
        if (this.secret.isIn(name)) throw new InputError(`the name of a file ${HOLDS_A_TOKEN}`)
        const warning = checkFormat(attachment, result.value)
        if (warning) problems.warning(`${key}: ${warning}`, at)
        return { ...attachment, sha256: result.value.sha256 }
      }
      return problems.attempt(check, at, key) ?? []
    })
    return { files, problems }
  }

  private inspect(content: Content): Promise<Inspection> {
    const identity = 'bytes' in content ? content : content.realPath
    return getOrCreate(this.inspections, identity, () => this.limit(() => this.read(content)))
  }

  private async read(content: Content): Promise<Inspection> {
    const hash = createHash('sha256')
    const buffer = this.spareBuffers.pop() ?? Buffer.allocUnsafe(BUFFER_BYTES)
    const { head } = await this.scan(content, readChunks(content, buffer), chunk => hash.update(chunk))
    this.spareBuffers.push(buffer)
    const isGzip = head[0] === 0x1f && head[1] === 0x8b
    return { sha256: hash.digest('hex'), head, unpacked: isGzip ? await this.unpack(content) : undefined }
  }

  /** Compression would hide a token, and a file that was cut short shows only at its end. */
  private async unpack(content: Content): Promise<Inspection['unpacked']> {
    const gunzip = createGunzip({ chunkSize: 256 * 1024 })
    const feeding = pipeline(readChunks(content), gunzip).catch(() => undefined)
    try {
      return await this.scan(content, gunzip)
    } catch (error) {
      if (error instanceof InputError) throw error
      return 'damaged'
    } finally {
      await feeding
    }
  }

  private async scan(
    content: Content,
    chunks: AsyncIterable<Buffer>,
    each?: (chunk: Buffer) => void
  ): Promise<{ head: Buffer; size: number }> {
    this.stop.throwIfAborted()
    const holdsToken = this.secret.searchStream('bytes' in content || TEXT_ENDING.test(content.label))
    let head = Buffer.alloc(0)
    let size = 0
    for await (const chunk of chunks) {
      this.stop.throwIfAborted()
      if (size < HEAD_BYTES) head = Buffer.concat([head, chunk.subarray(0, HEAD_BYTES)])
      if (holdsToken(chunk)) throw new InputError(`${content.label} ${HOLDS_A_TOKEN}`)
      each?.(chunk)
      size += chunk.length
      this.bytesRead += chunk.length
    }
    return { head, size }
  }
}
