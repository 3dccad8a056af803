import { lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { count } from '../text.js'
import { findCheckout, git, remoteOf } from '../workspace/git.js'
import { readFoundNotebook } from './found-notebook.js'
import { executionCommands } from './starter-commands.js'
import { starterManifest } from './starter-manifest.js'
import { starterWorkflow } from './starter.js'
import { printOut } from './terminal.js'
import { parseOptions } from './usage.js'

const NOT_SOURCES = /(^|\/)(\.[^/]*|node_modules|site-packages|executed|out)\//

/** Works at the top of the checkout, since that is where GitHub looks for workflows. */
export function init(args: string[]): number {
  parseOptions(args, {})
  const top = findCheckout(process.cwd()) ?? process.cwd()
  const has = (path: string): boolean => lstatSync(join(top, path), { throwIfNoEntry: false }) !== undefined
  const notebooks = listFiles(top)
    .filter(path => path.endsWith('.ipynb') && !NOT_SOURCES.test(path) && has(path))
    .sort()
    .flatMap(path => readFoundNotebook(path, readFileSync(join(top, path), 'utf8')) ?? [])
  printOut(`Found ${count(notebooks.length, 'notebook')}.`)

  const create = (path: string, text: string): boolean => {
    const existing = [path, path.replace(/yml$/, 'yaml')].find(has)
    if (!existing) {
      mkdirSync(dirname(join(top, path)), { recursive: true })
      writeFileSync(join(top, path), text, { flag: 'wx' })
    }
    const shown = relative('', join(top, existing ?? path))
    printOut(existing ? `Kept ${shown}, which exists already.` : `Wrote ${shown}.`)
    return !existing
  }
  const wroteManifest = create('gallery.yml', starterManifest(notebooks))
  const wroteWorkflow = create('.github/workflows/gallery.yml', starterWorkflow(notebooks, has('requirements.txt')))

  const check = [...executionCommands(notebooks), 'mmoda-gallery plan --offline'].join('\n    ')
  if (wroteManifest) {
    printOut(
      `\nFill in gallery.yml, add executed/ and *_output.* to .gitignore, commit the notebooks, and check it:\n    ${check}`
    )
  }
  if (!remoteOf(top)) printOut('\nIds and permalinks come from the git remote. Add it with: git remote add origin URL')
  if (wroteWorkflow) {
    printOut('\nIn the workflow, replace OWNER with the owner of the action. Then add the repository secret ODA_TOKEN.')
  }
  return 0
}

function listFiles(top: string): string[] {
  const known = git(top, 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
  return (
    known?.split('\0') ??
    readdirSync(top, { recursive: true, encoding: 'utf8' }).map(path => path.replaceAll('\\', '/'))
  )
}
