import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { type Content, inMemory, stampOf } from './content.js'

const MEMORY_BYTES = 16 * 1024 ** 2

let bytesInMemory = 0
let filesOnDisk = 0
let folder: string | undefined

/**
 * Stores bytes that the run has generated, such as a picture extracted from a notebook, until the process ends. A sweep
 * can generate more than fits in memory, so anything beyond MEMORY_BYTES goes to temporary files.
 */
export function keepGenerated(label: string, bytes: Buffer): Content {
  if (bytesInMemory + bytes.length <= MEMORY_BYTES) {
    bytesInMemory += bytes.length
    return inMemory(label, bytes)
  }
  folder ??= makeFolder()
  const path = join(folder, String(filesOnDisk++))
  writeFileSync(path, bytes)
  const stamp = stampOf(statSync(path, { bigint: true }))
  return { label, size: bytes.length, path, realPath: path, stamp, isGenerated: true }
}

function makeFolder(): string {
  const path = mkdtempSync(join(tmpdir(), 'mmoda-gallery-files-'))
  process.on('exit', () => rmSync(path, { recursive: true, force: true }))
  return path
}
