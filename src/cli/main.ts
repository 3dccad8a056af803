import { messageOf } from '../common/problems.js'
import { Secret } from '../common/secret.js'
import { didYouMean } from '../common/text.js'
import { VERSION } from '../common/version.js'
import { manifestSchema } from '../manifest/schema.js'
import { ci } from './ci.js'
import { COMMAND_NAMES, commandHelp, type CommandName, COMMANDS, generalHelp } from './commands.js'
import { demo } from './demo.js'
import { init } from './init.js'
import { plan, publish } from './publish.js'
import { sandbox } from './sandbox.js'
import { search } from './search.js'
import { printErr, printOut } from './terminal.js'
import { token } from './token.js'
import { type ParsedArgs, parseCommand, UsageError } from './usage.js'

/** Returns the exit status. */
type Handler = (given: ParsedArgs) => Promise<number> | number

const HANDLERS: Record<CommandName, Handler> = { plan, publish, ci, search, token, init, sandbox, demo, schema }

/** Returns the exit status. */
export async function main(argv: string[]): Promise<number> {
  const [first, ...args] = argv
  const name = COMMAND_NAMES.find(name => name === (first === 'help' ? args[0] : first))
  const asksFor = (...flags: string[]): boolean => argv.some(arg => flags.includes(arg))
  try {
    if (first === 'help' || asksFor('--help', '-h')) printOut(name ? commandHelp(name) : generalHelp())
    else if (asksFor('--version', '-v')) printOut(VERSION)
    else if (name) return await HANDLERS[name](parseCommand(COMMANDS[name], args))
    else throw unknownCommand(first)
    return 0
  } catch (error) {
    const isUsage = error instanceof UsageError
    printErr(new Secret(process.env.ODA_TOKEN?.trim()).hide(`mmoda-gallery: ${messageOf(error)}`))
    if (isUsage) printErr(`See mmoda-gallery ${name ? `${name} ` : ''}--help.`)
    return isUsage ? 2 : 1
  }
}

function unknownCommand(word: string | undefined): UsageError {
  const cause = word ? `Unknown command "${word}".${didYouMean(word, COMMAND_NAMES)}` : 'Name a command.'
  return new UsageError(`${cause} The commands are ${COMMAND_NAMES.join(', ')}.`)
}

function schema(): number {
  process.stdout.write(manifestSchema())
  return 0
}
