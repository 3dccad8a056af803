import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { sandboxToken } from '../../../src/sandbox/tokens.js'
import { defer } from '../../support/cleanup.js'
import { oneProduct, POST, startGallery, TOKEN } from '../../support/gallery.js'
import { runCli } from '../../support/processes.js'
import {
  fits,
  folderWith,
  fromRoot,
  git,
  LIGHT_CURVE,
  png,
  repositoryWith,
  sha256,
  tempFolder,
  write
} from '../../support/project.js'

const ID = sha256('astro/survey\ncrab-lc').slice(0, 16)

describe.concurrent('publish', () => {
  test('takes the repository and commit from git, prints JSON alone, and spares files the second time', async () => {
    const [gallery, folder, env] = [await startGallery(), repositoryWith(LIGHT_CURVE), { HOME: tempFolder() }]
    const publish = () =>
      runCli(join(folder, 'out'), ['publish', '../gallery.yml', '--json', '--dispatcher-url', gallery.url], { env })
    const [first, second] = [await publish(), await publish()]

    const url = `${gallery.url}/data-products/crab-light-curve-6`
    expect([first.code, JSON.parse(first.stdout)]).toEqual([
      0,
      [{ name: 'crab-lc', product_id: ID, status: 'created', url }]
    ])
    expect(first.stderr).toContain('[1/1] created crab-lc')
    expect(JSON.parse(second.stdout)[0].status).toBe('updated')
    expect(gallery.product(ID).fields.produced_by).toBe(
      `https://github.com/Astro/Survey/blob/${git(folder, 'rev-parse', 'HEAD')}/notebooks/lc.ipynb`
    )
    expect([gallery.bytesOf(ID), gallery.store.files.length, git(folder, 'status', '--short')]).toEqual([
      [png(), fits()],
      2,
      ''
    ])
  })

  test('keeps its receipt through a run that read none and wrote nothing, and skips what is unchanged', async () => {
    const [gallery, folder, HOME] = [await startGallery(), repositoryWith(LIGHT_CURVE), tempFolder()]
    const publish = (...flags) =>
      runCli(folder, ['publish', '--json', '--dispatcher-url', gallery.url, ...flags], { env: { HOME } })
    await publish()
    expect((await publish('--previous-receipt', 'none', '--token', 'bad')).code).toBe(1)
    expect(JSON.parse((await publish('--skip-unchanged')).stdout)).toMatchObject([{ status: 'unchanged' }])
  })

  test('finds the token where oda_api does, passing over one that has expired', async () => {
    const [gallery, folder] = [await startGallery(), repositoryWith(LIGHT_CURVE)]
    const [here, home] = [sandboxToken({ sub: 'here' }), sandboxToken({ sub: 'home' })]
    const env = { HOME: folderWith({ '.oda-token': `${home}\n` }), ODA_TOKEN: '' }
    const tokenUsed = async more => {
      await runCli(folder, ['publish', '--dispatcher-url', gallery.url], { env: { ...env, ...more } })
      return gallery.writes().at(-1).form.token
    }
    expect(await tokenUsed({})).toBe(home)
    write(folder, { '.oda-token': here })
    expect(await tokenUsed({ ODA_TOKEN: sandboxToken({ exp: 1 }) })).toBe(here)
    expect(await tokenUsed({ ODA_TOKEN: ` ${TOKEN}\n` })).toBe(TOKEN)
  })

  test('fails if it is interrupted while it fetches the published pictures', async () => {
    const [gallery, folder] = [await startGallery(), repositoryWith(LIGHT_CURVE)]
    const flags = ['--receipt', 'receipt.json', '--dispatcher-url', gallery.url]
    await runCli(folder, ['publish', ...flags])
    write(folder, { 'out/lc.png': png('new') })
    // The gallery's pages are on a server that never answers.
    const pages = createServer().listen(0, '127.0.0.1')
    defer(() => pages.close().closeAllConnections())
    await once(pages, 'listening')
    const onStart = child => pages.on('request', () => child.kill('SIGINT'))
    flags.push('--gallery-url', `http://127.0.0.1:${pages.address().port}`)
    expect(await runCli(folder, ['plan', '--html', 'page.html', ...flags], { onStart })).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('error: The run was interrupted by SIGINT')
    })
  })

  test.each(['SIGINT', 'SIGTERM'])('on %s starts nothing new, and writes the receipt and the report', async signal => {
    const gallery = await startGallery()
    const folder = folderWith({ 'gallery.yml': 'namespace: n\nproducts: [{name: a}, {name: b}, {name: c}]' })
    const args = [
      'publish',
      '--json',
      '--concurrency',
      '1',
      '--receipt',
      'receipt.json',
      '--dispatcher-url',
      gallery.url
    ]
    const onStart = child =>
      gallery.failFirst(1, POST, async () => {
        child.kill(signal)
        await new Promise(resolve => child.stderr.on('data', text => text.includes(signal) && resolve()))
      })
    const { code, stdout, stderr } = await runCli(folder, args, { onStart })
    const statuses = products => products.map(({ status }) => status)
    expect([code, statuses(JSON.parse(stdout)), gallery.writes().length]).toEqual([
      1,
      ['created', 'skipped', 'skipped'],
      1
    ])
    expect(statuses(JSON.parse(readFileSync(join(folder, 'receipt.json'), 'utf8')).products)).toEqual([
      'created',
      'skipped',
      'skipped'
    ])
    expect(stderr).toContain(`interrupted by ${signal}`)
  })

  test('shows progress on long work, and waits 10 s on a lost answer', async () => {
    const gallery = await startGallery()
    gallery.failFirst(1, POST, () => ({ status: 504, body: '' }))
    const { code, stderr } = await runCli(repositoryWith(LIGHT_CURVE), ['publish', '--dispatcher-url', gallery.url])
    expect([code, gallery.store.products.length]).toEqual([0, 1])
    expect(stderr).toMatch(/watching for 10 s[^]*Publishing: 0 of 1 done[^]*created crab-lc/)
  })
})

