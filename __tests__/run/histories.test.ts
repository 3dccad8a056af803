// The rule: whatever came before it, a run that passes without a warning has left the gallery as the manifest says.
import { appendFileSync, readFileSync, rmSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Problems } from '../../src/common/problems.js'
import { Receipts } from '../../src/receipt/receipts.js'
import { sandboxToken } from '../../src/sandbox/tokens.js'
import { injectFaults, schedule } from '../support/faults.js'
import { empty, fitsFile, lightCurve } from '../support/fits.js'
import { runProject, startGallery } from '../support/gallery.js'
import { fits, png, repositoryWith, sha256, tempFolder, write } from '../support/project.js'

const SEED = Number(process.env.HISTORY_SEED ?? 20_261_219)
const COUNT = Number(process.env.HISTORIES ?? 100)

const OWN_TOKEN = sandboxToken({ run: 'stopped' })

const PERIODS = [2021, 2022, 2023].map(year => ({ T1: `${year}-01-01T00:00:00`, T2: `${year}-01-02T00:00:00` }))
/** Each name, and the title of the source that it means. */
const SOURCES = {
  Crab: 'Crab',
  m1: 'Crab',
  'NGC 224': 'M 31',
  'Mrk 42': 'Mrk 42',
  '3I/ATLAS': '3I/ATLAS',
  GRB1: 'GRB1'
}

const rarely = (times = 6) => fc.nat(times - 1).map(roll => roll === 0)
const maybe = (...values) => fc.constantFrom(undefined, ...values)

/** What one version of the manifest says of a product. Every product's files have the same names. */
const product = fc.record({
  title: fc.constantFrom('Plain', 'Plain', 'Other', "It's A & B", undefined),
  instrument: maybe('isgri', 'jemx'),
  time_bin: maybe(1, 2),
  sources: fc.subarray(Object.keys(SOURCES), { maxLength: 2 }),
  // The gallery starts with "Theirs", which has the last of the periods.
  observation: maybe(undefined, undefined, 'Rev 1', 'Rev 1', 'Rev 2', 'Theirs'),
  period: maybe(...PERIODS, PERIODS[0]),
  picture: maybe(0, 1),
  data: fc
    .shuffledSubarray(['a0', 'a1', 'b0'], { maxLength: 2 })
    .map(names => names.filter((name, n) => n === 0 || name[0] !== names[0][0])),
  // A spectrum with this version of its response. Products that have the last version share its bytes.
  response: maybe(undefined, 0, 1, 'shared'),
  hasViewer: rarely(4),
  leavesValues: rarely(),
  isBroken: rarely(25),
  isDeleted: rarely(12)
})
const listed = fc.record({
  observation: fc.option(
    fc.record({ period: fc.constantFrom(...PERIODS), obsid: maybe('1', '1', '1', '2'), yaml: fc.nat(1) }),
    { nil: undefined, freq: 2 }
  ),
  sourceRa: fc.constantFrom(10, 20)
})

/** How a run ends. An overlapping one has read its receipt before the run before it stored any. */
const FATES = [
  'whole',
  'whole',
  'whole',
  'whole',
  'faults',
  'killed',
  'lostReceipt',
  'fullStore',
  'rerun',
  'overlaps',
  'expired'
]
const run = fc.record({
  /** For each product, and last for what is listed, which of its two versions this run publishes. */
  choices: fc.array(fc.nat(1), { minLength: 5, maxLength: 5 }),
  only: fc.oneof(
    { arbitrary: fc.constant([]), weight: 3 },
    { arbitrary: fc.subarray([0, 1, 2, 3], { minLength: 1 }), weight: 1 }
  ),
  fate: fc.constantFrom(...FATES),
  faults: schedule,
  killedAtPost: fc.integer({ min: 1, max: 4 }),
  skipUnchanged: fc.constantFrom(true, true, true, false),
  keepGoing: fc.boolean(),
  /** What happens to the repository just before the run. */
  change: maybe(undefined, undefined, undefined, 'renamed', 'secondManifest'),
  /** Which of our observations a curator deletes just before the run. */
  deletedObservation: maybe(undefined, undefined, undefined, 0, 1)
})
const history = fc.record({
  products: fc.array(fc.tuple(product, product), { minLength: 1, maxLength: 4 }),
  listed: fc.tuple(listed, listed),
  runs: fc.array(run, { minLength: 3, maxLength: 6 }),
  site: fc.record({
    sourceFilter: fc.constantFrom('contains', 'exact'),
    listsBareObservations: fc.boolean(),
    listsEachSource: fc.boolean(),
    noticesOverwrite: fc.boolean()
  })
})

