import { mkdirSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, posix, relative } from 'node:path'
import { groupBy } from '../common/maps.js'
import { OPTIONS } from '../common/options.js'
import { InputError } from '../common/problems.js'
import { count, listSome, quote } from '../common/text.js'
import { VERSION } from '../common/version.js'
import { executionCommands, findEnvironment, installCommand, type Starter } from '../init/commands.js'
import { placeJobs } from '../init/existing-pipeline.js'
import { starterManifest } from '../init/manifest.js'
import { findPostingCode } from '../init/oda-api.js'
import { VARIABLES_ADVICE } from '../init/pipeline.js'
import { propose } from '../init/propose.js'
import { Repository, UNSAFE_IN_WORKFLOW } from '../init/repository.js'
import { placeWorkflow } from '../init/workflow.js'
import type { Entry } from '../init/yaml.js'
import { shellQuote } from '../notebook/run-commands.js'
import { HOW_TO_ACCEPT } from '../report/summary.js'
import { findCheckout, remoteOf } from '../workspace/git.js'
import { relativePosix } from '../workspace/workspace.js'
import { printOut } from './terminal.js'
import { type Flags, type ParsedArgs, UsageError } from './usage.js'

/** The files that running a notebook leaves behind, as patterns for .gitignore. */
const LEFTOVERS = {
  nbrun: ['*_output.ipynb', '*_output.html', '*_output.json', '*_exceptions.json', 'cwl.output.json'],
  papermill: ['executed/'],
  none: []
}
const PREVIEW = 'preview.html'
/** More commands than these would push the rest of the output off the screen. */
const MAX_COMMANDS = 4
const PLACEHOLDER = 'OWNER/mmoda-gallery-action'
const SECRETS_ADVICE = { github: 'Add the repository secret ODA_TOKEN on GitHub.', gitlab: VARIABLES_ADVICE.join(' ') }

/**
 * Writes a manifest in the current folder, and the CI jobs at the top of the checkout, where CI hosts look for them.
 */
export async function init({ flags }: ParsedArgs): Promise<number> {
  const { host, action, ref } = readOptions(flags)
  const repository = new Repository(findCheckout(process.cwd()) ?? process.cwd())
  const folder = relativePosix(repository.top, process.cwd())
  if (UNSAFE_IN_WORKFLOW.test(folder)) {
    throw new InputError(
      'The path of this folder has ${{ or a control character, and cannot go into a workflow. Rename it.'
    )
  }
  const here = folder ? new Repository(repository.top, folder) : repository
  const postingCode = findPostingCode(repository)
  const { notebooks, entries, leftOut, found } = await propose(here, postingCode.length > 0)
  const where =
    folder && ` in ${folder}. For one manifest that covers the whole repository, run init in its top folder instead`
  printOut(`Found ${count(found.notebooks, 'notebook')} and ${count(found.fitsFiles, 'FITS file')}${where}.`)
  for (const [reason, paths] of groupBy(leftOut.keys(), path => leftOut.get(path) as string)) {
    printOut(`Left out as ${reason}: ${listSome(paths, 1)}.`)
  }

  const running = notebooks.filter(({ runner }) => runner !== 'none')
  const environment = findEnvironment(repository, folder, running)
  const starter = { notebooks: running, folder, environment, usesLfs: repository.usesLfs(), action, ref }
  const remote = remoteOf(repository.top)
  const namespace = folder && `${(remote?.name ?? basename(repository.top)).toLowerCase()}/${folder}`
  const duplicateWarning = warnOfDuplicates(postingCode, starter)
  const wroteManifest = create(here, 'gallery.yml', starterManifest(entries, duplicateWarning, namespace))
  const jobs = host === 'github' ? placeWorkflow(starter) : placeJobs(starter, repository)
  const wroteJobs = create(repository, jobs.path, jobs.text)
  if (wroteManifest && folder && ['gallery.yml', 'gallery.yaml'].some(name => repository.has(name))) {
    printOut('\nThere is a manifest at the top of the repository too. A file listed in both would be published twice.')
  }
  if (jobs.advice) printOut(`\n${jobs.advice}`)

  if (wroteManifest) printNextSteps(starter, entries)
  if (!remote) {
    printOut('\nIds and permalinks come from the git remote. Add it with: git remote add origin URL')
  }
  if (wroteJobs) {
    const owner = `Replace OWNER in ${jobs.path} with the account that hosts the action. `
    printOut(`\n${action === PLACEHOLDER ? owner : ''}${SECRETS_ADVICE[host]}`)
  }
  if (duplicateWarning.length > 0) printOut(`\n${duplicateWarning.join('\n')}`)
  return 0
}

