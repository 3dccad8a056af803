// Measures the built action beside oda_api, and fails if a target is missed. docs/performance.md has the method.
import { readFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { cleanUp } from '../__tests__/support/cleanup.js'
import { pullRequest } from '../__tests__/support/events.js'
import { TOKEN } from '../__tests__/support/gallery.js'
import { startGitHub } from '../__tests__/support/github.js'
import { runAction, runCli } from '../__tests__/support/processes.js'
import { git, repositoryWith, ROOT, tempFolder } from '../__tests__/support/project.js'
import { python, setup } from '../interop/python.js'
import {
  LATENCY_MS,
  lightCurves,
  lightCurvesWithPictures,
  postBare,
  survey,
  sweep,
  withSandbox,
  writeLargeImage,
  writeNotebook
} from './workload.js'

const ROUNDS = Number(process.env.ROUNDS ?? 3)
const ONE_PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==',
  'base64'
)

async function timed(work) {
  const start = performance.now()
  await work()
  return (performance.now() - start) / 1000
}

/** The contenders take turns, so that a slow spell of the machine falls on all of them. */
async function medians(rounds, measure) {
  const samples = []
  for (let round = 0; round < rounds; round++) samples.push(await measure())
  const median = key => samples.map(sample => sample[key]).sort((a, b) => a - b)[rounds >> 1]
  return Object.fromEntries(Object.keys(samples[0]).map(key => [key, median(key)]))
}

async function action(folder, options) {
  const result = await runAction(folder, { github: await startGitHub(), ...options })
  if (result.code !== 0 || result.stdout.includes('Could not')) throw new Error(result.stdout + result.stderr)
  return result
}

const PEAK_MEMORY = `--import=${join(ROOT, 'bench/peak-memory.js')}`
/** Kept between runs, since matplotlib takes seconds to list the fonts when it has no cache. */
const MATPLOTLIB_CACHE = { MPLCONFIGDIR: join(ROOT, '.cache/matplotlib') }
const peakIn = stderr => Number(/peak KiB (\d+)/.exec(stderr)[1]) / 1024

/** The most memory, in MiB, that an offline plan takes. */
async function peakOfCommand(folder, flags = []) {
  const { code, stdout, stderr } = await runCli(folder, ['plan', '--offline', ...flags], {
    env: { NODE_OPTIONS: PEAK_MEMORY }
  })
  if (code !== 0) throw new Error(stdout + stderr)
  return peakIn(stderr)
}

const odaApi = ({ folder }) =>
  withSandbox(({ url }) =>
    timed(() => python([join(ROOT, 'bench/oda_api_loop.py'), url], { cwd: folder, env: { ODA_TOKEN: TOKEN } }))
  )

/** Plans the manifest in `folder`, and checks that the preview page got this many pictures. */
async function drawAll(folder, count, env = {}) {
  const page = join(tempFolder(), 'preview.html')
  const result = await runCli(folder, ['plan', '--offline', '--html', page], { env })
  const pictures = result.code === 0 && readFileSync(page, 'utf8').match(/data:image\/png/g)?.length
  if (pictures !== count) throw new Error(`${pictures} pictures, not ${count}.\n${result.stdout}${result.stderr}`)
  return result
}

async function drawing(name, count, rounds, least) {
  const folder = lightCurves(count)
  const { ours, theirs } = await medians(rounds, async () => ({
    ours: await timed(() => drawAll(folder, count)),
    theirs: await timed(() => python([join(ROOT, 'bench/draw.py')], { cwd: folder, env: MATPLOTLIB_CACHE }))
  }))
  report(name, `${s(ours)}; astropy and matplotlib ${s(theirs)}`, faster(theirs / ours, least))
}

function report(name, measured, ...targets) {
  const verdicts = targets.map(([text, holds]) => `${text}${holds ? '' : ' MISSED'}`)
  console.log(`| ${name} | ${measured} | ${verdicts.join('; ')} |`)
  if (targets.some(([, holds]) => !holds)) process.exitCode = 1
}
const s = seconds => `${seconds.toFixed(2)} s`
const faster = (ratio, least) => [`${ratio.toFixed(1)} times faster (at least ${least})`, ratio >= least]

