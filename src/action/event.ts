import { readFileSync } from 'node:fs'
import type { Host } from '../ci/host.js'
import { asList, asObject, asText, type JsonObject, parseJson } from '../common/json.js'

const TAG_EVENTS = ['push', 'create', 'workflow_dispatch']
const PUBLISHED = ['published', 'released', 'prereleased']

export interface PullRequest {
  number?: number
  /** The head of the pull request, if the event includes it. `repository` is undefined if the fork was deleted. */
  head?: { commit?: string; repository?: string; branch?: string }
}

/** The event that started this workflow run, with the run's repository, commit and ids. */
export interface RunEvent {
  name: string
  payload: JsonObject
  ref: string
  sha: string
  server: string
  /** As in owner/repo */
  repository: string
  runId: number
  runNumber: number
  attempt: number
  pullRequest?: PullRequest
}

export function readEvent(env: NodeJS.ProcessEnv): RunEvent {
  const payload = env.GITHUB_EVENT_PATH ? asObject(parseJson(readFileSync(env.GITHUB_EVENT_PATH, 'utf8'))) : {}
  return {
    name: env.GITHUB_EVENT_NAME ?? '',
    payload,
    ref: env.GITHUB_REF ?? '',
    sha: env.GITHUB_SHA ?? '',
    server: (env.GITHUB_SERVER_URL || 'https://github.com').replace(/\/+$/, ''),
    repository: env.GITHUB_REPOSITORY ?? '',
    runId: Number(env.GITHUB_RUN_ID),
    runNumber: Number(env.GITHUB_RUN_NUMBER),
    attempt: Number(env.GITHUB_RUN_ATTEMPT || 1),
    pullRequest: findPullRequest(payload, env.GITHUB_EVENT_NAME ?? '')
  }
}

function findPullRequest(payload: JsonObject, name: string): PullRequest | undefined {
  if (payload.pull_request || name.startsWith('pull_request')) return toPullRequest(asObject(payload.pull_request))
  const issue = asObject(payload.issue)
  if (issue.pull_request) return { number: toNumber(issue.number) }

  const run = asObject(payload.workflow_run)
  if (!asText(run.event)?.startsWith('pull_request')) return undefined
  const head = {
    commit: asText(run.head_sha),
    repository: fullName(run.head_repository),
    branch: asText(run.head_branch)
  }
  return { number: toNumber(pullRequestOfRun(run, asObject(payload.repository))?.number), head }
}

/** GitHub lists every open pull request that has the run's commit or branch, even those made to other repositories. */
function pullRequestOfRun(run: JsonObject, repository: JsonObject): JsonObject | undefined {
  const agree = (a: unknown, b: unknown): boolean => a === undefined || b === undefined || a === b
  const candidates = asList(run.pull_requests)
    .map(asObject)
    .filter(({ head, base }) => {
      const { sha, ref } = asObject(head)
      const isHere = agree(asObject(asObject(base).repo).id, asObject(run.repository).id ?? repository.id)
      return isHere && agree(sha, run.head_sha) && agree(ref, run.head_branch)
    })
  // One branch may have several pull requests, and the event does not say which of them started the run. The pull
  // request into the default branch is the most likely.
  return candidates.find(({ base }) => asObject(base).ref === repository.default_branch) ?? candidates[0]
}

export function toPullRequest(pullRequest: JsonObject): PullRequest {
  const { sha, repo, ref } = asObject(pullRequest.head)
  return {
    number: toNumber(pullRequest.number),
    head: { commit: asText(sha), repository: fullName(repo), branch: asText(ref) }
  }
}

/** If the head's repository is unknown, the run is treated as coming from a fork. */
export function isFromFork({ name, payload, ref, pullRequest, repository }: RunEvent): boolean {
  const isForeign = (other: string | undefined): boolean => other?.toLowerCase() !== repository.toLowerCase()
  const run = asObject(payload.workflow_run)
  // A merge queue tests unmerged pull requests on its own branches, and does not say whether they come from forks.
  const branch = asText(run.head_branch) ?? ref.replace(/^refs\/heads\//, '')
  if ([name, run.event].includes('merge_group') || branch.startsWith('gh-readonly-queue/')) return true
  if (name === 'workflow_run') return isForeign(fullName(run.head_repository))
  return pullRequest !== undefined && isForeign(pullRequest.head?.repository)
}

/**
 * The run whose work is published. Under workflow_run this is the triggering run, because re-running the triggering run
 * starts a run of this workflow with a new id.
 */
export function publishedRun({ payload, runId, attempt }: RunEvent): Host['run'] {
  const { id = runId, run_attempt: otherAttempt = 1 } = asObject(payload.workflow_run)
  return { id: Number(id), mayBeRerun: attempt > 1 || Number(otherAttempt) > 1 }
}

export function describeRelease({ name, payload, ref }: RunEvent): string | undefined {
  const tag = /^refs\/tags\/(.+)/.exec(ref)?.[1]
  if (name === 'release') {
    // Editing or deleting a release also starts a run for its tag, so the tag alone is not enough.
    const { draft, tag_name } = asObject(payload.release)
    const isPublished = PUBLISHED.includes(asText(payload.action) ?? '') && draft !== true
    return isPublished ? `the release ${asText(tag_name) ?? tag} was published` : undefined
  }
  return tag && TAG_EVENTS.includes(name) && payload.deleted !== true ? `this run is for the tag ${tag}` : undefined
}

export function runUrl({ server, repository, runId }: RunEvent): string {
  return `${server}/${repository}/actions/runs/${runId}`
}

function fullName(repository: unknown): string | undefined {
  return asText(asObject(repository).full_name)
}

function toNumber(value: unknown): number | undefined {
  return typeof value === 'number' ? value : undefined
}
