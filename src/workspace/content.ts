import { type BigIntStats, readFileSync, statSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { InputError } from '../common/problems.js'

export interface DiskFile {
  /** How messages name it. */
  label: string
  size: number
  /** Where the manifest sees it. */
  path: string
  /** Where its bytes are, after links and artifacts. */
  realPath: string
  stamp: string
  /** The run made it, and it is no file of the user's. */
  isGenerated?: boolean
}

interface MemoryFile {
  label: string
  size: number
  bytes: Buffer
}

export type Content = DiskFile | MemoryFile

const CHUNK_BYTES = 256 * 1024

export function inMemory(label: string, bytes: Buffer): MemoryFile {
  return { label, size: bytes.length, bytes }
}

/** Changes with any write or replacement. Unlike the modification time, ctime cannot be set back. */
export function stampOf({ ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return `${ino}:${size}:${mtimeNs}:${ctimeNs}`
}

export function assertUnchanged(content: Content): void {
  if ('bytes' in content) return
  const stats = statSync(content.realPath, { bigint: true, throwIfNoEntry: false })
  if (!stats || stampOf(stats) !== content.stamp) throw changed(content)
}

/**
 * Streams the content, and throws rather than end if it is no longer what was found at the start of the run.
 * A reader that is done with each chunk before it takes the next can lend one buffer for all of them.
 */
export async function* readChunks(content: Content, lent?: Buffer): AsyncGenerator<Buffer> {
  if ('bytes' in content) {
    yield content.bytes
    return
  }
  assertUnchanged(content)
  const handle = await open(content.realPath).catch(error => unreadable(content, error))
  try {
    for (let left = content.size; left > 0;) {
      const { buffer, bytesRead } = await handle
        .read(lent?.subarray(0, left) ?? Buffer.allocUnsafe(Math.min(left, CHUNK_BYTES)))
        .catch(error => unreadable(content, error))
      if (bytesRead === 0) throw changed(content)
      left -= bytesRead
      yield buffer.subarray(0, bytesRead)
    }
    assertUnchanged(content)
  } finally {
    await handle.close()
  }
}

export function readWhole(content: Content): Buffer {
  if ('bytes' in content) return content.bytes
  let bytes: Buffer
  try {
    bytes = readFileSync(content.realPath)
  } catch (error) {
    unreadable(content, error)
  }
  assertUnchanged(content)
  return bytes
}

function changed(file: DiskFile): InputError {
  return new InputError(`${file.label} changed during the run. Let the job that writes it finish, then run again.`)
}

function unreadable(file: DiskFile, error: unknown): never {
  throw new InputError(
    `${file.label} cannot be read (${(error as NodeJS.ErrnoException).code}). Check its permissions.`
  )
}

export function assertNotLfsPointer(head: Buffer, label: string): void {
  if (head.toString('latin1', 0, 24) === 'version https://git-lfs.') {
    throw new InputError(
      `${label} is a Git LFS pointer, not the file. Check out with "lfs: true", or run "git lfs pull".`
    )
  }
}
