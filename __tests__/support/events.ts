export const REPOSITORY = 'Astro/Survey'
export const FORK = 'visitor/Survey'

const repository = name => name && { full_name: name }

export const pullRequestPayload = (from = REPOSITORY, sha = 'a'.repeat(40)) => ({
  number: 7,
  head: { sha, ref: 'topic', repo: repository(from) },
  base: { repo: repository(REPOSITORY) }
})

export const push = (ref, payload = {}) => ({ name: 'push', ref, payload })
export const tag = (payload = {}) => push('refs/tags/v1.0', payload)

export const release = (action, draft = false) => ({
  name: 'release',
  ref: 'refs/tags/v1.0',
  payload: { action, release: { tag_name: 'v1.0', draft } }
})

export const pullRequest = ({ name = 'pull_request', from = REPOSITORY, head = undefined } = {}) => ({
  name,
  ref: name === 'pull_request_target' ? 'refs/heads/main' : 'refs/pull/7/merge',
  payload: { pull_request: pullRequestPayload(from, head) }
})

export const workflowRun = (event, from = REPOSITORY) => ({
  name: 'workflow_run',
  ref: 'refs/heads/main',
  payload: {
    workflow_run: {
      event,
      head_repository: repository(from),
      head_sha: 'a'.repeat(40),
      head_branch: 'topic',
      // GitHub leaves this empty for a fork.
      pull_requests: event === 'pull_request' && from === REPOSITORY ? [{ number: 7 }] : []
    }
  }
})

export const issueComment = () => ({
  name: 'issue_comment',
  ref: 'refs/heads/main',
  payload: { issue: { number: 7, pull_request: {} } }
})
