import { createHash, randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, readFile, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { type CiOptions, type FetchedReceipt, NoStoreAccess } from '../ci/host.js'
import { asObject, type JsonObject, parseJson } from '../common/json.js'
import { messageOf } from '../common/problems.js'
import { receiptScope } from '../receipt/receipt.js'
import { isRefusal, withAdvice } from './api.js'
import type { Pipeline } from './pipeline.js'
import { PACKAGE, Registry } from './registry.js'

/** How many of the latest receipts are listed. */
const LISTED = 30

const NO_REGISTRY =
  "Turn on the project's package registry. Until then only the cache carries the receipt. If several runners each " +
  'keep their own, it can be out of date, and a job that would roll the gallery back may go unnoticed.'
const NO_DUPLICATES =
  "The project's group forbids duplicate packages, and this GitLab does not let a job list the files of one. In the " +
  `group's Settings > Packages and registries, allow duplicates of generic packages, or except ${PACKAGE.name}.`

// These are the reasons to doubt a receipt. Each follows "because" in a message.
const NOT_IN_REGISTRY = 'it is only in the cache, and not in the package registry'
const OVERLAP_UNSEEN = 'this GitLab does not let a job see whether another published at the same time'
const LATER_REFUSED = "the project's group forbids duplicate packages, which may have kept later receipts out"

/**
 * Keeps the receipts in the project's package registry, the one lasting store that a job's own token can both write
 * and read. A copy of the newest is left for the pipeline's cache, for projects without a registry.
 */
export class ReceiptStore {
  private readonly registry: Registry
  /** How the names of this manifest's receipts start. */
  private readonly stem: string
  private readonly copy: string

  /** @param ownFile a file that the user carries from job to job. The registry is then left alone. */
  constructor(
    pipeline: Pipeline,
    private readonly options: CiOptions,
    folder: string,
    private readonly ownFile?: string
  ) {
    this.registry = new Registry(pipeline)
    this.stem = `receipt-${receiptScope(options.settings.dispatcherUrl, options.manifest)}`
    this.copy = ownFile ?? join(folder, 'receipts', `${this.stem}.json`)
  }

  async fetch(dryRun: boolean): Promise<FetchedReceipt | undefined> {
    const cached = existsSync(this.copy) ? await readFile(this.copy, 'utf8') : undefined
    if (this.ownFile) return cached === undefined ? undefined : { path: this.copy }
    try {
      return await this.fetchNewest(cached, dryRun)
    } catch (error) {
      if (!isRefusal(error)) return withAdvice()(error)
      if (cached !== undefined) return { path: this.copy }
      throw new NoStoreAccess(`${messageOf(error)} The job cannot read the project's package registry.`)
    }
  }

  async list(): Promise<string[]> {
    return (await this.registry.latest(this.stem, LISTED))?.map(({ sha256 }) => sha256) ?? []
  }

  /** Gives the id under which the receipt is listed. */
  async save(path: string): Promise<string | undefined> {
    const text = await readFile(path, 'utf8')
    await this.writeCopy(text)
    if (this.ownFile) return undefined
    await this.upload(text).catch(withAdvice(NO_REGISTRY))
    return idOf(text)
  }

  /** Leaves the newer of the registry's receipt and the cached one in the copy. */
  private async fetchNewest(cached: string | undefined, dryRun: boolean): Promise<FetchedReceipt | undefined> {
    const path = this.copy
    const listed = await this.registry.latest(this.stem, LISTED)
    const stored = await this.registry.download(listed?.[0]?.name ?? `${this.stem}.json`)
    if (stored === undefined) {
      if (listed?.length) throw new Error('The package registry lists a receipt that it does not have.')
      // A server that has no registry at all gives neither a list nor a file.
      return cached === undefined ? undefined : { path, doubt: listed && NOT_IN_REGISTRY }
    }

    // Another job may have stored this one since the list was read.
    const storedIds = [...new Set([idOf(stored), ...(listed ?? []).map(({ sha256 }) => sha256)])]
    if (lastPublishIn(cached) > lastPublishIn(stored)) return { path, storedIds, doubt: NOT_IN_REGISTRY }
    await this.writeCopy(stored)
    if (!listed && this.options.settings.only.length > 0) return { path, storedIds, doubt: OVERLAP_UNSEEN }
    // A receipt without `follows` is from release 1.0. In a group that forbids duplicate packages, that release could
    // store only its first receipt, so this one may be long out of date.
    const mayBeFirst = !dryRun && !('follows' in parse(stored)) && (await this.registry.forbidsDuplicates())
    return { path, storedIds, doubt: mayBeFirst ? LATER_REFUSED : undefined }
  }

  private async upload(text: string): Promise<void> {
    if ((await this.registry.upload(`${this.stem}.json`, text)) === 'stored') return
    // The group forbids duplicates, so the receipt needs a unique name. A later job can find that only if it may list
    // the files.
    if (!(await this.registry.latest(this.stem, 1))) throw new Error(NO_DUPLICATES)
    await this.registry.upload(`${this.stem}-${randomUUID()}.json`, text)
  }

  private async writeCopy(text: string): Promise<void> {
    await mkdir(dirname(this.copy), { recursive: true })
    await writeFile(this.copy, text)
  }
}

/**
 * A receipt's id is its SHA-256, which the registry lists. An upload that is repeated after a lost answer thus counts
 * once.
 */
function idOf(receipt: string): string {
  return createHash('sha256').update(receipt).digest('hex')
}

function lastPublishIn(receipt = ''): number {
  return Number(asObject(parse(receipt).last_publish).run) || 0
}

function parse(receipt: string): JsonObject {
  return asObject(parseJson(receipt))
}
