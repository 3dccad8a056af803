// The rule: a run that passes without a warning has left the gallery as the manifest says.
import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { injectFaults, schedule } from '../support/faults.js'
import { runProject, startGallery } from '../support/gallery.js'
import { fits, sha256 } from '../support/project.js'

const [SEED, RUNS] = [Number(process.env.FAULT_SEED ?? 20_261_218), 200]

const PERIODS = [
  { T1: '2021-01-01T00:00:00', T2: '2021-01-02T00:00:00' },
  { T1: '2022-01-01T00:00:00', T2: '2022-01-02T00:00:00' },
  { T1: '2023-01-01T00:00:00', T2: '2023-01-02T00:00:00' }
]
/** Each way to name a period, and the times that it means. Rev. 2 is listed, and the gallery has GX 1+4 rev. */
const LINKS = [
  [{}, undefined],
  [PERIODS[0], PERIODS[0]],
  [PERIODS[1], PERIODS[1]],
  [{ observation_id: 'Rev. 1', ...PERIODS[0] }, PERIODS[0]],
  [{ observation_id: 'Rev. 2' }, PERIODS[1]],
  [{ observation_id: 'GX 1+4 rev' }, PERIODS[2]]
]
/** Each name, and the title of the source that it means. The gallery starts with Crab, Mrk 421 and M 101. */
const SOURCES = {
  Crab: 'Crab',
  'M 1': 'Crab',
  'Crab Nebula': 'Crab',
  'Mrk 42': 'Mrk 42',
  'Mrk 421': 'Mrk 421',
  'Cyg_X-1': 'Cyg X-1',
  'Cyg X-1': 'Cyg X-1',
  "Barnard's Star": "Barnard's Star"
}

/** What one release says of a product. What it leaves out stays as it was, unless it clears that. */
const version = fc.record({
  title: fc.constantFrom(undefined, 'Plain', "It's A & B"),
  sources: fc.subarray(Object.keys(SOURCES), { maxLength: 2 }),
  link: fc.constantFrom(...LINKS),
  time_bin: fc.constantFrom(undefined, 1, 2),
  files: fc.array(fc.nat(2), { maxLength: 2 }),
  hasViewer: fc.boolean(),
  clears: fc.boolean(),
  deleted: fc.nat(7).map(roll => roll === 0)
})

const scenario = fc.record({
  // For each product two versions, and which of them each of the four runs publishes.
  products: fc.array(fc.tuple(version, version, fc.constantFrom('0000', '0111', '0100', '0110', '0011')), {
    minLength: 1,
    maxLength: 5
  }),
  schedules: fc.tuple(schedule, schedule),
  flakyLookups: fc.boolean(),
  site: fc.record({
    sourceFilter: fc.constantFrom('contains', 'exact'),
    productFilter: fc.constantFrom('contains', 'exact'),
    zoneHours: fc.constantFrom(0, 0, 0, 0, 0, 0, 1)
  }),
  settings: fc.record({
    concurrency: fc.integer({ min: 1, max: 6 }),
    retries: fc.nat(3),
    skipUnchanged: fc.boolean()
  })
})

function projectOf(versions) {
  const files = {}
  const products = versions.map((each, n) => {
    const paths = each.files.map((content, index) => {
      files[`p${n}/${index}.fits`] = fits(`${n} ${index} ${content}`)
      return `p${n}/${index}.fits`
    })
    const keys = {
      src_name: each.sources.length > 0 ? each.sources : undefined,
      time_bin: each.time_bin,
      fits_file_path: paths.length > 0 ? paths : undefined,
      html_image: each.hasViewer && paths[0] ? '<a href="/sites/default/files/0.fits">data</a>' : undefined,
      T1: each.link[1]
    }
    const clear = each.clears ? Object.keys(keys).filter(key => keys[key] === undefined) : undefined
    // Each id is contained in the next.
    const product_id = `p${'1'.repeat(n + 1)}`
    return {
      product_id,
      product_title: each.title,
      ...keys,
      T1: undefined,
      ...each.link[0],
      clear,
      delete: each.deleted
    }
  })
  const defaults = { insert_new_source: true, validate_source: true, force_insert_not_valid_new_source: true }
  return {
    products,
    files: { ...files, 'gallery.yml': { defaults, observations: { title: 'Rev. 2', ...PERIODS[1] }, products } }
  }
}