const idOf = n => `p${n}`
const pictureOf = (n, version) => png(`${n} ${version}`)
const SPECTRUM = fitsFile(empty({ RESPFILE: 'rmf.fits' }))

/** A product's data files by name, in their order. */
function dataOf({ data, response }, n) {
  const files = data.map(name => [`${name[0]}.fits`, fits(`${n} ${name}`)])
  const rmf = fits(response === 'shared' ? 'rmf' : `rmf ${n} ${response}`)
  return response === undefined ? files : [...files, ['spectrum.fits', SPECTRUM], ['rmf.fits', rmf]]
}

/** Both manifests have this product, whose id comes from the namespace and the name of its file. */
const CURVE = { from_fits: 'lc.fits', gallery_image_path: null }
const curveOf = manifest => fitsFile(lightCurve({ OBS_ID: manifest }))

function projectOf(products, { observation, sourceRa }, namespace) {
  const files = { 'log.yaml': `version: ${observation?.yaml}`, 'lc.fits': curveOf('first') }
  const entries = products.map((each, n) => {
    const file = (name, bytes) => ((files[`${n}/${name}`] = bytes), `${n}/${name}`)
    const data = dataOf(each, n).map(([name, bytes]) => file(name, bytes))
    const keys = {
      instrument: each.instrument,
      time_bin: each.time_bin,
      src_name: each.sources.length > 0 ? each.sources : undefined,
      gallery_image_path: each.picture === undefined ? undefined : file('plot.png', pictureOf(n, each.picture)),
      fits_file_path: data.length > 0 ? data : undefined,
      html_image: each.hasViewer && data[0] ? `<a href="/sites/default/files/${data[0].slice(2)}">` : undefined,
      observation_id: each.observation ?? (each.period && null)
    }
    const clear = each.leavesValues ? undefined : Object.keys(keys).filter(key => keys[key] === undefined)
    const more = { product_title: each.title, e1_kev: each.isBroken ? 'low' : undefined, delete: each.isDeleted }
    return { product_id: idOf(n), ...keys, ...each.period, ...more, clear }
  })
  const observations = observation && {
    title: 'Rev 1',
    ...observation.period,
    obsid: observation.obsid,
    yaml_file_path: 'log.yaml'
  }
  const sources = { name: 'GRB1', RA: sourceRa, DEC: 0 }
  return {
    ...files,
    'gallery.yml': {
      namespace,
      defaults: { insert_new_source: true },
      sources,
      observations,
      products: [...entries, CURVE]
    }
  }
}

/** What the manifest says that the gallery holds. It is worked out here, and owes nothing to the product's code. */
function wanted(each, n, { observation, sourceRa }) {
  const listedPeriod = each.observation === 'Rev 1' ? observation?.period : undefined
  const data = dataOf(each, n).map(([, bytes]) => sha256(bytes))
  return {
    title: each.title,
    instrument: each.instrument,
    time_bin: each.time_bin,
    sources: each.sources.length > 0 ? [...new Set(each.sources.map(name => SOURCES[name]))] : undefined,
    sourceRa: each.sources.includes('GRB1') ? sourceRa : undefined,
    observation: each.observation,
    period: each.period ?? listedPeriod,
    picture: each.picture === undefined ? undefined : sha256(pictureOf(n, each.picture)),
    data: data.length > 0 ? data : undefined,
    response: each.response === undefined ? undefined : data.at(-1),
    shown: each.hasViewer ? data[0] : undefined
  }
}

