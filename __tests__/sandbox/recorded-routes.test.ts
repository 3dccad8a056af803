import { expect, test } from 'vitest'
import { readClaims } from '../../src/gallery/token.js'
import { sandboxToken } from '../../src/sandbox/tokens.js'
import { startGallery } from '../support/gallery.js'
import { recorded } from '../support/project.js'
import { comparable, replay } from '../support/recordings.js'

const CASES = recorded('exchanges-other-routes')
const IMITATED = /astro_entit|observation|post_product|list_with_conditions|revnum/
const TOKENS = { '<token without gallery contributor>': sandboxToken({ roles: 'general' }) }

test('the sandbox answers the recorded exchanges on sources, observations and listings', async () => {
  const { url, store } = await startGallery({ linkBase: 'http://gallery.internal.example/mmoda/gallery' })
  Object.assign(store.sources[2], { title: 'Mrk 421', aliases: [], ra: 166.11381, dec: 38.20883 })
  // The stand-in for Drupal in this recording ignored most filters, and listed the oldest first.
  const cases = CASES.filter(({ case: name }) => !name.includes('every known filter'))
  const inOrder = json => (json[0]?.nid ? json.toSorted((a, b) => a.nid - b.nid) : json)
  let replayed = 0
  for (const { case: name, exchanges } of cases) {
    // Without a time, the revolution is that of the day of the recording.
    const imitated = exchanges.filter(({ path, query }) => IMITATED.test(path) && (query || path !== '/get_revnum'))
    for (const { status, content_type, json, text, ...request } of imitated) {
      const reply = await replay(url, request, TOKENS[request.query?.token])
      expect([reply.status, reply.headers.get('content-type')], name).toEqual([status, content_type])
      if (json) expect(inOrder(comparable(await reply.json())), name).toEqual(comparable(json))
      else if (status === 403) expect(await reply.text(), name).toBe(text)
      replayed++
    }
  }
  expect(replayed).toBe(27)
})

test('the sandbox answers the recorded refreshes of a token', async () => {
  const { url } = await startGallery()
  const roles = 'gallery contributor, refresh-tokens'
  const tokens = {
    '<token without refresh-tokens>': sandboxToken(),
    '<expired token>': sandboxToken({ roles, exp: 1 }),
    '<invalid token>': 'invalid',
    '<token without exp>': sandboxToken({ roles, exp: undefined })
  }
  const refreshes = CASES.flatMap(({ exchanges }) => exchanges).filter(({ path }) => path === '/refresh_token')
  expect(refreshes).toHaveLength(17)
  for (const { status, content_type, json, text, ...request } of refreshes) {
    const token = tokens[request.query?.token] ?? sandboxToken({ roles })
    const reply = await replay(url, request, token)
    const [name, body] = [JSON.stringify(request), await reply.text()]
    expect([reply.status, reply.headers.get('content-type')], name).toEqual([status, content_type])
    if (json) expect(JSON.parse(body), name).toEqual(comparable(json))
    else if (status === 403) expect(body, name).toBe(text)
    else if (status === 200) {
      expect(readClaims(body).exp - readClaims(token).exp, name).toBe(Number(/[+-]\d+/.exec(text)))
    }
  }
})
