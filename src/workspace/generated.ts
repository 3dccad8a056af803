import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { type Content, inMemory, stampOf } from './content.js'

const MEMORY_BYTES = 16 * 1024 ** 2

let bytesInMemory = 0
let filesOnDisk = 0
let folder: string | undefined

/**
 * Keeps bytes that the run has made, such as a picture out of a notebook, until the process ends.
 * A sweep makes more of them than fit in memory, so those beyond MEMORY_BYTES go to temporary files.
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
