import { mkdirSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, posix, relative } from 'node:path'
import { OPTIONS } from '../common/options.js'
import { count, listSome, quote } from '../common/text.js'
import { VERSION } from '../common/version.js'
import { executionCommands, findEnvironment, installCommand, shell, type Starter } from '../init/commands.js'
import { placeJobs } from '../init/existing-pipeline.js'
import { findFitsFiles, fitsEntries } from '../init/fits-entries.js'
import { starterManifest } from '../init/manifest.js'
import { publishesSomething } from '../init/notebook-entry.js'
import { findNotebooks } from '../init/notebooks.js'
import { VARIABLES_ADVICE } from '../init/pipeline.js'
import { Repository } from '../init/repository.js'
import { starterWorkflow } from '../init/workflow.js'
import { findCheckout, remoteOf } from '../workspace/git.js'
import { relativePosix } from '../workspace/workspace.js'
import { printOut } from './terminal.js'
import { type Flags, type ParsedArgs, UsageError } from './usage.js'

const NBRUN_LEFTOVERS = '*_output.*, *_exceptions.json, cwl.output.json'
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

/** Writes a manifest for the current folder, and its jobs at the top of the checkout, where CI hosts look. */
export async function init({ flags }: ParsedArgs): Promise<number> {
  const { host, action, ref } = readOptions(flags)
  const repository = new Repository(findCheckout(process.cwd()) ?? process.cwd())
  const folder = relativePosix(repository.top, process.cwd())
  const here = folder ? new Repository(repository.top, folder) : repository
  const { notebooks, leftOut } = findNotebooks(here)
  const fitsFiles = findFitsFiles(here)
  const where = folder && ` in ${folder}. For one manifest of the whole repository, run init at its top instead`
  printOut(`Found ${count(notebooks.length, 'notebook')} and ${count(fitsFiles.paths.length, 'FITS file')}${where}.`)
  printLeftOut(new Map([...leftOut, ...fitsFiles.leftOut, ...here.unreachableFolders]))

  const running = notebooks.filter(publishesSomething)
  const environment = findEnvironment(repository, folder, running)
  const starter = { notebooks: running, folder, environment, usesLfs: repository.usesLfs(), action, ref }
  const remote = remoteOf(repository.top)
  const namespace = folder && `${(remote?.name ?? basename(repository.top)).toLowerCase()}/${folder}`
  const manifest = starterManifest(notebooks, await fitsEntries(here, fitsFiles.paths), namespace)
  const wroteManifest = create(here, 'gallery.yml', manifest)
  const jobs = host.place(starter, repository)
  const wroteJobs = create(repository, jobs.path, jobs.text)
  if (wroteManifest && folder && ['gallery.yml', 'gallery.yaml'].some(name => repository.has(name))) {
    printOut('\nThere is a manifest at the top of the repository too. A file that both list would be published twice.')
  }
  if (jobs.advice) printOut(`\n${jobs.advice}`)

  if (wroteManifest) printNextSteps(starter, notebooks.length - running.length)
  if (!remote) {
    printOut('\nIds and permalinks come from the git remote. Add it with: git remote add origin URL')
  }
  if (wroteJobs) {
    const owner = `OWNER in ${jobs.path} is left to replace with the account that hosts the action. `
    printOut(`\n${action === PLACEHOLDER ? owner : ''}${host.secrets}`)
  }
  return 0
}

function readOptions(flags: Flags): { host: CiHost; action: string; ref: string } {
  const { ci = OPTIONS.ci.default, action: written = PLACEHOLDER } = flags
  if (ci !== 'github' && ci !== 'gitlab') throw new UsageError(`--ci must be github or gitlab, not ${quote(ci)}.`)
  const [, action, ref = `v${parseInt(VERSION)}`] = /^([\w-]+\/[\w.-]+)(?:@([\w./-]+))?$/.exec(written) ?? []
  if (!action) throw new UsageError(`--action must be like OWNER/REPO or OWNER/REPO@v1, not ${quote(written)}.`)
  return { host: HOSTS[ci], action, ref }
}

/** Writes a file unless it exists, and says which. */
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

/** @param commented how many notebooks have an entry that is only a comment */
function printNextSteps(starter: Starter, commented: number): void {
  const { notebooks, folder } = starter
  // The user types these commands in the manifest's folder.
  const fromHere = (path?: string): string | undefined => path && posix.relative(`/${folder}`, `/${path}`)
  const environment = {
    conda: fromHere(starter.environment.conda),
    requirements: fromHere(starter.environment.requirements)
  }
  if (commented > 0) {
    printOut(
      `\n${count(commented, 'notebook')} would publish nothing yet. The comments in gallery.yml say what to add.`
    )
  }
  const leftovers = new Set(notebooks.map(({ isWorkflow }) => (isWorkflow ? NBRUN_LEFTOVERS : 'executed/')))
  const ignore = [...leftovers, PREVIEW].join(', ')
  const conda = environment.conda
    ? [`conda env create --name gallery --file ${shell(environment.conda)} && conda activate gallery`]
    : []
  const install = notebooks.length > 0 ? [...conda, installCommand({ ...starter, environment })] : []
  const check = [...install, ...executionCommands(notebooks), `mmoda-gallery plan --offline --html ${PREVIEW}`].join(
    '\n    '
  )
  printOut(`\nRead gallery.yml, add ${ignore} to .gitignore, commit, and check it:\n    ${check}`)
  printOut(`Then open ${PREVIEW} to see the pictures.`)
}
