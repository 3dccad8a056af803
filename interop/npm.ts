import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../__tests__/support/project.js'

export const NPM_VERSIONS = { 10: '10.9.11', 11: '11.21.3', 12: '12.2.3' }

/** The address that the docs and examples give. Tests put a local one in its place. */
export const DOCUMENTED_URL = 'git+https://github.com/OWNER/mmoda-gallery-action.git'

/** The folder that holds npm and npx of this major version. */
export const npmBin = major => join(prefixOf(major), 'node_modules/.bin')

const prefixOf = major => join(ROOT, `.cache/npm-${NPM_VERSIONS[major]}`)

/** Installs the pinned versions, unless they are there already. */
export function setup() {
  for (const [major, version] of Object.entries(NPM_VERSIONS)) {
    if (existsSync(join(npmBin(major), 'npx'))) continue
    const flags = ['--prefix', prefixOf(major), '--no-save', '--no-package-lock', '--silent']
    execFileSync('npm', ['install', ...flags, `npm@${version}`], { stdio: 'inherit' })
  }
}
