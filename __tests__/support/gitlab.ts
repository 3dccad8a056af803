import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { defer } from './cleanup.js'

export const [JOB_TOKEN, NOTES_TOKEN] = ['glcbt-job-token', 'glpat-notes-token']
export const PROJECT_URL = 'https://git.example/gitlab/Astro/Workflows/Survey'
const BOT = { id: 9 }

/** Stands in for GitLab's API on a server under a path: notes, and generic packages behind object storage. */
export async function startGitLab() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  defer(() => server.close().closeAllConnections())
  const gitlab = {
    api: `http://127.0.0.1:${server.address().port}/gitlab/api/v4`,
    notes: [],
    packages: new Map(),
    hasRegistry: true,
    /** Each is used once, by the first request that matches `at`: { at, status }, or { at } to lose the answer. */
    faults: []
  }

  const serve = ({ method, headers }, { pathname, searchParams }, body) => {
    const path = pathname.replace('/gitlab/api/v4', '')
    if (path.startsWith('/storage/')) return headers['job-token'] ? [400] : [200, gitlab.packages.get(path.slice(8))]
    if (/^\/projects\/11\/packages\/generic\/[\w-]+\/[\d.]+\/[\w.-]+$/.test(path)) {
      if (headers['job-token'] !== JOB_TOKEN) return [401]
      if (!gitlab.hasRegistry) return [403]
      if (method === 'PUT') return [201, gitlab.packages.set(path, body) && {}]
      return gitlab.packages.has(path) ? [302, '', { location: `/storage${path}` }] : [404]
    }
    if (headers['private-token'] !== NOTES_TOKEN) return [401, { message: '401 Unauthorized' }]
    if (path === '/user') return [200, BOT]
    const [isNotes, id] = /^\/projects\/11\/merge_requests\/7\/notes(?:\/(\d+))?$/.exec(path) ?? []
    if (!isNotes) return [404]
    if (method === 'GET') {
      const [size, page] = [Number(searchParams.get('per_page') ?? 20), Number(searchParams.get('page') ?? 1)]
      return [200, gitlab.notes.toReversed().slice((page - 1) * size, page * size)]
    }
    if (method === 'PUT') return [200, Object.assign(gitlab.notes[id - 1], JSON.parse(body))]
    gitlab.notes.push({ id: gitlab.notes.length + 1, author: BOT, ...JSON.parse(body) })
    return [201, gitlab.notes.at(-1)]
  }

  server.on('request', async (request, response) => {
    const [url, body] = [new URL(request.url, gitlab.api), await text(request)]
    const index = gitlab.faults.findIndex(({ at }) => at.test(`${request.method} ${url.pathname}`))
    const [fault] = index < 0 ? [] : gitlab.faults.splice(index, 1)
    const [status, content = {}, headers] = fault?.status ? [fault.status] : serve(request, url, body)
    if (fault && !fault.status) return request.socket.resetAndDestroy()
    response.writeHead(status, headers).end(typeof content === 'string' ? content : JSON.stringify(content))
  })
  return gitlab
}

/** The variables that every job of the project gets. */
export const projectVariables = gitlab => ({
  CI_API_V4_URL: gitlab.api,
  CI_JOB_TOKEN: JOB_TOKEN,
  CI_JOB_URL: `${PROJECT_URL}/-/jobs/42`,
  CI_PROJECT_ID: '11',
  CI_PROJECT_URL: PROJECT_URL
})

export const TAG = { CI_PIPELINE_SOURCE: 'push', CI_COMMIT_TAG: 'v1.0' }

export const MERGE_REQUEST = {
  CI_PIPELINE_SOURCE: 'merge_request_event',
  CI_MERGE_REQUEST_IID: '7',
  CI_MERGE_REQUEST_EVENT_TYPE: 'detached',
  CI_MERGE_REQUEST_PROJECT_ID: '11',
  CI_MERGE_REQUEST_PROJECT_URL: PROJECT_URL,
  CI_MERGE_REQUEST_SOURCE_PROJECT_ID: '11',
  CI_MERGE_REQUEST_SOURCE_PROJECT_URL: PROJECT_URL,
  GITLAB_TOKEN: NOTES_TOKEN
}
