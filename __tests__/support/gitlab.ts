import { once } from 'node:events'
import { createServer } from 'node:http'
import { createServer as createTlsServer } from 'node:https'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { defer } from './cleanup.js'
import { fixture, ROOT, sha256 } from './project.js'

export const [JOB_TOKEN, NOTES_TOKEN, MAINTAINER_TOKEN] = ['glcbt-job-token', 'glpat-notes-token', 'glpat-maintainer']
export const PROJECT_URL = 'https://git.example/gitlab/Astro/Workflows/Survey'
export const BOT = { id: 9 }
export const CERTIFICATE = join(ROOT, '__tests__/fixtures/tls/cert.pem')

/** What a proxy in front of GitLab may answer in its place. */
export const SIGN_IN_PAGE = { status: 200, content: '<!DOCTYPE html>\n<title>Sign in</title>' }

const UNAUTHORIZED = [401, { message: '401 Unauthorized' }]
const FORBIDDEN = [403, { message: '403 Forbidden' }]
const NOT_FOUND = [404, { message: '404 Not Found' }]

/**
 * Stands in for GitLab's API on a server under a path: notes, variables, and generic packages behind object storage.
 * It follows GitLab's docs and the files in its lib/api/ that are named below.
 */
export async function startGitLab({ tls = false } = {}) {
  const server = tls ? createTlsServer({ key: fixture('tls/key.pem'), cert: fixture('tls/cert.pem') }) : createServer()
  await once(server.listen(0, '127.0.0.1'), 'listening')
  defer(() => server.close().closeAllConnections())
  const gitlab = {
    api: `${tls ? 'https://localhost' : 'http://127.0.0.1'}:${server.address().port}/gitlab/api/v4`,
    /** One with `isHidden` is a note that the token's user may not read. */
    notes: [],
    /** Each is { id, name, version }. */
    packages: [],
    /** Each is { id, package_id, file_name, content }. */
    files: [],
    variables: {},
    hasRegistry: true,
    allowsDuplicates: true,
    /** Older versions list a package's files oldest first, whatever is asked. */
    sortsFiles: true,
    /** Before version 16, a job's token could upload and download, but not list files. */
    letsJobsList: true,
    /** The origin to which every request is redirected, if any. */
    movedTo: undefined,
    /** Each is { method, path, headers, time }. */
    requests: [],
    /**
     * Each is used by the first `times` (1) requests that match `at`: { at, status, content, headers } to answer in
     * GitLab's place, or { at } to do the work and lose the answer.
     */
    faults: []
  }

  server.on('request', async (incoming, response) => {
    const { method, headers } = incoming
    const { pathname, searchParams: query } = new URL(incoming.url, gitlab.api)
    const request = { method, headers, query, path: pathname.replace('/gitlab/api/v4', ''), body: await text(incoming) }
    gitlab.requests.push({ ...request, time: performance.now() })
    if (gitlab.movedTo) return response.writeHead(301, { location: `${gitlab.movedTo}${incoming.url}` }).end()
    const fault = gitlab.faults.find(({ at, times = 1 }) => times > 0 && at.test(`${method} ${pathname}`))
    if (fault) fault.times = (fault.times ?? 1) - 1
    const [status, content = {}, replyHeaders] = fault?.status
      ? [fault.status, fault.content, fault.headers]
      : serve(gitlab, request)
    if (fault && !fault.status) return incoming.socket.resetAndDestroy()
    response.writeHead(status, replyHeaders).end(typeof content === 'string' ? content : JSON.stringify(content))
  })
  return gitlab
}

function serve(gitlab, request) {
  const { path, headers } = request
  if (path.startsWith('/storage/')) {
    return headers['job-token'] ? [400] : [200, gitlab.files.find(({ id }) => path === `/storage/${id}`).content]
  }
  if (path.startsWith('/projects/11/packages')) return servePackages(gitlab, request)
  if (![NOTES_TOKEN, MAINTAINER_TOKEN].includes(headers['private-token'])) return UNAUTHORIZED
  if (path === '/user') return [200, BOT]
  if (path.startsWith('/projects/11/variables/')) return serveVariable(gitlab, request)
  if (path.startsWith('/projects/11/merge_requests/7/notes')) return serveNotes(gitlab, request)
  return NOT_FOUND
}

