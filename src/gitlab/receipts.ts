import { randomUUID } from 'node:crypto'
import { join } from 'node:path'
import type { CiOptions } from '../ci/host.js'
import { asObject, type JsonObject, parseJson } from '../common/json.js'
import { messageOf } from '../common/problems.js'
import { receiptScope } from '../receipt/receipt.js'
import { type Fetched, fileStore, idOf, NoStoreAccess, type ReceiptStore, type Stage } from '../receipt/store.js'
import { isRefusal, withAdvice } from './api.js'
import type { Pipeline } from './pipeline.js'
import { PACKAGE, Registry } from './registry.js'

/** How many of the latest receipts to list from the registry. */
const MAX_RECEIPTS = 30

const ONLY_IN_CACHE =
  "Until then the receipt is kept only in the pipeline's cache. If several runners each keep their own cache, the " +
  'receipt can be out of date, and a job that would roll the gallery back may go unnoticed.'
const NO_REGISTRY = `Turn on the project's package registry. ${ONLY_IN_CACHE}`
const PACKAGE_PROTECTED =
  `A package protection rule covers ${PACKAGE.name}. In the project's Settings > Packages and registries, change ` +
  `the rule so that this job may push the package. ${ONLY_IN_CACHE}`
const NO_DUPLICATES =
  "The project's group forbids duplicate packages, and this GitLab does not let a job list a package's files. In the " +
  "group's Settings > Packages and registries, allow duplicates of generic packages, " +
  `or add ${PACKAGE.name} to the exceptions.`

// The reasons why a receipt may be stale. Each follows "because" in a message.
const NOT_IN_REGISTRY = 'it is only in the cache, and not in the package registry'
const LATER_REFUSED = "the project's group forbids duplicate packages, so later receipts may have been refused"

/**
 * Stores the receipts in the project's package registry, the only persistent store that a job's own token can both
 * write and read. A copy of the newest receipt goes into the pipeline's cache, for projects without a registry.
 */
export class RegistryStore implements ReceiptStore {
  private readonly registry: Registry
  /** The prefix of the file names of this manifest's receipts. */
  private readonly prefix: string
  private readonly cache: ReceiptStore

  /**
   * @param job `folder` is the folder that the pipeline caches, and `link` is the receipt's URL in the job's artifacts
   */
  constructor(
    pipeline: Pipeline,
    options: CiOptions,
    private readonly job: { folder: string; link: string; dryRun: boolean }
  ) {
    this.registry = new Registry(pipeline)
    this.prefix = `receipt-${receiptScope(options.settings.dispatcherUrl, options.manifest)}`
    this.cache = fileStore(join(job.folder, 'receipts', `${this.prefix}.json`))
  }

  async fetch(): Promise<Fetched> {
    const { text: cached } = await this.cache.fetch()
    try {
      return await this.fetchNewest(cached)
    } catch (error) {
      if (!isRefusal(error)) return withAdvice()(error)
      if (cached !== undefined) return { text: cached }
      throw new NoStoreAccess(`${messageOf(error)} The job cannot read the project's package registry.`)
    }
  }

  /** A receipt's id is its SHA-256, so an upload that is retried after a lost reply counts only once. */
  async list(): Promise<string[]> {
    const listed = await this.registry.latest(this.prefix, MAX_RECEIPTS)
    if (listed) return listed.map(({ sha256 }) => sha256)
    // A job that is not allowed to list the receipts can still download the newest.
    const newest = await this.registry.download(`${this.prefix}.json`)
    return newest === undefined ? [] : [idOf(newest)]
  }

  async save(text: string, stage: Stage): Promise<{ id: string; url: string }> {
    const { id } = await this.cache.save(text, stage)
    await this.upload(text).catch((error: unknown) => {
      const isProtected = /package protected/i.test(messageOf(error))
      return withAdvice(isProtected ? PACKAGE_PROTECTED : NO_REGISTRY)(error)
    })
    return { id, url: this.job.link }
  }

  /** Returns the registry's receipt or the cached receipt, whichever is newer, and leaves that receipt in the cache. */
  private async fetchNewest(cached: string | undefined): Promise<Fetched> {
    const listed = await this.registry.latest(this.prefix, MAX_RECEIPTS)
    const text = await this.registry.download(listed?.[0]?.name ?? `${this.prefix}.json`)
    if (text === undefined) {
      if (listed?.length) throw new Error('The package registry lists a receipt that it does not have.')
      // A server that has no registry at all gives neither a list nor a file.
      return { text: cached, ids: [], doubt: listed && NOT_IN_REGISTRY }
    }

    // Another job may have stored the downloaded receipt after the list was read, so its id is added.
    const ids = [...new Set([idOf(text), ...(listed ?? []).map(({ sha256 }) => sha256)])]
    if (lastPublishIn(cached) > lastPublishIn(text)) return { text: cached, ids, doubt: NOT_IN_REGISTRY }
    await this.cache.save(text, 'final')
    // A receipt without `follows` is from release 1.0. In a group that forbids duplicate packages, that release could
    // store only its first receipt, so such a receipt may be long out of date.
    const mayBeFirst = !this.job.dryRun && !('follows' in parse(text)) && (await this.registry.forbidsDuplicates())
    return { text, ids, doubt: mayBeFirst ? LATER_REFUSED : undefined }
  }

  private async upload(text: string): Promise<void> {
    if ((await this.registry.upload(`${this.prefix}.json`, text)) === 'stored') return
    // The group forbids duplicates, so the receipt needs a unique name. A later job can find that name only if jobs are
    // allowed to list the package's files.
    if (!(await this.registry.latest(this.prefix, 1))) throw new Error(NO_DUPLICATES)
    await this.registry.upload(`${this.prefix}-${randomUUID()}.json`, text)
  }
}

function lastPublishIn(receipt = ''): number {
  return Number(asObject(parse(receipt).last_publish).run) || 0
}

function parse(receipt: string): JsonObject {
  return asObject(parseJson(receipt))
}