describe.concurrent('plan', () => {
  test('prints every field and file, writes the page, and posts nothing', async () => {
    const [gallery, folder] = [await startGallery(), repositoryWith(LIGHT_CURVE)]
    const { code, stdout } = await runCli(folder, [
      'plan',
      '--html',
      'new/preview.html',
      '--dispatcher-url',
      gallery.url
    ])
    expect([code, gallery.writes()]).toEqual([0, []])
    expect(stdout).toMatch(
      new RegExp(`would-create crab-lc[^]*T1 +2021-02-01T00:00:00[^]*fits_file_0 +out/lc.fits .*${sha256(fits())}`)
    )
    expect(readFileSync(join(folder, 'new/preview.html'), 'utf8')).toContain(png().toString('base64'))
  })

  test('--offline asks no server', async () => {
    const gallery = await startGallery()
    const { stdout } = await runCli(repositoryWith(LIGHT_CURVE), [
      'plan',
      '--offline',
      '--json',
      '--dispatcher-url',
      gallery.url
    ])
    expect([JSON.parse(stdout)[0].status, gallery.requests]).toEqual(['unchecked', []])
  })

  test("outside a checkout, reaches only the manifest's folder", async () => {
    const folder = folderWith({
      'a.fits': fits(),
      'sub/gallery.yml': `namespace: n\n${oneProduct('fits_file_path: ../a.fits')}`
    })
    const { code, stdout } = await runCli(folder, ['plan', '--offline', 'sub/gallery.yml'])
    expect([code, stdout]).toEqual([1, expect.stringMatching(/sub\/gallery.yml:4: error: .*outside the workspace/)])
  })

  test('refuses a notebook that is not in the commit, and warns of one that has changed since', async () => {
    const folder = write(repositoryWith(LIGHT_CURVE), {
      'notebooks/lc.ipynb': '{ }',
      'new.ipynb': '{}',
      'new.yml': oneProduct('notebook: new.ipynb')
    })
    expect((await runCli(folder, ['plan', '--offline'])).stdout).toContain('without your changes to notebooks/lc.ipynb')
    expect((await runCli(folder, ['plan', '--offline', 'new.yml'])).stdout).toContain('new.ipynb is not in commit')
  })
})

