// Builds everything that is generated and committed: dist/ and the manifest's schema.
import { execFileSync } from 'node:child_process'
import { chmodSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { manifestSchema } from '../src/manifest/schema.js'
import { fingerprint, FINGERPRINT_FILE } from './fingerprint.js'

const ncc = createRequire(import.meta.url).resolve('@vercel/ncc/dist/ncc/cli.js')

rmSync('dist', { recursive: true, force: true })
for (const [entry, folder] of [
  ['src/action/index.ts', 'dist'],
  ['src/cli/index.ts', 'dist/cli']
]) {
  const flags = ['--out', folder, '--license', 'licenses.txt', '--no-cache', '--quiet']
  execFileSync(process.execPath, [ncc, 'build', entry, ...flags], { stdio: 'inherit' })
}
chmodSync('dist/cli/index.js', 0o755)
writeFileSync(FINGERPRINT_FILE, fingerprint('.'))
writeFileSync('gallery.schema.json', manifestSchema())
