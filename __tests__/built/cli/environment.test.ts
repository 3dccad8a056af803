// The command on machines that are set up in unusual ways.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { startGallery, TOKEN } from '../../support/gallery.js'
import { built, runCli, runProcess } from '../../support/processes.js'
import { folderWith, LIGHT_CURVE, repositoryWith, tempFolder } from '../../support/project.js'

/** The environment in which Node runs this code before the command. */
const preloading = code => ({ NODE_OPTIONS: `--require ${join(folderWith({ 'a.cjs': code }), 'a.cjs')}` })

describe.concurrent('the command', () => {
  test.each(['18.20.8', '20.18.0'])('says in one line that Node %s is too old', async version => {
    const env = preloading(`Object.defineProperty(process.versions, 'node', { value: '${version}' })`)
    expect(await runCli(tempFolder(), ['--version'], { env })).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/^mmoda-gallery needs Node 20.19 or later.*pip.*\n$/)
    })
  })

  const planThen = redirection =>
    runProcess('bash', ['-o', 'pipefail', '-c', redirection, process.execPath, built('dist/cli/index.js')], {
      cwd: repositoryWith({ 'gallery.yml': { products: [...'abcdefghij'].map(name => ({ name })) } }),
      env: { PATH: process.env.PATH, HOME: tempFolder() }
    })
  const PLAN = '"$0" "$1" plan --offline --json'

  test.runIf(existsSync('/dev/full')).each([`${PLAN} > /dev/full`, `ulimit -f 1; ${PLAN} > out.json`])(
    'fails if its output is lost: %s',
    async script => {
      expect(await planThen(script)).toMatchObject({ code: 1, stderr: expect.stringContaining('could not be written') })
    }
  )

  test('passes if the reader of its output has left', async () => {
    expect((await planThen(`${PLAN} | true`)).code).toBe(0)
  })

  test('plans without a home folder, and publishes once it is told where to keep the receipt', async () => {
    const [gallery, folder] = [await startGallery(), repositoryWith(LIGHT_CURVE)]
    // This is what Node does for a user who has neither HOME nor a line in /etc/passwd.
    const env = preloading(`require('os').homedir = () => { throw new Error('uv_os_homedir returned ENOENT') }`)
    const publish = (...flags) => runCli(folder, ['publish', '--dispatcher-url', gallery.url, ...flags], { env })
    expect((await runCli(folder, ['plan', '--offline'], { env })).code).toBe(0)
    expect([await publish(), gallery.writes()]).toMatchObject([
      { code: 1, stderr: expect.stringContaining('--receipt') },
      []
    ])
    expect((await publish('--receipt', join(tempFolder(), 'receipt.json'))).code).toBe(0)
  })

  test.each([
    ['UTF-16', Buffer.from(`\ufeff${TOKEN}\r\n`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${TOKEN}\r\n`, 'utf16le').swap16()],
    ['UTF-8 with a byte-order mark', `\ufeff${TOKEN}\r\n`]
  ])('publishes with a .oda-token in %s', async (_, bytes) => {
    const env = { ODA_TOKEN: '', HOME: folderWith({ '.oda-token': bytes }) }
    const args = ['publish', '--dispatcher-url', (await startGallery()).url]
    expect((await runCli(repositoryWith(LIGHT_CURVE), args, { env })).code).toBe(0)
  })
})
