import { createHash } from 'node:crypto'
import pLimit from 'p-limit'
import { LIMITS } from '../common/limits.js'
import { getOrCreate } from '../common/maps.js'
import { InputError, type ProblemList, Problems } from '../common/problems.js'
import { HOLDS_A_TOKEN, type Secret } from '../common/secret.js'
import { quote } from '../common/text.js'
import { companionsNamedIn, comparableName, namesCompanionsInColumns } from '../fits/companions.js'
import type { FitsFile } from '../fits/data.js'
import { headerOf } from '../fits/hdu.js'
import type { Content } from '../workspace/content.js'
import type { Attachment, CheckedFile } from './file.js'
import { checkFormat, notFits } from './formats.js'
import { prepareHtml } from './html.js'
import { inspectFile, type Inspection } from './read-file.js'
import { storable, withHash } from './stored-names.js'

/** Hashing a larger chunk would block the event loop for longer, and delay the replies to gallery look-ups. */
const BUFFER_BYTES = 256 * 1024
/** Two files at a time keep the disk and the hashing busy. More would only delay the replies to look-ups further. */
const MAX_CONCURRENT_FILES = 2

/** Hashes and checks files. Each is read once, however many products use it. */
export class Inspector {
  bytesRead = 0
  private readonly inspections = new Map<unknown, Promise<Inspection>>()
  private readonly spareBuffers: Buffer[] = []
  private readonly limit = pLimit(MAX_CONCURRENT_FILES)

  constructor(
    private readonly secret: Secret,
    readonly stop: AbortSignal
  ) {}

  /** Returns the attachments that pass the checks, and the problems that were found. */
  async check(attachments: Attachment[]): Promise<{ files: CheckedFile[]; problems: ProblemList }> {
    const problems = new Problems()
    const inspections = await Promise.allSettled(attachments.map(({ content }) => this.inspect(content)))
    if (this.stop.aborted) return { files: [], problems }
    const hdus = inspections.flatMap(result => (result.status === 'fulfilled' && result.value.fits?.hdus) || [])
    const headers = hdus.map(hdu => headerOf(hdu))
    const companions = new Set(headers.flatMap(companionsNamedIn).map(comparableName))
    // A table may name companion files in its rows. Rows are not read here, so any data file may then be a companion.
    const mayNameAny = headers.some(namesCompanionsInColumns)
    const files = attachments.flatMap((attachment, index) => {
      const { group, key, at, name } = attachment
      const result = inspections[index] as PromiseSettledResult<Inspection>
      const check = (): CheckedFile => {
        if (result.status === 'rejected') throw result.reason
        this.checkName(name)
        const warning = checkFormat(attachment, result.value)
        if (warning) problems.warning(`${key}: ${warning}`, at)
        const { sha256 } = result.value
        // A picture can always be given a unique name: only an HTML image can refer to it, and the HTML is rewritten.
        const storedName = group === 'image' ? withHash(name, sha256) : storable(name)
        const isCompanion = group === 'fits' && (mayNameAny || companions.has(comparableName(name)))
        return { ...attachment, storedName, isCompanion, sha256, contentSha256: contentHash(name, result.value) }
      }
      return problems.attempt(check, at, key) ?? []
    })
    return { files: problems.failed ? files : prepareHtml(files, problems), problems }
  }

  /** Returns the headers of a file, and throws if it is not FITS. They are read in the same pass that hashes it. */
  async readFits(content: Content): Promise<FitsFile> {
    const inspection = await this.inspect(content).catch((error: unknown) => {
      throw this.stop.aborted ? new InputError('the run was stopped.') : error
    })
    checkFormat({ group: 'fits', name: '', content }, inspection)
    if (!inspection.fits) throw notFits(content.label)
    return { content, hdus: inspection.fits.hdus, isGzip: inspection.gzip !== undefined, stop: this.stop }
  }

  /** The file's content hash (see `CheckedFile.contentSha256`). */
  async hash(content: Content): Promise<string> {
    return (await this.inspect(content)).contentSha256
  }

  private checkName(name: string): void {
    if (this.secret.isIn(name)) throw new InputError(`the name of a file ${HOLDS_A_TOKEN}`)
    if (Buffer.byteLength(name) > LIMITS.fileNameBytes) {
      throw new InputError(`the name ${quote(name)} is over the limit of ${LIMITS.fileNameBytes} bytes. Shorten it.`)
    }
  }

  private inspect(content: Content): Promise<Inspection> {
    const identity = 'realPath' in content ? content.realPath : content
    return getOrCreate(this.inspections, identity, () => this.limit(() => this.read(content)))
  }

  private async read(content: Content): Promise<Inspection> {
    const { secret, stop } = this
    const buffer = this.spareBuffers.pop() ?? Buffer.allocUnsafe(BUFFER_BYTES)
    const inspection = await inspectFile(content, { secret, stop, buffer, onBytes: count => (this.bytesRead += count) })
    this.spareBuffers.push(buffer)
    return inspection
  }
}

/**
 * The content hash, altered if the file's extension is wrong about whether it is gzipped. The corrected file then has a
 * different hash, so it counts as changed and is sent.
 */
function contentHash(name: string, { contentSha256, gzip }: Inspection): string {
  const isMisnamed = /\.(gz|ftz|tgz)$/i.test(name) !== (gzip !== undefined)
  return isMisnamed ? createHash('sha256').update(`misnamed ${contentSha256}`).digest('hex') : contentSha256
}
