import { posix } from 'node:path'
import { load } from 'js-yaml'
import { asList, asObject } from '../common/json.js'
import { readAssignments } from '../notebook/assignments.js'
import { codeTagged } from '../notebook/cell.js'
import { commandsToRun, shellQuote } from '../notebook/run-commands.js'
import type { FoundNotebook } from './notebooks.js'
import type { Repository } from './repository.js'

/** The files that list the notebooks' dependencies. MMODA installs from both, in this order. */
interface Environment {
  /** An environment.yml that lists dependencies. */
  conda?: string
  requirements?: string
}

/** The information needed to write a starter workflow or pipeline. */
export interface Starter {
  /** The notebooks that CI has to run. */
  notebooks: FoundNotebook[]
  /** The manifest's folder, to which the notebooks' paths are relative. Empty for the top of the repository. */
  folder: string
  environment: Environment
  /** Some files are in Git LFS, which GitHub's checkout fetches only when told to. */
  usesLfs: boolean
  /** Where the action is hosted on GitHub, as in owner/repo. */
  action: string
  ref: string
}

/** Looks in the manifest's folder, at the top of the repository, and then beside the notebooks if they share a folder. */
export function findEnvironment(repository: Repository, start: string, notebooks: FoundNotebook[]): Environment {
  const folders = new Set(notebooks.map(({ path }) => posix.join(start, posix.dirname(path))))
  for (const folder of [start, '', ...(folders.size === 1 ? folders : [])]) {
    const existing = (...names: string[]): string[] =>
      names.map(name => posix.join(folder, name)).filter(path => repository.files.includes(path))
    const conda = existing('environment.yml', 'environment.yaml').find(path => hasDependencies(repository.read(path)))
    const [requirements] = existing('requirements.txt')
    if (conda ?? requirements) return { conda, requirements }
  }
  return {}
}

/** Renku's template has an environment.yml that lists no dependencies, and is not worth installing. */
function hasDependencies(text: string): boolean {
  try {
    return asList(asObject(load(text)).dependencies).length > 0
  } catch {
    return /^dependencies:/m.test(text)
  }
}

/**
 * The command that installs the tools and the requirements. With `environment.conda`, it must run inside that
 * environment.
 */
export function installCommand({ notebooks, environment: { conda, requirements } }: Starter): string {
  const forWorkflows = notebooks.some(({ runner }) => runner === 'nbrun') ? ' nb2workflow oda-api' : ''
  const rest = requirements ? ` -r ${shellQuote(requirements)}` : conda ? '' : ' # and what the notebooks import'
  return `pip install papermill ipykernel${forWorkflows}${rest}`
}

/** The commands that run the notebooks, and so write the files in the starter manifest's executed_notebook keys. */
export function executionCommands(notebooks: FoundNotebook[]): string[] {
  return [...new Set(notebooks.flatMap(commandsToRun))]
}

/** For each notebook that takes a token as a parameter, a sentence on how to pass it. */
export function tokenParameterHints(notebooks: FoundNotebook[]): string[] {
  return notebooks.flatMap(({ path, cells, runner }) => {
    const name = [...readAssignments(codeTagged(cells, 'parameters')).keys()].find(key => /(^|_)token$/i.test(key))
    const option = runner === 'nbrun' ? `--inp-${name}="$ODA_TOKEN"` : `-r ${name} "$ODA_TOKEN"`
    return name ? `${shellQuote(path)} takes it as a parameter: add ${option} to its command.` : []
  })
}
