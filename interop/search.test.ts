import { expect, test } from 'vitest'
import { startCatalogue } from '../__tests__/support/catalogue.js'
import { runProject, startGallery, TOKEN } from '../__tests__/support/gallery.js'
import { runCli } from '../__tests__/support/processes.js'
import { tempFolder } from '../__tests__/support/project.js'
import { python } from './python.js'

const PRELUDE = `
import json, sys
from oda_api.gallery_api import GalleryDispatcherAPI
gallery, token = GalleryDispatcherAPI(url=sys.argv[1]), sys.argv[2] or None
period = dict(t1="2003-01-01T00:00:00", t2="2022-01-01T00:00:00")`

test.each([
  [
    'images_with_conditions(instrument="isgri", e1_kev=20, e2_kev=50',
    '--kind image --instrument isgri --e1 20 --e2 50',
    '',
    4
  ],
  ['lightcurve_with_conditions(source_name="Crab"', '--kind lightcurve --source Crab', '', 1],
  ['lightcurve_with_conditions(source_name="Crab"', '--kind lightcurve --source Crab', TOKEN, 2],
  ['images_angular_distance(ra_ref=0, dec_ref=0, r=0.6', '--kind image --near 0,0,0.6', '', 2]
])('%#: search finds what get_list_%s) does', async (call, flags, token, count) => {
  const { url } = await startCatalogue()
  const script = `${PRELUDE}\nprint(json.dumps([row["nid"] for row in gallery.get_list_${call}, token=token, **period)]))`
  const theirs = JSON.parse(await python(['-c', script, url, token]))
  const args = [
    'search',
    '--dispatcher-url',
    url,
    '--json',
    '--from',
    '2003-01-01',
    '--to',
    '2022-01-01',
    ...flags.split(' ')
  ]
  const ours = JSON.parse((await runCli(tempFolder(), args, { env: { ODA_TOKEN: token } })).stdout)
  expect([ours.map(({ nid }) => nid).sort(), ours.length]).toEqual([theirs.sort(), count])
})

test('a listed source holds what oda_api would have put there', async () => {
  const [theirs, ours] = [await startGallery(), await startGallery()]
  const script = `${PRELUDE}

import requests
requests.post(sys.argv[1] + "/post_astro_entity_to_gallery", data=dict(src_name="Cyg X-1", token=token))
gallery.update_source_with_name(token=token, source_name="Cyg X-1", auto_update=True)`
  await python(['-c', script, theirs.url, TOKEN])
  await runProject({ 'gallery.yml': { sources: { name: 'Cyg X-1', resolve: true } } }, ours)
  const { title, aliases, ra, dec, objectType, link } = theirs.store.sources.at(-1)
  expect([ours.store.sources.at(-1), ra]).toMatchObject([{ title, aliases, ra, dec, objectType, link }, 299.59032])
})
