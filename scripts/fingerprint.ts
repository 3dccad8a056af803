import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

/** Where the bundle keeps the fingerprint of what it was built from. */
export const FINGERPRINT_FILE = 'dist/sources.sha256'

/** A hash of all that goes into dist/, by which the tests notice a stale bundle. */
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
