import { randomUUID } from 'node:crypto'
import { readChunks } from '../workspace/content.js'
import { type Form, namedParts, type Upload } from './form.js'

export interface Body {
  headers: Record<string, string>
  chunks: AsyncGenerator<Buffer>
}

/**
 * Encodes a form as a stream of known length. FormData is not used, because it rewrites line endings in fields. Also,
 * if a file changes while it is being sent, this stream fails before the closing boundary, so the server never acts on
 * the form.
 */
export function multipart(form: Form, uploads: readonly Upload[]): Body {
  const boundary = `mmoda-gallery-${randomUUID()}`
  const opening = (name: string): string => `--${boundary}\r\nContent-Disposition: form-data; name="${name}"`
  const fields = Object.entries(form).map(([name, value]) => `${opening(name)}\r\n\r\n${value}\r\n`)
  const parts = [
    Buffer.from(fields.join('')),
    ...namedParts(uploads).flatMap(([part, { name, content }]) => [
      Buffer.from(`${opening(part)}; filename="${escapeName(name)}"\r\nContent-Type: application/octet-stream\r\n\r\n`),
      content,
      Buffer.from('\r\n')
    ]),
    Buffer.from(`--${boundary}--\r\n`)
  ]
  async function* chunks(): AsyncGenerator<Buffer> {
    for (const part of parts) {
      if (Buffer.isBuffer(part)) yield part
      else yield* readChunks(part)
    }
  }
  const length = parts.reduce((sum, part) => sum + (Buffer.isBuffer(part) ? part.length : part.size), 0)
  return {
    headers: { 'content-type': `multipart/form-data; boundary=${boundary}`, 'content-length': String(length) },
    chunks: chunks()
  }
}

function escapeName(name: string): string {
  return name.replace(/["\\\r\n]/g, encodeURIComponent)
}
