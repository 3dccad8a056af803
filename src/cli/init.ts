import { lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { count, quote } from '../text.js'
import { VERSION } from '../version.js'
import { findCheckout, git, remoteOf } from '../workspace/git.js'
import { readFoundNotebook } from './found-notebook.js'
import { TEXT } from './options.js'
import { executionCommands, installCommand } from './starter-commands.js'
import { starterManifest } from './starter-manifest.js'
import { starterPipeline } from './starter-pipeline.js'
import { starterWorkflow } from './starter-workflow.js'
import { printOut } from './terminal.js'
import { parseOptions, UsageError } from './usage.js'

const NOT_OURS = /(^|\/)(\.[^/]*|node_modules|site-packages)\//
const EXECUTED = /(^|\/)(executed|out)\//
const NBRUN_LEFTOVERS = '*_output.*, *_exceptions.json, cwl.output.json'
const PLACEHOLDER = 'OWNER/mmoda-gallery-action'

const HOSTS = {
  github: {
    path: '.github/workflows/gallery.yml',
    write: starterWorkflow,
    secrets: 'Add the repository secret ODA_TOKEN on GitHub.'
  },
  gitlab: {
    path: '.gitlab-ci.yml',
    write: starterPipeline,
    secrets: 'Add the masked CI/CD variables ODA_TOKEN and, for notes on merge requests, GITLAB_TOKEN.'
  }
}

/** Works at the top of the checkout, since that is where CI hosts look. */
export function init(args: string[]): number {
  const { host, action, ref } = readOptions(args)
  const top = findCheckout(process.cwd()) ?? process.cwd()
  const has = (path: string): boolean => lstatSync(join(top, path), { throwIfNoEntry: false }) !== undefined
  const files = listFiles(top)
    .filter(path => path && !NOT_OURS.test(path) && has(path))
    .sort()
  const notebooks = files
    .filter(path => path.endsWith('.ipynb') && !EXECUTED.test(path))
    .flatMap(path => readFoundNotebook(path, readFileSync(join(top, path), 'utf8')) ?? [])
  const fitsFiles = files.filter(path => /\.fits?(\.gz)?$/i.test(path))
  printOut(`Found ${count(notebooks.length, 'notebook')} and ${count(fitsFiles.length, 'FITS file')}.`)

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
  const wroteManifest = create('gallery.yml', starterManifest(notebooks, fitsFiles))
  const starter = { notebooks, hasRequirements: has('requirements.txt'), action, ref }
  const job = host.write(starter)
  const wroteJob = create(host.path, job)
  // A project has one pipeline file, so the jobs have to be added to it.
  if (!wroteJob && host === HOSTS.gitlab) printOut(`\nAdd these jobs to it:\n\n${job}`)

  if (wroteManifest) {
    const leftovers = new Set(notebooks.map(({ isWorkflow }) => (isWorkflow ? NBRUN_LEFTOVERS : 'executed/')))
    const ignore = leftovers.size > 0 ? `add ${[...leftovers].join(', ')} to .gitignore, ` : ''
    const install = notebooks.length > 0 ? [installCommand(starter)] : []
    const check = [...install, ...executionCommands(notebooks), 'mmoda-gallery plan --offline'].join('\n    ')
    printOut(`\nFill in gallery.yml, ${ignore}commit, and check it:\n    ${check}`)
  }
  if (!remoteOf(top)) printOut('\nIds and permalinks come from the git remote. Add it with: git remote add origin URL')
  if (wroteJob || host === HOSTS.gitlab) {
    const owner = `OWNER in ${host.path} is left to replace with the account that hosts the action. `
    printOut(`\n${action === PLACEHOLDER ? owner : ''}${host.secrets}`)
  }
  return 0
}

function readOptions(args: string[]): { host: (typeof HOSTS)[keyof typeof HOSTS]; action: string; ref: string } {
  const { values } = parseOptions(args, { ci: TEXT, action: TEXT })
  const { ci = 'github', action: written = PLACEHOLDER } = values
  if (ci !== 'github' && ci !== 'gitlab') throw new UsageError(`--ci must be github or gitlab, not ${quote(ci)}.`)
  const [, action, ref = `v${parseInt(VERSION)}`] = /^([\w-]+\/[\w.-]+)(?:@([\w./-]+))?$/.exec(written) ?? []
  if (!action) throw new UsageError(`--action must be like OWNER/REPO or OWNER/REPO@v1, not ${quote(written)}.`)
  return { host: HOSTS[ci], action, ref }
}

function listFiles(top: string): string[] {
  const known = git(top, 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
  return (
    known?.split('\0') ??
    readdirSync(top, { recursive: true, encoding: 'utf8' }).map(path => path.replaceAll('\\', '/'))
  )
}
