import { parseArgs } from 'node:util'
import { type GetOption, type Option, type OptionName, OPTIONS } from '../common/options.js'
import { InputError, messageOf } from '../common/problems.js'
import { readReceiptChoice, readSettings, type Settings } from '../common/settings.js'
import { didYouMean } from '../common/text.js'
import type { Command } from './commands.js'

/** The command line is wrong. The command then exits with status 2. */
export class UsageError extends Error {}

type ValueOf<Declared> = Declared extends { isList: true }
  ? string[]
  : Declared extends { takes: string }
    ? string
    : boolean

export type Flags = { [Name in OptionName]?: ValueOf<(typeof OPTIONS)[Name]> }

/** The flags and the argument that follow a command's name. */
export interface ParsedArgs {
  flags: Flags
  argument?: string
}

export function parseCommand(command: Command, args: string[]): ParsedArgs {
  const options = command.options.map(name => {
    const { takes, isList }: Option = OPTIONS[name]
    return [name, { type: takes ? 'string' : 'boolean', multiple: isList ?? false }] as const
  })
  try {
    const { values, positionals } = parseArgs({ args, options: Object.fromEntries(options), allowPositionals: true })
    const extra = positionals[command.argument ? 1 : 0]
    if (extra !== undefined) throw new UsageError(`Unexpected argument "${extra}".`)
    return { flags: values, argument: positionals[0] }
  } catch (error) {
    const unknown = /^Unknown option '(.*?)'/.exec(messageOf(error))?.[1]
    const known = command.options.map(name => `--${name}`)
    throw new UsageError(unknown ? `Unknown option ${unknown}.${didYouMean(unknown, known)}` : messageOf(error))
  }
}

/** Reads flags in the same way as the action reads its inputs. An invalid value throws a UsageError. */
export function readFlags<T>(flags: Flags, read: (get: GetOption) => T): T {
  // An empty value may come from an unset shell variable. Using the default could then publish to production instead of
  // a sandbox, or publish all products instead of one.
  const empty = Object.entries(flags).find(
    ([name, value]) => name !== 'token' && [value].flat().some(item => String(item).trim() === '')
  )
  if (empty) throw new UsageError(`--${empty[0]} is empty.`)
  try {
    return read(name => [flags[name] ?? ''].flat().join('\n').trim())
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`--${error.message}`) : error
  }
}

export function settingsOf(flags: Flags): Settings {
  return readFlags(flags, readSettings)
}

export function receiptChoiceOf(flags: Flags): string {
  return readFlags(flags, get => readReceiptChoice(get, '.'))
}

export function manifestOf({ flags, argument }: ParsedArgs): string {
  if (flags.manifest && argument) throw new UsageError('Name the manifest once.')
  return argument ?? flags.manifest ?? OPTIONS.manifest.default
}
