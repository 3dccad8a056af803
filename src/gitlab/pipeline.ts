import type { Trigger } from '../ci/host.js'
import { parseRemote, type Repository } from '../workspace/git.js'

/** This job, as GitLab's predefined variables describe it. */
export interface Pipeline {
  /** A child pipeline uses its parent's id, because re-running an old trigger job creates a child with a new id. */
  id: number
  /** This is a child pipeline, and GitLab has not given its parent's id. GitLab gives that id from version 18.9 on. */
  hasUnknownParent: boolean
  trigger: Trigger
  /** The commit that is checked out. */
  sha: string
  jobName: string
  jobUrl: string
  /**
   * The project that publishes. For a merge request this is the target project, even if the pipeline runs in a fork.
   */
  project: { id: string; repository: Repository }
  mergeRequest?: {
    iid: string
    /**
     * The source branch's commit. In a merged-results pipeline it differs from `sha`, which is then a test merge that
     * belongs to no branch.
     */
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

/** A request is treated as coming from a fork unless its source is known to be the target project. */
function isFromFork(env: NodeJS.ProcessEnv): boolean {
  const differ = (source: string | undefined, target: string | undefined): boolean => !source || source !== target
  if (env.CI_EXTERNAL_PULL_REQUEST_IID) {
    return differ(env.CI_EXTERNAL_PULL_REQUEST_SOURCE_REPOSITORY, env.CI_EXTERNAL_PULL_REQUEST_TARGET_REPOSITORY)
  }
  if (!env.CI_MERGE_REQUEST_IID) return env.CI_PIPELINE_SOURCE === 'merge_request_event'
  // A merge train also includes the merge requests ahead of this one, and does not say whether they come from forks.
  if (env.CI_MERGE_REQUEST_EVENT_TYPE === 'merge_train') return true
  return differ(env.CI_MERGE_REQUEST_SOURCE_PROJECT_ID, env.CI_MERGE_REQUEST_PROJECT_ID || env.CI_PROJECT_ID)
}
