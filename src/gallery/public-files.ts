// The gallery's folder of stored files, which anybody may read. No token is ever sent there.

import { createHash } from 'node:crypto'
import { request } from 'undici'
import { makeAgent, USER_AGENT } from './transport.js'

interface PublicFile {
  url: string
  size: number
  sha256: string
}

export function publicFileUrl(galleryUrl: string, storedName: string): string {
  return `${galleryUrl}/sites/default/files/${encodeURIComponent(storedName)}`
}

/**
 * Downloads a file, and returns undefined unless its checksum matches. The name alone is not enough, because it may
 * belong to an older file or to another user's file.
 */
export async function fetchPublicFile(
  { url, size, sha256 }: PublicFile,
  timeoutMs: number,
  stop: AbortSignal
): Promise<Buffer | undefined> {
  let dispatcher: ReturnType<typeof makeAgent> | undefined
  const timeout = new AbortController()
  const timer = setTimeout(() => timeout.abort(), timeoutMs)
  try {
    dispatcher = makeAgent(url)
    const headers = { 'user-agent': USER_AGENT }
    const { body } = await request(url, { dispatcher, headers, signal: AbortSignal.any([stop, timeout.signal]) })
    const bytes = Buffer.alloc(size)
    let received = 0
    for await (const chunk of body as AsyncIterable<Buffer>) {
      if (received + chunk.length > size) return undefined
      received += chunk.copy(bytes, received)
    }
    return createHash('sha256').update(bytes).digest('hex') === sha256 ? bytes : undefined
  } catch {
    return undefined
  } finally {
    clearTimeout(timer)
    await dispatcher?.destroy()
  }
}
