// Builds everything that is generated and committed: dist/, the manifest's schema, and the lists of options.
import { execFileSync } from 'node:child_process'
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { transformSync } from 'esbuild'
import { ASSETS } from '../src/draw/assets.js'
import { manifestSchema } from '../src/manifest/schema.js'
import { fingerprint, FINGERPRINT_FILE } from './fingerprint.js'
import { noticesFor } from './licenses.js'
import { GENERATED } from './reference.js'

const ncc = createRequire(import.meta.url).resolve('@vercel/ncc/dist/ncc/cli.js')
const STATS = '.cache/ncc-stats.json'

rmSync('dist', { recursive: true, force: true })
mkdirSync('.cache', { recursive: true })
const modules = [bundle('src/action/index.ts', 'dist'), bundle('src/cli/index.ts', 'dist/command')].flat()
writeFileSync('dist/licenses.txt', noticesFor(modules))
copyAssets()
copyLauncher()
writeFileSync(FINGERPRINT_FILE, fingerprint('.'))
writeFileSync('gallery.schema.json', manifestSchema())
for (const [path, update] of Object.entries(GENERATED)) writeFileSync(path, update(readFileSync(path, 'utf8')))

/** Returns the paths of the modules that went into the bundle. */
function bundle(entry, folder) {
  const flags = ['--out', folder, '--stats-out', STATS, '--no-cache', '--quiet']
  execFileSync(process.execPath, [ncc, 'build', entry, ...flags], { stdio: 'inherit' })
  minify(folder)
  return JSON.parse(readFileSync(STATS, 'utf8')).modules.flatMap(module => module.nameForCondition ?? [])
}

/** The command's entry stays CommonJS and unbundled, so that a Node which is too old for the bundle can still run it. */
function copyLauncher() {
  const { engines } = JSON.parse(readFileSync('package.json', 'utf8'))
  mkdirSync('dist/cli')
  writeFileSync('dist/cli/package.json', `${JSON.stringify({ type: 'commonjs', engines }, null, 2)}\n`)
  copyFileSync('src/cli/launcher.cjs', 'dist/cli/index.js')
  chmodSync('dist/cli/index.js', 0o755)
}

/**
 * Node compiles the bundle on every run, so a smaller bundle starts sooner. ncc's own option does not minify the chunks
 * that are loaded later. Function names and short lines are kept, so that stack traces stay readable.
 */
function minify(folder) {
  for (const path of readdirSync(folder).flatMap(name => (name.endsWith('.js') ? `${folder}/${name}` : []))) {
    const options = { minify: true, keepNames: true, lineLimit: 200, target: 'node20', legalComments: 'eof' } as const
    writeFileSync(path, transformSync(readFileSync(path, 'utf8'), options).code)
  }
}

/** ncc bundles only code, so the renderer's WebAssembly and the font are copied, with their licences. */
function copyAssets() {
  mkdirSync('dist/assets')
  for (const [name, path] of Object.entries(ASSETS)) copyFileSync(`node_modules/${path}`, `dist/assets/${name}`)
  const { version } = JSON.parse(readFileSync('node_modules/@resvg/resvg-wasm/package.json', 'utf8'))
  const notices = [
    `resvg.wasm is index_bg.wasm of @resvg/resvg-wasm ${version}, unchanged.`,
    'It is under the Mozilla Public License 2.0: https://mozilla.org/MPL/2.0/',
    `Its source code is at https://github.com/yisibl/resvg-js, under the tag v${version}.`,
    '',
    'DejaVuSans.ttf is from the DejaVu fonts, unchanged, under this licence:',
    '',
    readFileSync('node_modules/dejavu-fonts-ttf/LICENSE', 'utf8')
  ]
  writeFileSync('dist/assets/licenses.txt', notices.join('\n'))
}
