import { existsSync } from 'node:fs'
import { copyFile, mkdir, readFile, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import type { CiOptions, FetchedReceipt } from '../ci/host.js'
import { asObject, parseJson } from '../json.js'
import { receiptScope } from '../receipt/receipt.js'
import { callGitLab, downloadFromGitLab, hasStatus, retrying, withAdvice } from './api.js'
import type { Pipeline } from './pipeline.js'

/**
 * Keeps the receipt in the project's package registry, the one lasting store that a job's own token can both write
 * and read: it cannot list earlier jobs. A copy is left for the pipeline's cache, for projects without a registry.
 */
export class ReceiptStore {
  private readonly url: string
  private readonly headers: Record<string, string>
  private readonly copy: string

  /** @param ownFile a file that the user carries from job to job. The registry is then left alone. */
  constructor(
    { api, project }: Pipeline,
    { settings, manifest }: CiOptions,
    folder: string,
    private readonly ownFile?: string
  ) {
    const name = `receipt-${receiptScope(settings.dispatcherUrl, manifest)}.json`
    this.url = `${api.url}/projects/${project.id}/packages/generic/mmoda-gallery-receipts/1.0.0/${name}`
    this.headers = { 'job-token': api.jobToken }
    this.copy = ownFile ?? join(folder, 'receipts', name)
  }

  async fetch(): Promise<FetchedReceipt | undefined> {
    const cached = existsSync(this.copy) ? await readFile(this.copy, 'utf8') : undefined
    const stored = this.ownFile ? undefined : await this.download(cached !== undefined)
    // The cached copy is the newer one if the last upload failed.
    if (stored !== undefined && lastPublishIn(stored) >= lastPublishIn(cached)) {
      await mkdir(dirname(this.copy), { recursive: true })
      await writeFile(this.copy, stored)
    }
    return (stored ?? cached) === undefined ? undefined : { path: this.copy }
  }

  async save(path: string): Promise<void> {
    await mkdir(dirname(this.copy), { recursive: true })
    await copyFile(path, this.copy)
    if (this.ownFile) return
    const body = await readFile(path)
    await retrying(() => callGitLab(this.url, { method: 'PUT', headers: this.headers, body }, 'message')).catch(
      withAdvice(
        "Turn on the project's package registry. Until then only the cache carries the receipt, and that is out of " +
          'date if several runners each keep their own.'
      )
    )
  }

  /** Of files with one name, the registry gives the last. */
  private download(isCached: boolean): Promise<string | undefined> {
    return retrying(() => downloadFromGitLab(this.url, this.headers)).catch((error: unknown) => {
      if (hasStatus(error, 404) || (isCached && hasStatus(error, 401, 403))) return undefined
      return withAdvice("The job cannot read the project's package registry.")(error)
    })
  }
}

function lastPublishIn(receipt = ''): number {
  return Number(asObject(asObject(parseJson(receipt)).last_publish).run) || 0
}
