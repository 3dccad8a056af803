import { readFileSync } from 'node:fs'
import { realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { detectEncoding } from './decode.js'

/**
 * Writes a temporary file in the same folder and then renames it, so that the old contents survive if the write fails
 * or the process is killed. The file keeps its permissions, and a symbolic link to it still works.
 */
export async function replaceFile(path: string, text: string): Promise<void> {
  const real = await realpath(path).catch(() => path)
  const stats = await stat(real).catch(() => undefined)
  const mode = stats && stats.mode & 0o777
  const temporary = `${real}.${process.pid}.tmp`
  try {
    await rm(temporary, { force: true })
    await writeFile(temporary, text, { flag: 'wx', mode })
    await rename(temporary, real)
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined)
    throw error
  }
}

/** Reads UTF-8, or the UTF-16 that PowerShell's > writes. Returns undefined if the file cannot be read. */
export function tryReadFile(path: string): string | undefined {
  try {
    const bytes = readFileSync(path)
    return new TextDecoder(detectEncoding(bytes).replace('utf-32', 'utf-8')).decode(bytes)
  } catch {
    return undefined
  }
}
