import { mkdirSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, posix, relative } from 'node:path'
import { OPTIONS } from '../common/options.js'
import { count, listSome, quote } from '../common/text.js'
import { VERSION } from '../common/version.js'
import { executionCommands, findEnvironment, installCommand, shellQuote, type Starter } from '../init/commands.js'
import { placeJobs } from '../init/existing-pipeline.js'
import { findFitsFiles, fitsEntries } from '../init/fits-entries.js'
import { starterManifest } from '../init/manifest.js'
import { explainLeftOut, publishesSomething } from '../init/notebook-entry.js'
import { findNotebooks } from '../init/notebooks.js'
import { findPostingCode } from '../init/oda-api.js'
import { findOtherFiles } from '../init/other-files.js'
import { VARIABLES_ADVICE } from '../init/pipeline.js'
import { Repository } from '../init/repository.js'
import { starterWorkflow } from '../init/workflow.js'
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
const PLACEHOLDER = 'OWNER/mmoda-gallery-action'

interface CiHost {
  /** The file with the gallery's jobs, and what the user still has to do for them to run. */
  place: (starter: Starter, repository: Repository) => { path: string; text: string; advice?: string }
  secrets: string
}

const HOSTS = {
  github: {
    place: starter => {
      const name = ['gallery', ...(starter.folder.match(/[\p{L}\d_]+/gu) ?? [])].join('-')
      return { path: `.github/workflows/${name}.yml`, text: starterWorkflow(starter) }
    },
    secrets: 'Add the repository secret ODA_TOKEN on GitHub.'
  },
  gitlab: {
    place: placeJobs,
    secrets: VARIABLES_ADVICE.join(' ')
  }
} satisfies Record<string, CiHost>

/**
 * Writes a manifest in the current folder, and the CI jobs at the top of the checkout, where CI hosts look for them.
 */
export async function init({ flags }: ParsedArgs): Promise<number> {
  const { host, action, ref } = readOptions(flags)
  const repository = new Repository(findCheckout(process.cwd()) ?? process.cwd())
  const folder = relativePosix(repository.top, process.cwd())
  const here = folder ? new Repository(repository.top, folder) : repository
  const { notebooks, leftOut } = findNotebooks(here)
  const fitsFiles = findFitsFiles(here)
  const otherFiles = findOtherFiles(here, new Set(notebooks.flatMap(({ outputs }) => outputs.map(({ name }) => name))))
  const where =
    folder && ` in ${folder}. For one manifest that covers the whole repository, run init in its top folder instead`
  printOut(`Found ${count(notebooks.length, 'notebook')} and ${count(fitsFiles.paths.length, 'FITS file')}${where}.`)
  printLeftOut(new Map([...leftOut, ...fitsFiles.leftOut, ...otherFiles.leftOut, ...here.unreachableFolders]))
  for (const notebook of notebooks) {
    for (const sentence of explainLeftOut(notebook)) printOut(`Left out of ${notebook.path}: ${sentence}`)
  }

  const publishing = notebooks.filter(publishesSomething)
  const running = publishing.filter(({ runner }) => runner !== 'none')
  const environment = findEnvironment(repository, folder, running)
  const starter = { notebooks: running, folder, environment, usesLfs: repository.usesLfs(), action, ref }
  const remote = remoteOf(repository.top)
  const namespace = folder && `${(remote?.name ?? basename(repository.top)).toLowerCase()}/${folder}`
  const duplicateWarning = warnOfDuplicates(findPostingCode(repository), starter)
  const manifest = starterManifest({
    notebooks,
    fitsEntries: await fitsEntries(here, fitsFiles.paths),
    figures: otherFiles.figures,
    duplicateWarning,
    namespace
  })
  const wroteManifest = create(here, 'gallery.yml', manifest)
  const jobs = host.place(starter, repository)
  const wroteJobs = create(repository, jobs.path, jobs.text)
  if (wroteManifest && folder && ['gallery.yml', 'gallery.yaml'].some(name => repository.has(name))) {
    printOut('\nThere is a manifest at the top of the repository too. A file listed in both would be published twice.')
  }
  if (jobs.advice) printOut(`\n${jobs.advice}`)

  if (wroteManifest) printNextSteps(starter, manifest)
  if (!remote) {
    printOut('\nIds and permalinks come from the git remote. Add it with: git remote add origin URL')
  }
  if (wroteJobs) {
    const owner = `Replace OWNER in ${jobs.path} with the account that hosts the action. `
    printOut(`\n${action === PLACEHOLDER ? owner : ''}${host.secrets}`)
  }
  if (duplicateWarning.length > 0) printOut(`\n${duplicateWarning.join('\n')}`)
  return 0
}

function warnOfDuplicates(postingCode: string[], { action, ref }: Starter): string[] {
  if (postingCode.length === 0) return []
  return [
    `Warning: this repository already posts products with oda_api, in ${listSome(postingCode, 5)}.`,
    'The entries that init writes have new ids, so they would publish second copies of those products. To update them',
    `instead, see https://github.com/${action}/blob/${ref}/docs/from-oda-api.md#keeping-existing-ids`
  ]
}

function readOptions(flags: Flags): { host: CiHost; action: string; ref: string } {
  const { ci = OPTIONS.ci.default, action: written = PLACEHOLDER } = flags
  if (ci !== 'github' && ci !== 'gitlab') throw new UsageError(`--ci must be github or gitlab, not ${quote(ci)}.`)
  const [, action, ref = `v${parseInt(VERSION)}`] = /^([\w-]+\/[\w.-]+)(?:@([\w./-]+))?$/.exec(written) ?? []
  if (!action) throw new UsageError(`--action must be like OWNER/REPO or OWNER/REPO@v1, not ${quote(written)}.`)
  return { host: HOSTS[ci], action, ref }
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
  return !existing
}

function printLeftOut(reasons: Map<string, string>): void {
  for (const reason of new Set(reasons.values())) {
    const paths = [...reasons.keys()].filter(path => reasons.get(path) === reason)
    printOut(`Left out as ${reason}: ${listSome(paths, 5)}.`)
  }
}

function printNextSteps(starter: Starter, manifest: string): void {
  const { notebooks, folder } = starter
  // The user types these commands in the manifest's folder.
  const fromHere = (path?: string): string | undefined => path && posix.relative(`/${folder}`, `/${path}`)
  const environment = {
    conda: fromHere(starter.environment.conda),
    requirements: fromHere(starter.environment.requirements)
  }
  const [active, commented] = [/^ {2}- /gm, /^ {2}# - /gm].map(entry => manifest.match(entry)?.length ?? 0)
  if (commented) printOut(`\nEntries in gallery.yml: ${active} active, and ${commented} commented out.`)
  // These lines are not indented, because a space at the start of a line is part of the pattern.
  const ignore = new Set([...notebooks.flatMap(({ runner }) => LEFTOVERS[runner]), PREVIEW])
  printOut(`\nAdd these lines to .gitignore:\n\n${[...ignore].join('\n')}`)
  const conda = environment.conda
    ? [`conda env create --name gallery --file ${shellQuote(environment.conda)} && conda activate gallery`]
    : []
  const install = notebooks.length > 0 ? [...conda, installCommand({ ...starter, environment })] : []
  const check = [...install, ...executionCommands(notebooks), `mmoda-gallery plan --offline --html ${PREVIEW}`].join(
    '\n    '
  )
  printOut(`\nRead gallery.yml, commit, and check it:\n    ${check}`)
  printOut(`Then open ${PREVIEW} to see the pictures.`)
}
