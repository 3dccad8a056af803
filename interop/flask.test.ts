import { expect, test } from 'vitest'
import { fits, folderWith, sha256 } from '../__tests__/support/project.js'
import { exceededLimits } from '../src/gallery/form.js'
import { multipart } from '../src/gallery/multipart.js'
import { inMemory } from '../src/workspace/content.js'
import { python } from './python.js'

const SCRIPT = `
import hashlib, json, sys
from flask import Flask, request
app = Flask(__name__)

@app.post("/")
def echo():
    files = {part: [file.filename, hashlib.sha256(file.read()).hexdigest()] for part, file in request.files.items()}
    return {"form": request.form.to_dict(), "files": files}

reply = app.test_client().post("/", data=open("body", "rb").read(), content_type=sys.argv[1])
print(json.dumps(reply.json or reply.status_code))`

/** What Flask, on which the dispatcher is built, makes of our form. */
async function throughFlask(form, files) {
  const uploads = files.map(([name, bytes]) => ({ group: 'fits', name, content: inMemory(name, Buffer.from(bytes)) }))
  const { headers, chunks } = multipart(form, uploads)
  const body = []
  for await (const chunk of chunks) body.push(chunk)
  return JSON.parse(
    await python(['-c', SCRIPT, headers['content-type']], { cwd: folderWith({ body: Buffer.concat(body) }) })
  )
}

test('Flask reads our fields, file names and bytes unchanged', async () => {
  const form = { text: 'η Car\n"two"\r\n--three\n', empty: '' }
  const [name, bytes] = ['η "Car"; 1+4.fits', fits(Buffer.from('\r\n--\0\xff', 'latin1'), 300)]
  expect(await throughFlask(form, [[name, bytes]])).toEqual({ form, files: { fits_file_0: [name, sha256(bytes)] } })
})

test.each([
  [500_000, 998, true],
  [500_001, 0, false],
  [1, 999, false]
])("our limits are Flask's: a field of %i bytes and %i files", async (bytes, files, fitsIn) => {
  const form = { text: 'x'.repeat(bytes) }
  const reply = await throughFlask({ ...form, token: 't' }, Array(files).fill(['a', 'a']))
  expect([exceededLimits(form, files).length === 0, reply !== 413]).toEqual([fitsIn, fitsIn])
})
