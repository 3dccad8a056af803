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
