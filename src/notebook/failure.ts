import { asText, type JsonObject } from '../common/json.js'
import { shorten } from '../common/text.js'
import { type Cell, describeCell } from './cell.js'

const FIX = 'Run it to the end without errors before publishing.'

/**
 * The reason why a notebook's results cannot be trusted, or undefined if they can. The caller puts the notebook's name
 * before the reason.
 */
export function findFailure(cells: Cell[], papermill: JsonObject): string | undefined {
  for (const cell of cells) {
    const error = cell.outputs.find(output => output.output_type === 'error')
    // A clean sys.exit() is a success to papermill, although it marks the notebook as failed and runs no further cell.
    if (error?.ename === 'SystemExit' && ['', '0'].includes(asText(error.evalue) ?? '')) return undefined
    // This tag tells nbconvert that the error is expected.
    if (cell.tags.includes('raises-exception')) continue
    if (error || cell.papermill.exception === true || cell.papermill.status === 'failed') {
      const cause = error ? `: ${asText(error.ename)}: ${shorten(asText(error.evalue) ?? '', 200)}` : ''
      return `failed in ${describeCell(cell)}${cause}. ${FIX}`
    }
  }
  if (papermill.exception === true) return `is marked as failed by papermill. ${FIX}`
  // A killed kernel leaves no error output behind, and papermill may even call its cell completed.
  const killed = cells.find(isUnanswered)
  if (killed) {
    return `stopped at ${describeCell(killed)}, where its kernel died, as happens when memory runs out. ${FIX}`
  }
  const unfinished = cells.find(cell => cell.papermill.status === 'pending' || cell.papermill.status === 'running')
  if (unfinished) return `stopped at ${describeCell(unfinished)}. ${FIX}`

  const code = cells.filter(cell => cell.isCode && cell.source.trim() && !cell.tags.includes('skip-execution'))
  const lastRun = code.findLastIndex(cell => cell.executionCount !== null || cell.outputs.length > 0)
  const notRun = code[lastRun + 1]
  if (notRun && lastRun < 0) {
    return 'has not been executed. Give the path of the executed copy that papermill, nbconvert or nbrun wrote.'
  }
  return notRun && `stopped at ${describeCell(notRun)}. ${FIX}`
}

/** Whether the kernel started the cell, and then neither replied nor became idle. */
function isUnanswered({ timing, papermill }: Cell): boolean {
  const has = (...messages: string[]): boolean => messages.some(message => message in timing)
  // A cell that is still marked as running was stopped from outside, together with papermill.
  if (papermill.status === 'running') return false
  return has('iopub.status.busy', 'iopub.execute_input') && !has('shell.execute_reply', 'iopub.status.idle')
}