function paginate(items, query) {
  const [size, page] = [Math.min(Number(query.get('per_page') ?? 20), 100), Number(query.get('page') ?? 1)]
  const next = page * size < items.length ? page + 1 : ''
  return [200, items.slice((page - 1) * size, page * size).filter(item => !item.isHidden), { 'x-next-page': next }]
}

/** notes.rb. Hidden notes are dropped after the pages are cut. */
function serveNotes({ notes }, { method, path, query, body }) {
  if (method === 'GET') return paginate(notes.toReversed(), query)
  if (method === 'POST') {
    notes.push({ id: notes.length + 1, author: BOT, ...JSON.parse(body) })
    return [201, notes.at(-1)]
  }
  const note = notes.find(({ id }) => path.endsWith(`/notes/${id}`))
  if (!note) return NOT_FOUND
  return note.author.id === BOT.id ? [200, Object.assign(note, JSON.parse(body))] : FORBIDDEN
}

/** ci/variables.rb. The answer repeats the value. */
function serveVariable({ variables }, { method, path, headers, body }) {
  const key = path.split('/').at(-1)
  if (headers['private-token'] !== MAINTAINER_TOKEN) return FORBIDDEN
  if (!(key in variables)) return NOT_FOUND
  if (method === 'PUT') variables[key] = new URLSearchParams(body).get('value')
  return [200, { variable_type: 'env_var', key, value: variables[key] }]
}

/** generic_packages.rb, project_packages.rb and package_files.rb. */
function servePackages(gitlab, { method, path, query, headers, body }) {
  if (headers['job-token'] !== JOB_TOKEN) return UNAUTHORIZED
  if (!gitlab.hasRegistry) return FORBIDDEN
  const [, name, version, fileName] = /\/generic\/([\w-]+)\/([\w.-]+)\/([\w.-]+)$/.exec(path) ?? []
  if (name) {
    const file = findFile(gitlab, name, version, fileName)
    if (method === 'GET') return file ? [302, '', { location: `/storage/${file.id}` }] : NOT_FOUND
    // The ban goes by the file's name: another name may still join the package.
    if (file && !gitlab.allowsDuplicates) {
      return [400, { message: '400 Bad request - Duplicate package is not allowed' }]
    }
    storeFile(gitlab, name, version, fileName, body)
    return [201, { message: '201 Created' }]
  }

  if (!gitlab.letsJobsList) return UNAUTHORIZED
  const inOrder = (items, sorts = true) => (sorts && query.get('sort') === 'desc' ? items.toReversed() : items)
  if (path.endsWith('/packages')) {
    return paginate(
      inOrder(gitlab.packages.filter(({ name }) => name.includes(query.get('package_name') ?? ''))),
      query
    )
  }
  const found = gitlab.packages.find(({ id }) => path.endsWith(`/packages/${id}/package_files`))
  if (!found) return NOT_FOUND
  const files = gitlab.files.filter(({ package_id }) => package_id === found.id).map(listed)
  return paginate(inOrder(files, gitlab.sortsFiles), query)
}

const listed = ({ content, ...file }) => ({ ...file, file_sha256: sha256(content) })

const findPackage = ({ packages }, name, version) => packages.find(one => one.name === name && one.version === version)

/** Of files with one name, the last counts. */
function findFile(gitlab, name, version, fileName) {
  const id = findPackage(gitlab, name, version)?.id
  return gitlab.files.findLast(file => file.package_id === id && file.file_name === fileName)
}

export function storeFile(gitlab, name, version, fileName, content) {
  const { packages, files } = gitlab
  if (!findPackage(gitlab, name, version)) packages.push({ id: packages.length + 1, name, version })
  const { id } = findPackage(gitlab, name, version)
  files.push({ id: (files.at(-1)?.id ?? 500) + 1, package_id: id, file_name: fileName, content })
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
