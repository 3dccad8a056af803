import { expect, test } from 'vitest'
import { startGallery } from '../support/gallery.js'
import { recorded } from '../support/project.js'
import { replay } from '../support/recordings.js'

// The recorded site had some fields of its own, named x_…, and the sandbox does not imitate a database's rounding.
const CASES = recorded('exchanges-drupal').filter(
  ({ case: name, request }) =>
    !Object.keys(request.params).some(key => key.startsWith('x_')) &&
    !/float (overflow|as stored)|only the id|in a text field/.test(name)
)

/** What a reply says, without node numbers, addresses and the stack traces in errors. */
function gist(body) {
  if (Array.isArray(body)) return body.map(({ title }) => title)
  if (body.drupal_helper_error_message) {
    return body.drupal_helper_error_message.replace(/(?<=is unknown\.|later\.).*/s, '')
  }
  if (!body._links) return body.title ?? body
  const references = Object.keys(body._links).flatMap(link => /field_\w+$/.exec(link) ?? [])
  const fields = Object.entries(body)
    .filter(([key]) => /^field_(?!x_|rev|span)/.test(key))
    .map(([key, [{ value }]]) => [key, typeof value === 'string' ? value.replace(/\+00:?00$/, '') : value])
  return { title: body.title[0].value, references: references.sort(), ...Object.fromEntries(fields) }
}

const post = (url, form, files = {}) =>
  replay(url, { method: 'POST', path: '/post_product_to_gallery', form: { token: '', ...form }, files })

const WHOLE = {
  product_id: 'e',
  product_title: 'e',
  src_name: 'Crab',
  instrument: 'isgri',
  observation_id: 'test observation',
  RA: 1
}
const TEXTS = {
  additional_information: 'x',
  produced_by: 'https://e.org',
  detected_sources: '<p>x</p>',
  in_evidence: 1
}

/** The state that some cases were recorded in. */
const GIVEN = {
  'empty additional_information on update': ({ url }) => post(url, { ...WHOLE, ...TEXTS }, { fits_file_0: 'e.fits' }),
  'source look-up with a contains filter': ({ store }) => store.create(store.sources, 'Mrk 421', { aliases: [] }),
  'float is echoed as sent': ({ store }) => (store.products.length = 0),
  'id in another case': ({ store }) => (store.findProducts('c')[0].fields.ra = 83.6331),
  'empty values clear everything at once': ({ url }) =>
    post(url, { ...WHOLE, product_type: 'isgri_lc' }, { img: 'e.png', html_file: { name: 'e.html', content: '<p>x' } })
}

const siteOf = name => ({
  maxLengths: { additional_information: 255 },
  dataEndings: ['fits', 'gz', 'reg'],
  hidesErrors: name.includes('errors hidden'),
  barredUsers: /user/.test(name) ? ['sandbox@example.org'] : [],
  outage: /maintenance/.test(name)
    ? 'maintenance'
    : /database|lock wait|connections/.test(name)
      ? 'database'
      : undefined
})

test('the sandbox answers as the dispatcher did with a real Drupal behind it', async () => {
  const gallery = await startGallery()
  for (const { case: name, request, reply } of CASES) {
    Object.assign(gallery.store.site, siteOf(name))
    await GIVEN[name]?.(gallery)
    const content = name.includes('latin-1') ? Buffer.from('é', 'latin1') : '<p>hi</p>'
    const files = Object.entries(request.files ?? {}).map(([part, { name }]) => [part, { name, content }])
    const answer = await replay(gallery.url, {
      method: request.method,
      path: request.route,
      ...(request.method === 'GET'
        ? { query: request.params }
        : { form: request.params, files: Object.fromEntries(files) })
    })
    expect([answer.status, gist(await answer.json())], name).toEqual([reply.status, gist(reply.body)])
  }
  expect([CASES.length, gallery.store.observations.filter(({ title }) => title.includes('+')).length]).toEqual([47, 2])
})
