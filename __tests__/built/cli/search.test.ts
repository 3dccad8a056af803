import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, test } from 'vitest'
import { sandboxToken } from '../../../src/sandbox/tokens.js'
import { startCatalogue } from '../../support/catalogue.js'
import { defer } from '../../support/cleanup.js'
import { runProject, startGallery } from '../../support/gallery.js'
import { runCli } from '../../support/processes.js'
import { tempFolder } from '../../support/project.js'

const LISTING = '/get_data_product_list_with_conditions'
const EARLY = "Crab's <early> field"

const search = (gallery, args, ODA_TOKEN = '') =>
  runCli(tempFolder(), ['search', '--dispatcher-url', gallery.url, ...args], { env: { ODA_TOKEN } })
const titlesIn = ({ stdout }) => JSON.parse(stdout).map(({ title }) => title)

test.each([
  [
    ['--source', 'NGC 1952'],
    ['timeless', EARLY, 'decade']
  ],
  [
    ['--instrument', 'JEMX1', '--kind', 'light curve'],
    ['timeless', 'decade']
  ],
  [['--kind', 'image', '--from', '1 Feb 2021', '--to', 'MJD 59247'], ['east']],
  [
    ['--from', '2004-01-01', '--to', '2020-01-01'],
    ['decade', 'west']
  ],
  [['--from', '2021-02-05'], ['over the pole']],
  [['--to', '2004-01-01'], [EARLY]],
  [['--e1', '20', '--e2', '0.05 MeV', '--source', 'Crab'], [EARLY]],
  [
    ['--near', '0,0,0.5'],
    ['east', 'west']
  ],
  [['--near', '23h59m, -00:06, 0.4'], ['west']],
  [['--near', '20,89.6,0.81'], ['over the pole']],
  [['--near', '0,90,0.3'], []],
  [['--source', 'Nope'], []]
])('%j finds %j', async (args, titles) => {
  const result = await search(await startCatalogue(), [...args, '--json'])
  expect([result.code, titlesIn(result)]).toEqual([0, titles])
})

test('prints a table with links, and progress apart from it', async () => {
  const gallery = await startCatalogue()
  const { stdout, stderr } = await search(gallery, ['--source', 'Crab', '--to', '2016-01-01'])
  const link = id => `${gallery.url}/node/${gallery.product(id).nid}`
  expect(stdout.split('\n')).toEqual([
    'Title                 RA       DEC      Period                      Link',
    `${EARLY}  83.6300  22.0100  ~2003-03-14 to ~2003-03-17  ${link('p0')}`,
    `decade                                  ~2004-12-31 to ~2015-01-01  ${link('p4')}`,
    ''
  ])
  expect(stderr).toMatch(/\[8\/8\] [^]*~ marks approximate dates[^]*Found 2 products/)
})

test('a single request shows no progress, and the JSON keeps its keys', async () => {
  const { stdout, stderr } = await search(await startCatalogue(), ['--source', 'Crab', '--kind', 'image', '--json'])
  expect(stderr).toBe('Found 1 product.\n')
  expect(Object.keys(JSON.parse(stdout)[0])).toEqual(['nid', 'title', 'url', 'ra', 'dec', 'rev1', 'rev2'])
})

test.each([
  ['oao_1657-415', ''],
  ['OAO1657-415', sandboxToken()],
  ['OAO1657-415', sandboxToken({ roles: 'general' })]
])('%#: %s finds the source that a publish would link', async (name, token) => {
  const gallery = await startGallery()
  const products = { name: 'p', product_title: 'Flare', src_name: name }
  await runProject({ 'gallery.yml': { products } }, gallery)
  const result = await search(gallery, ['--source', name, '--json'], token)
  expect([titlesIn(result), result.stderr]).toEqual([['Flare'], expect.stringContaining('as "OAO 1657-415".')])
})

