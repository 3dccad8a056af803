import { posix } from 'node:path'
import { load } from 'js-yaml'
import { asObject, asText } from '../common/json.js'
import { InputError, messageOf } from '../common/problems.js'
import { type Cell, codeOf, hasTag } from '../notebook/cell.js'
import { countPictures } from '../notebook/cell-output.js'
import { asNotebookError, requireIntactText } from '../notebook/notebook.js'
import { nbrunCopyOf, type NotebookRun } from '../notebook/run-commands.js'
import { pictureFormat } from '../product/pictures.js'
import { postsToGallery } from './oda-api.js'
import { findOutputs, isPublishable, type Output, type Runner } from './outputs.js'
import { parameterLines } from './parameters.js'
import type { Repository } from './repository.js'

const EXECUTED = /(^|\/)(executed|out)\//

/** A notebook that has something to publish. Its paths are relative to the folder that `init` works in. */
export interface FoundNotebook extends NotebookRun {
  cells: Cell[]
  runner: Runner
  outputs: Output[]
  /** The lines that take a product's values from the notebook's parameters. */
  parameters: string[]
}

/** Which notebooks of a repository are MMODA's services, by its `mmoda.yaml`. */
interface Services {
  file: string
  folder: string
  pattern: RegExp
}

/** `leftOut` has the paths of the notebooks that get no entry, each with the reason. */
export function findNotebooks(repository: Repository): { notebooks: FoundNotebook[]; leftOut: Map<string, string> } {
  const allServices = repository.files
    .filter(path => posix.basename(path) === 'mmoda.yaml')
    .sort((a, b) => b.length - a.length)
    .map(path => readServices(path, repository.read(path)))
  const isNotebook = (path: string): boolean => path.endsWith('.ipynb')
  const leftOut = new Map([...repository.skippedFiles].filter(([path]) => isNotebook(path)))
  const pictures = repository.files.filter(pictureFormat)
  const notebooks: FoundNotebook[] = []
  for (const path of repository.files.filter(isNotebook)) {
    const services = allServices.find(({ file }) => path.startsWith(file.replace(/[^/]*$/, '')))
    try {
      const found = examine(path, repository, pictures, services)
      if (typeof found === 'string') leftOut.set(path, found)
      else notebooks.push(found)
    } catch (error) {
      leftOut.set(path, `unreadable (${asNotebookError(path, error).message.replace(path, 'it').split('. ')[0]})`)
    }
  }
  return { notebooks, leftOut }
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

/** Returns the notebook, or the reason to leave it out. */
function examine(
  path: string,
  repository: Repository,
  pictures: string[],
  services?: Services
): FoundNotebook | string {
  if (EXECUTED.test(path)) return 'notebooks under out/ or executed/, where executed copies go'
  const { cells, metadata } = requireIntactText(repository.readNotebook(path))
  const { input_path: input, output_path: output } = asObject(metadata.papermill)
  const isPapermillCopy = input !== output && posix.basename(asText(output) ?? '') === posix.basename(path)
  if (isPapermillCopy || hasTag(cells, 'injected-gather-outputs') || path.endsWith('.nbconvert.ipynb')) {
    return 'executed copies'
  }
  if (services && (posix.dirname(path) !== services.folder || !services.pattern.test(posix.basename(path)))) {
    return 'not named by mmoda.yaml'
  }
  if (postsToGallery(codeOf(cells))) return 'notebooks that post to the gallery, as they would even in a preview'

  const runner = runnerOf(cells)
  const outputs = findOutputs(path, cells, runner, pictures)
  if (!outputs.some(isPublishable)) {
    return outputs.some(({ kind }) => kind === 'pickle')
      ? 'notebooks whose results are pickles (save them with write_fits_file)'
      : 'notebooks that give no PNG, JPEG, GIF or data file'
  }
  // The kernel's name goes into the workflow, and Jupyter allows only these characters in it.
  const kernel = /^[\w.-]+$/.exec(asText(asObject(metadata.kernelspec).name) ?? '')?.[0]
  const executed = runner === 'nbrun' ? nbrunCopyOf(path) : `executed/${path}`
  return { path, executed, kernel, cells, runner, outputs, parameters: runner === 'none' ? [] : parameterLines(cells) }
}

/**
 * A notebook that was committed with its pictures and has no parameters is not run, because it may need data that CI
 * cannot get.
 */
function runnerOf(cells: Cell[]): Runner {
  if (hasTag(cells, 'outputs')) return 'nbrun'
  return hasTag(cells, 'parameters') || !cells.some(countPictures) ? 'papermill' : 'none'
}