function held({ title, instrument, fields, sources, observation: linked, image, fits: data, renderedHtml }, store) {
  // A product keeps its link to an observation that was deleted.
  const observation = store.observations.find(each => each === linked)
  const hashOf = file => sha256(readFileSync(file.path))
  const loaded = renderedHtml && /files\/(.+)"/.exec(readFileSync(renderedHtml.path, 'utf8'))[1]
  const sourceRa = sources?.find(source => source.title === 'GRB1')?.ra
  return {
    title,
    instrument,
    time_bin: fields.time_bin,
    sources: sources?.map(source => source.title),
    sourceRa: sourceRa && Number(sourceRa),
    observation: observation?.title,
    period: observation && { T1: observation.start, T2: observation.end },
    picture: image && hashOf(image[0]),
    data: data?.map(hashOf),
    // The suffix is Drupal's, for a name that is taken. A hash is longer.
    response: data?.filter(({ name }) => /^rmf(_\d{1,3})?\.fits$/.test(name)).map(hashOf)[0],
    shown: loaded && hashOf(store.files.find(({ name }) => name === loaded))
  }
}

/**
 * @param mayHoldMore a run has said that the product holds values that the manifest does not give
 * @param unchecked the run's notice that it cannot check the times of some observations
 */
function expectProduct(gallery, each, n, lists, mayHoldMore, unchecked = '') {
  const stored = gallery.product(idOf(n))
  if (each.isDeleted) return expect(stored).toBeUndefined()
  const [actual, expected] = [held(stored, gallery.store), wanted(each, n, lists)]
  expect(actual.title).not.toContain('&#')
  // The manifest leaves open the title if it gives none, and half of an observation if it gives only the other half.
  const open = ['title', ...(each.observation || each.period ? ['observation', 'period'] : [])]
  for (const key of mayHoldMore && each.leavesValues ? Object.keys(expected) : open) expected[key] ??= actual[key]
  if (each.observation || each.period) expect(actual.observation).toBeDefined()
  if (unchecked.includes(`"${each.observation}"`)) expected.period = actual.period
  expect(actual).toEqual(expected)
}

function expectListed(store, { observation }) {
  if (!observation) return
  const { start, end, obsids, attachments } = store.observations.find(({ title }) => title === 'Rev 1')
  expect({ T1: start, T2: end }).toEqual(observation.period)
  expect(readFileSync(attachments[0].path, 'utf8')).toBe(`version: ${observation.yaml}`)
  if (observation.obsid) expect(obsids).toEqual([observation.obsid])
}

/** A CI host's store of receipts, behind the product's own dealings with one. */
function receiptStore(gallery) {
  const store = { stored: [], saved: 0, doubt: undefined }
  store.open = async ({ isFull, skipUnchanged }) => {
    const own = new Set()
    const list = async () => store.stored.map(({ id }) => id)
    const save = async text => {
      if (isFull) throw new Error('The store is full.')
      const id = String(++store.saved)
      store.stored.unshift({ id, text })
      store.doubt = undefined
      own.add(id)
      return { id, url: '' }
    }
    const fetch = async () => ({ text: store.stored[0]?.text, ids: await list(), doubt: store.doubt })
    const receipts = new Receipts({ fetch, list, save }, 'auto', { dispatcherUrl: gallery.url, skipUnchanged })
    const previous = await receipts.read(new Problems())
    const finish = async (receipt, isKept) => {
      const problems = new Problems()
      await receipts.checkForOverlap(problems)
      if (isKept && !isFull) await save(receipts.format(receipt))
      return problems.list
    }
    const deleteOwn = () => {
      store.stored = store.stored.filter(({ id }) => !own.has(id))
      store.doubt = 'a run was run again'
    }
    return { previous, skipUnchanged, savePending: receipts.savePending.bind(receipts), finish, deleteOwn }
  }
  return store
}

/** The process dies once the gallery has stored this many posts: no answer arrives, and no request follows. */
function killAt(gallery, posts, background) {
  const killing = new AbortController()
  gallery.fault = async ({ method }, serve, response) => {
    if (killing.signal.aborted) return void response.destroy()
    const served = serve()
    background.push(served)
    const answer = await served
    if (method === 'POST' && --posts === 0) killing.abort('Killed.')
    return answer
  }
  return { stop: killing.signal, abandon: killing.signal }
}

