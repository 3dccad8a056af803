import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { defer } from './cleanup.js'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

export const fromRoot = path => readFileSync(join(ROOT, path))
export const fixture = path => fromRoot(`__tests__/fixtures/${path}`)
export const recorded = name => JSON.parse(fixture(`recorded/${name}.json`).toString())
export const sha256 = bytes => createHash('sha256').update(bytes).digest('hex')

/** A real picture, made distinct by bytes after its end. */
export const png = (mark = '') => Buffer.concat([fromRoot('examples/out/lc.png'), Buffer.from(mark)])

/** A FITS file of bytes, filled with `fill`. */
export function fits(fill: string | Buffer = 'data', blocks = 1) {
  const cards = { SIMPLE: 'T', BITPIX: 8, NAXIS: 1, NAXIS1: blocks * 2880 }
  const header = Object.entries(cards).map(([key, value]) =>
    `${key.padEnd(8)}= ${String(value).padStart(20)}`.padEnd(80)
  )
  return Buffer.concat([Buffer.from(`${header.join('')}END`.padEnd(2880)), Buffer.alloc(blocks * 2880, fill)])
}

export function tempFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'mmoda-test-')))
  defer(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** Objects are written as JSON, which is YAML too. */
export function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content)
    writeFileSync(join(folder, path), isRaw ? content : JSON.stringify(content, null, 1))
  }
  return folder
}

export const folderWith = files => write(tempFolder(), files)

export function git(folder, ...args) {
  const identity = ['user.name=test', 'user.email=test@example.org', 'commit.gpgsign=false', 'tag.gpgsign=false']
  const options = identity.flatMap(setting => ['-c', setting])
  return execFileSync('git', [...options, ...args], { cwd: folder, encoding: 'utf8', stdio: 'pipe' }).trim()
}

export function commit(folder, files = {}) {
  write(folder, files)
  git(folder, 'add', '--all')
  git(folder, 'commit', '--allow-empty', '--message', 'test')
  return git(folder, 'rev-parse', 'HEAD')
}

export function repositoryWith(files, { folder = tempFolder(), remote = 'https://github.com/Astro/Survey' } = {}) {
  mkdirSync(folder, { recursive: true })
  git(folder, 'init', '--initial-branch=main')
  git(folder, 'remote', 'add', 'origin', remote)
  commit(folder, files)
  return folder
}

/** A manifest without its lines `draft: true`, as a user leaves it who accepts all drafts. */
export const accepted = manifest => manifest.replace(/^ *draft: true\n/gm, '')

/** One light curve with a picture and a FITS file. */
export const LIGHT_CURVE = {
  'gallery.yml': `products:
  - name: crab-lc
    notebook: notebooks/lc.ipynb
    product_title: Crab light curve
    instrument: isgri
    product_type: isgri_lc
    src_name: Crab
    T1: 2021-02-01
    T2: 2021-02-27
    gallery_image_path: out/lc.png
    fits_file_path: out/*.fits
`,
  'notebooks/lc.ipynb': '{}',
  'out/lc.png': png(),
  'out/lc.fits': fits()
}
