// The token is hidden in several layers, so that one slip does not show it. Each test gets past all but one of them.
import { expect, test } from 'vitest'
import { oneProduct, POST, runProject, startGallery, TOKEN } from '../support/gallery.js'

const SIGNATURE = TOKEN.split('.')[2]

test('in a reply, before an excerpt of it can cut the token in two', async () => {
  const gallery = await startGallery()
  gallery.failFirst(1, POST, () => ({ status: 400, body: `${'x'.repeat(570)} ${SIGNATURE}` }))
  const { errors } = await runProject({ 'gallery.yml': oneProduct('') }, gallery)
  expect(errors).toEqual([expect.stringContaining('x ***')])
})

test("in a run's report and receipt, wherever it came from", async () => {
  const previous = { products: [{ name: SIGNATURE, product_id: 'old', nid: '1', fields: {}, files: [] }] }
  const { report, receipt, warnings } = await runProject({ 'gallery.yml': oneProduct('') }, undefined, { previous })
  expect(warnings).toEqual([expect.stringContaining('still on the gallery: ***')])
  expect(JSON.stringify([report, receipt])).not.toContain(SIGNATURE)
})

test("in a run's log", async () => {
  const gallery = await startGallery()
  // The reply spells the token with JSON escapes, so it appears only once the reply is parsed.
  const escaped = SIGNATURE.replace(/./g, character => `\\u00${character.charCodeAt(0).toString(16)}`)
  gallery.failFirst(1, POST, () => ({ status: 503, body: `{"error_message": "bad ${escaped}"}` }))
  const { log } = await runProject({ 'gallery.yml': oneProduct('') }, gallery)
  expect(log[0]).toContain('bad ***')
})