test('a dispatcher that serves no pages gives no links, unless the gallery is named', async () => {
  const dispatcher = createServer((request, response) => {
    const isListing = request.url.startsWith(LISTING)
    response.writeHead(isListing ? 200 : 404).end(isListing ? '[{"nid": "7", "title": "A"}]' : 'Not Found')
  }).listen(0, '127.0.0.1')
  await once(dispatcher, 'listening')
  defer(() => dispatcher.close())
  const run = (...args) =>
    search({ url: `http://127.0.0.1:${dispatcher.address().port}` }, ['--kind', 'image', ...args])
  expect(await run()).toMatchObject({
    stdout: 'Title  Node\nA      7\n',
    stderr: expect.stringContaining('--gallery-url')
  })
  expect(JSON.parse((await run('--json')).stdout)).toMatchObject([{ url: null }])
  expect((await run('--gallery-url', 'http://127.0.0.1:9')).stdout).toContain('http://127.0.0.1:9/node/7')
})

test('a token of any role shows private products, and an expired one is left out with a word', async () => {
  const gallery = await startCatalogue()
  const args = ['--kind', 'lc', '--json']
  expect(titlesIn(await search(gallery, args, sandboxToken({ roles: 'general' })))).toContain('private')
  const expired = await search(gallery, args, sandboxToken({ exp: 1 }))
  expect([titlesIn(expired), expired.stderr]).toEqual([['timeless', 'decade'], expect.stringContaining('has expired')])
})

test('a long period passes where one listing would fail', async () => {
  const gallery = await startCatalogue()
  gallery.store.site.mostRows = 2
  const broad = await search(gallery, ['--kind', 'image', '--retries', '0'])
  expect(broad).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('add --from and --to') })
  expect(titlesIn(await search(gallery, ['--kind', 'image', '--from', '1990-01-01', '--json']))).toHaveLength(4)
})

test('rows may be bare, repeated or odd', async () => {
  const gallery = await startGallery()
  const rows = [
    { nid: 5, title: 'A &amp; B\n\u001b[31m' },
    { nid: '5', title: 'A &amp; B\n\u001b[31m' },
    { nid: '6', title: 'C', ra: '', dec: null }
  ]
  gallery.fault = () => ({ status: 200, body: rows })
  expect((await search(gallery, ['--kind', 'image'])).stdout).toMatch(/^Title +Node\nA & B \\u001b\[31m .*5\nC .*6\n$/)
  expect(await search(gallery, ['--near', '0,0,1'])).toMatchObject({
    code: 0,
    stdout: '',
    stderr: expect.stringMatching(/leaves out 2 products without a position[^]*No product matches/)
  })
})

test.each([
  ['a part fails', ({ form }) => form.rev1_value === '500', { status: 502, body: '' }, 'revolutions 500 to 749'],
  ['a part is no list', ({ path }) => path === LISTING, { status: 200, body: '<p>Maintenance</p>' }, 'Maintenance'],
  ['a time has no revolution', ({ path }) => path === '/get_revnum', { status: 200, body: {} }, 'the revolution of']
])('when %s, nothing is listed', async (_, isHit, answer, cause) => {
  const gallery = await startCatalogue()
  gallery.fault = request => (isHit(request) ? answer : undefined)
  const result = await search(gallery, ['--to', '2022-01-01', '--retries', '1', '--json'])
  expect(result).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(cause) })
})

test.each([
  [['--json'], 'at least one filter'],
  [['--source', ' '], '--source is empty'],
  [['--from', '01/02/2021'], 'ambiguous'],
  [['--from', '2021-02-02', '--to', '2021-02-01'], 'Swap'],
  [['--e1', '1 MeV', '--e2', '40'], 'Swap'],
  [['--kind', 'imgae'], 'Did you mean image?'],
  [['--near', '83.6,22'], 'RA,DEC,DEGREES'],
  [['--near', '22,183,1'], 'out of range'],
  [['--near', '83,22,-1'], 'not a radius']
])('%j is wrong usage', async (args, cause) => {
  const gallery = await startGallery()
  expect([await search(gallery, args), gallery.requests]).toEqual([
    { code: 2, stdout: '', stderr: expect.stringContaining(cause) },
    []
  ])
})
