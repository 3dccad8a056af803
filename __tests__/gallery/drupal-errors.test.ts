import { expect, test } from 'vitest'
import { oneProduct, POST, startSeries } from '../support/gallery.js'
import { fits, png, recorded } from '../support/project.js'
import { CLEAN } from '../support/series.js'

const recordedReply = name => recorded('exchanges-drupal').find(each => each.case === name).reply
const withReason = (reason, error_message = 'issue when performing a request to the product gallery') => ({
  status: 500,
  body: { error_message, drupal_helper_error_message: reason }
})

test('a user that the gallery does not let post stops the run, which then keeps the last receipt', async () => {
  const { run } = await startSeries({ barredUsers: ['sandbox@example.org'] }, { concurrency: 1 })
  expect(await run([{ name: 'a' }, { name: 'b' }])).toMatchObject({
    statuses: ['failed', 'skipped'],
    errors: [
      expect.stringContaining('the run stopped'),
      expect.stringMatching(/e-mail address has no account.*or.*no permission/)
    ],
    posts: [{}],
    replacesLastReceipt: false
  })
})

test.each([
  ...['locked database', 'lock wait time-out', 'database down', 'maintenance mode'].map(name => [
    name,
    recordedReply(name)
  ]),
  ['the time service', withReason('<html>', 'issue when performing a request to the timesystem service')],
  ['no reason', withReason('')]
])('%s is retried, as something that may have been stored', async (_, reply) => {
  for (const isStored of [true, false]) {
    const { run, gallery, store } = await startSeries()
    gallery.failFirst(1, POST, async (_, serve) => (isStored ? serve().then(() => reply) : reply))
    const { statuses, log } = await run([{ name: 'a' }])
    expect([statuses, store.products.length, log[0]]).toEqual([
      ['created'],
      1,
      expect.stringContaining('may still be working')
    ])
  }
})

test('a gallery that hides its errors is retried, and the message names both causes', async () => {
  const { errors } = await (
    await startSeries({ hidesErrors: true }, { retries: 1 })
  ).run(oneProduct('fields: {e3_kev: 1}'))
  expect(errors).toEqual([expect.stringMatching(/database may be down.*unknown name under fields.*Tried 2 times/)])
})

test.each([
  [
    'additional_information: too long',
    4,
    'The gallery refused additional_information: may not be longer than 3 characters.'
  ],
  [
    'fits_file_path: a.rmf',
    4,
    'The gallery refused one of the fits files: Only files with the following extensions are allowed: fits gz.'
  ],
  ['fields:\n  e3_kev: 1', 5, 'Field field_e3_kev is unknown']
])("Drupal's refusal of %j points at its line", async (keys, line, message) => {
  const { run } = await startSeries({ maxLengths: { additional_information: 3 }, dataEndings: ['fits', 'gz'] })
  const { errors, posts } = await run(oneProduct(`e1_kev: 1\n${keys}`), { files: { 'a.rmf': fits() } })
  expect([errors, posts.length]).toEqual([[expect.stringContaining(message)], 1])
  expect(errors[0]).toMatch(new RegExp(`^gallery.yml:${line}: `))
})

test('a value of the wrong type is put in words', async () => {
  const { run, gallery } = await startSeries()
  gallery.failFirst(1, POST, () => recordedReply('fraction in integer field'))
  expect((await run(oneProduct('fields:\n  X_int: 0.5'))).errors).toEqual([
    'gallery.yml:4: error: [p] The gallery refused x_int: the field holds another type of value, such as a whole number.'
  ])
})

test('a file name that Drupal cannot store is refused before any write', async () => {
  const name = `${'x'.repeat(245)}.fits`
  const { errors, posts } = await (
    await startSeries()
  ).run(oneProduct('fits_file_path: "*.fits"'), { files: { [name]: fits() } })
  expect([errors, posts]).toEqual([[expect.stringContaining('over the limit of 240 bytes')], []])
})

test.each(['crab.pl.fits', 'fit.PY'])(
  '%s, which Drupal takes for a script, is named in the preview and the error',
  async name => {
    const { run } = await startSeries()
    const [manifest, files] = [oneProduct(`fits_file_path: [a.fits, ${name}]`), { 'a.fits': fits(), [name]: fits() }]
    const named = [expect.stringMatching(`^gallery.yml:3: .* takes ${name} for a script`)]
    expect(await run(manifest, { files, mode: 'plan' })).toMatchObject({ errors: [], warnings: named })
    expect(await run(manifest, { files })).toMatchObject({ errors: named, warnings: [], posts: [{}] })
  }
)

test.each([
  ['fits_file_path', 'crab.plot.fits', fits()],
  ['fits_file_path', 'pl.json', '{}'],
  ['gallery_image_path', 'crab.pl.png', png()]
])('%s: %s is not taken for a script', async (key, name, bytes) => {
  const { run } = await startSeries()
  for (const mode of ['plan', 'publish']) {
    expect(await run(oneProduct(`${key}: ${name}`), { files: { [name]: bytes }, mode })).toMatchObject(CLEAN)
  }
})
