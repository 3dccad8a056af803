import { posix } from 'node:path'
import { load } from 'js-yaml'
import { asObject, asText, parseJson } from '../common/json.js'
import { InputError, messageOf } from '../common/problems.js'
import { type Cell, codeOf, hasTag, readCells } from '../notebook/cell.js'
import { pictureChoices } from '../notebook/cell-output.js'
import { postsToGallery } from './oda-api.js'
import { findOutputs, isPublishable, type Output, type Runner } from './outputs.js'
import { IGNORED, isForTests, type Repository } from './repository.js'

const EXECUTED = /(^|\/)(executed|out)\//

/** A notebook that `init` has found in the repository. */
export interface FoundNotebook {
  /** Relative to the folder that `init` works in, with forward slashes. */
  path: string
  cells: Cell[]
  /** The kernel that it was saved with. */
  kernel?: string
  runner: Runner
  /** Where its executed copy goes. */
  executed: string
  outputs: Output[]
}

interface FoundNotebooks {
  notebooks: FoundNotebook[]
  /** The paths of the notebooks that get no entry, each with the reason. */
  leftOut: Map<string, string>
}

/** Which notebooks of a repository are MMODA's services, by its `mmoda.yaml`. */
interface Services {
  file: string
  folder: string
  pattern: RegExp
}

export function findNotebooks(repository: Repository): FoundNotebooks {
  const allServices = repository.files
    .filter(path => posix.basename(path) === 'mmoda.yaml' && !isForTests(path))
    .sort((a, b) => b.length - a.length)
    .map(path => readServices(path, repository.read(path)))
  const isNotebook = (path: string): boolean => path.endsWith('.ipynb')
  const leftOut = new Map([...repository.skippedFiles].filter(([path]) => isNotebook(path)))
  const notebooks: FoundNotebook[] = []
  for (const path of repository.files.filter(isNotebook)) {
    const notebook = EXECUTED.test(path) ? undefined : readNotebook(path, repository)
    if (!notebook) {
      leftOut.set(
        path,
        EXECUTED.test(path) ? 'notebooks under out/ or executed/, where executed copies go' : 'executed copies'
      )
      continue
    }
    const nearest = allServices.find(({ file }) => path.startsWith(file.replace(/[^/]*$/, '')))
    const reason = reasonToLeaveOut(notebook, nearest)
    if (reason) leftOut.set(path, reason)
    else notebooks.push(notebook)
  }
  return { notebooks, leftOut }
}

function reasonToLeaveOut({ path, cells }: FoundNotebook, services: Services | undefined): string | undefined {
  if (isForTests(path)) return 'test files'
  if (services && (posix.dirname(path) !== services.folder || !services.pattern.test(posix.basename(path)))) {
    return `not named by ${services.file}`
  }
  if (cells.length === 0) return 'empty, or not readable as a notebook'
  return postsToGallery(codeOf(cells))
    ? 'notebooks with code for posting to the gallery, which would post even in a preview if CI ran them'
    : undefined
}

/** nb2workflow looks in one folder only, and matches the pattern at the start of each name. */
function readServices(file: string, text: string): Services {
  try {
    const settings = asObject(/^\s*[^#\s]/m.test(text) ? load(text) : undefined)
    const folder = posix.join(posix.dirname(file), asText(settings.notebook_path) ?? '', '.').replace(/\/$/, '')
    const pattern = (asText(settings.filename_pattern) ?? '').replaceAll('(?P<', '(?<')
    const [, ignoresCase, rest] = /^(\(\?i\))?([^]*)$/.exec(pattern) ?? []
    return { file, folder, pattern: new RegExp(`^(?:${rest})`, ignoresCase && 'i') }
  } catch (error) {
    throw new InputError(`${file} cannot be read: ${messageOf(error).split('\n')[0]}. Correct it, and run init again.`)
  }
}

/** Undefined for a copy that papermill, nbconvert or nbrun wrote. */
function readNotebook(path: string, repository: Repository): FoundNotebook | undefined {
  const json = asObject(parseJson(repository.read(path)))
  const cells = readCells(json)
  const { kernelspec, papermill } = asObject(json.metadata)
  const { input_path: input, output_path: output } = asObject(papermill)
  const isPapermillCopy = input !== output && posix.basename(asText(output) ?? '') === posix.basename(path)
  if (isPapermillCopy || hasTag(cells, 'injected-gather-outputs') || path.endsWith('.nbconvert.ipynb')) return undefined

  const runner = runnerOf(cells)
  const executed = runner === 'nbrun' ? path.replace(/\.ipynb$/, '_output.ipynb') : `executed/${path}`
  const isMissing = ({ from, name }: Output): boolean =>
    runner === 'none' && from === 'path' && (!repository.has(name) || repository.skippedFiles.get(name) === IGNORED)
  const outputs = findOutputs(path, cells, runner).map((output): Output =>
    isPublishable(output) && isMissing(output) ? { ...output, kind: 'not committed' } : output
  )
  return { path, cells, kernel: asText(asObject(kernelspec).name), runner, executed, outputs }
}

/**
 * A notebook that was committed with its pictures and has no parameters is not run, because it may need data that CI
 * cannot get.
 */
function runnerOf(cells: Cell[]): Runner {
  if (hasTag(cells, 'outputs')) return 'nbrun'
  return hasTag(cells, 'parameters') || pictureChoices(cells).length === 0 ? 'papermill' : 'none'
}
