import { escapeLog } from '../report/escape.js'

export function printOut(text: string): void {
  process.stdout.write(`${escapeLog(text)}\n`)
}

export function printErr(text: string): void {
  process.stderr.write(`${escapeLog(text)}\n`)
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`)
}
