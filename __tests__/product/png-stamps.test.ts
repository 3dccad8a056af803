// A PNG that differs only in which program wrote it, or when, is the same picture.
import { crc32 } from 'node:zlib'
import { expect, test } from 'vitest'
import { pageOf, startSeries } from '../support/gallery.js'
import { png, sha256 } from '../support/project.js'

/** The example picture, with a chunk such as "tEXtTitle\0Crab" after its header or before its end. */
function withChunk(text, offset = 33) {
  const body = Buffer.from(text, 'latin1')
  const chunk = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)])
  chunk.writeUInt32BE(body.length - 4)
  chunk.writeUInt32BE(crc32(body), body.length + 4)
  return Buffer.concat([png().subarray(0, offset), chunk, png().subarray(offset)])
}

const [OLD, NEW] = ['3.9', '3.11'].map(version => withChunk(`tEXtSoftware\0Matplotlib version${version}`))
const ENTRY = { product_id: 'p', gallery_image_path: 'a.png' }

async function published(entry = ENTRY) {
  const series = await startSeries({}, { skipUnchanged: true })
  const run = (bytes, options = {}) => series.run([entry], { files: { 'a.png': bytes }, ...options })
  return { ...series, run, first: await run(OLD) }
}

test.each([
  ['another Software', NEW, 'unchanged'],
  ['no stamp', png(), 'unchanged'],
  ['a compressed Software', withChunk('zTXtSoftware\0\0x'), 'unchanged'],
  ['a Creation Time', withChunk('iTXtCreation Time\0\0\0\0\0Mon'), 'unchanged'],
  ['a tIME', withChunk('tIME\x07\xea\x0c\x15\0\0\0'), 'unchanged'],
  ["ImageMagick's date, after the pixels", withChunk('tEXtdate:modify\0Mon', -12), 'unchanged'],
  ['a Title', withChunk('tEXtTitle\0Software\0'), 'updated'],
  ['a longer keyword', withChunk('tEXtSoftware used\0OSA 11'), 'updated'],
  ['a gamma', withChunk('gAMA\0\0\xb1\x8f'), 'updated'],
  ['bytes after the end', Buffer.concat([OLD, Buffer.from('more')]), 'updated']
])('a picture with %s', async (_, bytes, status) => {
  const { run, gallery } = await published()
  expect((await run(bytes)).statuses).toEqual([status])
  expect(gallery.bytesOf('p')).toEqual([status === 'updated' ? bytes : OLD])
})

test('after a new stamp, the page shows no pair, and a later change still finds the published file', async () => {
  const { run } = await published()
  const pageWith = async bytes => pageOf((await run(bytes, { mode: 'plan', showsPictures: 'all' })).report)
  expect(await pageWith(NEW)).not.toContain('<small>Before')
  await run(NEW, { settings: { skipUnchanged: false } })
  expect(await pageWith(png('changed'))).toContain(OLD.toString('base64'))
})

test.each([
  ['on its own', ENTRY, 'unchanged'],
  ['loaded by the HTML image', { ...ENTRY, html_image: '<img src="/sites/default/files/a.png">' }, 'updated']
])("an earlier release's receipt does not send an identical picture again: %s", async (_, entry, afterNewStamp) => {
  const { run, first } = await published(entry)
  // Earlier releases hashed the exact bytes, for the content hash and for the name alike.
  const [picture] = first.receipt.products[0].files
  picture.content_sha256 = sha256(OLD)
  expect(picture.stored_name).toContain(`a_${sha256(OLD).slice(0, 12)}`)
  expect(await run(OLD, { previous: first.receipt })).toMatchObject({ statuses: ['unchanged'], posts: [] })
  expect((await run(NEW)).statuses).toEqual([afterNewStamp])
})
