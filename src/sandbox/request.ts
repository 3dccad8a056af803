import { createHash, randomUUID } from 'node:crypto'
import { createWriteStream } from 'node:fs'
import type { IncomingMessage } from 'node:http'
import { join } from 'node:path'
import type { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { Busboy, type BusboyHeaders } from '@fastify/busboy'
import { LIMITS } from '../common/limits.js'
import { errorPage } from './refusal.js'
import type { StoredFile } from './store.js'

export type Received = Omit<StoredFile, 'id'>

export interface SandboxRequest {
  method: string
  path: string
  query: URLSearchParams
  /** The query and the form, merged. If a name occurs twice, the first value is kept, both here and in `files`. */
  params: Map<string, string>
  files: Map<string, Received>
}

/** Reads a whole request as Flask does, with the files streamed into `folder`. */
export async function receive(incoming: IncomingMessage, folder: string): Promise<SandboxRequest> {
  const url = new URL(incoming.url ?? '/', 'http://sandbox')
  const request: SandboxRequest = {
    method: incoming.method ?? '',
    path: url.pathname,
    query: url.searchParams,
    params: new Map(),
    files: new Map()
  }
  const keepFirst = <T>(map: Map<string, T>, name: string, value: T): unknown => map.has(name) || map.set(name, value)
  for (const [name, value] of url.searchParams) keepFirst(request.params, name, value)
  if (request.method !== 'POST' || !incoming.headers['content-type']) return request

  const limits = { fieldSize: LIMITS.fieldBytes + 1, parts: LIMITS.formParts }
  const parser = new Busboy({ headers: incoming.headers as BusboyHeaders, limits })
  const saving: Promise<[string, Received]>[] = []
  const streams: Readable[] = []
  let tooLarge = false
  parser.on('partsLimit', () => (tooLarge = true))
  parser.on('field', (name, value) => {
    tooLarge ||= Buffer.byteLength(value) > LIMITS.fieldBytes
    keepFirst(request.params, name, value)
  })
  parser.on('file', (part, stream, name) => {
    const saved = save(stream, name, folder).then((file): [string, Received] => [part, file])
    saved.catch(() => undefined) // The request's own failure is reported instead.
    streams.push(stream)
    saving.push(saved)
  })
  try {
    await pipeline(incoming, parser)
  } catch {
    for (const stream of streams) stream.destroy()
    throw errorPage(400, 'Bad Request')
  }
  for (const [part, file] of await Promise.all(saving)) keepFirst(request.files, part, file)
  if (tooLarge) throw errorPage(413, 'Request Entity Too Large')
  return request
}

async function save(stream: Readable, name: string, folder: string): Promise<Received> {
  const path = join(folder, randomUUID())
  const hash = createHash('sha256')
  const output = createWriteStream(path)
  stream.on('data', (chunk: Buffer) => hash.update(chunk))
  await pipeline(stream, output)
  return { name, path, size: output.bytesWritten, sha256: hash.digest('hex') }
}
