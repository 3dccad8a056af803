import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../__tests__/support/project.js'

export const NPM_VERSIONS = { 10: '10.9.11', 11: '11.21.3', 12: '12.2.3' }

/** The Node of Ubuntu 24.04, of Ubuntu 22.04, and one that cannot parse import(). */
export const OLD_NODES = ['18.19.1', '12.22.9', '8.17.0']
const NODE_PACKAGE = `node-${process.platform}-${process.arch}`

/** The address that the docs and examples give. Tests put a local one in its place. */
export const DOCUMENTED_URL = 'git+https://github.com/OWNER/mmoda-gallery-action.git'

/** The folder that holds npm and npx of this major version. */
export const npmBin = major => join(prefixOf('npm', NPM_VERSIONS[major]), 'node_modules/.bin')

export const oldNode = version => join(prefixOf('node', version), 'node_modules', NODE_PACKAGE, 'bin/node')

const prefixOf = (program, version) => join(ROOT, `.cache/${program}-${version}`)

/** Installs the pinned versions, unless they are there already. */
export function setup() {
  const install = (prefix, spec) =>
    execFileSync('npm', ['install', '--prefix', prefix, '--no-save', '--no-package-lock', '--silent', spec], {
      stdio: 'inherit'
    })
  for (const [major, version] of Object.entries(NPM_VERSIONS)) {
    if (!existsSync(join(npmBin(major), 'npx'))) install(prefixOf('npm', version), `npm@${version}`)
  }
  for (const version of OLD_NODES) {
    if (!existsSync(oldNode(version))) install(prefixOf('node', version), `${NODE_PACKAGE}@${version}`)
  }
}
