import { chmodSync, existsSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'js-yaml'
import { describe, expect, test } from 'vitest'
import { readClaims } from '../../../src/gallery/token.js'
import { sandboxToken } from '../../../src/sandbox/tokens.js'
import { startGallery } from '../../support/gallery.js'
import { built, runCli, runProcess } from '../../support/processes.js'
import { folderWith, fromRoot, tempFolder } from '../../support/project.js'

const DAY = 86_400
const now = () => Date.now() / 1000
const ROLES = 'gallery contributor, refresh-tokens'
const lasting = (days, claims = {}) => sandboxToken({ roles: ROLES, exp: Math.floor(now() + days * DAY), ...claims })
const daysLeft = token => (readClaims(token.trim()).exp - now()) / DAY
const ANY_TOKEN = /eyJ/

describe('token', () => {
  test('says whose it found and where, passing over one that has expired', async () => {
    const folder = folderWith({ '.oda-token': sandboxToken({ sub: 'a@example.org', roles: ROLES, exp: 4e9 }) })
    const { code, stdout } = await runCli(folder, ['token'], { env: { ODA_TOKEN: lasting(-1) } })
    expect([code, stdout]).toEqual([0, expect.not.stringMatching(ANY_TOKEN)])
    expect(stdout).toMatch(/\.oda-token\n.*a@example.org\n.*contributor, refresh-tokens\n.*2096-10-02 07:06 UTC/)
  })

  test.each([
    ['', 'There is no token'],
    ['nonsense', 'malformed'],
    [lasting(-1), /expired.*token renew/],
    [lasting(5, { roles: 'general' }), 'lacks the role']
  ])('%#: exits with 1 if it cannot publish', async (ODA_TOKEN, cause) => {
    const result = await runCli(tempFolder(), ['token'], { env: { ODA_TOKEN } })
    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(cause) })
  })
})

describe.concurrent('token renew', () => {
  const renew = (gallery, ODA_TOKEN, flags = [], folder = tempFolder()) =>
    runCli(folder, ['token', 'renew', '--dispatcher-url', gallery.url, ...flags], { env: { ODA_TOKEN } })

  test.each([7 * DAY, 2 * DAY, 30 * DAY])(
    'reaches 14 days and no more, on a server that adds %i s at most',
    async most => {
      const gallery = await startGallery()
      gallery.store.site.longestRefreshS = most
      gallery.failFirst(1, '/refresh_token', () => ({ status: 503, body: '' }))
      const { code, stdout, stderr } = await renew(gallery, lasting(1))
      expect([code, stdout, stderr]).toEqual([
        0,
        expect.stringMatching(/^[\w.-]+\n$/),
        expect.not.stringMatching(ANY_TOKEN)
      ])
      expect(daysLeft(stdout)).toBeGreaterThan(13.99)
      expect(daysLeft(stdout)).toBeLessThanOrEqual(14)
    }
  )

  test.each([lasting(70), lasting(0, { exp: undefined })])('%#: keeps one that lasts longer', async token => {
    const gallery = await startGallery()
    expect([await renew(gallery, token), gallery.requests]).toMatchObject([{ code: 0, stdout: `${token}\n` }, []])
  })

  test.each([
    ['has expired', lasting(-1), undefined, 'expired'],
    ['lacks the role', lasting(1, { roles: 'gallery contributor' }), undefined, '"refresh-tokens"'],
    ['is refused', lasting(1), { status: 403, body: 'The token provided is not valid.' }, 'not valid'],
    ['comes back in a page', lasting(1), { status: 200, body: `<p>${lasting(8)}</p>` }, 'instead of a token'],
    ['comes back empty', lasting(1), { status: 200, body: '' }, 'an empty reply'],
    ['comes back lasting too long', lasting(1), { status: 200, body: lasting(15) }, 'a different user or expiry'],
    ["comes back as another user's", lasting(1), { status: 200, body: lasting(8, { sub: 'b' }) }, 'a different user']
  ])('when the token %s, it prints nothing and the file stays', async (_, token, answer, cause) => {
    const [gallery, folder] = [await startGallery(), folderWith({ '.oda-token': token })]
    gallery.fault = () => answer
    for (const flags of [[], ['--save']]) {
      const { code, stdout, stderr } = await renew(gallery, '', flags, folder)
      expect([code, stdout, stderr]).toEqual([1, '', expect.stringContaining(cause)])
      expect(stderr).not.toMatch(ANY_TOKEN)
    }
    expect(readFileSync(join(folder, '.oda-token'), 'utf8')).toBe(token)
  })

  test('--save rewrites the file behind a link, and keeps it private', async () => {
    const [gallery, folder] = [await startGallery(), folderWith({ kept: lasting(3) })]
    chmodSync(join(folder, 'kept'), 0o600)
    symlinkSync('kept', join(folder, '.oda-token'))
    expect(await renew(gallery, '', ['--save'], folder)).toMatchObject({ code: 0, stdout: '' })
    expect(daysLeft(readFileSync(join(folder, 'kept'), 'utf8'))).toBeCloseTo(14)
    expect(statSync(join(folder, 'kept')).mode & 0o777).toBe(0o600)
    expect(await renew(gallery, lasting(3), ['--save'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('no file')
    })
  })

  test("the example workflow's script stores the renewed token, and only that", async () => {
    const gallery = await startGallery()
    const { run } = load(fromRoot('examples/workflows/renew-token.yml').toString()).jobs.renew.steps.at(-1)
    const bin = folderWith({
      node: `#!/bin/sh\nshift\nexec ${process.execPath} ${built('dist/cli/index.js')} "$@" --dispatcher-url ${gallery.url}`,
      gh: '#!/bin/sh\ncat > secret'
    })
    for (const name of ['node', 'gh']) chmodSync(join(bin, name), 0o755)
    const step = ODA_TOKEN =>
      runProcess('sh', ['-e', '-c', run], {
        cwd: bin,
        env: { PATH: `${bin}:${process.env.PATH}`, HOME: bin, ODA_TOKEN }
      })

    expect([await step(lasting(-1)), existsSync(join(bin, 'secret'))]).toMatchObject([{ code: 1, stdout: '' }, false])
    const { stdout } = await step(lasting(2))
    const secret = readFileSync(join(bin, 'secret'), 'utf8')
    expect([stdout, daysLeft(secret)]).toEqual([`::add-mask::${secret}\n`, expect.closeTo(14)])
  })
})
