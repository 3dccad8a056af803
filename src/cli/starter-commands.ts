import { posix } from 'node:path'
import type { FoundNotebook } from './found-notebook.js'

/** The kernel that ipykernel brings. One that a notebook was saved with, such as conda's, is not on a runner. */
const KERNEL = 'python3'

/** What a starter workflow or pipeline is written from. */
export interface Starter {
  notebooks: FoundNotebook[]
  hasRequirements: boolean
  /** Where the action is hosted on GitHub, as in owner/repo. */
  action: string
  ref: string
}

/** Installs what the commands need. */
export function installCommand({ notebooks, hasRequirements }: Starter): string {
  const forWorkflows = notebooks.some(({ isWorkflow }) => isWorkflow) ? ' nb2workflow oda-api' : ''
  return `pip install papermill ipykernel${forWorkflows} ${hasRequirements ? '-r requirements.txt' : '# and what the notebooks import'}`
}

/** The commands that write what the starter manifest's executed_notebook keys name. */
export function executionCommands(notebooks: FoundNotebook[]): string[] {
  return [
    ...new Set(notebooks.flatMap(notebook => (notebook.isWorkflow ? withNbrun(notebook) : withPapermill(notebook))))
  ]
}

function withPapermill({ path, executed }: FoundNotebook): string[] {
  return [
    `mkdir -p ${shell(posix.dirname(executed))}`,
    `papermill ${shell(path)} ${shell(executed)} --cwd ${shell(posix.dirname(path))} --kernel ${KERNEL}`
  ]
}

/** nbrun cannot be told which kernel to use, and writes its copy into the current folder. */
function withNbrun({ path, kernel = KERNEL }: FoundNotebook): string[] {
  const [folder, run] = [posix.dirname(path), `nbrun ${shell(posix.basename(path))}`]
  return [
    ...(kernel === KERNEL ? [] : [`python -m ipykernel install --sys-prefix --name ${shell(kernel)}`]),
    folder === '.' ? run : `(cd ${shell(folder)} && ${run})`
  ]
}

function shell(word: string): string {
  return /^[\w./][\w./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`
}