const CASES = {
  async hundred() {
    const workload = survey(100)
    const { oda, bare, first, again, resent, unchanged, posted } = await medians(ROUNDS, async () => ({
      oda: await odaApi(workload),
      bare: await withSandbox(({ url }) => timed(() => postBare(url, workload))),
      ...(await withSandbox(async gallery => {
        const github = await startGitHub()
        const first = (await action(workload.folder, { gallery, github, runId: 1 })).seconds
        const stored = await gallery.storedBytes()
        const again = (await action(workload.folder, { gallery, github, runId: 2 })).seconds
        const resent = (await gallery.storedBytes()) - stored
        git(workload.folder, 'commit', '--allow-empty', '--message', 'Another commit')
        const before = await gallery.changeTimes()
        const inputs = { 'skip-unchanged': 'true' }
        const unchanged = (await action(workload.folder, { gallery, github, runId: 3, inputs })).seconds
        const posted = (await gallery.changeTimes()).filter((time, n) => time !== before[n]).length
        return { first, again, resent, unchanged, posted }
      }))
    }))
    const overhead = [`${(first / bare).toFixed(2)} times bare requests (at most 1.2)`, first / bare <= 1.2]
    report(
      '100 products',
      `${s(first)}; oda_api ${s(oda)}; bare requests ${s(bare)}`,
      faster(oda / first, 3.5),
      overhead
    )
    report('The same again, with a receipt', s(again), faster(oda / again, 5), [
      `${resent} file bytes sent`,
      resent === 0
    ])
    report('The same at a new commit, with `skip-unchanged`', s(unchanged), faster(oda / unchanged, 20), [
      `${posted} posts`,
      posted === 0
    ])
  },

  async one() {
    const workload = survey(1)
    const { oda, ours } = await medians(ROUNDS * 3, async () => ({
      oda: await odaApi(workload),
      ours: await withSandbox(async gallery => (await action(workload.folder, { gallery })).seconds)
    }))
    report('One product', `${s(ours)}; oda_api ${s(oda)}`, faster(oda / ours, 3))
  },

  async memory() {
    const { folder } = survey(1)
    writeLargeImage(folder, 'out/0/lc.fits')
    const command = [process.execPath, PEAK_MEMORY]
    const { peak } = await medians(ROUNDS, async () => {
      const { stderr } = await withSandbox(gallery => action(folder, { gallery, command }))
      return { peak: peakIn(stderr) }
    })
    report('A 1 GiB file', `${peak.toFixed(0)} MiB of memory`, ['at most 200 MiB', peak <= 200])
  },

  curve: () => drawing('Read and draw one light curve', 1, ROUNDS * 3, 2),
  curves: () => drawing('Read and draw 200 light curves', 200, ROUNDS, 1.5),

  async redraw() {
    const unchanged = folder =>
      withSandbox(async ({ url }) => {
        const args = ['publish', '--skip-unchanged', '--dispatcher-url', url, '--receipt', join(tempFolder(), 'r.json')]
        await runCli(folder, args)
        return timed(async () => {
          const { stdout } = await runCli(folder, args)
          if (!stdout.includes('200 unchanged')) throw new Error(stdout)
        })
      })
    const folders = [lightCurves(200), lightCurvesWithPictures(200)]
    const { drawn, ready } = await medians(ROUNDS, async () => ({
      drawn: await unchanged(folders[0]),
      ready: await unchanged(folders[1])
    }))
    const ratio = [`${(drawn / ready).toFixed(2)} times as long (at most 1.5)`, drawn / ready <= 1.5]
    report('200 unchanged `from_fits` products', `${s(drawn)}; with ready pictures ${s(ready)}`, ratio)
  },

  async image() {
    const folder = repositoryWith({ 'gallery.yml': { products: { from_fits: 'image.fits' } } })
    writeLargeImage(folder, 'image.fits')
    const { peak } = await medians(ROUNDS, async () => ({
      peak: peakIn((await drawAll(folder, 1, { NODE_OPTIONS: PEAK_MEMORY })).stderr)
    }))
    report('Draw a 1 GiB image', `${peak.toFixed(0)} MiB of memory`, ['at most 300 MiB', peak <= 300])
  },

  async sweep() {
    const peakOf = async count => {
      const folder = sweep(count)
      const { peak } = await medians(ROUNDS, async () => ({
        peak: await peakOfCommand(folder, ['--html', join(tempFolder(), 'preview.html')])
      }))
      return peak
    }
    const [small, large] = [await peakOf(200), await peakOf(2000)]
    report(
      'Plan and preview page of 200 and of 2,000 notebooks',
      `${small.toFixed(0)} MiB and ${large.toFixed(0)} MiB of memory`,
      ['at most 400 MiB', large <= 400],
      [`${(large / small).toFixed(1)} times as much (at most 2)`, large / small <= 2]
    )
  },

  async preview() {
    const folder = sweep(2000)
    const { zip, none, bytes } = await withSandbox(async gallery => {
      const github = await startGitHub()
      let runId = 1
      await action(folder, { gallery, github, runId })
      for (const n of [0, 1000, 1999]) writeNotebook(folder, n)
      const preview = async page => {
        const options = { gallery, github, runId: ++runId, event: pullRequest(), inputs: { 'preview-page': page } }
        const { seconds, stdout } = await action(folder, options)
        if (!stdout.includes('Gallery preview: 3 to update, 1,997')) throw new Error(stdout)
        return seconds
      }
      return medians(ROUNDS, async () => ({
        none: await preview('none'),
        zip: await preview('zip'),
        bytes: Buffer.byteLength(github.read(github.named('preview').at(-1), 'preview.html'))
      }))
    })
    report(
      'CI preview of 2,000 notebooks, 3 of them changed',
      `${s(zip)}; with \`preview-page: none\` ${s(none)}`,
      [`${(zip / none).toFixed(2)} times as long (at most 1.3)`, zip / none <= 1.3],
      [`a page of ${(bytes / 1024 ** 2).toFixed(1)} MiB (under 10)`, bytes < 10 * 1024 ** 2]
    )
  },

  async plan() {
    const tiny = { blocks: 1, picture: mark => Buffer.concat([ONE_PIXEL, Buffer.from(mark)]), ending: '*.fits' }
    const [thousand, tenThousand] = [survey(1000, tiny), survey(10_000, tiny)]
    const plan = ({ folder }) =>
      timed(async () => {
        if ((await runCli(folder, ['plan', '--offline'])).code !== 0) throw new Error('The plan failed.')
      })
    const { small, large } = await medians(ROUNDS, async () => ({
      small: await plan(thousand),
      large: await plan(tenThousand)
    }))
    const growth = [`${(large / small).toFixed(1)} times as long (at most 12)`, large / small <= 12]
    report('Offline plan of 1,000 and of 10,000', `${s(small)} and ${s(large)}`, growth)
  }
}

setup()
console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, ${LATENCY_MS} ms for each call to Drupal\n`
)
console.log('| Case | Measured | Against the target |\n|---|---|---|')
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES)) await CASES[name]()
} finally {
  await cleanUp()
}
