import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { POST } from '../../support/gallery.js'
import { MERGE_REQUEST, SIGN_IN_PAGE, storeFile, TAG } from '../../support/gitlab.js'
import { gitLabProject } from '../../support/gitlab-job.js'
import { commit, fits, git, LIGHT_CURVE, png, sha256, tempFolder } from '../../support/project.js'

const SKIP = ['--skip-unchanged']
const PACKAGE = ['mmoda-gallery-receipts', '1.0.0']
const titled = title => ({ 'gallery.yml': LIGHT_CURVE['gallery.yml'].replace('Crab light curve', title) })
const titlesIn = gallery => gallery.store.products.map(({ title }) => title)

/** Leaves in the registry what release 1.0 would have: one receipt, under its fixed name, that follows none. */
function asRelease1({ gitlab, gallery }, { content } = gitlab.files.at(-1)) {
  const scope = sha256(`${gallery.url}\ngallery.yml`).slice(0, 12)
  gitlab.files.length = 0
  storeFile(gitlab, ...PACKAGE, `receipt-${scope}.json`, JSON.stringify({ ...JSON.parse(content), follows: undefined }))
}

describe.concurrent('the receipt', () => {
  test('reaches later pipelines, through temporary faults', async () => {
    const { run, gitlab, folder } = await gitLabProject()
    // The upload whose answer is lost is stored twice.
    gitlab.faults.push({ at: /PUT/, status: 502 }, { at: /PUT/ })
    await run(TAG)
    commit(folder)
    gitlab.faults.push({ at: /GET/ }, { at: /storage/, status: 503 })
    expect(await run(TAG, SKIP)).toMatchObject({ status: 'unchanged', warnings: [] })
    commit(folder, { 'out/lc.png': png('new') })
    await run(MERGE_REQUEST)
    expect(gitlab.notes[0].body).toContain('lc.png: changed')
  })

  test.each([true, false])('of release 1.0 is found (jobs may list: %s)', async letsJobsList => {
    const project = await gitLabProject()
    await project.run(TAG)
    asRelease1(project)
    project.gitlab.letsJobsList = letsJobsList
    expect(await project.run(TAG, SKIP)).toMatchObject({ status: 'unchanged', warnings: [] })
    expect(await project.run(TAG, SKIP)).toMatchObject({ status: 'unchanged', warnings: [] })
  })

  test.each([true, false])('is found among many files and like packages (newest first: %s)', async sortsFiles => {
    const { run, gitlab } = await gitLabProject()
    Object.assign(gitlab, { sortsFiles, allowsDuplicates: false })
    const addOthers = () => {
      for (let n = 0; n < 150; n++) storeFile(gitlab, ...PACKAGE, `receipt-other-${gitlab.files.length}.json`, '{}')
    }
    storeFile(gitlab, `my-${PACKAGE[0]}`, PACKAGE[1], 'a.json', '{}')
    addOthers()
    await run(TAG)
    addOthers()
    expect(await run(TAG, SKIP)).toMatchObject({ status: 'unchanged', warnings: [] })
  })

  test('with --receipt, is kept in that file alone', async () => {
    const { run, gitlab } = await gitLabProject()
    const flags = [...SKIP, '--receipt', join(tempFolder(), 'kept.json')]
    await run(TAG, flags)
    expect([(await run(TAG, flags)).status, gitlab.requests]).toEqual(['unchanged', []])
  })

  test('without a package registry, comes from the cache, with a warning', async () => {
    const { run, gitlab } = await gitLabProject()
    gitlab.hasRegistry = false
    expect(await run(TAG)).toMatchObject({
      code: 0,
      warnings: Array(2).fill(expect.stringContaining('package registry'))
    })
    expect(await run(TAG, SKIP, { cache: true })).toMatchObject({
      status: 'unchanged',
      warnings: [expect.stringContaining('roll the gallery back may go unnoticed')]
    })
  })

  test('refused by a package protection rule, gets a warning that names the rule', async () => {
    const { run, gitlab } = await gitLabProject()
    const content = { message: '403 Forbidden - Package protected.' }
    gitlab.faults.push({ at: /PUT/, status: 403, content, times: Infinity })
    const { code, warnings } = await run(TAG)
    const advice = expect.stringContaining(`A package protection rule covers ${PACKAGE[0]}`)
    expect([code, warnings]).toEqual([0, [advice]])
    expect(warnings.join()).not.toContain("Turn on the project's package registry")
  })
})

