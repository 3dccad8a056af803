import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { unzipSync, zipSync } from 'fflate'
import { defer } from './cleanup.js'
import { sha256 } from './project.js'

export const RUN_ID = 500
const REPOSITORY_ID = 1
const BOT = { login: 'github-actions[bot]', type: 'Bot' }
const FORBIDDEN = [403, { message: 'Resource not accessible by integration' }]

/** Stands in for GitHub's REST API, its artifact service and the blob store, behind the real client libraries. */
export async function startGitHub() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  defer(() => server.close().closeAllConnections())
  const url = `http://127.0.0.1:${server.address().port}`
  const blocks = new Map()

  const github = {
    url,
    comments: [],
    artifacts: [],
    pulls: [],
    /** As the REST API describes them. Any other run counts as a first attempt of the same workflow. */
    runs: [],
    /** Everything that was sent here, to search for leaks. */
    traffic: [],
    /** Any of 'comments', 'actions' and 'uploads'. */
    denied: [],
    /** For each commit, its paths. */
    trees: {},
    /** Each is used once, by the first request that matches `at`: { at, status, body }, { at, reset: 'before' | 'after' } or { at, stalls }. */
    faults: [],
    addArtifact(name, files, { runId = RUN_ID, fork = false, ...rest } = {}) {
      const zip = Buffer.from(
        zipSync(Object.fromEntries(Object.entries(files).map(([path, data]) => [path, Buffer.from(data)])))
      )
      const artifact = {
        id: github.artifacts.length + 1,
        name,
        created: github.artifacts.length + 1,
        job: 'job',
        runId,
        fork,
        zip,
        digest: `sha256:${sha256(zip)}`,
        ...rest
      }
      github.artifacts.push(artifact)
      return artifact
    },
    /** "Re-run all jobs", which deletes the run's artifacts. */
    rerun(id, { event = 'push', workflow_id = 1 } = {}) {
      const run_started_at = timeOf({ created: github.artifacts.length + 1 })
      github.runs.push({ id, event, workflow_id, run_attempt: 2, run_started_at })
      for (const artifact of github.artifacts) if (artifact.runId === id) artifact.isDeleted = true
    },
    named: part => github.artifacts.filter(({ name }) => name.includes(part)),
    read: (artifact, path) => Buffer.from(unzipSync(artifact.zip)[path]).toString()
  }

  const blobUrl = ({ id }) => `${url}/account/container/${id}.zip?sig=signed`
  const timeOf = ({ created }) => new Date(1.7e12 + created * 1000).toISOString()
  const page = (items, query) => {
    const [size, number] = [Number(query.get('per_page') ?? 30), Number(query.get('page') ?? 1)]
    return { items: items.slice((number - 1) * size, number * size), next: number * size < items.length && number + 1 }
  }
  const listArtifacts = (artifacts, query) => {
    if (github.denied.includes('actions')) return FORBIDDEN
    const all = artifacts
      .filter(
        ({ name, isDeleted, isUnfinished }) => !isDeleted && !isUnfinished && name === (query.get('name') ?? name)
      )
      .toReversed()
    const described = page(all, query).items.map(({ id, name, zip, digest, runId, fork, ...rest }) => ({
      id,
      name,
      digest,
      expired: rest.expired ?? false,
      size_in_bytes: zip.length,
      created_at: timeOf(rest),
      workflow_run: {
        id: runId,
        repository_id: REPOSITORY_ID,
        head_repository_id: fork ? 2 : REPOSITORY_ID,
        head_sha: rest.commit
      }
    }))
    return [200, { total_count: all.length, artifacts: described }]
  }
  const ofRun = json => github.artifacts.filter(({ runId }) => String(runId) === json.workflow_run_backend_id)
  const named = json =>
    ofRun(json).find(({ name, job }) => name === json.name && job === json.workflow_job_run_backend_id)

  const routes = {
    'GET /user': () => FORBIDDEN,
    'GET /repos/.+/pulls': () => [200, github.pulls],
    'GET /repos/.+/pulls/(\\d+)': ({ id }) => {
      const pull = github.pulls.find(({ number }) => number === id)
      return pull ? [200, pull] : [404, { message: 'Not Found' }]
    },
    'GET /repos/.+/issues/(\\d+)/comments': ({ id, query, path }) => {
      const { items, next } = page(
        github.comments.filter(({ issue }) => issue === id),
        query
      )
      return [
        200,
        items,
        next ? { link: `<${url}${path}?per_page=${query.get('per_page')}&page=${next}>; rel="next"` } : {}
      ]
    },
    'POST /repos/.+/issues/(\\d+)/comments': ({ id, json }) => {
      if (github.denied.includes('comments')) return FORBIDDEN
      if (json.body.length > 65_536) return [422, { message: 'Body is too long' }]
      github.comments.push({ id: github.comments.length + 1, issue: id, body: json.body, user: BOT })
      return [201, github.comments.at(-1)]
    },
    'PATCH /repos/.+/issues/comments/(\\d+)': ({ id, json }) => [200, Object.assign(github.comments[id - 1], json)],
    'GET /repos/.+/git/trees/\\w+': ({ path }) => {
      const paths = github.trees[path.split('/').at(-1)]
      return paths ? [200, { tree: paths.map(path => ({ path })), truncated: false }] : [404, { message: 'Not Found' }]
    },
    'GET /repos/.+/actions/runs/(\\d+)': ({ id }) => [
      200,
      github.runs.find(run => run.id === id) ?? { id, event: 'push', workflow_id: 1, run_attempt: 1 }
    ],
    'GET /repos/.+/actions/workflows/(\\d+)/runs': ({ id }) => {
      const workflow_runs = github.runs.filter(run => run.workflow_id === id)
      return [200, { total_count: workflow_runs.length, workflow_runs }]
    },
    'GET /repos/.+/actions/artifacts': ({ query }) => listArtifacts(github.artifacts, query),
    'GET /repos/.+/actions/runs/(\\d+)/artifacts': ({ id, query }) =>
      listArtifacts(
        github.artifacts.filter(({ runId }) => runId === id),
        query
      ),
    'GET /repos/.+/actions/artifacts/(\\d+)/zip': ({ id }) => [302, {}, { location: blobUrl({ id }) }],

    'POST /twirp/.+/CreateArtifact': ({ json }) => {
      if (github.denied.includes('uploads')) return [403, { msg: 'storage quota has been hit' }]
      if (named(json)) {
        return [409, { code: 'already_exists', msg: 'an artifact with this name already exists on the workflow run' }]
      }
      const artifact = github.addArtifact(
        json.name,
        {},
        {
          runId: Number(json.workflow_run_backend_id),
          isUnfinished: true,
          mimeType: json.mime_type,
          expiresAt: json.expires_at
        }
      )
      return [200, { ok: true, signed_upload_url: blobUrl(artifact) }]
    },
    'POST /twirp/.+/FinalizeArtifact': ({ json }) => [
      200,
      { ok: true, artifact_id: String(Object.assign(named(json), { digest: json.hash, isUnfinished: false }).id) }
    ],
    'POST /twirp/.+/ListArtifacts': ({ json }) => {
      const artifacts = ofRun(json)
        .filter(({ id }) => String(id) === (json.id_filter ?? String(id)))
        .map(({ id, name, zip, digest, job, created }) => ({
          ...json,
          workflow_job_run_backend_id: job,
          created_at: timeOf({ created }),
          database_id: String(id),
          name,
          size: String(zip.length),
          digest
        }))
      return [200, { artifacts }]
    },
    'POST /twirp/.+/GetSignedArtifactURL': ({ json }) => [200, { signed_url: blobUrl(named(json)) }],

    'GET /account/container/(\\d+).zip': ({ id }) => [
      200,
      github.artifacts[id - 1].zip,
      { 'content-type': 'application/zip' }
    ],
    'PUT /account/container/(\\d+).zip': ({ id, query, body }) => {
      if (query.get('comp') === 'block') blocks.set(query.get('blockid'), body)
      else {
        github.artifacts[id - 1].zip = Buffer.concat(
          body
            .toString()
            .match(/(?<=<Latest>)[^<]+/g)
            .map(block => blocks.get(block))
        )
      }
      return [201, Buffer.alloc(0)]
    }
  }

  server.on('request', async (request, response) => {
    const { pathname: path, searchParams: query } = new URL(request.url, url)
    const body = await buffer(request)
    github.traffic.push(`${request.method} ${request.url} ${JSON.stringify(request.headers)} ${body}`)
    const json = request.headers['content-type']?.includes('json') ? JSON.parse(body.toString()) : undefined
    const index = github.faults.findIndex(({ at }) => at.test(`${request.method} ${path}`))
    const fault = index < 0 ? {} : github.faults.splice(index, 1)[0]
    if (fault.reset === 'before') return request.socket.resetAndDestroy()
    if (fault.status) return response.writeHead(fault.status).end(fault.body ?? 'Trouble')
    if (fault.stalls) return
    let reply = [404, { message: 'Not Found' }]
    for (const [route, handle] of Object.entries(routes)) {
      const match = new RegExp(`^${route}$`).exec(`${request.method} ${path}`)
      if (match) reply = handle({ id: Number(match[1]), path, query, json, body })
    }
    if (fault.reset) return request.socket.resetAndDestroy()
    const [status, content, headers] = reply
    response.writeHead(status, { 'content-type': 'application/json', ...headers })
    response.end(Buffer.isBuffer(content) ? content : JSON.stringify(content))
  })
  return github
}

/** What a runner gives an action so that it can reach the stand-in. */
export function serviceEnvironment(github, runId = RUN_ID) {
  const claims = Buffer.from(JSON.stringify({ scp: `Actions.Results:${runId}:job` })).toString('base64url')
  return {
    GITHUB_API_URL: github.url,
    ACTIONS_RESULTS_URL: github.url,
    ACTIONS_RUNTIME_TOKEN: `e30.${claims}.signature`
  }
}