async function play({ products, listed, runs, site }) {
  const gallery = await startGallery()
  const { store } = gallery
  Object.assign(store.site, site)
  store.sources.unshift(
    { ...store.newNode('Mrk 421'), aliases: [] },
    { ...store.newNode('M 31'), aliases: ['NGC   224'] }
  )
  store.create(store.observations, 'Theirs', { start: PERIODS[2].T1, end: PERIODS[2].T2 })
  const folder = tempFolder()
  const receipts = receiptStore(gallery)
  const mayHoldMore = new Set()
  const reruns = []
  /** A run has said to keep skip-unchanged off, and the user follows that advice. */
  let mustNotSkip = false
  let hasDeleted = false
  const tally = { runs: 0, checked: 0, skipped: 0 }

  const repository = { name: 'astro/survey', namespace: undefined, hasSecond: false }

  /** A run that would overwrite or duplicate a product stops, and the user writes the namespace that it advises. */
  async function adviceOf(options) {
    gallery.fault = undefined
    const { errors } = await runProject(folder, gallery, { ...options, repository: repository.name, token: OWN_TOKEN })
    expect(gallery.writes().filter(({ form }) => form.token === OWN_TOKEN)).toEqual([])
    return /"namespace: (.*?)"/.exec(errors.join())[1]
  }

  async function changeRepository(change, { previous }) {
    if (!change || tally.runs === 0) return
    const { name } = repository
    if (change === 'renamed') {
      repository.name += '-new'
      // Without a receipt that has the product, only the user can know the old name.
      const isKnown = previous?.products.some(({ name, nid }) => name === 'lc.fits' && nid)
      repository.namespace ??= isKnown ? await adviceOf({ previous }) : name
    } else if (!repository.hasSecond && !repository.namespace) {
      repository.hasSecond = true
      const manifest = 'second/gallery.yml'
      repositoryWith({ [manifest]: { products: CURVE }, 'second/lc.fits': curveOf('second') }, { folder })
      // Until the gallery has the first manifest's product, only the user can know that the ids will clash.
      const isPublished = store.products.some(({ fields }) => !/^p\d$/.test(fields.product_id))
      const namespace = isPublished ? await adviceOf({ manifest }) : `${name}/second`
      write(folder, { [manifest]: { namespace, products: CURVE } })
      gallery.fault = undefined
      expect(await runProject(folder, gallery, { manifest })).toMatchObject({ errors: [], statuses: ['created'] })
    }
  }

  async function publish(each, versions, lists, opened) {
    const background = []
    injectFaults(gallery, each.fate === 'faults' ? [...each.faults] : [], false, background)
    const signals = each.fate === 'killed' ? killAt(gallery, each.killedAtPost, background) : undefined
    const only = each.only.filter(n => n < versions.length)
    const [{ keepGoing }, { skipUnchanged }] = [each, opened]
    // A post that a killed run had sent may arrive late. Its token tells it from those of this run.
    const [token, { fault }] = [sandboxToken({ run: tally.runs }), gallery]
    const isLate = ({ method, form }) => method === 'POST' && form.token !== token
    gallery.fault = (request, serve, response) =>
      isLate(request) ? void response.destroy() : fault(request, serve, response)
    write(folder, projectOf(versions, lists, repository.namespace))
    const result = await runProject(folder, gallery, {
      repository: repository.name,
      previous: opened.previous,
      savePending: opened.savePending,
      signals,
      token,
      commit: String(++tally.runs % 10).repeat(40),
      settings: { only: only.map(idOf), skipUnchanged, keepGoing, watchMs: 50 }
    })
    await Promise.all(background)
    const posts = gallery.writes().filter(request => !isLate(request))
    const overlaps = await opened.finish(
      result.receipt,
      result.replacesLastReceipt && !['killed', 'lostReceipt'].includes(each.fate)
    )
    // These warnings are about what was there before, or about one skipped deletion, and excuse nothing else.
    result.warnings = [...result.warnings, ...overlaps].filter(
      text => !/deleted or hidden on the gallery|erases its text|Not deleted/.test(text)
    )
    if (result.warnings.some(text => /must not skip/.test(text))) mustNotSkip = true
    else if (each.fate === 'whole' && only.length === 0 && !result.report.failed) mustNotSkip = false
    if (each.fate === 'rerun') reruns.push(opened.deleteOwn)

    for (const list of [
      store.products.map(({ fields }) => fields.product_id),
      ...[store.sources, store.observations].map(nodes => nodes.map(({ title }) => title))
    ]) {
      expect(list).toEqual([...new Set(list)])
    }
    expect(store.observations[1]).toMatchObject({ title: 'Theirs', start: PERIODS[2].T1 })
    for (const { id, problems } of result.products) {
      if (problems.some(({ message }) => /also holds|old link stays/.test(message))) mayHoldMore.add(id)
    }
    const numbered = result.products.filter(({ name }) => name !== 'lc.fits')
    const broken = numbered.filter(({ id }) => versions[id[1]].isBroken && !versions[id[1]].isDeleted)
    if (broken.length > 0 && !keepGoing) expect(posts).toEqual([])
    if (numbered.some(({ status, deletes }) => status === 'failed' && !deletes)) {
      expect(numbered.map(({ status }) => status)).not.toContain('deleted')
    }
    // With keep-going, the products that have no error are held to the same rule.
    const isSound = result.errors.every(text => text.includes('e1_kev')) && (keepGoing || broken.length === 0)
    if (isSound && result.warnings.length === 0) {
      tally.checked++
      const unchecked = result.notices.find(text => text.includes("does not show an observation's times"))
      for (const { id, status } of numbered.filter(item => !broken.includes(item))) {
        if (status === 'skipped' && versions[id[1]].isDeleted && broken.length > 0) continue
        expectProduct(gallery, versions[id[1]], Number(id[1]), lists, mayHoldMore.has(id), unchecked)
        if (status === 'unchanged') tally.skipped++
      }
      if (only.length === 0 && broken.length === 0) expectListed(store, lists)
    }
    return { ...result, posts }
  }

  const open = ({ fate, skipUnchanged }, isEarly = false) => {
    // A run is repeated only when those that overlapped it have ended too.
    if (!isEarly) for (const deleteReceipts of reruns.splice(0)) deleteReceipts()
    return receipts.open({ isFull: fate === 'fullStore', skipUnchanged: skipUnchanged && !mustNotSkip })
  }
  const versionsOf = ({ choices }) => products.map((pair, n) => pair[choices[n]])
  let early
  for (const [index, each] of runs.entries()) {
    if (each.fate === 'expired') receipts.stored = []
    const opened = early ?? (await open(each))
    // A run that can store nothing leaves no trace for one that overlaps it, which is a stated limit.
    early =
      runs[index + 1]?.fate === 'overlaps' && each.fate !== 'fullStore' ? await open(runs[index + 1], true) : undefined
    await changeRepository(each.change, opened)
    // The first two observations were there before us.
    if (store.observations.splice(2 + (each.deletedObservation ?? Infinity), 1).length > 0) hasDeleted = true
    await publish(each, versionsOf(each), listed[each.choices[4]], opened)
  }

  // However it went, a manifest that leaves nothing to warn of brings the gallery in line, and then has nothing to post.
  const last = { ...runs[0], fate: 'whole', only: [], skipUnchanged: true }
  const lists = {
    ...listed[last.choices[4]],
    observation: { yaml: 0, period: PERIODS[1], ...listed[last.choices[4]].observation, obsid: '1' }
  }
  const tidy = versionsOf(last).map(each => ({
    ...each,
    ...{ title: each.title ?? 'Plain', leavesValues: false, isBroken: false },
    ...(each.observation && { observation: 'Rev 1', period: undefined })
  }))
  let tidied = await publish(last, tidy, lists, await open(last))
  // A run that left no receipt may have replaced a deleted observation. That is reported once, and then mended.
  const isReplacement = text => text.includes('It was replaced on the gallery')
  if (hasDeleted && tidied.warnings.length > 0 && tidied.warnings.every(isReplacement)) {
    tidied = await publish(last, tidy, lists, await open(last))
  }
  expect(tidied).toMatchObject({ errors: [], warnings: [] })
  const curves = store.products.flatMap(({ fields, fits }) => (/^p\d$/.test(fields.product_id) ? [] : fits[0].sha256))
  const manifests = repository.hasSecond ? ['first', 'second'] : ['first']
  expect(curves.sort()).toEqual(manifests.map(curveOf).map(sha256).sort())
  const { posts } = await publish(last, tidy, lists, await open(last))
  expect(posts.filter(({ path }) => !path.includes('delete'))).toEqual([])
  await gallery.close()
  rmSync(folder, { recursive: true })
  if (process.env.HISTORY_TALLY) appendFileSync(process.env.HISTORY_TALLY, `${Object.values(tally).join(' ')}\n`)
}

test.concurrent.for(fc.sample(history, { seed: SEED, numRuns: COUNT }))('a random history %#', each => play(each))
