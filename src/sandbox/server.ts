import { once } from 'node:events'
import { createReadStream } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { createServer, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { setTimeout } from 'node:timers/promises'
import * as listing from './listing.js'
import * as lookups from './lookups.js'
import * as observations from './observations.js'
import * as products from './products.js'
import * as sources from './sources.js'
import { pictureFormat } from '../product/pictures.js'
import type { Route } from './context.js'
import { type Addresses, homePage, nodePage } from './pages.js'
import { drupalError, errorPage, Refusal, UNEXPECTED_ERROR } from './refusal.js'
import { receive, type SandboxRequest } from './request.js'
import { Store } from './store.js'
import { refreshToken } from './tokens.js'

const ROUTES = new Map<string, Route>([
  ['GET /get_parents_term', lookups.getParentsTerm],
  ['GET /get_list_terms', lookups.getListTerms],
  ['GET /resolve_name', lookups.resolveName],
  ['GET /get_astro_entity_info_by_source_name', sources.getSource],
  ['GET /get_all_astro_entities', sources.getAllSources],
  ['GET /get_observation_attachments', observations.getAttachments],
  ['GET /get_data_product_list_with_conditions', listing.getProducts],
  ['GET /get_revnum', listing.getRevolution],
  ['GET /refresh_token', refreshToken],
  ['POST /refresh_token', refreshToken],
  ['POST /post_product_to_gallery', products.postProduct],
  ['POST /post_observation_to_gallery', observations.postObservation],
  ['POST /post_astro_entity_to_gallery', sources.postSource],
  ['POST /delete_product_to_gallery', products.deleteProduct]
])

const OUTAGES = {
  maintenance: 'MMODA gallery is currently under maintenance. We should be back shortly. Thank you for your patience.',
  database: `${UNEXPECTED_ERROR}<br />`
}

const ADDRESSES: Addresses = { home: '/', node: ({ nid }) => `/node/${nid}`, file: ({ id }) => `/file/${id}` }

interface Reply {
  status: number
  /** An object is sent as JSON, and a string as HTML. */
  body: string | object
  headers?: Record<string, string>
}

interface SandboxOptions {
  port?: number
  /** How long each call from the dispatcher to Drupal takes. */
  latencyMs?: number
  /** The base of the links in replies. In production it is an internal host. The default is the sandbox's own URL. */
  linkBase?: string
  /**
   * Lets a test act as a proxy in front of the dispatcher. If the callback returns no reply, it must handle `response`
   * itself.
   */
  intercept?: (
    request: SandboxRequest,
    serve: () => Promise<Reply>,
    response: ServerResponse
  ) => Promise<Reply | undefined>
}

interface Sandbox {
  /** The URL of both the dispatcher and the gallery. */
  url: string
  store: Store
  close: () => Promise<void>
}

/** Starts a local gallery on loopback. Its contents are discarded when it is closed. */
export async function startSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  const { latencyMs = 0, intercept = (_, serve) => serve() } = options
  const server = createServer({ requestTimeout: 0, keepAliveTimeout: 60_000 }).listen(options.port ?? 0, '127.0.0.1')
  await once(server, 'listening')
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  const folder = await mkdtemp(join(tmpdir(), 'mmoda-sandbox-'))
  const store = new Store()

  const call = async <T>(work: () => T): Promise<T> => {
    await setTimeout(latencyMs)
    if (store.site.outage) throw drupalError(OUTAGES[store.site.outage])
    return work()
  }
  const handle = async (request: SandboxRequest, response: ServerResponse): Promise<Reply | undefined> => {
    const route = ROUTES.get(`${request.method} ${request.path}`)
    if (!route) return browse(request.path, store, response)
    const context = { ...request, store, base: options.linkBase ?? url, call }
    const serve = async (): Promise<Reply> => ({ status: 200, body: await route(context) })
    return intercept(request, () => serve().catch(toReply), response)
  }
  server.on('request', (incoming, response) => {
    void receive(incoming, folder)
      .then(request => handle(request, response))
      .catch(toReply)
      .then(reply => reply && respond(response, reply))
  })

  const close = async (): Promise<void> => {
    server.close().closeAllConnections()
    await rm(folder, { recursive: true, force: true, maxRetries: 3 })
  }
  return { url, store, close }
}

async function browse(path: string, store: Store, response: ServerResponse): Promise<Reply | undefined> {
  if (path === '/') return { status: 200, body: homePage(store, ADDRESSES) }
  if (path === '/state.json') return { status: 200, body: store }
  const [, kind, number] = /^\/(file|node|data-products|observations|sources)\/(?:.*-)?(\d+)$/.exec(path) ?? []
  const storedName = path.split('/sites/default/files/')[1]
  const file =
    kind === 'file'
      ? store.files[Number(number) - 1]
      : storedName && store.files.find(({ name }) => name === decodeURIComponent(storedName))
  if (file) {
    // Every file except a picture is served as a download, so that posted HTML never runs in the sandbox's origin.
    const type = pictureFormat(file.name)?.mediaType ?? 'application/octet-stream'
    response.writeHead(200, { 'content-type': type, 'content-length': file.size, 'x-content-type-options': 'nosniff' })
    await pipeline(createReadStream(file.path), response).catch(() => undefined)
    return undefined
  }
  const body = kind === 'file' ? undefined : nodePage(store, Number(number), ADDRESSES)
  return body ? { status: 200, body } : errorPage(404, 'Not Found')
}

function toReply(error: unknown): Reply {
  return error instanceof Refusal ? error : errorPage(500, 'Internal Server Error')
}

function respond(response: ServerResponse, { status, body, headers }: Reply): void {
  const isText = typeof body === 'string'
  response.writeHead(status, { 'content-type': isText ? 'text/html; charset=utf-8' : 'application/json', ...headers })
  response.end(isText ? body : JSON.stringify(body))
}