function stateOf({ title, sources = [], observation, fields, fits: data = [], renderedHtml }, store) {
  const loaded = renderedHtml && /files\/(.+)"/.exec(readFileSync(renderedHtml.path, 'utf8'))[1]
  return {
    title,
    sources: sources.map(source => source.title),
    period: observation && { T1: observation.start, T2: observation.end },
    time_bin: fields.time_bin,
    data: data.map(file => file.sha256),
    shown: loaded && store.files.find(({ name }) => name === loaded).sha256
  }
}

function expectedState(each, entry, files, before) {
  const kept = each.clears || !before ? { sources: [], data: [] } : before
  const data = (entry.fits_file_path ?? []).map(path => sha256(files[path]))
  return {
    title: each.title ?? before?.title ?? expect.not.stringContaining('&#'),
    sources: each.sources.length > 0 ? [...new Set(each.sources.map(name => SOURCES[name]))] : kept.sources,
    period: each.link[1] ?? kept.period,
    time_bin: each.time_bin ?? kept.time_bin,
    data: data.length > 0 ? data : kept.data,
    shown: entry.html_image ? data[0] : kept.shown
  }
}

/** Two releases under faults, then two without. Each run has the receipt of the one before. */
async function play({ products, schedules, flakyLookups, site, settings }) {
  const gallery = await startGallery()
  const { store } = gallery
  Object.assign(store.site, site)
  for (const title of ['M 101', 'Mrk 421']) store.sources.unshift({ ...store.newNode(title), aliases: [title] })
  store.create(store.observations, 'GX 1+4 rev', { start: PERIODS[2].T1, end: PERIODS[2].T2 })
  const expectDistinct = values => expect(values).toEqual([...new Set(values)])
  let previous

  for (const [round, faults] of [...schedules, [], []].entries()) {
    const versions = products.map(choices => choices[choices[2][round]])
    const project = projectOf(versions)
    const before = new Map(store.products.map(product => [product.fields.product_id, stateOf(product, store)]))
    const background = []
    injectFaults(gallery, [...faults], flakyLookups && round < 2, background)
    const commit = String(round).repeat(40)
    const result = await runProject(project.files, gallery, {
      previous,
      commit,
      settings: { ...settings, watchMs: 150 }
    })
    await Promise.all(background)
    previous = JSON.parse(JSON.stringify(result.receipt))

    expectDistinct(store.products.map(({ fields }) => fields.product_id))
    expectDistinct(store.sources.map(({ title }) => title))
    const isShifted = site.zoneHours !== 0
    if (!isShifted) expectDistinct(store.observations.map(({ title }) => title))
    else if (!result.report.failed) expect(result.warnings.join()).toContain('shifted')
    if (round >= 2) {
      // What a release no longer mentions is reported, but nothing else is left to say.
      const warnings = result.warnings.filter(
        text => !/No longer sent|deleted on the gallery|erases its text/.test(text)
      )
      expect([result.errors, isShifted ? [] : warnings]).toEqual([[], []])
    }

    for (const [n, { id, status }] of result.products.entries()) {
      const state = gallery.product(id) && stateOf(gallery.product(id), store)
      if (status === 'failed') continue
      if (status === 'skipped') expect(state).toEqual(before.get(id))
      else if (versions[n].deleted) expect(state).toBeUndefined()
      else {
        expect(status).toMatch(before.has(id) ? /updated|unchanged/ : /created/)
        const expected = expectedState(versions[n], project.products[n], project.files, before.get(id))
        expect(state).toEqual(isShifted ? { ...expected, period: state.period } : expected)
      }
    }
  }
  await gallery.close()
}

test.concurrent.for(fc.sample(scenario, { seed: SEED, numRuns: RUNS }))('random manifests and faults %#', each =>
  play(each)
)
