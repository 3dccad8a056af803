import { asText, type JsonObject } from '../common/json.js'
import { messageOf } from '../common/problems.js'
import { downloadFromGitLab, hasStatus, isRefusal, listFromGitLab, retrying, uploadToGitLab } from './api.js'
import type { Pipeline } from './pipeline.js'

/** Existing receipts are found by this package name and version, so neither may ever change. */
export const PACKAGE = { name: 'mmoda-gallery-receipts', version: '1.0.0' }

const TEST_FILE = 'duplicates-test.json'

interface StoredFile {
  /** A file that is stored later has a higher id. */
  id: number
  name: string
  sha256: string
}

/** The generic package that holds the receipts in the project's registry, accessed with the job's own token. */
export class Registry {
  private readonly url: string
  private readonly headers: Record<string, string>

  constructor({ api, project }: Pipeline) {
    this.url = `${api.url}/projects/${project.id}/packages`
    this.headers = { 'job-token': api.jobToken }
  }

  /**
   * The latest files whose names start with `prefix`, newest first. Undefined if the job is not allowed to list them,
   * as is the case before GitLab 16.
   */
  latest(prefix: string, count: number): Promise<StoredFile[] | undefined> {
    return retrying(() => this.list(prefix, count)).catch((error: unknown) => {
      if (isRefusal(error)) return undefined
      throw error
    })
  }

  /** If several files have this name, the registry returns the newest. Undefined if there is no such file. */
  download(name: string): Promise<string | undefined> {
    return retrying(() => downloadFromGitLab(this.urlOf(name), this.headers)).catch((error: unknown) => {
      if (hasStatus(error, 404)) return undefined
      throw error
    })
  }

  /** Returns 'duplicate' if a file of that name exists and the project's group forbids duplicates. */
  async upload(name: string, text: string): Promise<'stored' | 'duplicate'> {
    try {
      await retrying(() => uploadToGitLab(this.urlOf(name), this.headers, text))
      return 'stored'
    } catch (error) {
      if (hasStatus(error, 400) && /duplicate/i.test(messageOf(error))) return 'duplicate'
      throw error
    }
  }

  /** A job cannot read the group's settings, so this finds out by uploading a test file twice. */
  async forbidsDuplicates(): Promise<boolean> {
    try {
      await this.upload(TEST_FILE, '{}')
      return (await this.upload(TEST_FILE, '{}')) === 'duplicate'
    } catch (error) {
      // A job that is not allowed to upload cannot store its receipt either, and reports the problem at that point.
      if (isRefusal(error)) return false
      throw error
    }
  }

  private async list(prefix: string, count: number): Promise<StoredFile[]> {
    const packageId = await this.findPackage()
    if (packageId === undefined) return []
    const files: StoredFile[] = []
    let firstId: number | undefined
    const query = { order_by: 'id', sort: 'desc' }
    for await (const listed of listFromGitLab(`${this.url}/${packageId}/package_files`, this.headers, query)) {
      const file = asStoredFile(listed)
      if (file.name.startsWith(prefix)) files.push(file)
      // Older versions of GitLab ignore the requested order, so stopping early is safe only if the ids are descending.
      firstId ??= file.id
      if (file.id < firstId && files.length >= count) break
    }
    return files.sort((a, b) => b.id - a.id).slice(0, count)
  }

  private async findPackage(): Promise<string | undefined> {
    // The package_name filter also matches longer names.
    const query = { package_type: 'generic', package_name: PACKAGE.name }
    for await (const { id, name, version } of listFromGitLab(this.url, this.headers, query)) {
      if (name === PACKAGE.name && version === PACKAGE.version) return asText(id)
    }
    return undefined
  }

  private urlOf(name: string): string {
    return `${this.url}/generic/${PACKAGE.name}/${PACKAGE.version}/${name}`
  }
}

function asStoredFile({ id, file_name, file_sha256 }: JsonObject): StoredFile {
  return { id: Number(id), name: asText(file_name) ?? '', sha256: asText(file_sha256) ?? '' }
}
