import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

/** The file in which the bundle stores the hash of the sources that it was built from. */
export const FINGERPRINT_FILE = 'dist/sources.sha256'

/** A hash of the sources of dist/. The tests compare it with the stored hash, to detect a stale bundle. */
export function fingerprint(root) {
  const sources = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
    .filter(path => /\.(ts|cjs)$/.test(path))
    .map(path => `src/${path.replaceAll('\\', '/')}`)
  const hash = createHash('sha256')
  for (const path of [...sources.sort(), 'package-lock.json']) {
    hash.update(`${path}\0`).update(readFileSync(join(root, path)))
  }
  return `${hash.digest('hex')}\n`
}
