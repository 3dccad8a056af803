import type { ArtifactClient, FindOptions } from '@actions/artifact'
import type { getOctokit } from '@actions/github'
import { retrying } from './errors.js'
import type { RunEvent } from './event.js'

const REQUEST_TIMEOUT_MS = 30_000

type Octokit = ReturnType<typeof getOctokit>

/**
 * Access to GitHub's REST API and its artifact service. Their libraries are loaded on first use, because loading them
 * at once would double the start-up time.
 */
export class GitHub {
  readonly repo: { owner: string; repo: string }
  private octokit?: Octokit

  constructor(
    readonly event: RunEvent,
    private readonly token: string
  ) {
    const [owner = '', repo = ''] = event.repository.split('/')
    this.repo = { owner, repo }
  }

  /** The reason why artifacts cannot be used on this server, or undefined if they can. */
  get artifactsUnavailable(): string | undefined {
    const isEnterpriseServer = !/^github\.com$|\.(ghe\.com|localhost)$/i.test(new URL(this.event.server).hostname)
    return isEnterpriseServer ? 'GitHub Enterprise Server does not support this artifact service' : undefined
  }

  get hasToken(): boolean {
    return this.token !== ''
  }

  async api(): Promise<Octokit> {
    if (!this.hasToken) throw new Error('github-token is empty')
    if (!this.octokit) {
      this.octokit = (await import('@actions/github')).getOctokit(this.token)
      this.octokit.hook.before('request', options => {
        options.request = { ...options.request, signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS) }
      })
    }
    return this.octokit
  }

  /** Makes one call to the REST API, with retries, and returns the data of the reply. */
  async call<T>(request: (rest: Octokit['rest']) => Promise<{ data: T }>): Promise<T> {
    const { rest } = await this.api()
    return (await retrying(() => request(rest))).data
  }

  /** Another run's artifacts are reached through the REST API, and this run's through the runner's artifact service. */
  async artifacts(runId?: number): Promise<{ client: ArtifactClient; scope: FindOptions }> {
    if (this.artifactsUnavailable) throw new Error(this.artifactsUnavailable)
    if (runId && !this.hasToken) throw new Error('github-token is empty')
    if (!runId && !process.env.ACTIONS_RUNTIME_TOKEN) throw new Error('this runner offers no artifact service')
    const { default: client } = await import('@actions/artifact')
    const findBy = { token: this.token, repositoryOwner: this.repo.owner, repositoryName: this.repo.repo }
    return { client, scope: runId ? { findBy: { ...findBy, workflowRunId: runId } } : {} }
  }
}
