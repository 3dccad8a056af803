import { setTimeout } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { runProject, startGallery } from './support/gallery.js'
import { fits, sha256 } from './support/project.js'

const PERIODS = [
  { T1: '2021-01-01', T2: '2021-01-02' },
  { T1: '2022-01-01', T2: '2022-01-02' }
]

const product = fc.record({
  sources: fc.subarray(['Crab', 'Vela X-1', 'GX 1+4', 'Unheard of'], { maxLength: 2 }),
  period: fc.constantFrom({}, ...PERIODS, { observation_id: 'Rev. 1', ...PERIODS[0] }, { observation_id: 'Rev. 2' }),
  files: fc.array(fc.nat(3), { minLength: 1, maxLength: 3 }),
  laterFiles: fc.option(fc.array(fc.nat(3), { minLength: 1, maxLength: 3 })),
  laterDeleted: fc.nat(5).map(roll => roll === 0)
})

const status = code => () => ({ status: code, body: 'fault' })
const cut = response => void response.destroy()
const FAULTS = {
  none: () => undefined,
  busy: status(503),
  throttled: status(429),
  tooLarge: status(413),
  forbidden: status(403),
  drupalDown: () => ({ status: 500, body: { drupal_helper_error_message: 'Max retries exceeded' } }),
  lostBefore: status(502),
  cutBefore: (_, response) => cut(response),
  lostAfter: serve => serve().then(status(504)),
  cutAfter: (serve, response) => serve().then(() => cut(response)),
  garbledAfter: serve => serve().then(() => ({ status: 200, body: '<html>' })),
  stillWorking: (serve, _, background) => {
    background.push(setTimeout(3).then(serve))
    return status(504)()
  }
}
const schedule = fc.array(
  fc.oneof(
    { arbitrary: fc.constant('none'), weight: 1 },
    { arbitrary: fc.constantFrom(...Object.keys(FAULTS)), weight: 1 }
  ),
  { maxLength: 10 }
)

const scenario = fc.record({
  products: fc.array(product, { minLength: 1, maxLength: 6 }),
  schedules: fc.tuple(schedule, schedule),
  flakyLookups: fc.boolean(),
  concurrency: fc.integer({ min: 1, max: 6 }),
  retries: fc.nat(3),
  maxProductLookups: fc.constantFrom(0, 25)
})

function projectOf(products, isLater) {
  const files = {}
  const entries = products.map((each, n) => {
    const paths = ((isLater && each.laterFiles) || each.files).map((version, index) => {
      files[`p${n}/${index}.fits`] = fits(`${n} ${index} ${version}`)
      return `p${n}/${index}.fits`
    })
    return {
      product_id: `p${n}`,
      src_name: each.sources,
      ...each.period,
      fits_file_path: paths,
      delete: isLater && each.laterDeleted
    }
  })
  const manifest = {
    defaults: { insert_new_source: true },
    observations: { title: 'Rev. 2', ...PERIODS[1] },
    products: entries
  }
  return { entries, files: { ...files, 'gallery.yml': manifest } }
}

function expectSound(gallery, { entries, files }, { products }, existedBefore) {
  const { store } = gallery
  const expectDistinct = values => expect(values).toEqual([...new Set(values)])
  expectDistinct(store.products.map(({ fields }) => fields.product_id))
  expectDistinct(store.sources.map(({ title }) => title))
  expectDistinct(store.observations.map(({ title }) => title))

  for (const [n, { id, status, url }] of products.entries()) {
    const stored = gallery.product(id)
    if (status === 'skipped') expect(Boolean(stored)).toBe(existedBefore.has(id))
    else if (entries[n].delete && status !== 'failed') {
      expect([stored, status]).toEqual([undefined, existedBefore.has(id) ? 'deleted' : 'absent'])
    } else if (status !== 'failed') {
      expect(status).toBe(existedBefore.has(id) ? 'updated' : 'created')
      expect(url).toMatch(new RegExp(`-${stored.nid}$`))
      expect(gallery.bytesOf(id).map(sha256)).toEqual(entries[n].fits_file_path.map(path => sha256(files[path])))
      expect(stored.sources?.map(({ title }) => title) ?? []).toEqual(entries[n].src_name)
    }
  }
}

/** Two releases under faults, then one more run without. Each run has the receipt of the one before. */
async function play({ products, schedules, flakyLookups, ...settings }) {
  const gallery = await startGallery()
  let previous
  for (const [round, faults] of [...schedules, []].entries()) {
    const isLast = round === 2
    const project = projectOf(products, round > 0)
    const existedBefore = new Set(gallery.store.products.map(({ fields }) => fields.product_id))
    const [pending, background] = [[...faults], []]
    let lookups = 0
    gallery.fault = async ({ method }, serve, response) => {
      // The watch is short here. This keeps the promise that the server finishes within it, however busy the machine.
      if (method === 'GET') {
        return Promise.all(background).then(() =>
          flakyLookups && !isLast && ++lookups % 7 === 0 ? status(503)() : undefined
        )
      }
      return FAULTS[pending.shift() ?? 'none'](serve, response, background)
    }
    const result = await runProject(project.files, gallery, {
      previous,
      settings: { ...settings, watchMs: 150 }
    })
    await Promise.all(background)
    expectSound(gallery, project, result, existedBefore)
    if (isLast) expect([result.report.failed, result.warnings]).toEqual([false, []])
    previous = JSON.parse(JSON.stringify(result.receipt))
  }
  await gallery.close()
}

test.concurrent.for(fc.sample(scenario, { seed: 20_261_218, numRuns: 200 }))('random manifest and faults %#', each =>
  play(each)
)
