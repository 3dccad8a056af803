import { escapeLog } from '../report/escape.js'

export function printOut(text: string): void {
  process.stdout.write(`${escapeLog(text)}\n`)
}

export function printErr(text: string): void {
  process.stderr.write(`${escapeLog(text)}\n`)
}

export function printJson(value: unknown): void {
  // Node ignores a write to a file that succeeds only in part, as on a full disk. The second write then fails.
  process.stdout.write(JSON.stringify(value, null, 2))
  process.stdout.write('\n')
}

/**
 * Makes the command fail if its output cannot be written, as on a full disk. The command still runs to its end, so that
 * a publish is never cut short. A pipe that its reader has closed, as head does, is not a failure.
 */
export function failIfOutputIsLost(): void {
  let failure: Error | undefined
  process.stderr.on('error', () => undefined)
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') failure = error
  })
  process.on('exit', () => {
    if (!failure) return
    printErr(`mmoda-gallery: the output could not be written (${failure.message}).`)
    process.exitCode ||= 1
  })
}
