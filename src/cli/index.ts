import { main } from './main.js'
import { printErr } from './terminal.js'

// The command fails if its output cannot be written, as on a full disk. It still runs to its end, so that a publish is
// never cut short. A pipe that its reader has closed, as head does, is not a failure.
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

process.exitCode = await main(process.argv.slice(2))