describe.concurrent('usage', () => {
  test.each([
    [[], 'Name a command'],
    [['pubilsh'], 'Did you mean publish?'],
    [['plan', '--offline', '--jsno'], 'Unknown option --jsno'],
    [['plan', '--offline', 'a', 'b'], 'Unexpected argument'],
    [['plan', '--offline', '--concurrency', '0'], 'from 1 to 32'],
    [['plan', '--offline', '--dispatcher-url', ''], '--dispatcher-url is empty'],
    [['plan', '--offline', '--dispatcher-url', 'http://dispatcher.example'], 'must use https'],
    [['plan', '--offline', '--dispatcher-url', 'https://user:password@dispatcher.example'], 'without a password'],
    [['publish', '--offline'], 'goes with plan'],
    [['token', 'renw'], 'Did you mean renew?'],
    [['token', '--save'], 'goes with "token renew"'],
    [['init', '--ci', 'jenkins'], 'github or gitlab'],
    [['init', '--action', 'https://github.com/a/b'], 'like OWNER/REPO']
  ])('%j exits with 2', async (args, message) => {
    expect(await runCli(tempFolder(), args)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) })
  })

  test('each command has its own help, and takes every option that it lists', async () => {
    const folder = tempFolder()
    const names = (await runCli(folder, ['--help'])).stdout.match(/(?<=^ {2})[a-z]+/gm)
    expect(names).toEqual(expect.arrayContaining(['plan', 'ci', 'token', 'init']))
    for (const name of names) {
      const { stdout } = await runCli(folder, [name, '--help'])
      expect(stdout).toMatch(new RegExp(`^Usage: mmoda-gallery ${name} `))
      // The first unknown option ends the command before it does anything.
      const listed = [...stdout.matchAll(/^ {2}(--[\w-]+)( [A-Z])?/gm)].flatMap(([, flag, value]) =>
        value ? [flag, 'http://127.0.0.1:9'] : [flag]
      )
      expect((await runCli(folder, [name, ...listed, '--zzz'])).stderr).toContain('Unknown option --zzz')
    }
  })

  test('--help and --version', async () => {
    expect(await runCli(tempFolder(), ['publish', '--help'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('--dispatcher-url')
    })
    expect((await runCli(tempFolder(), ['--version'])).stdout.trim()).toBe(
      JSON.parse(fromRoot('package.json').toString()).version
    )
  })
})

test('sandbox serves the token that it prints, and leaves nothing behind', async () => {
  const env = { TMPDIR: tempFolder() }
  let published
  const onStart = child =>
    child.stdout.once('data', async text => {
      const [, token, url] = /ODA_TOKEN=(\S+)[^]*--dispatcher-url (\S+)/.exec(text)
      published = await runCli(repositoryWith(LIGHT_CURVE), ['publish', '--dispatcher-url', url], {
        env: { ODA_TOKEN: token }
      })
      child.kill('SIGINT')
    })
  const { code } = await runCli(tempFolder(), ['sandbox', '--port', '0'], { env, onStart })
  expect([code, published.code, readdirSync(env.TMPDIR)]).toEqual([0, 0, []])
})

test('demo publishes, refuses, updates, and leaves pages to browse', async () => {
  const { code, stdout } = await runCli(tempFolder(), ['demo'], { env: { TMPDIR: tempFolder() } })
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(
      /3 created[^]*A light curve needs a source[^]*1 updated, 2 posted again[^]*kept its id[^]*1 to update/
    )
  ])
  const [home, preview] = stdout.match(/file:\S+/g).map(url => fileURLToPath(url))
  expect(stdout.match(/kept its id.*/g)).toEqual([expect.stringContaining('product_title')])
  expect(readFileSync(preview, 'utf8')).toMatch(
    /Before<\/small><span class="picture"><img .*After<\/small><span class="picture"><img /
  )
  expect(readFileSync(home, 'utf8')).toContain('OAO 1657-415 flare')
  // No image.png is among the examples: it was drawn from image.fits.
  expect(readdirSync(dirname(home), { recursive: true }).join()).toMatch(/image\S*\.png/)
})
