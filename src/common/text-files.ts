import { readFileSync } from 'node:fs'
import { realpath, rename, rm, stat, writeFile } from 'node:fs/promises'

/**
 * Writes beside the file and then renames, so that a failure or a kill leaves the old text. The file keeps its
 * permissions, and a symbolic link to it still works.
 */
export async function replaceFile(path: string, text: string): Promise<void> {
  const real = await realpath(path).catch(() => path)
  const mode = await stat(real).then(
    stats => stats.mode & 0o777,
    () => undefined
  )
  const unfinished = `${real}.${process.pid}.tmp`
  try {
    await rm(unfinished, { force: true })
    await writeFile(unfinished, text, { flag: 'wx', mode })
    await rename(unfinished, real)
  } catch (error) {
    await rm(unfinished, { force: true }).catch(() => undefined)
    throw error
  }
}

export function readIfThere(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8')
  } catch {
    return undefined
  }
}
