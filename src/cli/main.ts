import { manifestSchema } from '../manifest/schema.js'
import { messageOf } from '../problems.js'
import { Secret } from '../secret.js'
import { VERSION } from '../version.js'
import { didYouMean } from '../text.js'
import { demo } from './demo.js'
import { init } from './init.js'
import { plan, publish } from './publish.js'
import { sandbox } from './sandbox.js'
import { printErr, printOut } from './terminal.js'
import { HELP, parseOptions, UsageError } from './usage.js'

type Command = (args: string[]) => Promise<number> | number

const COMMANDS = new Map<string, Command>(Object.entries({ plan, publish, init, sandbox, demo, schema }))

/** Gives the exit status. */
export async function main(argv: string[]): Promise<number> {
  const [name, ...args] = argv
  const asksFor = (...flags: string[]): boolean => argv.some(arg => flags.includes(arg))
  try {
    if (name === 'help' || asksFor('--help', '-h')) printOut(HELP)
    else if (asksFor('--version', '-v')) printOut(VERSION)
    else return await findCommand(name)(args)
    return 0
  } catch (error) {
    const isUsage = error instanceof UsageError
    printErr(new Secret(process.env.ODA_TOKEN?.trim()).hide(`mmoda-gallery: ${messageOf(error)}`))
    if (isUsage) printErr('See mmoda-gallery --help.')
    return isUsage ? 2 : 1
  }
}

function findCommand(name: string | undefined): Command {
  const names = [...COMMANDS.keys()]
  const command = COMMANDS.get(name ?? '')
  if (command) return command
  const cause = name ? `Unknown command "${name}".${didYouMean(name, names)}` : 'Name a command.'
  throw new UsageError(`${cause} The commands are ${names.join(', ')}.`)
}

function schema(args: string[]): number {
  parseOptions(args, {})
  process.stdout.write(manifestSchema())
  return 0
}
