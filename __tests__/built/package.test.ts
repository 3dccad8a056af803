import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { expect, test } from 'vitest'
import { packageRepository } from '../support/package.js'
import { built, runProcess } from '../support/processes.js'
import { ROOT, tempFolder } from '../support/project.js'

async function npm(cwd, ...args) {
  const result = await runProcess('npm', [...args, '--offline', '--no-audit', '--no-fund', '--cache', tempFolder()], {
    cwd
  })
  expect(result.code, result.stderr).toBe(0)
  return result.stdout.trim()
}

const SOURCES = {
  'npm pack': async () => {
    const folder = tempFolder()
    return join(folder, await npm(ROOT, 'pack', '--silent', '--pack-destination', folder))
  },
  'a git URL': () => `git+file://${packageRepository()}`
}

test.each(Object.entries(SOURCES))('installed from %s, the demo runs', async (_, source) => {
  const prefix = tempFolder()
  await npm(prefix, 'install', '--allow-git=all', '--prefix', prefix, await source())
  const env = { PATH: process.env.PATH, TMPDIR: tempFolder() }
  const { code, stdout } = await runProcess(join(prefix, 'node_modules/.bin/mmoda-gallery'), ['demo'], {
    cwd: tempFolder(),
    env
  })
  expect([code, stdout]).toEqual([0, expect.stringContaining('The gallery holds 3 products')])
})

test("the sandbox is in the command's bundle, and not in the action's", () => {
  const holdsSandbox = folder =>
    readdirSync(built(folder)).some(
      name => name.endsWith('.js') && readFileSync(join(ROOT, folder, name), 'utf8').includes('Sandbox gallery')
    )
  expect([holdsSandbox('dist/command'), holdsSandbox('dist')]).toEqual([true, false])
})

test('dist/licenses.txt has the notice of every package whose code is bundled', async () => {
  // A second bundler finds the packages, so that the list does not come from the same place as the notices.
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ['src/action/index.ts', 'src/cli/index.ts'],
    ...{ bundle: true, platform: 'node', format: 'esm', outdir: 'unused', write: false, metafile: true }
  })
  const modules = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.entries(inputs))
  const folders = new Set(
    modules.flatMap(
      ([path, { bytesInOutput }]) => (bytesInOutput && /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]) || []
    )
  )
  expect([...folders]).toEqual(
    expect.arrayContaining(['undici', 'js-yaml', '@actions/core', 'htmlparser2'].map(name => `node_modules/${name}`))
  )
  const notices = readFileSync(built('dist/licenses.txt'), 'utf8')
  const lacksNotice = folder => {
    const read = file =>
      readFileSync(join(ROOT, folder, file), 'utf8')
        .replaceAll('\r', '')
        .trim()
    const { name, version } = JSON.parse(read('package.json'))
    const texts = readdirSync(join(ROOT, folder))
      .filter(file => /licen[cs]e/i.test(file))
      .map(read)
    return ![`==== ${name} ${version} `, ...texts].every(text => notices.includes(text))
  }
  expect([...folders].filter(lacksNotice)).toEqual([])
})
