import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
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
  expect([holdsSandbox('dist/cli'), holdsSandbox('dist')]).toEqual([true, false])
})