function warnOfDuplicates(postingCode: string[], { action, ref }: Starter): string[] {
  if (postingCode.length === 0) return []
  return [
    `Warning: this repository already posts products with oda_api, in ${listSome(postingCode, 5)}.`,
    'All entries are drafts, because their ids are new and would make second copies of those products. To update them',
    `instead, see https://github.com/${action}/blob/${ref}/docs/from-oda-api.md#keeping-existing-ids`
  ]
}

function readOptions(flags: Flags): { host: 'github' | 'gitlab'; action: string; ref: string } {
  const { ci = OPTIONS.ci.default, action: written = PLACEHOLDER } = flags
  if (ci !== 'github' && ci !== 'gitlab') throw new UsageError(`--ci must be github or gitlab, not ${quote(ci)}.`)
  const [, action, ref = `v${parseInt(VERSION)}`] = /^([\w-]+\/[\w.-]+)(?:@([\w./-]+))?$/.exec(written) ?? []
  if (!action) throw new UsageError(`--action must be like OWNER/REPO or OWNER/REPO@v1, not ${quote(written)}.`)
  return { host: ci, action, ref }
}

/** Writes a file unless it already exists, and prints what happened. Returns true if the file was written. */
function create(repository: Repository, path: string, text: string): boolean {
  const existing = [path, path.replace(/yml$/, 'yaml')].find(each => repository.has(each))
  const file = join(repository.top, existing ?? path)
  if (!existing) {
    mkdirSync(dirname(file), { recursive: true })
    writeFileSync(file, text, { flag: 'wx' })
  }
  printOut(existing ? `Kept ${relative('', file)}, which exists already.` : `Wrote ${relative('', file)}.`)
  if (!existing && repository.ignores(path)) {
    printOut(
      `Warning: git ignores that file, so CI would never see it. Run: git add --force ${shellQuote(relative('', file))}`
    )
  }
  return !existing
}

function printNextSteps(starter: Starter, entries: Entry[]): void {
  const { notebooks, folder } = starter
  // The user types these commands in the manifest's folder.
  const fromHere = (path?: string): string | undefined => path && posix.relative(`/${folder}`, `/${path}`)
  const environment = {
    conda: fromHere(starter.environment.conda),
    requirements: fromHere(starter.environment.requirements)
  }
  // These lines are not indented, because a space at the start of a line is part of the pattern.
  const ignore = new Set([...notebooks.flatMap(({ runner }) => LEFTOVERS[runner]), PREVIEW])
  printOut(`\nAdd these lines to .gitignore:\n\n${[...ignore].join('\n')}`)
  const conda = environment.conda
    ? [`conda env create --name gallery --file ${shellQuote(environment.conda)} && conda activate gallery`]
    : []
  const commands = executionCommands(notebooks)
  const isShort = commands.length <= MAX_COMMANDS
  const run = commands.length > 0 && isShort ? [...conda, installCommand({ ...starter, environment }), ...commands] : []
  const check = [...run, `mmoda-gallery plan --offline --html ${PREVIEW}`].join('\n    ')
  const first = isShort ? '' : ` run the ${count(notebooks.length, 'notebook')} as the CI jobs do,`
  printOut(`\nRead gallery.yml, commit,${first} and check it:\n    ${check}`)
  printOut(`Then open ${PREVIEW} to see the pictures.`)
  const [drafts = 0, active = 0] = [true, false].map(wanted =>
    entries.reduce((sum, { isDraft, matches = 1 }) => sum + (isDraft === wanted ? matches : 0), 0)
  )
  if (drafts === 0) return
  printOut(
    `\ngallery.yml has ${count(drafts, 'draft')}, and ${count(active, 'active product')}. Drafts are not published.`
  )
  printOut(HOW_TO_ACCEPT)
}
