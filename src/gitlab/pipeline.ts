import type { Trigger } from '../ci/host.js'
import { parseRemote, type Repository } from '../workspace/git.js'

/** What GitLab's predefined variables say of this job. */
export interface Pipeline {
  /** A child pipeline uses its parent's id, because running an old trigger job again makes a child with a new one. */
  id: number
  /** This is a child pipeline whose parent GitLab does not name. It names the parent from version 18.9 on. */
  hasUnknownParent: boolean
  trigger: Trigger
  /** The commit that is checked out. */
  sha: string
  jobName: string
  jobUrl: string
  /** The project that publishes. A fork's merge request may run in the fork, but is for its target. */
  project: { id: string; repository: Repository }
  mergeRequest?: {
    iid: string
    /** In a merged-results pipeline this is not `sha`, which is then a test merge that no branch keeps. */
    head: string
    source: Repository
  }
  api: { url: string; jobToken: string; notesToken: string }
}

/** Undefined outside GitLab CI. */
export function readPipeline(env: NodeJS.ProcessEnv): Pipeline | undefined {
  const url = env.CI_MERGE_REQUEST_PROJECT_URL || env.CI_PROJECT_URL || ''
  // The address is parsed like a clone's remote, so that products get the same ids here as on a laptop.
  const repository = parseRemote(url)
  if (!repository) return undefined
  const sha = env.CI_COMMIT_SHA ?? ''
  const [iid, tag] = [env.CI_MERGE_REQUEST_IID, env.CI_COMMIT_TAG]
  const source = parseRemote(env.CI_MERGE_REQUEST_SOURCE_PROJECT_URL ?? '') ?? repository
  const isChild = env.CI_PIPELINE_SOURCE === 'parent_pipeline'
  const parentId = isChild ? Number(env.CI_UPSTREAM_PIPELINE_ID) : undefined
  return {
    id: parentId || Number(env.CI_PIPELINE_ID),
    hasUnknownParent: isChild && !parentId,
    trigger: {
      event: `${env.CI_PIPELINE_SOURCE ?? ''} pipeline`.trim(),
      release: tag && !iid ? `this pipeline is for the tag ${tag}` : undefined,
      isFork: isFromFork(env)
    },
    sha,
    jobName: env.CI_JOB_NAME ?? '',
    jobUrl: env.CI_JOB_URL ?? '',
    project: { id: env.CI_MERGE_REQUEST_PROJECT_ID || env.CI_PROJECT_ID || '', repository },
    mergeRequest: iid ? { iid, head: env.CI_MERGE_REQUEST_SOURCE_BRANCH_SHA || sha, source } : undefined,
    api: { url: env.CI_API_V4_URL ?? '', jobToken: env.CI_JOB_TOKEN ?? '', notesToken: env.GITLAB_TOKEN?.trim() ?? '' }
  }
}

/** A source that is not known to be the target project counts as a fork. */
function isFromFork(env: NodeJS.ProcessEnv): boolean {
  const differ = (source: string | undefined, target: string | undefined): boolean => !source || source !== target
  if (env.CI_EXTERNAL_PULL_REQUEST_IID) {
    return differ(env.CI_EXTERNAL_PULL_REQUEST_SOURCE_REPOSITORY, env.CI_EXTERNAL_PULL_REQUEST_TARGET_REPOSITORY)
  }
  if (!env.CI_MERGE_REQUEST_IID) return env.CI_PIPELINE_SOURCE === 'merge_request_event'
  // A merge train also holds the merge requests ahead of this one, and does not say whose they are.
  if (env.CI_MERGE_REQUEST_EVENT_TYPE === 'merge_train') return true
  return differ(env.CI_MERGE_REQUEST_SOURCE_PROJECT_ID, env.CI_MERGE_REQUEST_PROJECT_ID || env.CI_PROJECT_ID)
}
