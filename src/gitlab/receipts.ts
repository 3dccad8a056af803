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
const LATER_REFUSED = "the project's group forbids duplicate packages, which may have kept later receipts out"

/**
 * Keeps the receipts in the project's package registry, the one lasting store that a job's own token can both write
 * and read. A copy of the newest is left for the pipeline's cache, for projects without a registry.
 */
export class RegistryStore implements ReceiptStore {
  private readonly registry: Registry
  /** How the names of this manifest's receipts start. */
  private readonly stem: string
  private readonly cache: ReceiptStore

  /** @param job `folder` is what the pipeline caches, and `link` leads to the receipt among the job's artifacts */
  constructor(
    pipeline: Pipeline,
    options: CiOptions,
    private readonly job: { folder: string; link: string; dryRun: boolean }
  ) {
    this.registry = new Registry(pipeline)
    this.stem = `receipt-${receiptScope(options.settings.dispatcherUrl, options.manifest)}`
    this.cache = fileStore(join(job.folder, 'receipts', `${this.stem}.json`))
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

  /** The ids are the receipts' SHA-256, so an upload that is repeated after a lost answer counts once. */
  async list(): Promise<string[]> {
    const listed = await this.registry.latest(this.stem, LISTED)
    if (listed) return listed.map(({ sha256 }) => sha256)
    // A job that may not list the receipts can still read the newest.
    const newest = await this.registry.download(`${this.stem}.json`)
    return newest === undefined ? [] : [idOf(newest)]
  }

  async save(text: string, stage: Stage): Promise<{ id: string; url: string }> {
    const { id } = await this.cache.save(text, stage)
    await this.upload(text).catch(withAdvice(NO_REGISTRY))
    return { id, url: this.job.link }
  }

  /** Gives the newer of the registry's receipt and the cached one, and leaves it in the cache. */
  private async fetchNewest(cached: string | undefined): Promise<Fetched> {
    const listed = await this.registry.latest(this.stem, LISTED)
    const text = await this.registry.download(listed?.[0]?.name ?? `${this.stem}.json`)
    if (text === undefined) {
      if (listed?.length) throw new Error('The package registry lists a receipt that it does not have.')
      // A server that has no registry at all gives neither a list nor a file.
      return { text: cached, ids: [], doubt: listed && NOT_IN_REGISTRY }
    }

    // Another job may have stored this one since the list was read.
    const ids = [...new Set([idOf(text), ...(listed ?? []).map(({ sha256 }) => sha256)])]
    if (lastPublishIn(cached) > lastPublishIn(text)) return { text: cached, ids, doubt: NOT_IN_REGISTRY }
    await this.cache.save(text, 'final')
    // A receipt without `follows` is from release 1.0. In a group that forbids duplicate packages, that release could
    // store only its first receipt, so this one may be long out of date.
    const mayBeFirst = !this.job.dryRun && !('follows' in parse(text)) && (await this.registry.forbidsDuplicates())
    return { text, ids, doubt: mayBeFirst ? LATER_REFUSED : undefined }
  }

  private async upload(text: string): Promise<void> {
    if ((await this.registry.upload(`${this.stem}.json`, text)) === 'stored') return
    // The group forbids duplicates, so the receipt needs a unique name. A later job can find that only if it may list
    // the files.
    if (!(await this.registry.latest(this.stem, 1))) throw new Error(NO_DUPLICATES)
    await this.registry.upload(`${this.stem}-${randomUUID()}.json`, text)
  }
}

function lastPublishIn(receipt = ''): number {
  return Number(asObject(parse(receipt).last_publish).run) || 0
}

function parse(receipt: string): JsonObject {
  return asObject(parseJson(receipt))
}
