import { parseArgs, type ParseArgsConfig } from 'node:util'
import { InputError, messageOf } from '../problems.js'
import { readSettings, type Settings } from '../settings.js'
import { didYouMean } from '../text.js'

/** Exit status 2. */
export class UsageError extends Error {}

type Options = NonNullable<ParseArgsConfig['options']>

export function parseOptions<T extends Options>(
  args: string[],
  options: T,
  mostArguments = 0
): ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>> {
  try {
    const parsed = parseArgs({ args, options, allowPositionals: true })
    const extra = parsed.positionals[mostArguments]
    if (extra !== undefined) throw new UsageError(`Unexpected argument "${extra}".`)
    return parsed
  } catch (error) {
    const unknown = /^Unknown option '(.*?)'/.exec(messageOf(error))?.[1]
    const flags = Object.keys(options).map(name => `--${name}`)
    throw new UsageError(unknown ? `Unknown option ${unknown}.${didYouMean(unknown, flags)}` : messageOf(error))
  }
}

/** The settings among a command's options. */
export function settingsOf(values: Record<string, string | string[] | boolean | undefined>): Settings {
  // An unset shell variable must not turn a rehearsal into a publish to production, or one product into all.
  const empty = Object.entries(values).find(
    ([name, value]) => name !== 'token' && [value].flat().some(item => String(item).trim() === '')
  )
  if (empty) throw new UsageError(`--${empty[0]} is empty.`)
  return asUsage(() => readSettings(name => [values[name] ?? ''].flat().join('\n').trim()))
}

/** A bad value of an option is wrong usage. */
export function asUsage<T>(read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`--${error.message}`) : error
  }
}
