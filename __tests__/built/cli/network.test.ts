import { once } from 'node:events'
import { createServer } from 'node:http'
import { connect } from 'node:net'
import { join } from 'node:path'
import { createServer as createTlsServer } from 'node:tls'
import { expect, test } from 'vitest'
import { defer } from '../../support/cleanup.js'
import { startGallery } from '../../support/gallery.js'
import { runCli } from '../../support/processes.js'
import { fixture, LIGHT_CURVE, repositoryWith, ROOT } from '../../support/project.js'

const TRUST = { NODE_EXTRA_CA_CERTS: join(ROOT, '__tests__/fixtures/tls/cert.pem') }

function forward(socket, port) {
  const onward = connect(port, '127.0.0.1')
  for (const end of [socket, onward]) end.on('error', () => end.destroy())
  socket.pipe(onward).pipe(socket)
}

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  defer(() => server.close())
  return server.address().port
}

/** The sandbox behind TLS, and a proxy that can reach nothing else. */
async function setUp() {
  const gallery = await startGallery()
  const credentials = { key: fixture('tls/key.pem'), cert: fixture('tls/cert.pem') }
  const port = await listen(createTlsServer(credentials, socket => forward(socket, new URL(gallery.url).port)))
  const tunnels = []
  const proxy = createServer().on('connect', (request, socket) => {
    tunnels.push(request.url)
    socket.write('HTTP/1.1 200 OK\r\n\r\n')
    forward(socket, port)
  })
  const proxyUrl = `http://127.0.0.1:${await listen(proxy)}`
  const publish = (env, url = `https://localhost:${port}`) =>
    runCli(repositoryWith(LIGHT_CURVE), ['publish', '--dispatcher-url', url], { env })
  return { gallery, port, tunnels, proxyUrl, publish }
}

test('a private CA needs NODE_EXTRA_CA_CERTS, and the error says so', async () => {
  const { publish, gallery } = await setUp()
  expect([await publish({}), gallery.requests]).toMatchObject([
    { code: 1, stdout: expect.stringContaining('set NODE_EXTRA_CA_CERTS') },
    []
  ])
  expect((await publish(TRUST)).code).toBe(0)
})

test.each(['http://127.0.0.1', '127.0.0.1', 'localhost'])('HTTPS_PROXY=%s:PORT carries the posts', async host => {
  const { publish, proxyUrl, tunnels, port, gallery } = await setUp()
  expect((await publish({ ...TRUST, HTTPS_PROXY: `${host}:${new URL(proxyUrl).port}` })).code).toBe(0)
  expect([new Set(tunnels), gallery.store.files.length]).toEqual([new Set([`localhost:${port}`]), 2])
})

test('NO_PROXY and plain http go direct', async () => {
  const { publish, proxyUrl, tunnels, gallery } = await setUp()
  expect((await publish({ ...TRUST, HTTPS_PROXY: proxyUrl, NO_PROXY: 'localhost' })).code).toBe(0)
  expect((await publish({ HTTP_PROXY: proxyUrl }, gallery.url)).code).toBe(0)
  expect(tunnels).toEqual([])
})
