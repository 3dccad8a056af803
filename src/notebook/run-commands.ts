// The shell commands that run a notebook. They are only printed or written into a workflow, and never run here.

import { posix } from 'node:path'

/**
 * The kernel that ipykernel installs. A notebook may have been saved with another kernel, such as that of a conda
 * environment, which a CI runner does not have.
 */
const KERNEL = 'python3'

export interface NotebookRun {
  path: string
  /** Where its executed copy goes. */
  executed: string
  /** The kernel that it was saved with. */
  kernel?: string
}

/** Where nbrun writes the executed copy, if it is started in the notebook's folder. */
export function nbrunCopyOf(path: string): string {
  return path.replace(/\.ipynb$/, '_output.ipynb')
}

export function commandsToRun({ path, executed, kernel = KERNEL }: NotebookRun): string[] {
  const folder = posix.dirname(path)
  if (posix.normalize(executed) !== nbrunCopyOf(path)) {
    return [
      `mkdir -p ${shellQuote(posix.dirname(executed))}`,
      `papermill ${shellQuote(path)} ${shellQuote(executed)} --cwd ${shellQuote(folder)} --kernel ${KERNEL}`
    ]
  }
  // nbrun cannot be told which kernel to use.
  const run = `nbrun ${shellQuote(posix.basename(path))}`
  return [
    ...(kernel === KERNEL ? [] : [`python -m ipykernel install --sys-prefix --name ${shellQuote(kernel)}`]),
    folder === '.' ? run : `(cd ${shellQuote(folder)} && ${run})`
  ]
}

export function shellQuote(word: string): string {
  return /^[\w./][\w./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`
}