describe.concurrent('a slip is reverted', () => {
  /** Publishes a title, and then a wrong one by means of `slip`. The next job goes back to the first. */
  async function afterSlip(project, slip, options = {}) {
    const { run, folder, gallery } = project
    await run(TAG)
    commit(folder, titled('Slip'))
    await slip()
    expect(titlesIn(gallery)).toEqual(['Slip'])
    commit(folder, titled('Crab light curve'))
    const reverted = await run(TAG, SKIP, options)
    expect([reverted.code, titlesIn(gallery)]).toEqual([0, ['Crab light curve']])
    expect((await run(TAG, SKIP, options)).status).toBe('unchanged')
    return reverted
  }

  test.each([
    [{ status: 400 }, 'GitLab answered 400'],
    [SIGN_IN_PAGE, 'An HTML page came instead']
  ])('after the last upload failed (%#)', async (answer, cause) => {
    const project = await gitLabProject()
    await afterSlip(project, async () => {
      project.gallery.failFirst(1, POST, () => void project.gitlab.faults.push({ at: /PUT/, ...answer }))
      expect((await project.run(TAG)).warnings).toEqual([expect.stringMatching(`upload the receipt: ${cause}`)])
    })
  })

  test('after the registry was off for a while', async () => {
    const project = await gitLabProject()
    const slip = async () => {
      project.gitlab.hasRegistry = false
      await project.run(TAG)
      project.gitlab.hasRegistry = true
    }
    expect((await afterSlip(project, slip, { cache: true })).log).toContain('only in the cache')
  })

  test('in a group that forbids duplicate packages', async () => {
    const project = await gitLabProject()
    project.gitlab.allowsDuplicates = false
    await afterSlip(project, async () => {
      project.gitlab.faults.push({ at: /PUT .*receipt-\w+-/ })
      expect((await project.run(TAG)).warnings).toEqual([])
    })
  })

  test('where that ban left release 1.0 at its first receipt', async () => {
    const project = await gitLabProject()
    project.gitlab.allowsDuplicates = false
    const { log } = await afterSlip(project, async () => {
      const first = project.gitlab.files.at(-1)
      await project.run(TAG)
      asRelease1(project, first)
    })
    expect(log).toContain('forbids duplicate packages')
  })

  test.each([
    [{}, 'two publishes ran at the same time'],
    [{ allowsDuplicates: false }, 'two publishes ran at the same time'],
    [{ letsJobsList: false }, 'the values on the gallery may differ from the receipt']
  ])('after two jobs of one pipeline overlapped (%j)', async (settings, reason) => {
    const manifest = title => ({
      'gallery.yml': { products: ['a', 'b'].map(name => ({ name, product_title: `${name} ${title}` })) }
    })
    const { run, gitlab, gallery, folder } = await gitLabProject({ files: manifest('right') })
    Object.assign(gitlab, settings)
    await run(TAG)
    commit(folder, manifest('slip'))
    const job = name => run({ ...TAG, CI_PIPELINE_ID: '102' }, ['--only', name])
    // The job for b runs from start to end while the post of a is under way, so the newest receipt lacks it.
    gallery.failFirst(1, POST, async () => void (await job('b')))
    await job('a')
    expect(titlesIn(gallery).sort()).toEqual(['a slip', 'b slip'])

    commit(folder, manifest('right'))
    expect((await run(TAG, [...SKIP, '--only', 'b'])).log).toContain(reason)
    expect(titlesIn(gallery).sort()).toEqual(['a slip', 'b right'])
  })
})

describe.concurrent('nothing is posted', () => {
  test.each([
    [
      'the registry is down',
      { faults: [{ at: /packages/, status: 503, times: 4 }] },
      /might undo a later publish.*503.*again later/
    ],
    ['a proxy answers for the list', { faults: [{ at: /GET .*packages/, ...SIGN_IN_PAGE }] }, /An HTML page/],
    ['a proxy answers for the receipt', { faults: [{ at: /GET .*generic/, ...SIGN_IN_PAGE }] }, /An HTML page/],
    ['a proxy answers for the upload', { faults: [{ at: /PUT/, ...SIGN_IN_PAGE }] }, /An HTML page/],
    ['the storage has lost the receipt', { faults: [{ at: /storage/, status: 404 }] }, /storage at .* answered 404/],
    [
      'an old GitLab forbids duplicates',
      { allowsDuplicates: false, letsJobsList: false },
      /Settings > Packages and registries, allow duplicates/
    ]
  ])('when %s', async (_, trouble, cause) => {
    const { run, gitlab, gallery, folder } = await gitLabProject()
    await run(TAG)
    commit(folder, titled('New'))
    const stored = gitlab.files.at(-1).content
    Object.assign(gitlab, trouble)
    const { code, log } = await run(TAG, SKIP)
    expect([code, log.match(/^error: .*/m)?.[0]]).toEqual([1, expect.stringMatching(cause)])
    expect(titlesIn(gallery)).toEqual(['Crab light curve'])
    expect(JSON.parse(gitlab.files.at(-1).content).last_publish).toEqual(JSON.parse(stored).last_publish)
  })
})

describe.concurrent('an old job that runs again', () => {
  const CHILD = { ...TAG, CI_PIPELINE_SOURCE: 'parent_pipeline' }

  /** Pipeline 101 has published a later commit than the one that is checked out. */
  async function outdated(variables = TAG) {
    const project = await gitLabProject()
    commit(project.folder, { 'out/lc.png': png('new') })
    await project.run(variables)
    git(project.folder, 'checkout', 'HEAD~')
    return project
  }

  test.each([
    ['by itself', TAG, { ...TAG, CI_PIPELINE_ID: '50' }],
    ['in a new child', { ...CHILD, CI_UPSTREAM_PIPELINE_ID: '99' }, { ...CHILD, CI_UPSTREAM_PIPELINE_ID: '50' }],
    ['in its old child, whose parent is not named', TAG, { ...CHILD, CI_PIPELINE_ID: '50' }]
  ])('%s is refused', async (_, later, again) => {
    const { run, gallery } = await outdated(later)
    expect(await run(again)).toMatchObject({
      code: 1,
      log: expect.stringMatching(/roll the gallery back.*new pipeline/)
    })
    expect(gallery.bytesOf(gallery.store.products[0].fields.product_id)).toEqual([png('new'), fits()])
  })

  test('in a new child, whose parent is not named, says that it cannot tell', async () => {
    const { run } = await outdated()
    expect((await run(CHILD, ['--dry-run'])).warnings).toEqual([])
    expect(await run(CHILD)).toMatchObject({ code: 0, warnings: [expect.stringContaining('CI_UPSTREAM_PIPELINE_ID')] })
  })

  test("is not what another project's older pipeline starts", async () => {
    const { run } = await outdated()
    const downstream = { ...TAG, CI_PIPELINE_SOURCE: 'pipeline', CI_UPSTREAM_PIPELINE_ID: '50' }
    expect(await run(downstream)).toMatchObject({ code: 0, status: 'updated', warnings: [] })
  })
})
