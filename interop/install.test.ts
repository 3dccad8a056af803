import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { packageRepository } from '../__tests__/support/package.js'
import { built, runProcess } from '../__tests__/support/processes.js'
import { fromRoot, ROOT, tempFolder } from '../__tests__/support/project.js'
import { VERSION } from '../src/common/version.js'
import { starterPipeline } from '../src/init/pipeline.js'
import { DOCUMENTED_URL, NPM_VERSIONS, npmBin, OLD_NODES, oldNode } from './npm.js'

const pagesIn = folder =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter(name => /\.(md|yml)$/.test(name))
    .map(name => `${folder}/${name}`)
const TEXTS = [
  ...['README.md', ...pagesIn('docs'), ...pagesIn('examples')].map(path => String(fromRoot(path))),
  starterPipeline({ notebooks: [], folder: '', environment: {}, action: 'OWNER/mmoda-gallery-action', ref: 'v1' })
]

/** Every line that installs the command, up to the command's own arguments. */
const LINES = [
  ...new Set(TEXTS.flatMap(text => text.match(/npm (?:i|install) [^`\n]+|npx .*? mmoda-gallery\b/g) ?? []))
]

let url
beforeAll(() => {
  url = `git+file://${packageRepository()}`
})

function run(major, line) {
  const prefix = tempFolder()
  const script = `${line.replace(DOCUMENTED_URL, url)}${line.startsWith('npm') ? ' && mmoda-gallery' : ''} --version`
  return runProcess('sh', ['-c', `npm --version && ${script}`], {
    cwd: tempFolder(),
    env: {
      PATH: `${join(prefix, 'bin')}:${npmBin(major)}:${process.env.PATH}`,
      HOME: tempFolder(),
      MMODA_GALLERY: `${url}#v1`,
      npm_config_prefix: prefix,
      npm_config_offline: 'true'
    }
  })
}

test('the docs and examples install with both npm and npx', () => {
  expect([...new Set(LINES.map(line => line.split(' ')[0]))]).toEqual(['npm', 'npx'])
})

describe.each(Object.entries(NPM_VERSIONS))('npm %s', (major, version) => {
  test.each(LINES)('%s', async line => {
    const { code, stdout, stderr } = await run(major, line)
    const printed = stdout.trim().split('\n')
    expect([code, printed[0], printed.at(-1)], stderr).toEqual([0, version, VERSION])
  })
})

test('npm 12 refuses a git URL without --allow-git', async () => {
  const { stderr } = await run(12, LINES[0].replace(' --allow-git=all', ''))
  expect(stderr).toContain('EALLOWGIT')
})

test.each(OLD_NODES)('Node %s gets one sentence, and no stack', async version => {
  expect(await runProcess(oldNode(version), [built('dist/cli/index.js'), '--version'])).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(
      new RegExp(`^mmoda-gallery needs Node 20.19 or later but found ${version}.*pip.*\\n$`)
    )
  })
})
