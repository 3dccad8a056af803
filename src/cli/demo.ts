import { cpSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { InputError } from '../common/problems.js'
import { readSettings } from '../common/settings.js'
import { watchForInterrupts } from '../interrupt.js'
import type { Receipt } from '../receipt/receipt.js'
import { changeTexts } from '../report/changes.js'
import { writeHtml } from '../report/html.js'
import type { Report } from '../report/report.js'
import { hasNoChanges } from '../report/summary.js'
import { renderReport } from '../report/text.js'
import { run } from '../run.js'
import { startSandbox } from '../sandbox/server.js'
import { saveSnapshot } from '../sandbox/snapshot.js'
import { sandboxToken } from '../sandbox/tokens.js'
import { git } from '../workspace/git.js'
import { openManifest } from './open-manifest.js'
import { printOut } from './terminal.js'

export async function demo(): Promise<number> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'mmoda-gallery-demo-')))
  const repository = makeRepository(join(folder, 'repository'))
  const manifestPath = join(repository, 'gallery.yml')
  const original = readFileSync(manifestPath, 'utf8')
  const print = (text: string): void => printOut(text.replace(/^/gm, '   '))
  const signals = watchForInterrupts(print)
  const sandbox = await startSandbox({ latencyMs: 20 })
  const settings = readSettings(name => (name === 'dispatcher-url' ? sandbox.url : ''))

  let previous: Receipt | undefined
  const step = async (heading: string, manifest: string, mode: 'publish' | 'plan' = 'publish'): Promise<Report> => {
    printOut(`\n${heading}`)
    writeFileSync(manifestPath, manifest)
    // Links are removed from the log, because the sandbox stops before anyone could follow them.
    const log = (line: string): void => print(line.replace(/ http\S+$/, ''))
    const job = { ...openManifest(manifestPath, repository), settings, token: sandboxToken(), signals, log, mode }
    const { report, receipt } = await run({
      ...job,
      showsPictures: mode === 'plan' ? 'all' : undefined,
      readPrevious: () => Promise.resolve(previous)
    })
    previous = receipt
    for (const text of renderReport(report, { brief: true })) print(text)
    return report
  }
  try {
    printOut(`Started a sandbox gallery at ${sandbox.url}. Nothing leaves this machine.`)
    const created = await step(
      '1. Publish the synthetic examples: a light curve, a spectrum, and an image from its FITS file alone.',
      original
    )
    const refused = await step(
      '2. Take the source away from the light curve.',
      original.replace(/ +src_name: OAO.*\n/, '')
    )
    const retitled = original.replace('light curve (', 'flare (')
    const updated = await step('3. Put it back, and change the title.', retitled)
    for (const product of updated.items.filter(item => !hasNoChanges(item))) {
      for (const change of changeTexts(product)) print(`${product.name} kept its id, ${product.id}. ${change}`)
    }
    const previewed = await step(
      "4. Preview a change, as a pull request does: draw the light curve's picture from its FITS file.",
      retitled.replace('gallery_image_path: out/lc.png', 'gallery_image_fits: out/lc.fits'),
      'plan'
    )

    const [home, preview] = [saveSnapshot(sandbox.store, join(folder, 'gallery')), join(folder, 'preview.html')]
    writeHtml(preview, previewed)
    printOut(
      `\nThe gallery holds ${sandbox.store.products.length} products. See them in a browser:\n   ${pathToFileURL(home).href}`
    )
    printOut(`The preview shows the picture before and after:\n   ${pathToFileURL(preview).href}`)
    return !created.failed && refused.failed && !updated.failed && !previewed.failed ? 0 : 1
  } finally {
    await sandbox.close()
  }
}

/**
 * Copies the examples into a new git repository, so that products have a commit to link to however the package was
 * installed.
 */
function makeRepository(folder: string): string {
  const packageRoot = join(dirname(realpathSync(process.argv[1] as string)), '..', '..')
  cpSync(join(packageRoot, 'examples'), folder, { recursive: true })
  const author = ['-c', 'user.name=demo', '-c', 'user.email=demo@example.org', '-c', 'commit.gpgsign=false']
  const steps = [
    ['init'],
    ['remote', 'add', 'origin', 'https://github.com/example/synthetic-products'],
    ['add', '--force', '.'],
    [...author, 'commit', '--no-verify', '--message', 'Add synthetic products']
  ]
  if (steps.some(step => git(folder, ...step) === undefined)) {
    throw new InputError('The demo needs git. Install it, and try again.')
  }
  return folder
}
